"""A word is probably not what was meant.

`''` is a word, not ε, and a word that holds a space can never match, since sentences are split at spaces.
In a notation without quotes, a misspelt nonterminal silently becomes a word.

```cfg
S -> 'in' 'new york'
#         ^^^^^^^^^^ suspicious-word
```
"""

from collections.abc import Iterator

from cfgls_lang.analysis import Analysis
from cfgls_lang.causes import misread_words
from cfgls_lang.document import Document, first_productions
from cfgls_lang.findings import Check, Finding, remarks
from cfgls_lang.phrasing import shortened
from cfgls_lang.text import range_in
from cfgls_parsers.grammar import Word, rules_by_lhs, rules_by_use


def find(analysis: Analysis) -> Iterator[Finding]:
    document = analysis.document
    grammar = document.grammar
    yield from remarks(document, CHECK.code)
    yield from _hashes(document)
    for word, numbers in rules_by_use(grammar).items():
        if isinstance(word, Word) and (doubt := _doubt(document, word)):
            for number in dict.fromkeys(numbers):
                production = first_productions(document)[grammar.rules[number]]
                position = production.rule.rhs.index(word)
                where = production.symbol_range(position)
                yield Finding(where, *doubt, symbols=[production.rule.lhs], subject=(production, position))


def _doubt(document: Document, word: Word) -> tuple[str, str] | None:
    parts = word.text.split()
    if not word.text:
        return "'' is a word that nothing matches", "for ε, leave the alternative empty"
    if parts != [word.text]:
        apart = shortened(" ".join(document.notation.spell(Word(part)) for part in parts), 80)
        headline = f"{shortened(str(word), 80)} holds a space, so it can never match"
        return headline, f"write {apart}" if parts else "sentences are split at spaces"
    if word.text in ("ε", "ϵ") and document.notation.name != "compact":
        return f"{word} is a word here", "for the empty string, leave the alternative empty"
    # With * + or ? it is EBNF, which `syntax-error` reports.
    if (meant := misread_words(document).get(word.text)) and word.text[-1] not in "*+?":
        if meant != word.text and meant == word.text.strip("()[]{}<>,;"):
            return (
                f"{word} is read as one word",
                f"put spaces round {meant}; punctuation has no meaning of its own in a rule",
            )
        return f"{word.text} has no rule, so it is read as a word", f"did you mean {meant}?"
    return None


def _hashes(document: Document) -> Iterator[Finding]:
    """In `S -> A # B` the comment may have been meant as symbols."""
    if document.notation.name not in ("plain", "compact"):
        return
    defined = rules_by_lhs(document.grammar)
    for line, statement in document.statements:
        last = statement.tokens[-1] if statement.rules else None
        if last and last.kind == "comment" and (last.value[1:].split() or [""])[0] in defined:
            pieces = last.value[1:].split()
            if all(p in defined or p == "|" or Word(p) in rules_by_use(document.grammar) for p in pieces):
                where = range_in(statement.text, line, last.start, last.end)
                yield Finding(where, "this is read as a comment", "if `#` is a word, write '#'")


CHECK = Check("suspicious-word", "warn", find)
