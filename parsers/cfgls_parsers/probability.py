"""The probability of a sentence, and weighted CYK. Probabilities are natural logarithms, so none underflows."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from cfgls_parsers.budget import Budget
from cfgls_parsers.forest import Forest, rule_of
from cfgls_parsers.grammar import Grammar, Rule, Word
from cfgls_parsers.graphs import components
from cfgls_parsers.index import NODE_STEPS, Node
from cfgls_parsers.textbook.chart import Cell, Chart, Entry, Item

IMPOSSIBLE = -math.inf

# Newton's method ends at a correction this small. The next would be about its square, except when a loop
# of empty phrases is on the edge of divergence, and there rounding allows no more digits than these.
_CLOSE_ENOUGH = math.log(1e-7)
# Logarithms that differ by less than this are equal but for rounding.
_ROUNDING = 1e-12


def _log_weights(grammar: Grammar) -> Mapping[Rule, float]:
    if grammar.weights is None:
        raise ValueError("the grammar has no probabilities")
    return {rule: math.log(min(p, 1.0)) if p > 0 else IMPOSSIBLE for rule, p in grammar.weights.items()}


def _sum(terms: Iterable[float]) -> float:
    logs = list(terms)
    largest = max(logs, default=IMPOSSIBLE)
    if len(logs) == 1 or math.isinf(largest):
        return largest
    return largest + math.log(sum(math.exp(log - largest) for log in logs))


def _product(*factors: float) -> float:
    return IMPOSSIBLE if IMPOSSIBLE in factors else sum(factors)


def log_total(forest: Forest, budget: Budget) -> float:
    """The sum over all the trees of a weighted grammar's forest, even infinitely many.

    It is `IMPOSSIBLE` if there is no tree, and `math.inf` if a cycle's weights are so high that the sum diverges.
    """
    weights = _log_weights(forest.grammar)
    if forest.root is None:
        return IMPOSSIBLE
    below = {node: [child for way in forest.ways(node) for child in way] for node in forest.nodes()}
    inside: dict[Node, float] = {}
    for group in components(below):
        terms: list[_Term] = []
        for node in group:
            budget.spend(NODE_STEPS + len(node.ways))
            for way in forest.ways(node):
                weight = weights[rule_of(node, way)] if isinstance(node.label, str) else 0.0
                known = _product(weight, *(inside[child] for child in way if child in inside))
                terms.append(_Term(node, known, tuple(child for child in way if child not in inside)))
        if any(term.unknowns for term in terms):
            inside.update(_least_solution(group, terms, budget))
        else:
            inside[group[0]] = _sum(term.factor for term in terms)
    return inside[forest.root]


class _Term(NamedTuple):
    """Part of a node's probability: a factor, times the probabilities of up to two nodes of the same loop."""

    node: Node
    factor: float
    unknowns: tuple[Node, ...]


def _least_solution(group: Sequence[Node], terms: Sequence[_Term], budget: Budget) -> dict[Node, float]:
    """Newton's method from zero (Etessami and Yannakakis 2009).

    Only empty phrases give a term two unknowns; without them the first round is exact. What a round leaves
    unexplained is those terms applied to its own correction, so nothing is ever subtracted.
    """
    values = dict.fromkeys(group, IMPOSSIBLE)
    unexplained = [(node, factor) for node, factor, unknowns in terms if not unknowns]
    while True:
        budget.spend(NODE_STEPS * len(terms))
        rows: dict[Node, _Row] = {node: {} for node in group}
        for node, amount in unexplained:
            _add(rows[node], None, amount)
        for node, factor, unknowns in terms:
            for place, unknown in enumerate(unknowns):
                others = (values[other] for other in unknowns[:place] + unknowns[place + 1 :])
                _add(rows[node], unknown, _product(factor, *others))
        change = _solve_linear(rows, budget)
        values = {node: _sum((values[node], change[node])) for node in group}
        unexplained = [
            (node, _product(factor, *map(change.__getitem__, unknowns)))
            for node, factor, unknowns in terms
            if len(unknowns) == 2
        ]
        if not unexplained or all(change[node] <= values[node] + _CLOSE_ENOUGH for node in group):
            return values


# A linear equation's right-hand side: the coefficient of each node, and the constant under None.
_Row = dict[Node | None, float]


def _add(row: _Row, key: Node | None, amount: float) -> None:
    if amount > IMPOSSIBLE:
        row[key] = _sum((row[key], amount)) if key in row else amount


