"""The notations that leave words unquoted: plain, compact and gr."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from cfgls_lang.notations.mistakes import ARROW
from cfgls_lang.notations.notation import Chunk, Notation, split_at_line_ends
from cfgls_parsers.grammar import Symbol, Word

_NEEDS_QUOTES = re.compile(r"""\||^#|^(?://|--?>|→|⟶|::=|\\|;|)$|^(['"]).*\1$""")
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

_NUMBERS_LAST = replace(PLAIN, lark_starts=("numbers_last",))
_NUMBERED = replace(COMPACT, lark_starts=("compact_numbered",))


def plain_dialect(lines: Sequence[str]) -> Notation:
    """If nearly every rule ends in a decimal that nothing marks as a probability, it is one all the same."""
    ends = [re.sub(r"\s#.*", "", line).split()[-2:] for line in lines if re.search(ARROW, line)]
    bare = [end for end in ends if re.fullmatch(r"[01]?\.\d+(?:[eE]-\d+)?|1|\de-\d+", end[-1]) and end[0] != ";"]
    return _NUMBERS_LAST if len(bare) >= 0.8 * len(ends) and any("." in end[-1] for end in bare) else PLAIN


def compact_dialect(lines: Sequence[str]) -> Notation:
    """A digit is a word, as in `0S1`, unless some rule's name has one."""
    return _NUMBERED if any(re.match(rf"\s*[A-Z]_?[0-9]+\s*{ARROW}", line) for line in lines) else COMPACT
