"""A test used up its budget before it had an answer.

That is never a pass. The budget counts steps, not time, so it runs out at the same point on every machine.
Raise it with `#: set budget`, or shorten the sentence. A sentence of more than 20,000 words is refused.

```cfg
S -> S S | 'a'
#: set budget 50
#: accept a a a a a a
#  ^^^^^^^^^^^^^^^^^^ test-undecided
```
"""

from collections.abc import Iterator

from cfgls_lang.analysis import Analysis, cases
from cfgls_lang.findings import Check, Finding, finding_of_case


def find(analysis: Analysis) -> Iterator[Finding]:
    return (finding_of_case(analysis, c) for c in cases(analysis) if analysis.outcome(c.claim).trees is None)


CHECK = Check("test-undecided", "deny", find, slow=True)
