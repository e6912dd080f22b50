"""Slow answers straight from the definitions. They share no code with the engines."""

import math
from itertools import product

from cfgls_parsers.grammar import Word


def all_sentences(longest, words=("a", "b")):
    return [sentence for length in range(longest + 1) for sentence in product(words, repeat=length)]


def phrases(grammar, longest):
    """Every phrase of at most `longest` words, by nonterminal."""
    found = {rule.lhs: set() for rule in grammar.rules}
    changed = True
    while changed:
        changed = False
        for lhs, rhs in grammar.rules:
            made = {()}
            for symbol in rhs:
                parts = {(symbol.text,)} if isinstance(symbol, Word) else found.get(symbol, ())
                made = {a + b for a in made for b in parts if len(a) + len(b) <= longest}
            if not made <= found[lhs]:
                found[lhs] |= made
                changed = True
    return found


def language(grammar, longest):
    return phrases(grammar, longest).get(grammar.start, set())


def counter(grammar, longest):
    """A function from a sentence of at most `longest` words to its number of trees."""
    derives = phrases(grammar, longest)
    counts = {}

    def divisions(rhs, words):
        if not rhs:
            return [] if words else [[]]
        own = {(rhs[0].text,)} if isinstance(rhs[0], Word) else derives.get(rhs[0], ())
        return [
            [(rhs[0], words[:cut]), *rest]
            for cut in range(len(words) + 1)
            if words[:cut] in own
            for rest in divisions(rhs[1:], words[cut:])
        ]

    def count(symbol, words):
        if isinstance(symbol, Word):
            return 1
        if (symbol, words) not in counts:
            # Every part of a division has a tree, so to meet a phrase inside itself is to have no end of them.
            counts[symbol, words] = math.inf
            counts[symbol, words] = sum(
                math.prod(count(*part) for part in division)
                for lhs, rhs in grammar.rules
                if lhs == symbol
                for division in divisions(rhs, words)
            )
        return counts[symbol, words]

    return lambda sentence: count(grammar.start, tuple(sentence))
