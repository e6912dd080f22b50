"""NLTK's notation, and what in a statement NLTK 3.10 itself would refuse or drop."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal

from cfgls_lang.notations.notation import Notation, curly_quotes, split_at_line_ends
from cfgls_lang.syntax import Remark, Token

_CODE = "not-nltk"


def is_nltk_name(name: str) -> bool:
    """NLTK's `\\w` is that of the `regex` package, which takes marks and joiners but no fractions."""

    def is_letter(character: str) -> bool:
        category = unicodedata.category(character)
        return category[0] in "LM" or category in ("Nd", "Nl", "Pc") or character in "/\u200c\u200d"

    return bool(name) and is_letter(name[0]) and all(is_letter(c) or c in "^<>-" for c in name[1:])


def _remarks(text: str, tokens: Sequence[Token]) -> Iterable[Remark]:
    yield from curly_quotes(text, tokens, _CODE)
    for place, (kind, value, start, end) in enumerate(tokens):
        if kind == "arrow" and value != "->":
            yield Remark(_CODE, start, end, f"NLTK does not know the arrow `{value}`", "write `->`", "->")
        if kind == "arrow" and tokens[place - 1].end == start:
            headline = "NLTK needs a space before the arrow"
            yield Remark(_CODE, start, end, headline, "it takes `->` for part of the name", " ->")
        elif kind == "bar" and place == 0:
            advice = "end the line before with `\\`, or repeat the name and the arrow"
            yield Remark(_CODE, start, end, "NLTK refuses a line that begins with `|`", advice)
        elif kind == "comment":
            yield Remark(_CODE, start, end, "NLTK refuses a comment after a rule", "give it a line of its own")
        elif kind in ("head", "name", "start") and not is_nltk_name(value):
            advice = "its names hold only letters, digits and `_ / ^ < > -`"
            yield Remark(_CODE, start, end, f"NLTK refuses the name {value}", advice)
        elif kind == "weight" and not re.fullmatch(r"\[[\d.]+\]", text[start:end]) and 0 <= float(value) <= 1:
            plain = f"[{plain_number(float(value))}]"
            yield Remark(_CODE, start, end, "NLTK reads only plain decimals", f"write {plain}", plain)
        elif kind == "keyword" and value.startswith("Grammar"):
            line = f"%start {tokens[place + 1].value}"
            headline = "NLTK prints this line but cannot read it"
            yield Remark(_CODE, start, tokens[place + 2].end, headline, f"write `{line}`", line)
    for invisible in re.finditer("[\ufeff\u200b]", text):
        if not any(token.start <= invisible.start() < token.end for token in tokens):
            headline = f"NLTK refuses the invisible character U+{ord(invisible[0]):04X}"
            yield Remark(_CODE, *invisible.span(), headline, "delete it", "")
    if text.rpartition("\n")[2].rstrip().endswith("\\") and tokens[-1].kind != "comment":
        end = len(text.rstrip())
        headline = "no line continues this rule, so NLTK drops or refuses it"
        yield Remark(_CODE, end - 1, end, headline, "delete the `\\`", "")


def plain_number(number: float) -> str:
    """A number that reads back the same, without an exponent."""
    return format(Decimal(repr(number)), "f")


NLTK = Notation("nltk", "nltk.lark", ("line", "loose_line"), split_at_line_ends, str, "X -> Y", _remarks)
