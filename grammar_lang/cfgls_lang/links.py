"""The link table with its reasons: the chain of rules by which one symbol can begin another."""

from typing import NamedTuple

from cfgls_parsers.grammar import Grammar, Rule
from cfgls_parsers.graphs import breadth_first
from cfgls_parsers.relations import direct_corners, direct_goals

_LONGEST_CHAIN = 6


class Link(NamedTuple):
    symbol: str
    rules: tuple[Rule, ...]
    """A shortest chain from the goal down to the corner. None links a symbol to itself."""
    left_out: int = 0
    """How many rules are missing from the middle of a long chain."""

    def steps(self) -> list[Rule | str]:
        half = _LONGEST_CHAIN // 2
        gap = [f"… {self.left_out:,} more …"] if self.left_out else []
        return [*self.rules[:half], *gap, *self.rules[half:]]


def _link(symbol: str, rules: tuple[Rule, ...], left_out: int) -> Link:
    if len(rules) > _LONGEST_CHAIN:
        half = _LONGEST_CHAIN // 2
        return Link(symbol, rules[:half] + rules[half + 1 :], left_out + 1)
    return Link(symbol, rules, left_out)


def corner_links(grammar: Grammar, goal: str) -> list[Link]:
    """The categories that `goal` can begin with: itself, then the nearest."""
    corners = direct_corners(grammar)
    links = {goal: Link(goal, ())}
    for corner, parent in breadth_first(corners, [goal]).items():
        if isinstance(corner, str) and corner != goal:
            _, rules, left_out = links[str(parent)]
            links[corner] = _link(corner, (*rules, corners[parent][corner]), left_out)
    return list(links.values())


def goal_links(grammar: Grammar, corner: str) -> list[Link]:
    """The goals that `corner` can begin: itself, then the nearest."""
    corners = direct_corners(grammar)
    links = {corner: Link(corner, ())}
    for goal, child in breadth_first(direct_goals(grammar), [corner]).items():
        if goal != corner:
            _, rules, left_out = links[str(child)]
            links[str(goal)] = _link(str(goal), (corners[goal][child], *rules), left_out)
    return list(links.values())
