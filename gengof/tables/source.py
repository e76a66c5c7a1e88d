"""Opens a file or standard input as seekable bytes, and refuses what is too large."""

import os
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

MAX_FILE_BYTES = 2 * 2**30
BLOCK_BYTES = 4 * 2**20

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls or a password-protected workbook; save it as plain .xlsx",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"\xfd7zXZ": "compressed with xz; unpack it first",
    b"%PDF-": "a PDF document; save the table as CSV or .xlsx",
    b"{\\rtf": "rich text; save it as plain text",
}


@contextmanager
def open_bytes(path: str) -> Iterator[IO[bytes]]:
    """`-` is standard input. A pipe is copied to a temporary file, as it is read more than once."""
    if path == "-":
        with _spooled(sys.stdin.buffer) as copy:
            yield copy
        return
    with open(path, "rb") as file:
        status = os.fstat(file.fileno())
        if stat.S_ISREG(status.st_mode):
            _check_size(status.st_size)
            yield file
        else:
            with _spooled(file) as copy:
                yield copy


def is_workbook(file: IO[bytes]) -> bool:
    """Judged by the content, as names often mislead. Formats that cannot be read are refused."""
    start = file.read(8)
    file.seek(0)
    for signature, description in _OTHER_FORMATS.items():
        if start.startswith(signature):
            raise ValueError(f"the file is {description}")
    return start.startswith(b"PK\x03\x04")


@contextmanager
def _spooled(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    with tempfile.TemporaryFile() as copy:
        while block := stream.read(BLOCK_BYTES):
            _check_size(copy.tell() + len(block))
            copy.write(block)
        copy.seek(0)
        yield copy


def _check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise ValueError(
            f"the input is over the limit of {MAX_FILE_BYTES / 2**30:g} GiB; "
            "save only the columns to be tested"
        )
