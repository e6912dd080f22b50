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

import re
from collections.abc import Iterator

from cfgls_lang.analysis import Analysis, cases
from cfgls_lang.cases import Case
from cfgls_lang.findings import Check, Finding, Fix, finding_of_case
from cfgls_lang.phrasing import count_text, parses
from cfgls_lang.text import Edit
from cfgls_parsers.grammar import rules_by_lhs


def find(analysis: Analysis) -> Iterator[Finding]:
    for case in cases(analysis):
        outcome = analysis.outcome(case.claim)
        if not outcome.passed and outcome.trees is not None:
            yield finding_of_case(analysis, case)


def fixes(analysis: Analysis, finding: Finding) -> Iterator[Fix]:
    from cfgls_lang.rewriting.pinning import repins
    from cfgls_lang.rewriting.unknown_words import word_fixes

    case = finding.subject
    assert isinstance(case, Case)
    if case.claim.start and case.claim.start not in rules_by_lhs(analysis.document.grammar):
        return
    yield from word_fixes(analysis, case)
    found = analysis.outcome(case.claim).trees
    if case.claim.kind == "tree":
        yield from repins(analysis, case)
    elif case.claim.kind == "parses" and found is not None:
        files = {file.path: file.lines for file in analysis.sentence_files.values()}
        line = (files[case.path] if case.path else analysis.document.lines)[case.range.line]
        *_, count = re.finditer("[0-9]+|infinite", line[: case.column])
        where = case.range._replace(column=count.start(), end_column=count.end())
        yield Fix(f"Expect {parses(found)}", [Edit(where, count_text(found))], path=case.path)


CHECK = Check("test-failed", "deny", find, slow=True, fixes=fixes)