def _solve_linear(rows: dict[Node, _Row], budget: Budget) -> dict[Node, float]:
    """Sparse Gaussian elimination, in which x = a x + b becomes x = b / (1 - a)."""
    users: dict[Node | None, dict[Node, None]] = {}
    for node, row in rows.items():
        for key in row:
            users.setdefault(key, {})[node] = None
    eliminated = set()
    for node, row in rows.items():
        eliminated.add(node)
        loop = row.pop(node, IMPOSSIBLE)
        repeats = -math.log(-math.expm1(loop)) if loop < -_ROUNDING else math.inf
        for key in row:
            row[key] += repeats
        for user in users.pop(node, ()):
            if user not in eliminated:
                budget.spend(NODE_STEPS * len(row))
                share = rows[user].pop(node)
                for key, amount in row.items():
                    _add(rows[user], key, share + amount)
                    users[key][user] = None
    solved: dict[Node, float] = {}
    for node, row in reversed(rows.items()):
        solved[node] = _sum(_product(amount, solved[key] if key else 0.0) for key, amount in row.items())
    return solved


class Score(NamedTuple):
    symbol: str
    log_probability: float
    """That of its best tree."""
    pruned: bool


@dataclass(frozen=True)
class WeightedChart:
    cells: Mapping[tuple[int, int], tuple[Score, ...]]
    """Each cell that has any nonterminal, by span, the best entry first."""
    forest: Forest
    """The trees that use no pruned entry."""

    @property
    def pruned(self) -> bool:
        """Whether anything was dropped, so that trees may be missing, even the best."""
        return any(score.pruned for cell in self.cells.values() for score in cell)


def weighted_cyk(
    grammar: Grammar, words: Sequence[str], start: str, budget: Budget, prune: float = 0.0
) -> WeightedChart:
    """CYK that drops an entry less than `prune` times as probable as the best of its cell.

    The start symbol over the whole sentence is never dropped, since to drop it would save nothing.
    """
    if not 0 <= prune <= 1:
        raise ValueError(f"the pruning ratio must be from 0 to 1, not {prune}")
    table = _Table(grammar, Entry(start, 0, len(words)), budget)
    margin = math.log(prune) - _ROUNDING if prune else IMPOSSIBLE
    cells: dict[tuple[int, int], Cell] = {}
    scores = {}
    for j in range(1, len(words) + 1):
        for i in reversed(range(j)):
            budget.spend(NODE_STEPS)
            cell = cells[i, j] = Cell()
            pairs = table.chart.splits(cells, i, j)
            if j == i + 1:
                word = cell.entries[Word(words[i])] = table.chart.word(words[i], i)
                table.best[word] = 0.0
                pairs = table.empty.pairs(cell)
            table.offer(pairs)
            if found := table.close(cell, i, j, margin):
                scores[i, j] = found
    return WeightedChart(dict(sorted(scores.items())), table.chart.forest(start, len(words)))


class _Table:
    """Closes a cell best first. No weight is above 1, so the first score that an entry gets is its best."""

    def __init__(self, grammar: Grammar, sentence: Entry, budget: Budget) -> None:
        self._weights = _log_weights(grammar)
        self._sentence = sentence
        self._budget = budget
        # An item with the entry that continues it, or a finished item alone.
        self._agenda: list[tuple[float, int, Item, Entry | None]] = []
        self._arrivals = count()
        self.chart = Chart(grammar, budget)
        self.best: dict[Item | Entry, float] = {}
        self.empty = Cell()
        for rule in grammar.rules:
            self._enter(self.empty, self.chart.begin(rule, 0), 0.0)
        self.close(self.empty, 0, 0, IMPOSSIBLE)

    def offer(self, pairs: Iterable[tuple[Item, Entry]]) -> None:
        for item, entry in pairs:
            self._push(self.best[item] + self.best[entry], item, entry)

    def close(self, cell: Cell, i: int, j: int, margin: float) -> tuple[Score, ...]:
        scores: dict[str, Score] = {}
        while self._agenda:
            cost, _, item, entry = heappop(self._agenda)
            if entry is not None:
                after, is_new = self.chart.advance(item, entry, i, j)
                if is_new:
                    self._enter(cell, after, -cost)
                continue
            symbol, phrase = item.rule.lhs, item.phrase
            if symbol not in scores:
                top = next(iter(scores.values())).log_probability if scores else -cost
                scores[symbol] = Score(symbol, -cost, -cost < top + margin and phrase != self._sentence)
            if not scores[symbol].pruned and self.chart.finish(item):
                cell.entries[symbol] = phrase
                self.best[phrase] = -cost
                self.offer((waiter, phrase) for waiter in self.empty.waiting.get(symbol, ()))
        return tuple(scores.values())

    def _enter(self, cell: Cell, item: Item, score: float) -> None:
        if (wanted := item.wanted) is None:
            self._push(score + self._weights[item.rule], item, None)
            return
        self.best[item] = score
        cell.waiting.setdefault(wanted, []).append(item)
        if wanted in self.empty.entries:
            self.offer([(item, self.empty.entries[wanted])])

    def _push(self, score: float, item: Item, entry: Entry | None) -> None:
        self._budget.spend(NODE_STEPS)
        heappush(self._agenda, (-score, next(self._arrivals), item, entry))
