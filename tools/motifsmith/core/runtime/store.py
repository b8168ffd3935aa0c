"""The cache folders, and files in them that are either whole or missing. Runs share them without locks."""

import contextlib
import functools
import hashlib
import os
import sys
import tempfile
from pathlib import Path

_CHECKSUM_BYTES = 32

# `motifsmith compile` fills this folder, and other tools only read it.
INSTALLED = Path(sys.prefix, "share", "motifsmith", "compiled")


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


def _read(path: Path) -> bytes | None:
    stored = b""
    with contextlib.suppress(OSError):
        stored = path.read_bytes()
    checksum, payload = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    return payload if hashlib.sha256(payload).digest() == checksum else None


def load(name: str) -> bytes | None:
    """What the installation has under this name, or else what was saved; None if it is absent or damaged."""
    if (installed := _read(INSTALLED / name)) is not None:
        return installed
    return _read(folder / name) if (folder := cache_folder()) else None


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
