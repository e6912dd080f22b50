"""Applying every safe fix, and holding each to its word."""

from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from cfgls_lang.analysis import Analysis, cases
from cfgls_lang.cases import Claim, words_of
from cfgls_lang.checks import all_checks, run_check
from cfgls_lang.document import Document
from cfgls_lang.editor.rename import Refused
from cfgls_lang.findings import Check, Fix
from cfgls_lang.rewriting.edits import applied
from cfgls_lang.rewriting.rereading import analysis_of, broken_texts, reread
from cfgls_lang.text import Edit, Range
from cfgls_lang.tokenising import SentenceTooLong, parsing_grammar
from cfgls_parsers.derived import derived
from cfgls_parsers.grammar import Symbol, Word, rules_by_lhs, vocabulary

# Each fix that proves unsound costs a few readings of the file. Past so many, the search for others ends.
_MOST_UNSOUND = 20

_Key = tuple[str, tuple[Edit, ...]]


class Fixed(NamedTuple):
    text: str
    counts: Counter[str]
    """How many reports of each check are gone."""


def fix_all(analysis: Analysis, text: str, skipped: Collection[str] = ()) -> Fixed:
    """Fix `text`, which `analysis` is of, until nothing more can be. So a second run changes nothing."""
    checks = [check for check in all_checks().values() if check.has_safe_fixes and check.code not in skipped]
    before = _reports(analysis, checks)
    meaning = essence(analysis) if before else None
    seen = {text}
    unsound: set[_Key] = set()
    while before and (fixes := list(_compatible(analysis, checks, unsound))):
        known = len(unsound)
        edits, after = _sound(analysis, fixes, meaning, unsound)
        if (fixed := applied(text, edits)) not in seen:
            text, analysis = fixed, after
            seen.add(text)
        elif len(unsound) == known or len(unsound) > _MOST_UNSOUND:
            break
    return Fixed(text, before - _reports(analysis, checks) if len(seen) > 1 else Counter())


def _reports(analysis: Analysis, checks: Sequence[Check]) -> Counter[str]:
    return Counter(diagnostic.code for check in checks for diagnostic in run_check(analysis, check))


def _compatible(analysis: Analysis, checks: Sequence[Check], unsound: Collection[_Key]) -> Iterator[Fix]:
    """The safe fixes that do not touch each other's text. One that mends many reports goes before their own."""
    offered: dict[int, Fix] = {}
    votes: Counter[int] = Counter()
    for check in checks:
        for diagnostic in run_check(analysis, check):
            with suppress(Refused):
                for fix in check.fixes(analysis, diagnostic.finding):
                    if fix.is_safe and fix.edits:
                        offered[id(fix)] = fix
                        votes[id(fix)] += 1
    taken: list[Range] = []
    for key, _ in votes.most_common():
        if _key(offered[key]) not in unsound and not any(_collides(taken, e.range) for e in offered[key].edits):
            for edit in offered[key].edits:
                insort(taken, edit.range)
            yield offered[key]


def _collides(taken: Sequence[Range], where: Range) -> bool:
    place = bisect_left(taken, where)
    neighbours = taken[max(0, place - 1) : place + 1]
    return any(other == where or (other[:2] < where[2:] and where[:2] < other[2:]) for other in neighbours)


def _sound(
    analysis: Analysis, fixes: Sequence[Fix], meaning: object, unsound: set[_Key]
) -> tuple[list[Edit], Analysis]:
    """The edits of as many fixes as keep the meaning together, and their result. Halving finds the `unsound`."""
    found: tuple[list[Edit], Analysis] = [], analysis
    stack = [fixes]
    while stack:
        some = stack.pop()
        if analysis.watch:
            analysis.watch(0)
        edits = [*found[0], *(edit for fix in some for edit in fix.edits)]
        after = analysis_of(analysis, reread(analysis.document, edits))
        if essence(after) == meaning:
            found = edits, after
        elif len(some) > 1:
            stack += [some[len(some) // 2 :], some[: len(some) // 2]]
        else:
            unsound.add(_key(some[0]))
            if len(unsound) >= _MOST_UNSOUND:
                break
    return found


def _key(fix: Fix) -> _Key:
    return fix.title, tuple(fix.edits)


@derived
def essence(analysis: Analysis) -> object:
    """All that decides the language, the trees, their probabilities and the tests, with numbers for names."""
    document = analysis.document
    grammar = document.grammar
    claims = [case.claim for case in cases(analysis)]
    named = [name for _, directive in document.directives for name in directive.values("name")]
    order = list(dict.fromkeys([grammar.start, *named]))
    numbers: dict[Symbol, int] = {name: number for number, name in enumerate(order)}
    rules = []
    for name in order:
        for rule in rules_by_lhs(grammar).get(name, ()):
            for symbol in rule.rhs:
                if not isinstance(symbol, Word) and symbol not in numbers:
                    numbers[symbol] = len(order)
                    order.append(symbol)
            weight = f"{grammar.weights[rule]:.9g}" if grammar.weights else None
            rules.append((numbers[name], [numbers.get(symbol, symbol) for symbol in rule.rhs], weight))
    directives = [
        [numbers[token.value] if token.kind == "name" else token.value for token in directive.tokens]
        for _, directive in document.directives
    ]
    tests = [(claim.kind, claim.trees, _words(document, claim)) for claim in claims]
    return document.notation.name, rules, directives, tests, len(broken_texts(document))


def _words(document: Document, claim: Claim) -> list[tuple[str, bool]] | None:
    """How a sentence is split depends on the vocabulary, even that of unreachable rules."""
    known = vocabulary(parsing_grammar(document))
    try:
        return [(piece.word, piece.word in known) for piece in words_of(document, claim)]
    except SentenceTooLong:
        return None
