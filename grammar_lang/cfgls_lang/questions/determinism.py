"""The classes that a grammar is in, and the conflicts that keep it out of one."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from cfgls_lang.analysis import Analysis
from cfgls_lang.document import Document
from cfgls_lang.findings import Finding
from cfgls_lang.phrasing import counted, listed, shortened
from cfgls_lang.questions.scope import entries, joined, left_out, remembered, start_range, unjoined, written
from cfgls_lang.questions.wording import spelt
from cfgls_lang.tokenising import parsing_grammar
from cfgls_parsers.budget import Budget
from cfgls_parsers.determinism.classes import Conflicts, GrammarClass, find_conflicts, is_in_class
from cfgls_parsers.determinism.conflicts import Conflict
from cfgls_parsers.grammar import Grammar, Word, rules_by_lhs
from cfgls_parsers.language.shares import share
from cfgls_parsers.language.usable import useful_part
from cfgls_parsers.relations import left_recursive_groups

_MOST_LISTED = 6
_MOST_RELATED = 20
_REMEDIES = {
    "no-left-recursion": "the symbol is left-recursive: `cfgls convert --to no-left-recursion` rewrites it",
    "left-factored": "they begin alike: `cfgls convert --to left-factored` puts off the choice",
}


def _judged(document: Document) -> Grammar:
    return remembered(document, _judged, lambda: joined(parsing_grammar(document), entries(document)))


def classes(document: Document, budget: Budget) -> Mapping[GrammarClass, bool | None]:
    """None where the budget, which the three share, ran out."""
    grammar = _judged(document)
    ll = lalr = None
    with share(budget, 40) as part:
        ll = is_in_class(grammar, "LL(1)", part)
    with share(budget, 65) as part:
        lalr = is_in_class(grammar, "LALR(1)", part)
    # Every SLR(1) grammar is LALR(1).
    slr = False if lalr is False else is_in_class(grammar, "SLR(1)", budget)
    return {"LL(1)": ll, "SLR(1)": slr, "LALR(1)": slr or lalr}


def _conflicts(analysis: Analysis, name: GrammarClass) -> Conflicts:
    document = analysis.document
    return remembered(document, name, lambda: find_conflicts(_judged(document), name, analysis.budget()))


def membership(analysis: Analysis, name: GrammarClass) -> str:
    """That the grammar is in the class. Empty if `conflict_findings` has something to say instead."""
    conflicts, grammar = _conflicts(analysis, name), _judged(analysis.document)
    if conflicts.found or not conflicts.is_complete:
        return ""
    if not useful_part(grammar).rules:
        return f"{name}: there is no sentence, so there is no conflict"
    return f"the grammar is {name}{left_out(analysis.document, grammar)}"


def conflict_findings(analysis: Analysis, name: GrammarClass, code: str) -> Iterator[Finding]:
    """A search that did not finish is a finding too, at the highest level of any symbol, so that it cannot pass."""
    document, conflicts = analysis.document, _conflicts(analysis, name)
    recursive = {symbol for group in left_recursive_groups(useful_part(_judged(document))) for symbol in group}
    merged = _merged(conflicts.found)
    for conflict in merged:
        if analysis.watch:
            analysis.watch(0)
        yield _finding(document, name, conflict, _remedy(conflict, recursive))
    if not conflicts.is_complete:
        steps = document.settings.budget
        found = counted(len(merged), "conflict")
        special = document.settings.symbol_levels.get(code, {})
        others = [symbol for symbol in rules_by_lhs(document.grammar) if symbol not in special]
        yield Finding(
            start_range(document),
            f"not {name}: the search stopped after {found}" if merged else f"whether this is {name} is unknown",
            f"the budget of {counted(steps, 'step')} ran out",
            f"raise it with `{document.notation.comment}: set budget {steps * 10}`",
            [*special, *others[:1]] if special else [],
        )


def _merged(conflicts: Iterable[Conflict]) -> list[Conflict]:
    """Conflicts that differ only in which rule of a symbol is shifted are one, or a lexicon would give one a word."""
    groups: dict[object, list[Conflict]] = {}
    for conflict in conflicts:
        groups.setdefault((conflict.kind, conflict.rules, frozenset(r.lhs for r in conflict.shifts)), []).append(
            conflict
        )
    return [
        replace(
            group[0],
            shifts=tuple(dict.fromkeys(rule for conflict in group for rule in conflict.shifts)),
            lookaheads=tuple(dict.fromkeys(word for conflict in group for word in conflict.lookaheads)),
        )
        for group in groups.values()
    ]


def _finding(document: Document, name: GrammarClass, conflict: Conflict, remedy: str) -> Finding:
    places = written(document)
    verb = "predict" if name == "LL(1)" else "reduce by"
    actions = [(verb, places[rule]) for rule in conflict.rules if rule in places]
    actions += [("shift in", places[rule]) for rule in conflict.shifts]
    lines = [
        f"{action} {shortened(str(production.rule), 120)} (line {production.range.line + 1})"
        for action, production in actions[:_MOST_LISTED]
    ]
    if len(actions) > _MOST_LISTED:
        lines.append(f"and {len(actions) - _MOST_LISTED:,} more")
    if len(actions) == 1:
        lines.append("accept the sentence")
    words = [
        "the end of the input" if word is None else shortened(str(Word(spelt(document, [word]))), 40)
        for word in conflict.lookaheads
    ]
    symbols = list(dict.fromkeys(production.rule.lhs for _, production in actions))
    owners = list(dict.fromkeys(rule.lhs for rule in conflict.rules if rule in places))
    return Finding(
        actions[0][1].range,
        f"not {name}: a {conflict.kind} conflict in {listed(owners, 3)}",
        f"on {listed(words, 4, 'or')}",
        "\n".join(
            filter(None, [_example(document, conflict), *(f"- {line}" for line in lines), _REMEDIES.get(remedy)])
        ),
        symbols,
        [(production.range, f"or {action} this rule") for action, production in actions[1:_MOST_RELATED]],
        subject=remedy,
    )


def _example(document: Document, conflict: Conflict) -> str:
    if conflict.example is None:
        return "after an input too long to show, a parser could"
    start, words = unjoined(conflict.example, entries(document))
    following = conflict.lookaheads[0]
    text = f"{spelt(document, words)} • {'' if following is None else spelt(document, [following])}".strip()
    origin = "" if start == document.grammar.start else f" from {start}"
    return f'at the dot in "{shortened(text)}"{origin}, a parser could'


def _remedy(conflict: Conflict, recursive: set[str]) -> str:
    """The transform that would help, if one would."""
    if not conflict.kind.startswith("first"):
        return ""
    lhs, firsts = conflict.rules[0].lhs, [rule.rhs[0] for rule in conflict.rules if rule.rhs]
    if lhs in recursive:
        return "no-left-recursion"
    return "left-factored" if len(set(firsts)) < len(firsts) else ""
