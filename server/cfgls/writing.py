"""Replacing a file so that nothing is lost: it is whole at every moment, and only its text differs."""

import os
import shutil
import stat
import tempfile
from contextlib import suppress

from cfgls.errors import CfglsError
from cfgls.files import MOST_BYTES, Source, decode, shown


def encoded(source: Source, text: str) -> bytes:
    """`text` in the encoding of `source`, with its byte-order mark."""
    name = source.guess or source.encoding
    try:
        data = source.mark + text.encode(source.encoding)
    except UnicodeError as error:
        culprit = f"`{error.object[error.start]}`" if isinstance(error, UnicodeEncodeError) else "the new text"
        raise CfglsError(f"{shown(source.path)}: {name} cannot hold {culprit}: save the file as UTF-8 first") from None
    if len(data) > MOST_BYTES:
        raise CfglsError(f"{shown(source.path)}: the result would be over the limit of {MOST_BYTES >> 20} MB")
    if source.guess and decode(source.path, data).text != text:
        raise CfglsError(f"{shown(source.path)}: the result would not be recognised as {name}: pass --encoding")
    return data


def write_source(source: Source, text: str) -> None:
    """Replace the file that `source` was read from, or the one that it links to."""
    _replace(source.path, encoded(source, text), source)


def write_output(path: str, text: str) -> None:
    """Make or replace a file of results, in UTF-8. A pipe or a device is simply written to."""
    is_new = not os.path.exists(path)
    try:
        if not os.path.isfile(path):
            # Made here, a new file gets the permissions that the user's umask asks for.
            with open(path, "wb") as file:
                if not is_new:
                    file.write(text.encode())
                    return
    except OSError as error:
        raise CfglsError(f"{path}: {(error.strerror or str(error)).lower()}") from None
    try:
        _replace(path, text.encode(), None)
    except BaseException:
        if is_new:
            with suppress(OSError):
                os.unlink(os.path.realpath(path))
        raise


def _replace(path: str, data: bytes, source: Source | None) -> None:
    target = os.path.realpath(path)
    try:
        status = os.stat(target)
        if not stat.S_ISREG(status.st_mode):
            raise CfglsError(f"{path}: not a regular file, so it cannot be rewritten")
        # Renaming needs no permission on the file itself, so it would get round this.
        if not os.access(target, os.W_OK):
            raise CfglsError(f"{path}: the file is read-only")
        handle, temporary = tempfile.mkstemp(prefix=".cfgls-", suffix=".tmp", dir=os.path.dirname(target))
        try:
            with open(handle, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(handle)
            _copy_attributes(target, status, temporary)
            if source:
                _require_unchanged(source, target)
            os.replace(temporary, target)
        except BaseException:
            with suppress(OSError):
                os.unlink(temporary)
            raise
    except OSError as error:
        raise CfglsError(f"{path}: {(error.strerror or str(error)).lower()}; the file is as it was") from None


def _copy_attributes(original: str, status: os.stat_result, copy: str) -> None:
    if hasattr(os, "chown"):
        # Only root may give a file away, but anyone may keep a group of their own.
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(PermissionError):
                os.chown(copy, owner, group)
    shutil.copystat(original, copy)
    os.utime(copy)


def _require_unchanged(source: Source, target: str) -> None:
    with open(target, "rb") as file:
        data = file.read(MOST_BYTES + 1)
    if data != source.mark + source.text.encode(source.encoding):
        if data[len(source.mark) :].decode(source.encoding, "replace") == source.text:
            raise CfglsError(f"{source.path}: {source.encoding} would not write it back byte for byte; it is as it was")
        raise CfglsError(f"{source.path}: the file changed since it was read, so it was left alone")
