"""Random grammars as text, in every notation and in the layouts that people use."""

from itertools import groupby

from hypothesis import strategies as st

from cfgls_parsers.grammar import Word
from grammars import random_grammars

NOTATIONS = ["nltk", "plain", "compact", "bnf", "gr", "prolog"]


def _symbol(notation, symbol):
    if isinstance(symbol, Word):
        return {"nltk": "'{}'", "bnf": '"{}"', "prolog": "[{}]"}.get(notation, "{}").format(symbol.text)
    return {"bnf": f"<{symbol}>", "prolog": f"x{symbol.lower()}"}.get(notation, symbol)


@st.composite
def random_texts(draw, notation, weighted=False, sloppy=False):
    """Every comment is `note N`. With `sloppy` there are repeats, and in NLTK's notation things that it refuses."""
    rules = list(draw(random_grammars()).rules)
    if sloppy:
        for rule in draw(st.lists(st.sampled_from(rules), max_size=3)):
            rules.insert(draw(st.integers(1, len(rules))), rule)
    weights = [draw(st.integers(1, 4)) for _ in rules]
    totals = {rule.lhs: sum(w for w, r in zip(weights, rules, strict=True) if r.lhs == rule.lhs) for rule in rules}
    mark = "%" if notation == "prolog" else "#"
    is_free = sloppy or notation != "nltk"
    notes = iter(range(1000))

    def space():
        return draw(st.sampled_from([" ", " ", "  ", "\t"]))

    def comment():
        return f" {mark} note {next(notes)}" if is_free and draw(st.integers(0, 3)) == 3 else ""

    def body(rule, weight):
        glue = {"compact": "", "prolog": ", "}.get(notation, " ")
        empty = {"nltk": "", "gr": "", "prolog": "[]", "bnf": '""'}.get(notation, "ε")
        text = glue.join(_symbol(notation, symbol) for symbol in rule.rhs) or empty
        if not weighted or notation in ("gr", "prolog"):
            return text
        return text + (" ; {}" if notation == "plain" else " [{}]").format(weight / totals[rule.lhs])

    arrow = {"bnf": "::=", "prolog": "-->"}.get(notation, draw(st.sampled_from(["->", "→"])) if is_free else "->")
    bar, end = (";", ".") if notation == "prolog" else ("|", "")
    lines = [f"{mark}: set notation {notation}"]
    if draw(st.booleans()):
        lines.append(f"%start {_symbol(notation, 'S')}")
    for lhs, run in groupby(zip(rules, weights, strict=True), lambda pair: pair[0].lhs):
        own = list(run)
        lead = f"{_symbol(notation, lhs)}{space()}{arrow}{space()}"
        layouts = ["line", "bars", "below"] + ["continued"] * (notation in ("nltk", "plain", "bnf"))
        layout = draw(st.sampled_from([name for name in layouts if is_free or name != "below"]))
        lines += draw(st.sampled_from([[], [], [""], [f"{mark} note {next(notes)}"]]))
        for place, (rule, weight) in enumerate(own):
            text, is_last = body(rule, weight), place == len(own) - 1
            if notation == "gr":
                lines.append(f"{weight}{space()}{lhs}{space()}{text}{comment()}")
            elif layout == "line":
                lines.append(f"{lead}{text}{end}{comment()}")
            elif layout == "below":
                lines.append((f"  {bar} " if place else lead) + text + end * is_last + comment())
            elif layout == "continued":
                joint = " |" if notation == "bnf" else " | \\"
                lines.append(("   " if place else lead) + text + (comment() if is_last else joint))
            else:
                before = f"{lines.pop()}{space()}{bar}{space()}" if place else lead
                lines.append(before + text + (end + comment()) * is_last)
    lines += [f"{mark}: accept a", f"{mark}: reject b a", f"{mark}: parses 1 a b"]
    if draw(st.booleans()):
        lines.append(f"{mark}: accept[{_symbol(notation, rules[-1].lhs)}] b")
    return draw(st.sampled_from(["\n", "\r\n"])).join(lines) + draw(st.sampled_from(["\n", ""]))
