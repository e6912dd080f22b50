"""Short sentences that use given rules, in many variations."""

from collections.abc import Iterator, Sequence
from itertools import count
from random import Random

from cfgls_parsers.budget import Budget
from cfgls_parsers.grammar import Grammar, Rule
from cfgls_parsers.language.contexts import Place, places_of, shortest_contexts, surround, way_up
from cfgls_parsers.language.derivations import Sentence, derive_at_random
from cfgls_parsers.language.shares import spend_on_passes
from cfgls_parsers.language.usable import MOST_WORDS, least_words

# The most words that a variation adds to the shortest sentence of its rule.
_MOST_SPARE_WORDS = 12
_MOST_RANDOM_STEPS_UP = 8


def sentences_using(grammar: Grammar, rules: Sequence[Rule], budget: Budget) -> Iterator[Sentence]:
    """The rules in turn, again and again, each in a random sentence. All rules of `grammar` must be usable.

    The first rounds give shortest sentences; later ones allow more and more words, and then start over.
    """
    spend_on_passes(budget, grammar, 8)
    contexts = shortest_contexts(grammar)
    lengths = {rule: contexts[rule.lhs].words + least_words(grammar, rule.rhs) for rule in rules}
    targets = sorted((rule for rule in rules if lengths[rule] <= MOST_WORDS), key=lengths.__getitem__)
    random = Random(0)
    for turn in count() if targets else ():
        for rule in targets:
            spare_words = random.randint(0, min(turn // 4, _MOST_SPARE_WORDS))
            places, spare_words = _random_way_up(grammar, rule.lhs, spare_words, random, budget)
            yield derive_at_random(grammar, surround(places, rule.rhs), spare_words, random, budget)


def _random_way_up(
    grammar: Grammar, symbol: str, spare_words: int, random: Random, budget: Budget
) -> tuple[list[Place], int]:
    """A context at most `spare_words` longer than the shortest, and how many of them it leaves."""
    contexts = shortest_contexts(grammar)
    places = []
    for _ in range(_MOST_RANDOM_STEPS_UP):
        uses = places_of(grammar).get(symbol)
        if not uses:
            break
        place = random.choice(uses)
        lhs, rhs = place.rule
        budget.spend(12 + len(rhs))
        around = contexts[lhs].words + least_words(grammar, rhs) - least_words(grammar, [symbol])
        if (extra_words := around - contexts[symbol].words) <= spare_words:
            places.append(place)
            spare_words -= extra_words
            symbol = lhs
    return places + way_up(contexts, symbol, budget), spare_words
