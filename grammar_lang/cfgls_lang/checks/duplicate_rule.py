"""An alternative is written twice.

It counts once here. NLTK keeps both, and some of its parsers then return the same tree twice. The
probabilities of a repeated rule add up.

```cfg
S -> 'a' | 'b' | 'a'
#                ^^^ duplicate-rule
```
"""

from collections.abc import Iterator, Sequence

from cfgls_lang.analysis import Analysis
from cfgls_lang.checks import run_check
from cfgls_lang.document import Document, Production, first_productions
from cfgls_lang.findings import Check, Finding, Fix
from cfgls_lang.phrasing import shortened
from cfgls_lang.text import Edit
from cfgls_parsers.derived import derived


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


def _removal(document: Document, repeats: Sequence[Production]) -> list[Edit]:
    """The first of its kind takes over the weight of a repeat."""
    from cfgls_lang.rewriting.splicing import replacing
    from cfgls_lang.rewriting.writer import Entry

    changes: dict[Production, list[Entry]] = {repeat: [] for repeat in repeats}
    for repeat in repeats:
        if repeat.weight:
            first = first_productions(document)[repeat.rule]
            so_far = changes[first][0].weight if first in changes else first.weight
            changes[first] = [Entry(first.rule, (so_far or 0.0) + repeat.weight)]
    return replacing(document, changes)


@derived
def _all_at_once(analysis: Analysis) -> Fix | None:
    """Repeats often share a line, where their own fixes would collide."""
    from cfgls_lang.rewriting.splicing import is_editable

    document = analysis.document
    subjects = [diagnostic.finding.subject for diagnostic in run_check(analysis, CHECK)]
    repeats = [
        p
        for p in subjects
        if isinstance(p, Production)
        and is_editable(document, p)
        and (not p.weight or is_editable(document, first_productions(document)[p.rule]))
    ]
    if len(repeats) < 2:
        return None
    return Fix(f"Remove all {len(repeats):,} repeated rules", _removal(document, repeats), is_safe=True)


def fixes(analysis: Analysis, finding: Finding) -> Iterator[Fix]:
    assert isinstance(finding.subject, Production)
    yield Fix("Remove the repeated rule", _removal(analysis.document, [finding.subject]), is_safe=True)
    if every := _all_at_once(analysis):
        yield every


CHECK = Check("duplicate-rule", "warn", find, fixes=fixes, has_safe_fixes=True)
