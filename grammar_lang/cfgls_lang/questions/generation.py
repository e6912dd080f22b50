"""Sentences of a grammar, as the lines of a sentence file."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Literal

from cfgls_lang.analysis import Analysis
from cfgls_lang.document import Document
from cfgls_lang.phrasing import counted
from cfgls_lang.questions.coverage import usable
from cfgls_lang.questions.wording import matchable_grammar, sentence_line, spelt, unmatchable_warning
from cfgls_lang.tokenising import MOST_WORDS
from cfgls_parsers.budget import OutOfBudget
from cfgls_parsers.language.cover import cover
from cfgls_parsers.language.generate import random_sentences, sentences
from cfgls_parsers.language.usable import is_finite, useful_part

Mode = Literal["shortest", "random", "cover"]
Warn = Callable[[str], None]


class CutShort(Exception):
    """There are more sentences than could be given. The message says why."""


def has_end(document: Document) -> bool:
    return is_finite(matchable_grammar(document))


def generated(analysis: Analysis, mode: Mode, limit: int | None, seed: int, warn: Warn) -> Iterator[str]:
    """Each line as soon as it is found. `warn` is told what was left out."""
    document = analysis.document
    if warning := unmatchable_warning(document):
        warn(warning)
    if not useful_part(matchable_grammar(document)).rules:
        warn(f"{document.grammar.start or 'the grammar'} derives no sentence: see `cfgls check`")
    elif mode == "cover":
        yield from _covering(analysis, limit, warn)
    else:
        yield from _listed(analysis, seed if mode == "random" else None, limit, warn)


def _listed(analysis: Analysis, seed: int | None, limit: int | None, warn: Warn) -> Iterator[str]:
    document, budget = analysis.document, analysis.budget()
    grammar = matchable_grammar(document)
    found = sentences(grammar, budget) if seed is None else random_sentences(grammar, seed, budget)
    given = 0
    try:
        for words in islice(found, limit):
            if len(words) > MOST_WORDS:
                raise CutShort(f"the next sentence is over the limit of {MOST_WORDS:,} words")
            yield sentence_line(document, spelt(document, words)) if words else ""
            given += 1
    except OutOfBudget as error:
        raise CutShort(f"{error} after {counted(given, 'sentence')}") from None
    if not given and limit != 0:
        warn("every sentence has probability 0")


def _covering(analysis: Analysis, limit: int | None, warn: Warn) -> Iterator[str]:
    document, budget = analysis.document, analysis.budget()
    grammar = matchable_grammar(document)
    if others := len(usable(document).rules) - len(useful_part(grammar).rules):
        warn(f"{counted(others, 'rule')} left out that only a `root` leads to: a sentence file cannot name one")
    found = cover(grammar, budget)
    for example in found.examples[:limit]:
        yield sentence_line(document, spelt(document, example.words))
    if limit is not None and limit < len(found.examples):
        warn(f"it takes {counted(len(found.examples), 'sentence')} to use every rule")
    if found.missed:
        raise CutShort(missed_rules(len(found.missed), budget.steps))


def missed_rules(number: int, steps: int) -> str:
    return (
        f"no sentence was found for {counted(number, 'rule')} within the budget of {counted(steps, 'step')} "
        f"and the limit of {MOST_WORDS:,} words"
    )
