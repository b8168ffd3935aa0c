"""Keeping compiled kernels between runs.

numba's own store misses an edit to a kernel in another file, lets two processes overwrite each other's index,
and fails where it cannot write. Here each compiled kernel is one checksummed file, named by a digest of all
that went into it, so runs and unlike cluster nodes can share a folder without locks.
"""

import functools
import hashlib
import itertools
import logging
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from llvmlite import binding

from motifsmith.core.runtime import store
from motifsmith.core.runtime.target import cpu_class, serves_class
from motifsmith.messages import STATUS

log = logging.getLogger(__name__)

_CORE = Path(__file__).parents[1]
_CORE_IMPORT = re.compile(r"^from motifsmith\.core\b([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_faults: list[Exception] = []
_count = itertools.count(1)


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
    log.info("compiling for this machine, which takes up to a minute; later runs skip it (see motifsmith compile)")


def give_up(fault: Exception) -> None:
    """The cache rests on numba's private parts, which any release may move."""
    if not _faults:
        log.warning(
            "the compile cache does not work with numba %s (%r), so each run compiles; numba 0.68 is known to work",
            numba.__version__,
            fault,
        )
    _faults.append(fault)


def _digest(*parts: Any) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def stem(function: Callable[..., Any], target: Any) -> str:
    """How the names of a kernel's files begin, one for each signature, when it is compiled for `target`."""
    versions = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__)
    paths = (Path(function.__code__.co_filename), _CORE / "runtime/compiled.py", _CORE / "runtime/shortcuts.py")
    source = [source_digest(path) for path in paths]
    machine = (binding.get_process_triple(), target, numba.config.BOUNDSCHECK)
    return f"{function.__name__}-{_digest(source, versions, machine)}"


class KernelCache:
    """What a numba dispatcher asks for its compiled code, in place of the empty cache that it starts with."""

    def __init__(self, function: Callable[..., Any], empty: Any) -> None:
        self._function, self._empty = function, empty

    def __getattr__(self, name: str) -> Any:
        return getattr(self._empty, name)

    def _names(self, signature: Any, codegen: Any) -> list[str]:
        """Of the files that would run here: that for the CPU's class, and last that which this process would write."""
        _, cpu_name, features = codegen.magic_tuple()
        own = [] if serves_class(cpu_name, features) else [(cpu_name, features)]
        return [stem(self._function, target) + _digest(str(signature)) for target in [cpu_class(features), *own]]

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if not _faults:
            try:
                from motifsmith.core.runtime.compiled import load_kernel

                for name in self._names(sig, target_context.codegen()):
                    if (payload := store.load(name)) is not None:
                        return load_kernel(payload, target_context)
                _announce_compiling()
            except Exception as fault:
                give_up(fault)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        log.log(STATUS, "kernels compiled: %d", next(_count))
        if not _faults:
            try:
                from motifsmith.core.runtime.compiled import dump_kernel

                if not data.library.has_dynamic_globals:
                    store.save(self._names(sig, data.codegen)[-1], dump_kernel(data))
            except Exception as fault:
                give_up(fault)
