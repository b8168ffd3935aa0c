"""The cache folder, and files in it that are either whole or missing. Runs share it without locks."""

import contextlib
import functools
import hashlib
import os
import tempfile
from pathlib import Path

_CHECKSUM_BYTES = 32


@functools.cache
def cache_folder() -> Path | None:
    """The first usable of $MOTIFSMITH_CACHE, the user's cache folder and a private temporary one."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (never raises)
    for folder in (os.environ.get("MOTIFSMITH_CACHE"), Path(home, "motifsmith")):
        if folder and not str(folder).startswith("~"):
            with contextlib.suppress(OSError):
                Path(folder).mkdir(parents=True, exist_ok=True)
                return Path(folder)
    with contextlib.suppress(OSError):
        private = Path(tempfile.gettempdir(), f"motifsmith-cache-{os.getuid()}")
        private.mkdir(mode=0o700, exist_ok=True)
        # Cached files are code: never load them from a folder that someone else could have filled.
        status = private.lstat()
        if status.st_uid == os.getuid() and not status.st_mode & 0o077:
            return private
    return None


def load(name: str) -> bytes | None:
    """What was saved under this name; None if it is absent or damaged."""
    stored = b""
    if folder := cache_folder():
        with contextlib.suppress(OSError):
            stored = (folder / name).read_bytes()
    checksum, payload = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    return payload if hashlib.sha256(payload).digest() == checksum else None


def save(name: str, payload: bytes) -> None:
    """A folder that cannot be written to is passed over."""
    if folder := cache_folder():
        partial = folder / f".{name}.{os.urandom(8).hex()}"
        try:
            partial.write_bytes(hashlib.sha256(payload).digest() + payload)
            partial.replace(folder / name)
        except OSError:
            with contextlib.suppress(OSError):
                partial.unlink()
