"""A change to a file, as a unified diff that `patch` takes."""

import re
from collections.abc import Iterator, Sequence
from difflib import Match, SequenceMatcher
from itertools import zip_longest


class _InOnePass(SequenceMatcher[str]):
    """difflib's own search takes a minute on a large grammar. Fixes and formatting move no lines, so one pass does."""

    def __init__(self, old: Sequence[str], new: Sequence[str]) -> None:
        super().__init__(None, old, new)
        self._old, self._new = old, new

    def get_matching_blocks(self) -> list[Match]:
        old, new = self._old, self._new
        blocks = []
        i = j = 0
        while common := _nearest_common_line(old, new, i, j):
            i, j = first = common
            while i < len(old) and j < len(new) and old[i] == new[j]:
                i, j = i + 1, j + 1
            blocks.append(Match(*first, i - first[0]))
        return [*blocks, Match(len(old), len(new), 0)]


def _nearest_common_line(old: Sequence[str], new: Sequence[str], i: int, j: int) -> tuple[int, int] | None:
    in_old: dict[str, int] = {}
    in_new: dict[str, int] = {}
    for a, b in zip_longest(range(i, len(old)), range(j, len(new))):
        if a is not None and in_old.setdefault(old[a], a) == a and old[a] in in_new:
            return a, in_new[old[a]]
        if b is not None and in_new.setdefault(new[b], b) == b and new[b] in in_old:
            return in_old[new[b]], b
    return None


def _lines(text: str) -> list[str]:
    """As `patch` counts them: only at line feeds."""
    return re.findall(r"[^\n]*\n|[^\n]+", text)


def _span(start: int, end: int) -> str:
    return f"{start + (end > start)},{end - start}"


def diff_lines(path: str, before: str, after: str) -> Iterator[str]:
    old, new = _lines(before), _lines(after)
    yield f"--- {path}\n+++ {path}\n"
    for hunk in _InOnePass(old, new).get_grouped_opcodes():
        yield f"@@ -{_span(hunk[0][1], hunk[-1][2])} +{_span(hunk[0][3], hunk[-1][4])} @@\n"
        for change, i, i_end, j, j_end in hunk:
            sides = [(" ", old[i:i_end])] if change == "equal" else [("-", old[i:i_end]), ("+", new[j:j_end])]
            for sign, lines in sides:
                for line in lines:
                    yield sign + line if line.endswith("\n") else f"{sign}{line}\n\\ No newline at end of file\n"
