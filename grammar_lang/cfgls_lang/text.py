"""Places in a text. Lines and columns count from 0, in characters."""

import unicodedata
from typing import NamedTuple


class Position(NamedTuple):
    line: int
    column: int


class Range(NamedTuple):
    line: int
    column: int
    end_line: int
    end_column: int

    def touches(self, position: Position) -> bool:
        return self[:2] <= position <= self[2:]


class Edit(NamedTuple):
    range: Range
    text: str


def split_lines(text: str) -> list[str]:
    """Lines as an editor counts them. `str.splitlines` would also split at form feeds and U+2028."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.split("\n")


def range_in(text: str, line: int, start: int, end: int) -> Range:
    """The range between two offsets of `text`, which begins on `line`."""
    if "\n" not in text:
        return Range(line, start, line, end)
    return Range(
        line + text.count("\n", 0, start),
        start - text.rfind("\n", 0, start) - 1,
        line + text.count("\n", 0, end),
        end - text.rfind("\n", 0, end) - 1,
    )


def nfc(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def width(text: str) -> int:
    """The columns that a text takes in a fixed-width font."""
    if text.isascii():
        return len(text)
    visible = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)
