"""Grammars written as Prolog clauses."""

import re
from collections.abc import Sequence
from dataclasses import replace

from cfgls_lang.notations.notation import Chunk, Notation
from cfgls_parsers.grammar import Symbol, Word

_NOT_CODE = re.compile(r"""'(?:[^'\\]|\\.)*'|"[^"]*"|%.*|/\*.*?(?:\*/|$)""")
_BEGINS = re.compile(r"\s*[^\s,;|]+\s*---?>|lex\(|\s*#:")
_START = re.compile(r"\s*%start\s+\S+\s*$")


def _split(lines: Sequence[str]) -> list[Chunk]:
    """A statement runs to a line that ends in a full stop, or up to the next rule if that is missing."""
    spans: list[list[int]] = []
    is_open = in_comment = False
    for number, line in enumerate(lines):
        rest = f"/*{line}" if in_comment else line
        pieces = _NOT_CODE.findall(rest)
        code = _NOT_CODE.sub(lambda piece: "q" if piece[0][0] in "'\"" else "", rest).strip()
        continues_comment = in_comment
        in_comment = bool(pieces) and pieces[-1].startswith("/*") and not pieces[-1][2:].endswith("*/")
        if continues_comment or (is_open and (code or in_comment) and not _BEGINS.match(line)):
            spans[-1][1] = number
        elif code or in_comment or (_START.match(line) and not is_open):
            spans.append([number, number])
        if code:
            is_open = not code.endswith(".") and not code.startswith("#:")
    return [(first, "\n".join(lines[first : last + 1])) for first, last in spans]


def atom(text: str) -> str:
    """`text` as Prolog reads it back."""
    if re.fullmatch(r"[a-z][A-Za-z0-9_]*", text):
        return text
    return "'" + text.replace("\\", "\\\\").replace("'", "''") + "'"


def _spell(symbol: Symbol) -> str:
    return f"[{atom(symbol.text)}]" if isinstance(symbol, Word) else atom(symbol)


PROLOG = Notation("prolog", "prolog.lark", ("category_first",), _split, _spell, "X --> Y.", comment="%")
WORD_FIRST = replace(PROLOG, lark_starts=("word_first",))


def dialect(lines: Sequence[str]) -> Notation:
    """Some courses write `lex(the, det)`. The category is the argument that the rules use."""
    entries = [entry.groups() for line in lines if (entry := re.match(r"\s*lex\(\s*(\S+?)\s*,\s*(\S+?)\s*\)", line))]
    used = set(re.findall(r"\w+", " ".join(line for line in lines if "-->" in line)))
    reversed_ones = sum(second in used and first not in used for first, second in entries)
    return WORD_FIRST if reversed_ones * 2 > len(entries) else PROLOG
