"""FIRST and FOLLOW of one symbol, by category, from all the rules as they are written."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cfgls_parsers.derived import derived
from cfgls_parsers.grammar import Grammar, Symbol, rules_by_use
from cfgls_parsers.graphs import breadth_first
from cfgls_parsers.language.contexts import Place
from cfgls_parsers.relations import first_words, nullable


class WordSet(NamedTuple):
    by_category: Mapping[str, Sequence[str]]
    """As `relations.first_words` gives them. A word may be in several categories."""
    or_nothing: bool
    """Whether FIRST holds ε, or FOLLOW the end of the input."""

    @property
    def words(self) -> list[str]:
        return sorted({word for words in self.by_category.values() for word in words})


def first(grammar: Grammar, symbol: str) -> WordSet:
    return WordSet(first_words(grammar, [symbol]), symbol in nullable(grammar))


def follow(grammar: Grammar, symbol: str) -> WordSet:
    """It reads each rule at most once, and only those that `symbol` can be followed in."""
    empty, uses = nullable(grammar), rules_by_use(grammar)
    ended = breadth_first(phrases_ended(grammar), [symbol])
    following: dict[Symbol, None] = {}
    for number in sorted({number for name in ended for number in uses.get(name, ())}):
        follows = False
        for part in grammar.rules[number].rhs:
            if follows:
                following[part] = None
            follows = part in ended or (follows and part in empty)
    return WordSet(first_words(grammar, following), grammar.start in ended)


@derived
def phrases_ended(grammar: Grammar) -> Mapping[str, Mapping[str, Place]]:
    """For each nonterminal, those with a rule that it can end, and its place in the first such rule."""
    empty = nullable(grammar)
    table: dict[str, dict[str, Place]] = {}
    for rule in grammar.rules:
        for position in reversed(range(len(rule.rhs))):
            symbol = rule.rhs[position]
            if isinstance(symbol, str) and rule.lhs not in table.setdefault(symbol, {}):
                table[symbol][rule.lhs] = Place(rule, position)
            if symbol not in empty:
                break
    return table
