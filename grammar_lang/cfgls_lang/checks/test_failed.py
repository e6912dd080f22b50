"""A test does not hold.

Where a sentence has no parse, the mark is on the word at which parsing died, and the message gives the
largest phrases before it and what could have come there. A `reject` that parses shows its tree. A wrong
count shows the phrase in which two trees differ.

```cfg
S -> NP V
NP -> 'the' 'boy'
V -> 'sleeps'
#: accept the boy boy
#                 ^^^ test-failed
```
"""

from collections.abc import Iterator

from cfgls_lang.analysis import Analysis, cases
from cfgls_lang.findings import Check, Finding, finding_of_case


def find(analysis: Analysis) -> Iterator[Finding]:
    for case in cases(analysis):
        outcome = analysis.outcome(case.claim)
        if not outcome.passed and outcome.trees is not None:
            yield finding_of_case(analysis, case)


CHECK = Check("test-failed", "deny", find, slow=True)
