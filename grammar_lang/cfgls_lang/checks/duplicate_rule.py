"""An alternative is written twice.

It counts once here. NLTK keeps both, and some of its parsers then return the same tree twice. The
probabilities of a repeated rule add up.

```cfg
S -> 'a' | 'b' | 'a'
#                ^^^ duplicate-rule
```
"""

from collections.abc import Iterator

from cfgls_lang.analysis import Analysis
from cfgls_lang.document import first_productions
from cfgls_lang.findings import Check, Finding
from cfgls_lang.phrasing import shortened


def find(analysis: Analysis) -> Iterator[Finding]:
    document = analysis.document
    if len(document.productions) == len(document.grammar.rules):
        return
    for production in document.productions:
        first = first_productions(document)[production.rule]
        if first is not production:
            yield Finding(
                production.range,
                f"{shortened(str(production.rule), 100)} is repeated",
                f"first at line {first.range.line + 1}, column {first.range.column + 1}",
                symbols=[production.rule.lhs],
                related=[(first.range, "first written here")],
                subject=production,
            )


CHECK = Check("duplicate-rule", "warn", find)
