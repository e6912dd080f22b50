"""In NLTK's notation, something that NLTK would refuse or drop.

cfgls reads it as it was meant: an arrow without a space before it, another arrow, a comment after a rule, a
line that begins with `|`, curly quotes, a name such as `PRP$`, a byte-order mark. To require that the file
loads in NLTK, write `#: deny not-nltk`.

```cfg
S --> 'a'
# ^^^ not-nltk
```
"""

from collections.abc import Iterator

from cfgls_lang.analysis import Analysis
from cfgls_lang.findings import Check, Finding, remarks
from cfgls_lang.text import Range


def find(analysis: Analysis) -> Iterator[Finding]:
    document = analysis.document
    if document.notation.name != "nltk":
        return
    if analysis.byte_order_mark:
        advice = "save the file as UTF-8 without one"
        yield Finding(Range(0, 0, 0, min(1, len(document.lines[0]))), "NLTK refuses a byte-order mark", advice)
    if document.settings.epsilon:
        for production in document.productions:
            if not production.rule.rhs and production.alternative.symbols:
                headline = f"NLTK does not read {document.settings.epsilon} as ε"
                yield Finding(production.range, headline, "leave the alternative empty", subject=production)
    # A name is one cause, however often it is written.
    names: set[str] = set()
    for finding in remarks(document, CHECK.code):
        if finding.headline not in names:
            yield finding
        if finding.headline.startswith("NLTK refuses the name"):
            names.add(finding.headline)


CHECK = Check("not-nltk", "info", find)
