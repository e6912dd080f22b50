"""What the commands that rewrite grammars have in common."""

import sys
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from cfgls.checking import Job
from cfgls.cli.output import Progress
from cfgls.errors import CfglsError
from cfgls.files import STDIN, NotAGrammar, Source, shown
from cfgls.loading import Loaded, load
from cfgls.views.terminal import safe
from cfgls.views.text_diff import diff_lines
from cfgls.writing import encoded, write_source
from cfgls_lang.editor.rename import Refused


class Change(NamedTuple):
    job: Job
    source: Source
    text: str
    """The new text, which may be the old."""

    @property
    def differs(self) -> bool:
        return self.text != self.source.text


def changes(jobs: Iterable[Job], new_text: Callable[[Loaded], str], writes: bool) -> Iterator[Change | CfglsError]:
    """Each grammar's new text, in order, or why it has none. With `writes` it is in its file, or printed for `-`."""
    for job in jobs:
        try:
            with Progress(shown(job.request.path)) as progress:
                loaded = load(job.request, progress.watch)
                change = Change(job, loaded.source, new_text(loaded))
            if writes and job.request.path == STDIN:
                print_text(change.text, encoded(change.source, change.text))
            elif writes and change.differs:
                write_source(change.source, change.text)
            yield change
        except Refused as refusal:
            yield CfglsError(f"{shown(job.request.path)}: {refusal}")
        except CfglsError as error:
            if job.was_named or not isinstance(error, NotAGrammar):
                yield error


def print_text(text: str, data: bytes | None = None) -> None:
    """A file or pipe gets the exact bytes, by default UTF-8. A terminal gets nothing that it would obey."""
    if sys.stdout.isatty():
        sys.stdout.write(safe(text.replace("\r\n", "\n")))
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode(errors="backslashreplace") if data is None else data)


def print_diff(change: Change) -> None:
    mark = "\ufeff" if change.source.mark else ""
    print_text("".join(diff_lines(shown(change.source.path), mark + change.source.text, mark + change.text)))
