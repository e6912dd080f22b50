"""A word is probably not what was meant.

`''` is a word, not ε, and a word that holds a space can never match, since sentences are split at spaces.
In a notation without quotes, a misspelt nonterminal silently becomes a word.

```cfg
S -> 'in' 'new york'
#         ^^^^^^^^^^ suspicious-word
```
"""

import re
from collections.abc import Iterator

from cfgls_lang.analysis import Analysis
from cfgls_lang.causes import misread_words
from cfgls_lang.document import Document, first_productions
from cfgls_lang.findings import Check, Finding, Fix, remarks, replacement
from cfgls_lang.phrasing import shortened
from cfgls_lang.syntax import Remark
from cfgls_lang.text import Edit, range_in
from cfgls_parsers.grammar import Symbol, Word, rules_by_lhs, rules_by_use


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


def fixes(analysis: Analysis, finding: Finding) -> Iterator[Fix]:
    from cfgls_lang.rewriting.symbols import substituting

    document = analysis.document
    if isinstance(finding.subject, Remark):
        yield from replacement(finding, is_safe=True)
    elif not isinstance(finding.subject, tuple):
        if document.notation.name == "plain":
            line, column, _, _ = finding.range
            yield Fix("Quote the `#`", [Edit(finding.range._replace(end_line=line, end_column=column + 1), "'#' ")])
    else:
        production, position = finding.subject
        word = production.rule.rhs[position]
        parts = word.text.split()
        if word.text in ("", "ε", "ϵ"):
            yield Fix(f"Replace {word} with an empty alternative", substituting(document, word, []))
        elif parts != [word.text]:
            title = f"Write {shortened(' '.join(str(Word(part)) for part in parts), 60)}" if parts else f"Remove {word}"
            yield Fix(title, substituting(document, word, [Word(part) for part in parts]))
        else:
            meant = misread_words(document)[word.text]
            wrapped = re.fullmatch(rf"(\W*){re.escape(meant)}(\W*)", word.text)
            before, after = wrapped.groups() if wrapped else ("", "")
            symbols: list[Symbol] = [*map(Word, before), meant, *map(Word, after)]
            spelt = " ".join(map(document.notation.spell, symbols))
            yield Fix(f"Change {word.text} to {spelt}", substituting(document, word, symbols))


CHECK = Check("suspicious-word", "warn", find, fixes=fixes, has_safe_fixes=True)
