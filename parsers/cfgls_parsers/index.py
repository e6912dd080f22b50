"""A grammar as the fast engines read it: one trie of all right-hand sides, and the link table as bit masks.

Nearly all of it is built on first use, so an edit to a large grammar costs only what its sentences touch.

Empty phrases are the same at every position, so their forest is built here, once. The engines step
over a nullable symbol as soon as they meet it (Aycock and Horspool 2002) and never complete an empty span.
"""

from collections.abc import Collection, Sequence

from cfgls_parsers.derived import derived
from cfgls_parsers.grammar import Grammar, Rule, Symbol, Word, rules_by_lhs
from cfgls_parsers.relations import direct_corners, direct_goals, nullable


class Node:
    """A node of a packed forest: a word, a phrase (labelled by a nonterminal) or an item (by a prefix).

    `ways` lists the ways to build it: `()` for a word or the empty prefix, `(item,)` for a phrase,
    and `(shorter item, last child)` for an item. Nodes over no words have start and end 0.
    """

    __slots__ = ("end", "label", "start", "ways")

    def __init__(self, label: "Symbol | Prefix", start: int, end: int, ways: "list[tuple[Node, ...]]") -> None:
        self.label = label
        self.start = start
        self.end = end
        self.ways = ways


class Prefix:
    """The first `length` symbols of some right-hand sides: a dotted rule that all those rules share."""

    __slots__ = ("children", "ends", "heads", "is_open", "length", "longer", "rhs", "rules", "skips")

    def __init__(self, rules: Sequence[Rule], length: int, heads: int) -> None:
        self.rules = rules
        self.length = length
        self.heads = heads
        """The left-hand sides of the rules, as a mask."""
        self.is_open = False
        """Whether `Index.open` has filled in the rest."""
        self.ends: Sequence[tuple[str, int]]
        """The left-hand side, and its bit, of each rule that ends here."""
        self.rhs: tuple[Symbol, ...]
        """The right-hand side of those rules."""
        self.longer: dict[Symbol, list[Rule]]
        """The other rules, by their next symbol."""
        self.children: dict[Symbol, Prefix]
        self.skips: Sequence[tuple[Node, Prefix]]
        """For each nullable next symbol, its empty phrase and the prefix after it."""


Moves = Sequence[tuple[Symbol, Prefix]]


class Lookahead:
    """What can follow a prefix, given the symbols that can begin with the next word (None: any word)."""

    def __init__(self, starters: set[Symbol] | None) -> None:
        self.starters = starters
        self.moves: dict[Prefix, Moves] = {}


class Index:
    def __init__(self, grammar: Grammar) -> None:
        self._corners = direct_corners(grammar)
        self._goals = direct_goals(grammar)
        self._numbers: dict[Symbol, int] = {lhs: number for number, lhs in enumerate(rules_by_lhs(grammar))}
        self._links: dict[Symbol, int] = {}
        self._lookaheads: dict[str, Lookahead] = {}
        self._openings: dict[Symbol, Sequence[tuple[Node, Prefix]]] = {}
        self.any_word = Lookahead(None)
        self.no_word = Lookahead(set())
        self.empty: dict[Symbol, Node] = {symbol: Node(symbol, 0, 0, []) for symbol in nullable(grammar)}

        # The prefixes that need no words, by the symbols that can follow them.
        self._wordless: dict[Symbol, list[tuple[Node, Prefix]]] = {}
        root = Prefix(grammar.rules, 0, 0)
        queue = [(Node(root, 0, 0, [()]), root)]
        for item, prefix in queue:
            self.open(prefix)
            for lhs, _ in prefix.ends:
                self.empty[lhs].ways.append((item,))
            for symbol in prefix.longer:
                self._wordless.setdefault(symbol, []).append((item, prefix))
            queue.extend((Node(after, 0, 0, [(item, empty)]), after) for empty, after in prefix.skips)

    def _mask(self, symbols: Collection[Symbol]) -> int:
        numbers = self._numbers
        if len(symbols) < 32:
            return sum([1 << numbers[symbol] for symbol in symbols])
        bits = bytearray(len(numbers) // 8 + 1)
        for symbol in symbols:
            bits[numbers[symbol] >> 3] |= 1 << (numbers[symbol] & 7)
        return int.from_bytes(bits, "little")

    def open(self, prefix: Prefix) -> None:
        length = prefix.length
        ends = []
        longer: dict[Symbol, list[Rule]] = {}
        for rule in prefix.rules:
            lhs, rhs = rule
            if len(rhs) == length:
                prefix.rhs = rhs
                ends.append((lhs, 1 << self._numbers[lhs]))
            elif rhs[length] in longer:
                longer[rhs[length]].append(rule)
            else:
                longer[rhs[length]] = [rule]
        prefix.ends, prefix.longer, prefix.children = ends, longer, {}
        empty = self.empty
        prefix.skips = [(empty[s], self.child(prefix, s)) for s in longer if s in empty] if empty else ()
        prefix.is_open = True

    def child(self, prefix: Prefix, symbol: Symbol) -> Prefix:
        child = prefix.children.get(symbol)
        if child is None:
            rules = prefix.longer[symbol]
            heads = 1 << self._numbers[rules[0].lhs] if len(rules) == 1 else self._mask({r.lhs for r in rules})
            child = prefix.children[symbol] = Prefix(rules, prefix.length + 1, heads)
        return child

    def openings(self, symbol: Symbol) -> Sequence[tuple[Node, Prefix]]:
        """The prefixes whose first words can be a `symbol`, each with the empty item before that symbol."""
        found = self._openings.get(symbol)
        if found is None:
            found = [(item, self.child(prefix, symbol)) for item, prefix in self._wordless.get(symbol, ())]
            self._openings[symbol] = found
        return found

    def lookahead(self, word: str) -> Lookahead:
        found = self._lookaheads.get(word)
        if found is None:
            # A breadth-first search, a layer at a time, so that the sets do the work.
            starters: set[Symbol] = set()
            layer: set[Symbol] = {Word(word)}
            while layer:
                starters |= layer
                layer = set().union(*filter(None, map(self._goals.get, layer))) - starters
            found = self._lookaheads[word] = Lookahead(starters)
        return found

    def moves(self, prefix: Prefix, lookahead: Lookahead) -> Moves:
        """Open `prefix`, and find its next symbols that fit `lookahead`. The engines try its cache first."""
        if not prefix.is_open:
            self.open(prefix)
        children = prefix.children
        fitting = prefix.longer if lookahead.starters is None else prefix.longer.keys() & lookahead.starters
        found = [(symbol, children.get(symbol) or self.child(prefix, symbol)) for symbol in fitting] if fitting else ()
        lookahead.moves[prefix] = found
        return found

    def links(self, goal: Symbol) -> int:
        """The row of the link table for `goal`, as a mask."""
        known = self._links
        if goal not in known:
            mask = 0
            queue = [goal] if goal in self._numbers else []
            seen = set(queue)
            for symbol in queue:
                for corner in self._corners[symbol]:
                    if corner not in seen and corner in self._numbers:
                        seen.add(corner)
                        if corner in known:
                            mask |= known[corner]
                        else:
                            queue.append(corner)
            known[goal] = mask | self._mask(queue)
        return known[goal]


@derived
def index_of(grammar: Grammar) -> Index:
    return Index(grammar)
