"""Which tests a rewrite breaks. They are never changed or dropped, so the user has to be told."""

from collections.abc import Iterator

from cfgls_lang.analysis import Analysis, cases
from cfgls_lang.phrasing import shortened


def broken_tests(before: Analysis, after: Analysis) -> Iterator[str]:
    """A sentence about each test that passed and no longer does. Lines are those before the rewrite."""
    if after.document is before.document:
        return
    for old, new in zip(cases(before), cases(after), strict=False):
        outcome = after.outcome(new.claim)
        if not outcome.passed and before.outcome(old.claim).passed:
            place = f"line {old.range.line + 1}" + (f" of {old.path}" if old.path else "")
            yield f"the test `{shortened(old.claim.title, 80)}` on {place} no longer holds: {outcome.headline}"
