"""Keeping compiled kernels between runs.

numba's own store misses an edit to a kernel in another file, lets two processes overwrite each other's index,
and fails where it cannot write. Here each compiled kernel is one checksummed file, named by a digest of all
that went into it, so runs and unlike cluster nodes can share a folder without locks.
"""

import functools
import hashlib
import logging
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import NullCache

from motifsmith.core.runtime import store
from motifsmith.core.runtime.compiled import dump_kernel, load_kernel

log = logging.getLogger(__name__)

_CORE = Path(__file__).parents[1]
_CORE_IMPORT = re.compile(r"^from motifsmith\.core\b([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@functools.cache
def source_digest(path: Path) -> bytes:
    """Digest of a kernel module and of every module under `core` that it imports, directly or not."""
    source = path.read_bytes()
    digest = hashlib.sha256(source)
    for dotted, names in _CORE_IMPORT.findall(source.decode()):
        origin = _CORE.joinpath(*dotted.split("."))
        for module in [origin / name for name in re.findall(r"\w+", names)] if origin.is_dir() else [origin]:
            if (imported := module.with_suffix(".py")).exists():
                digest.update(source_digest(imported))
    return digest.digest()


@functools.cache
def _announce_compiling() -> None:
    log.info("compiling for this machine: this takes up to a minute, and later runs skip it")


class KernelCache(NullCache):
    """What a numba dispatcher asks for its compiled code."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def _name(self, signature: Any, codegen: Any) -> str:
        recipe = (
            source_digest(Path(self._function.__code__.co_filename)),
            str(signature),
            codegen.magic_tuple(),
            (sys.version, numba.__version__, np.__version__, numba.config.BOUNDSCHECK),
        )
        return f"{self._function.__name__}-{hashlib.sha256(repr(recipe).encode()).hexdigest()[:32]}"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if (payload := store.load(self._name(sig, target_context.codegen()))) is None:
            _announce_compiling()
            return None
        return load_kernel(payload, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        if not data.library.has_dynamic_globals:
            store.save(self._name(sig, data.codegen), dump_kernel(data))
