"""Which known name a mistyped one was meant to be."""

from collections.abc import Iterable


def nearest(typed: str, known: Iterable[str], slips: int | None = None) -> str | None:
    """The known name that is fewest slips away, at most `slips`. Letter case is free.

    By default a short name allows none, since NP is no misspelling of VP.
    """
    if slips is None:
        slips = 0 if len(typed) < 3 else 1 if len(typed) < 8 else 2
    if len(typed) > 100:
        return None
    folded = typed.casefold()
    letters = set(folded)
    shortest, longest = len(typed) - slips, len(typed) + slips
    found = []
    for name in known:
        if shortest <= len(name) <= longest and name != typed:
            other = name.casefold()
            differing = len(letters.symmetric_difference(other))
            if differing <= 2 * slips and (distance := _distance(folded, other, slips)) <= slips:
                found.append((distance, differing, other[:1] != folded[:1], name))
    return min(found)[-1] if found else None


def did_you_mean(typed: str, known: Iterable[str]) -> str:
    """The end of a message about a keyword that is not one of a few `known` ones."""
    choices = list(known)
    if near := nearest(typed, choices, max(1, len(typed) // 3)):
        return f"did you mean `{near}`?"
    return f"choose from {', '.join(choices)}"


def _distance(one: str, other: str, most: int) -> int:
    """Insertions, deletions, changes and swaps of neighbours; any number above `most` if there are more."""
    common = next((i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), 0)
    one, other = one[common:], other[common:]
    two_above: list[int] = []
    above = list(range(len(other) + 1))
    for i, a in enumerate(one):
        row = [i + 1]
        for j, b in enumerate(other):
            best = min(above[j] + (a != b), above[j + 1] + 1, row[j] + 1)
            if i and j and a == other[j - 1] and b == one[i - 1]:
                best = min(best, two_above[j - 1] + 1)
            row.append(best)
        if min(row) > most:
            return most + 1
        two_above, above = above, row
    return above[-1]
