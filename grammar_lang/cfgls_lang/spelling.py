"""Which known name a mistyped one was meant to be."""

from collections.abc import Iterable

# The search tries every way to spend them.
_MOST_SLIPS = 3


def nearest(typed: str, known: Iterable[str], slips: int | None = None) -> str | None:
    """The known name that is fewest slips away, at most `slips`. Letter case is free.

    By default a short name allows none, since NP is no misspelling of VP.
    """
    if slips is None:
        slips = 0 if len(typed) < 3 else 1 if len(typed) < 8 else 2
    slips = min(slips, _MOST_SLIPS)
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
    """Insertions, deletions, changes and swaps of neighbours; `most` + 1 if there are more than `most`."""
    if one == other:
        return 0
    if not most or abs(len(one) - len(other)) > most:
        return most + 1
    common = 0
    while one[common : common + 1] == other[common : common + 1]:
        common += 1
    one, other = one[common:], other[common:]
    rests = [(one[1:], other[1:]), (one[1:], other), (one, other[1:])]
    if one[:2] == other[1::-1]:
        rests.append((one[2:], other[2:]))
    return 1 + min(_distance(a, b, most - 1) for a, b in rests)
