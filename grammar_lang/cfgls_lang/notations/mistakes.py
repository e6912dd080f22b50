"""What can be said of a statement that does not fit its notation."""

import re

from cfgls_lang.phrasing import shortened
from cfgls_lang.syntax import Remark, Token
from cfgls_lang.text import nfc

# Repeats are bounded, here and in the Lark files, so that a long row of dashes is not scanned again at every dash.
ARROW = r"(?:[-–—=]{1,8}>|[→⟶⇒]|::=)"
_QUOTED = re.compile(r"""(?<![\w'])'[^'\n]*'|"[^"\n]*\"""")
_PIECE = re.compile(rf"{_QUOTED.pattern}|(?<![\w'])['\"]\S*|(?<!\S)#.*|{ARROW}|(?:\w(?:[\w$/^]|-(?!-{{0,7}}>))*'*)")
_PIECES = {"bnf": re.compile(rf"<\w[^<>\n]*>|{_PIECE.pattern}"), "compact": re.compile(rf"{ARROW}|[A-Z]'*")}

_EXAMPLES = {"bnf": '<s> ::= <np> "runs"', "gr": "1 S NP VP", "prolog": "s --> np, [runs]."}


def _masked(text: str) -> str:
    """The text with the inside of each quoted word, and any comment, blanked out."""
    text = _QUOTED.sub(lambda word: f"'{'x' * (len(word[0]) - 2)}'", text)
    return re.sub(r"(?<=\s)#.*", lambda comment: " " * len(comment[0]), text)


def guess_tokens(notation: str, text: str) -> list[Token]:
    """The names and words in a broken statement, so that they are neither missed nor passed over by a rename."""
    tokens = []
    has_head = text.lstrip().startswith("|")
    for piece in _PIECES.get(notation, _PIECE).finditer(text):
        value = piece[0]
        if value[0] in "'\"":
            kind, value = "word", value.strip(value[0])
        elif value[0] == "#":
            kind = "comment"
        elif re.fullmatch(ARROW, value):
            kind, has_head = "arrow", True
        elif notation == "gr" and not has_head and value.isdigit():
            continue
        else:
            kind, value, has_head = "name" if has_head else "head", value.strip("<>"), True
        tokens.append(Token(kind, nfc(value), *piece.span()))
    return tokens


def unsupported_feature(notation: str, text: str) -> str:
    """The feature of a richer formalism that a broken statement uses, if any."""
    text = _masked(text)
    has_arrow = re.search(ARROW, text) or text.lstrip().startswith("|")
    if notation == "prolog":
        if re.search(r"\b(?!lex\()[a-z]\w*\(|\{", text) if has_arrow else re.match(r"lex\(.*[(,].*[(,]", text):
            return "DCG arguments"
        return "EBNF operators" if has_arrow and "(" in text else ""
    if has_arrow and re.search(r"\w\[\s*(?:[-+?]?[A-Za-z]|\])", text):
        return "feature structures"
    repeated = r"[\w>'\])][*+?](?![^\s|)\]};])"
    grouped = r"\[[^\[\]]*[A-Za-z<'][^\[\]]*\]|\[\d-\d\]|\{[^{}]*[\w>'][^{}]*\}|\((?:[^()]*\|[^()]*|[^()]*[A-Za-z>'])\)"
    return "EBNF operators" if has_arrow and re.search(f"{repeated}|{grouped}", text[:2000]) else ""


