"""The sentences that one document accepts and another does not."""

from collections.abc import Sequence
from dataclasses import dataclass

from cfgls_lang.document import Document
from cfgls_lang.outcomes import Watch, parse
from cfgls_lang.questions.wording import matchable_grammar, pieces_of, spelt
from cfgls_lang.tokenising import MOST_WORDS, parsing_word
from cfgls_parsers.budget import Budget
from cfgls_parsers.grammar import Grammar, Rule, Word, vocabulary
from cfgls_parsers.language.derivations import Sentence
from cfgls_parsers.language.diff import diff

MOST_SHOWN = 10


@dataclass(frozen=True)
class Comparison:
    only_old: Sequence[str]
    only_new: Sequence[str]
    checked_to_length: int
    """Every sentence of at most this many words was compared; -1 if not even the empty one."""
    is_complete: bool
    """Whether that holds for every length."""
    steps: int
    """The budget."""
    has_broken_lines: bool

    @property
    def equivalent(self) -> bool | None:
        """None unless it is proved, of the whole of both texts."""
        if self.only_old or self.only_new:
            return False
        return True if self.is_complete and not self.has_broken_lines else None


def compare(old: Document, new: Document, watch: Watch | None = None) -> Comparison:
    """The larger of the two budgets applies."""
    budget = Budget(max(old.settings.budget, new.settings.budget), watch)
    found = diff(_beside(old, new), _beside(new, old), budget, MOST_SHOWN)
    checked = found.checked_to_length
    sides = []
    for own, other, candidates in (old, new, found.only_old), (new, old, found.only_new):
        texts = {words: spelt(own, words) if other.settings.ignore_case else " ".join(words) for words in candidates}
        sides.append([text for words, text in texts.items() if not _accepts_split(other, words, text, watch)])
        if len(sides[-1]) < len(candidates) == MOST_SHOWN:
            # The search stopped for a full list, and the list is not full after all.
            checked = min(len(candidates[-1]) - 1, MOST_WORDS if checked is None else checked)
    is_broken = any(statement.broken for document in (old, new) for _, statement in document.statements)
    length = MOST_WORDS if checked is None else checked
    return Comparison(sides[0], sides[1], length, checked is None, budget.steps, is_broken)


def _beside(document: Document, other: Document) -> Grammar:
    """If it alone ignores case, its words stand for each spelling that the two grammars have, and for capitals."""
    grammar = matchable_grammar(document)
    if other.settings.ignore_case or not document.settings.ignore_case:
        return grammar
    spellings = sorted(vocabulary(document.grammar) | vocabulary(other.grammar))
    spellings += [word.upper() for word in spellings]
    # No notation can write a line break in a name.
    rules = [Rule(lhs, tuple(f"\n{s.text}" if isinstance(s, Word) else s for s in rhs)) for lhs, rhs in grammar.rules]
    rules += [Rule(f"\n{parsing_word(document, word)}", (Word(word),)) for word in spellings]
    return Grammar.of(grammar.start, rules)


def _accepts_split(document: Document, words: Sentence, text: str, watch: Watch | None) -> bool:
    """A word that a grammar lacks, such as `runs?`, may yet be split into words that it has."""
    pieces = pieces_of(document, text)
    return pieces is not None and len(pieces) != len(words) and bool(parse(document, pieces, None, watch).count)
