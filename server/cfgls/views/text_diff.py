"""A change to a file, as a unified diff that `patch` takes."""

import re
from collections.abc import Iterator
from difflib import unified_diff


def _lines(text: str) -> list[str]:
    """As `patch` counts them: only at line feeds."""
    return re.findall(r"[^\n]*\n|[^\n]+", text)


def diff_lines(path: str, old: str, new: str) -> Iterator[str]:
    for line in unified_diff(_lines(old), _lines(new), path, path):
        yield line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n"
