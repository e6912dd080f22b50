"""A `reject` test passes only because one of its words is not in the grammar.

Such a test says nothing about the rules. Usually the word is misspelt. To state that a sentence with an
unknown word has no parse, write `#: parses 0`.

```cfg
S -> 'the' 'dog' 'barks'
#: reject the barks dgo
#                   ^^^ unknown-word
```
"""

from collections.abc import Iterator

from cfgls_lang.analysis import Analysis, cases
from cfgls_lang.cases import words_of
from cfgls_lang.failures import unknown_word
from cfgls_lang.findings import Check, Finding
from cfgls_lang.tokenising import parsing_grammar
from cfgls_parsers.grammar import vocabulary


def find(analysis: Analysis) -> Iterator[Finding]:
    document = analysis.document
    grammar = parsing_grammar(document)
    for case in cases(analysis):
        if case.claim.kind == "reject" and analysis.outcome(case.claim).passed:
            unknown = [piece for piece in words_of(document, case.claim) if piece.word not in vocabulary(grammar)]
            for word, start, end in unknown[:1]:
                yield Finding(
                    case.range_of(start, end),
                    "this test passes whatever the rules are",
                    unknown_word(grammar, word),
                    symbols=[case.claim.start or grammar.start],
                    path=case.path,
                    subject=case,
                )


CHECK = Check("unknown-word", "warn", find, slow=True)
