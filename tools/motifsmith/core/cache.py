"""The store of compiled kernels.

numba's own store misses an edit to a kernel in another file, lets two processes overwrite each other's index,
and fails where it cannot write. Here each compiled kernel is one checksummed file, named by a digest of all
that went into it, so runs and unlike cluster nodes can share a folder without locks.
"""

import contextlib
import functools
import hashlib
import logging
import os
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import NullCache

from motifsmith.core.compiled import dump_kernel, load_kernel

log = logging.getLogger(__name__)

_CORE_IMPORT = re.compile(rb"^from motifsmith\.core(?:\.(\w+))? import (.*)", re.MULTILINE)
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


@functools.cache
def source_digest(path: Path) -> bytes:
    """Digest of a kernel module and of every module of `core` that it imports, directly or not."""
    source = path.read_bytes()
    digest = hashlib.sha256(source)
    for module, names in _CORE_IMPORT.findall(source):
        for name in [module] if module else re.findall(rb"\w+", names):
            imported = Path(__file__).with_name(f"{name.decode()}.py")
            if imported.exists():
                digest.update(source_digest(imported))
    return digest.digest()


@functools.cache
def _announce_compiling() -> None:
    log.info("compiling for this machine: this takes up to a minute, and later runs skip it")


class KernelCache(NullCache):
    """What a numba dispatcher asks for its compiled code."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def _path(self, signature: Any, codegen: Any) -> Path | None:
        folder = cache_folder()
        if folder is None:
            return None
        recipe = (
            source_digest(Path(self._function.__code__.co_filename)),
            str(signature),
            codegen.magic_tuple(),
            (sys.version, numba.__version__, np.__version__, numba.config.BOUNDSCHECK),
        )
        return folder / f"{self._function.__name__}-{hashlib.sha256(repr(recipe).encode()).hexdigest()[:32]}"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        path = self._path(sig, target_context.codegen())
        stored = b""
        if path is not None:
            with contextlib.suppress(OSError):
                stored = path.read_bytes()
        checksum, payload = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        if hashlib.sha256(payload).digest() != checksum:
            _announce_compiling()
            return None
        return load_kernel(payload, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        path = self._path(sig, data.codegen)
        if path is None or data.library.has_dynamic_globals:
            return
        payload = dump_kernel(data)
        partial = path.with_name(f".{path.name}.{os.urandom(8).hex()}")
        try:
            partial.write_bytes(hashlib.sha256(payload).digest() + payload)
            partial.replace(path)
        except OSError:
            with contextlib.suppress(OSError):
                partial.unlink()
