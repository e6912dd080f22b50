"""The notations that leave words unquoted: plain, compact and gr."""

import re
from collections.abc import Sequence
from functools import partial

from cfgls_lang.notations.notation import Chunk, Notation, split_at_line_ends
from cfgls_parsers.grammar import Symbol, Word

_NEEDS_QUOTES = re.compile(r"""\||^#|^(?:--?>|→|⟶|::=|\\|;|)$|^(['"]).*\1$""")
_split = partial(split_at_line_ends, comments=("#", "//"))


def _as_it_is(symbol: Symbol) -> str:
    return symbol.text if isinstance(symbol, Word) else symbol


def _quoted_if_need_be(symbol: Symbol) -> str:
    return str(symbol) if _NEEDS_QUOTES.search(_as_it_is(symbol)) else _as_it_is(symbol)


def _split_gr(lines: Sequence[str]) -> list[Chunk]:
    return [(number, line) for number, line in enumerate(lines) if line.lstrip()[:1] not in ("", "#")]


PLAIN = Notation("plain", "plain.lark", ("plain",), _split, _quoted_if_need_be, "X -> Y")
COMPACT = Notation("compact", "plain.lark", ("compact",), _split, _as_it_is, "X -> Y")
GR = Notation("gr", "plain.lark", ("gr",), _split_gr, _as_it_is, "1 X Y")
