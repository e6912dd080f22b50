"""`check --fix` and `check --diff`."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from cfgls.checking import Job
from cfgls.cli.changing import changes, print_diff
from cfgls.cli.output import remark
from cfgls.errors import CfglsError
from cfgls.files import STDIN, shown
from cfgls.loading import Loaded
from cfgls_lang.phrasing import listed
from cfgls_lang.rewriting.safe_fixes import fix_all


def fix_files(jobs: Sequence[Job], writes: bool) -> tuple[list[Job], list[CfglsError], bool]:
    """The jobs that are left to check, the errors of the others, and whether there was anything to fix."""
    counts: dict[str, Counter[str]] = {}

    def fixed(loaded: Loaded) -> str:
        text, counts[loaded.source.path] = fix_all(loaded.analysis, loaded.source.text)
        return text

    left, errors = [], []
    any_differs = False
    for change in changes(jobs, fixed, writes):
        if isinstance(change, CfglsError):
            errors.append(change)
            continue
        job, source, text = change
        if change.differs:
            any_differs = True
            if not writes:
                print_diff(change)
            reports = listed([f"{number:,} {code}" for code, number in sorted(counts[source.path].items())])
            remark("fixed" if writes else "would fix", ": ".join(filter(None, [shown(source.path), reports])), "green")
        if source.path == STDIN:
            job = job._replace(request=replace(job.request, source=replace(source, text=text)))
        left.append(job)
    return left, errors, any_differs
