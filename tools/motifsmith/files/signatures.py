"""Telling binary formats by their first bytes."""

import contextlib
from pathlib import Path

ZIP = b"PK\x03\x04"
TWO_BIT = (b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43")
BIGWIG = (b"\x26\xfc\x8f\x88", b"\x88\x8f\xfc\x26")


def first_bytes(path: Path) -> bytes:
    """The start of a file as it is stored; nothing for a pipe, which cannot be read twice."""
    with contextlib.suppress(OSError):
        if str(path) != "-" and path.is_file():
            with path.open("rb") as stream:
                return stream.read(16)
    return b""


def is_bgzip(start: bytes) -> bool:
    return start[:4] == b"\x1f\x8b\x08\x04" and start[12:14] == b"BC"
