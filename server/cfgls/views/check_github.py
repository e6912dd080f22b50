"""GitHub Actions' workflow commands, which become annotations on a pull request."""

import os
from collections.abc import Sequence

from click import unstyle

from cfgls.checking import Report
from cfgls.views.check_text import summary
from cfgls.views.terminal import safe

_COMMANDS = {"error": "error", "warning": "warning", "info": "notice"}


def _data(text: str) -> str:
    return safe(text).replace("%", "%25").replace("\n", "%0A")


def _command(name: str, message: str, **properties: object) -> str:
    fields = (f"{k}={_data(str(v)).replace(':', '%3A').replace(',', '%2C')}" for k, v in properties.items())
    return f"::{name} {','.join(fields)}::{_data(message)}"


def render(reports: Sequence[Report]) -> str:
    lines = []
    for report in reports:
        file = report.path.replace(os.sep, "/")
        lines += [_command("error", report.error, file=file, title="cfgls")] if report.error else []
        lines += [_command("notice", note, file=file, title="cfgls") for note in report.notes]
        for diagnostic in report.diagnostics:
            line, column, end_line, end_column = diagnostic.finding.range
            # GitHub takes columns only for an annotation on one line.
            columns = {"col": column + 1, "endColumn": end_column + 1} if line == end_line else {}
            lines.append(
                _command(
                    _COMMANDS[diagnostic.severity],
                    diagnostic.finding.message,
                    file=report.path_of(diagnostic).replace(os.sep, "/"),
                    line=line + 1,
                    endLine=end_line + 1,
                    **columns,
                    title=diagnostic.code,
                )
            )
    return "\n".join([*lines, unstyle(summary(reports))])
