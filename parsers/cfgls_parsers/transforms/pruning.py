"""Removing useless symbols."""

from cfgls_parsers.grammar import Grammar, rules_by_lhs, rules_by_use
from cfgls_parsers.relations import productive_given, reachable, undefined
from cfgls_parsers.transforms.job import Job, restricted


def without_useless(job: Job, grammar: Grammar) -> Grammar:
    return _reached(job, restricted(grammar, productive_given(grammar, job.opaque)))


def without_leftovers(job: Job, grammar: Grammar) -> Grammar:
    """Remove what the transform made useless. What was useless before is the user's, and stays if it can."""
    original = job.original
    barren = rules_by_lhs(original).keys() - productive_given(original, job.opaque)
    grammar = restricted(grammar, productive_given(grammar, [*job.opaque, *barren]))

    # A symbol without rules would read as undefined, or as a word, so its uses go too.
    left = {lhs: len(rules) for lhs, rules in rules_by_lhs(grammar).items()}
    gone = [symbol for symbol in undefined(grammar) if symbol not in job.opaque]
    dead: set[int] = set()
    for symbol in gone:
        for number in rules_by_use(grammar).get(symbol, ()):
            if number not in dead:
                dead.add(number)
                lhs = grammar.rules[number].lhs
                left[lhs] -= 1
                if not left[lhs] and lhs not in job.opaque:
                    gone.append(lhs)
    return _reached(job, restricted(grammar, {*left, *job.opaque}.difference(gone)))


def _reached(job: Job, grammar: Grammar) -> Grammar:
    return restricted(grammar, reachable(grammar, [grammar.start, *job.roots]))
