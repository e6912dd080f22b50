"""The rules that some sentence uses, and how long their phrases can be."""

from collections.abc import Iterable, Mapping

from cfgls_parsers.derived import derived
from cfgls_parsers.grammar import Grammar, Symbol, Word, rules_by_lhs
from cfgls_parsers.graphs import components
from cfgls_parsers.relations import dependencies, productive_part, reachable, shortest_rules

# No longer sentence is proposed as a test or an example, since it could not be read back.
MOST_WORDS = 20_000


def usable_from(grammar: Grammar, roots: Iterable[str]) -> Grammar:
    """The grammar without the rules that no tree of any of `roots` uses."""
    finishing = productive_part(grammar)
    if len(finishing.rules) == len(grammar.rules):
        finishing = grammar
    reached = reachable(finishing, roots)
    rules = tuple(rule for rule in finishing.rules if rule.lhs in reached)
    return finishing if len(rules) == len(finishing.rules) else Grammar(grammar.start, rules, grammar.weights)


@derived
def useful_part(grammar: Grammar) -> Grammar:
    """The grammar without the rules that no sentence uses. It has no rules if there is no sentence."""
    return usable_from(grammar, [grammar.start])


def least_words(grammar: Grammar, symbols: Iterable[Symbol]) -> int:
    """The length of the shortest phrase of productive `symbols`."""
    best = shortest_rules(grammar)
    return sum([best[symbol][0] if isinstance(symbol, str) else 1 for symbol in symbols])


@derived
def longest_phrases(grammar: Grammar) -> Mapping[str, int]:
    """The length of the longest phrase of each nonterminal that has finitely many. All rules must be usable."""
    rules = rules_by_lhs(grammar)
    longest: dict[str, int] = {}

    def longest_in(group: set[str]) -> int | None:
        most, branches = 0, False
        for lhs in group:
            for _, rhs in rules[lhs]:
                words = inside = 0
                for symbol in rhs:
                    if isinstance(symbol, Word):
                        words += 1
                    elif symbol in longest:
                        words += longest[symbol]
                    elif symbol in group:
                        inside += 1
                    else:
                        return None
                if inside and words:
                    return None
                most, branches = max(most, words), branches or inside > 1
        return None if branches and most else most

    for group in components(dependencies(grammar)):
        if (most := longest_in(set(group))) is not None:
            longest.update(dict.fromkeys(group, most))
    return longest


def longest_sentence(grammar: Grammar) -> int | None:
    """The length of the longest sentence: 0 if there is no sentence, None if there is no end of them."""
    useful = useful_part(grammar)
    return longest_phrases(useful).get(grammar.start) if useful.rules else 0


def is_finite(grammar: Grammar) -> bool:
    """Whether there are finitely many sentences. It takes linear time, and so no budget."""
    return longest_sentence(grammar) is not None
