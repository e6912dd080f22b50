"""Dependency trees from phrase trees: the head word of each other child depends on that of the head child."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cfgls_parsers.grammar import Symbol, Word
from cfgls_parsers.tree import Tree, walk

# For a nonterminal, the children that can be its head, the most wanted first.
Heads = Mapping[str, Sequence[Symbol]]


class Arc(NamedTuple):
    """A word and what it depends on. Words are numbered from 1, as in CoNLL-U."""

    number: int
    word: str
    category: str | None
    """The nonterminal whose only child the word is; None if it stands beside other symbols in its rule."""
    head: int
    """0 for the head word of the whole tree."""
    label: str | None
    """The largest phrase that the word is the head of; None if it heads none."""


class _Child(NamedTuple):
    symbol: Symbol
    place: int
    """The index of its head word."""


def arcs(tree: Tree, heads: Heads) -> list[Arc]:
    """An arc for each word, in order. A child over no words is never a head."""
    found: list[Arc] = []
    unclosed: list[tuple[Tree, list[_Child]]] = []
    for part in walk(tree):
        if isinstance(part, Tree):
            unclosed.append((part, []))
        elif part is not None:
            parent, children = unclosed[-1]
            children.append(_Child(Word(part), len(found)))
            found.append(Arc(len(found) + 1, part, parent.label if len(parent.children) == 1 else None, 0, None))
        else:
            phrase, children = unclosed.pop()
            if not children:
                continue
            preferred = (c for symbol in heads.get(phrase.label, ()) for c in children if c.symbol == symbol)
            head = next(preferred, children[0]).place
            for _, place in children:
                arc = found[place]
                found[place] = arc._replace(label=phrase.label) if place == head else arc._replace(head=head + 1)
            if unclosed:
                unclosed[-1][1].append(_Child(phrase.label, head))
    return found