def explain(notation: str, text: str, stop: int) -> Remark:
    """Why the statement cannot be read, given the offset at which its grammar gave up."""
    begin, end = len(text) - len(text.lstrip()), len(text.rstrip())
    masked = _masked(text)
    piece = re.match(r"[^\s|]+|\|", text[stop:])
    here = (stop, stop + piece.end()) if piece else (max(begin, end - 1), end)
    culprit = shortened(text[slice(*here)], 40)
    example = _EXAMPLES.get(notation, "S -> NP VP")
    arrows = list(re.finditer(ARROW, masked))

    def error(span: tuple[int, int], headline: str, advice: str, replacement: str | None = None) -> Remark:
        return Remark("syntax-error", *span, headline, advice, replacement)

    comment = "%" if notation == "prolog" else "#"
    if text[begin : begin + 2] in ("#:", "%:"):
        return error((begin, begin + 2), f"in this notation a directive begins with `{comment}:`", "", f"{comment}:")
    if text[begin] == "%":
        return error((begin, end), "the only `%` line is `%start`, with one name", "write it as in `%start S`")
    if notation == "gr":
        return error((begin, end), "a rule here is a weight, a name and its symbols", f"as in `{example}`")
    if not arrows and text[begin] != "|" and not text.startswith("lex(", begin):
        return _without_arrow(text, (begin, end), example, comment)
    if arrows and text[begin] != "|" and not text[: arrows[0].start()].strip():
        return error(arrows[0].span(), "this rule has no name before its arrow", f"a rule looks like `{example}`")
    if notation == "prolog":
        return _in_clause(text, here if piece else None)
    if arrows and text[begin] == "|":
        return error(arrows[0].span(), "an arrow after a leading `|`", "a rule begins with its name")
    if arrows and stop < arrows[0].start():
        left = text[: arrows[0].start()].rstrip()
        if _QUOTED.fullmatch(left, begin):
            return error((begin, len(left)), "a word cannot have rules", "remove its quotes", left[begin + 1 : -1])
        if len(left.split()) > 1:
            return error((begin, len(left)), "a context-free rule has one name before its arrow", "")
        headline = f"`{shortened(left[begin:], 40)}` cannot be a name"
        return error((begin, len(left)), headline, "use a capital letter" if notation == "compact" else "")
    if escaped := re.search(r"""(['"])((?:[^'"\s\\]*+\\?\1(?=\w))+[^'"\s\\]*)\1""", text[:2000]):
        other = '"' if escaped[1] == "'" else "'"
        meant = other + escaped[2].replace("\\", "") + other
        return error(escaped.span(), "a word cannot hold its own kind of quote", f"write {meant}", meant)
    if len(arrows) > 1 and stop >= arrows[1].start():
        return error(arrows[1].span(), "a second arrow in one rule", "give each rule a line of its own")
    return _in_symbols(text, here, culprit)


def _without_arrow(text: str, span: tuple[int, int], example: str, comment: str) -> Remark:
    if near := re.match(r"\s*[\w<>/^'-]*[\w>']\s*(-\s+>|:=|[=:>]|<-|[-–—]+(?=\s))", text[:200]):
        arrow = example.split()[1]
        return Remark("syntax-error", *near.span(1), f"`{near[1]}` is not an arrow", f"write `{arrow}`", arrow)
    advice = f"a rule looks like `{example}`, and a comment or title begins with `{comment}`"
    return Remark("syntax-error", *span, "this line has no arrow, so it is not a rule", advice)


def _in_clause(text: str, here: tuple[int, int] | None) -> Remark:
    if here is None:
        end = len(re.sub(r"%.*\Z", "", text).rstrip())
        return Remark("syntax-error", end - 1, end, "this clause has no full stop", "", f"{text[end - 1]}.")
    culprit = shortened(text[slice(*here)], 40)
    if culprit[0] == "!":
        return Remark(
            "syntax-error", here[0], here[0] + 1, "a cut has no meaning in a context-free grammar", "remove it"
        )
    if culprit[0].isupper():
        advice = "begin a name with a small letter, or put it in single quotes"
        return Remark("syntax-error", *here, f"`{culprit}` is a variable in Prolog", advice)
    advice = "clauses look like `s --> np, [runs].`, `s ---> [np, vp].` and `lex(det, the).`"
    return Remark("syntax-error", *here, f"`{culprit}` is out of place", advice)


def _in_symbols(text: str, here: tuple[int, int], culprit: str) -> Remark:
    # After `'cat | 'dog'` the reader stops at the last quote, but the mistake is at the first.
    unclosed = re.search(r"""(?<![^\s|>])(['"])[^\s'"|]*(?![^\s|])""", text) if culprit[0] in "'\"" else None
    if unclosed:
        advice = f"write {shortened(unclosed[0], 40)}{unclosed[1]}"
        return Remark(
            "syntax-error",
            *unclosed.span(),
            "this word has no closing quote",
            advice,
            unclosed[0] + unclosed[1],
        )
    if culprit[0] in "'\"‘’“”":
        return Remark("syntax-error", *here, "this quote has no partner", "a word has the same quote at both ends")
    if re.match(r"[\[(][\d.]", culprit):
        return Remark("syntax-error", *here, f"`{culprit}` is not a probability", "write one like `[0.25]`")
    if culprit[0] == "\\":
        return Remark("syntax-error", *here, "a `\\` continues a rule only at the end of a line")
    if culprit in (",", ";", ".") and here[0] and not text[here[0] - 1].isspace():
        advice = "spaces separate symbols, `|` separates alternatives, and the line ends the rule"
        return Remark("syntax-error", *here, f"a stray `{culprit}`", advice, "")
    word = text[slice(*here)]
    quoted = f'"{word}"' if "'" in word else f"'{word}'"
    advice = f"if it is a word, write {shortened(quoted, 40)}"
    return Remark("syntax-error", *here, f"`{culprit}` is neither a name nor a quoted word", advice, quoted)
