"""Reading a text file, whatever it was saved as."""

import codecs
import os
import stat
import sys
from dataclasses import dataclass
from typing import BinaryIO

from cfgls.errors import CfglsError

MOST_BYTES = 64 * 1024 * 1024
STDIN = "-"

# UTF-32's mark begins with UTF-16's, so it comes first.
_MARKS = {
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
    "utf-8": codecs.BOM_UTF8,
}
_TITLES = {"cp1252": "Windows-1252", "latin-1": "Latin-1"}


class NotAGrammar(CfglsError):
    """The file could be opened but holds something else, so the search of a folder passes over it."""


@dataclass(frozen=True)
class Source:
    path: str
    text: str
    """With its own line ends, and without a byte-order mark."""
    encoding: str = "utf-8"
    mark: bytes = b""
    guess: str = ""
    """The encoding's usual name, if it had to be guessed."""


def shown(path: str) -> str:
    return "<stdin>" if path == STDIN else path


def text_encoding(name: str) -> str:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        raise CfglsError(f"there is no encoding `{name}`; usual ones are utf-8, utf-16, cp1252 and latin-1") from None
    return codecs.lookup(name).name


def read_source(path: str, encoding: str | None = None, only_regular: bool = False) -> Source:
    """`only_regular` refuses pipes and devices, which could block, where the user did not name the file."""
    try:
        if path == STDIN:
            return decode(path, _at_most(path, sys.stdin.buffer), encoding)
        status = os.stat(path)
        if only_regular and not stat.S_ISREG(status.st_mode):
            raise CfglsError(f"{path}: not a regular file")
        if status.st_size > MOST_BYTES:
            raise _too_large(path)
        with open(path, "rb") as file:
            return decode(path, _at_most(path, file), encoding)
    except OSError as error:
        raise CfglsError(f"{path}: {(error.strerror or str(error)).lower()}") from None
    except ValueError:
        raise CfglsError(f"{path}: not a valid path") from None


def _at_most(path: str, file: BinaryIO) -> bytes:
    blocks: list[bytes] = []
    size = 0
    while block := file.read(1 << 20):
        blocks.append(block)
        size += len(block)
        if size > MOST_BYTES:
            raise _too_large(path)
    return b"".join(blocks)


def _too_large(path: str) -> CfglsError:
    return CfglsError(f"{shown(path)}: the file is over the limit of {MOST_BYTES >> 20} MB")


def marked_encoding(data: bytes) -> str | None:
    return next((name for name, mark in _MARKS.items() if data.startswith(mark)), None)


def decode(path: str, data: bytes, encoding: str | None = None) -> Source:
    """A byte-order mark decides; else `encoding`; else UTF-8 if it fits, and Windows-1252 or Latin-1 if not."""
    marked = marked_encoding(data)
    mark = _MARKS[marked] if marked else b""
    stated = marked or encoding
    problem = ""
    for name in [stated] if stated else _candidates(data):
        try:
            text = data[len(mark) :].decode(name)
        except UnicodeError as error:
            problem = f" (at byte {error.start + len(mark) + 1:,})" if isinstance(error, UnicodeDecodeError) else ""
            continue
        if not _is_binary(text):
            return Source(path, text, name, mark, "" if stated else _TITLES.get(name, ""))
        break
    else:
        if stated:
            raise CfglsError(f"{shown(path)}: this is not valid {stated}{problem}")
    raise NotAGrammar(f"{shown(path)}: this is a binary file, not text")


def _candidates(data: bytes) -> list[str]:
    head = data[:4000]
    # UTF-16 without a mark: the spaces and arrows leave a zero in every other byte.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 20 and min(even, odd) * 8 <= max(even, odd):
        return ["utf-16-le" if odd > even else "utf-16-be"]
    # The two differ only in 0x80 to 0x9F, which in Latin-1 are control codes.
    has_windows_bytes = any(byte in data for byte in range(0x80, 0xA0))
    return ["utf-8", "cp1252", "latin-1"] if has_windows_bytes else ["utf-8", "latin-1"]


def _is_binary(text: str) -> bool:
    """A stray control code in a grammar is a syntax error, not a reason to pass over the file."""
    head = text[:4000]
    controls = sum(head.count(chr(code)) for code in (*range(8), *range(14, 26), 28, 29, 30, 31))
    return controls > max(1, len(head) // 40)
