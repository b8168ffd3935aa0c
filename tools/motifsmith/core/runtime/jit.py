"""The decorators that hold all of numba's options.

There is no `fastmath` and no `parallel`: sums keep their written order on every CPU, and threads come from
`core.runtime.threads`, which works because kernels release the interpreter lock.
"""

import contextlib
import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from motifsmith.core.runtime.cache import KernelCache, give_up
from motifsmith.core.runtime.target import TRIED
from motifsmith.errors import UsageError

Function = TypeVar("Function", bound=Callable[..., Any])

if numba.config.DISABLE_JIT:
    raise UsageError("NUMBA_DISABLE_JIT is set, but motifsmith runs only as compiled code; unset it")

# The kernels of the modules that have been imported.
KERNELS: list[Callable[..., Any]] = []


def _njit(function: Callable[..., Any], **private: bool) -> Any:
    """The `private` options only save time, so those that this numba does not know are left out."""
    known = getattr(sys.modules.get("numba.core.cpu"), "CPUTargetOptions", None)
    options = {name: value for name, value in {"no_cfunc_wrapper": True, **private}.items() if hasattr(known, name)}
    dispatcher = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if TRIED:
        with contextlib.suppress(ImportError, AttributeError):
            from motifsmith.core.runtime import shortcuts

            shortcuts.take(dispatcher)
    return dispatcher


def kernel(function: Function) -> Function:
    """Compile on the first call, and keep the result for later runs."""
    KERNELS.append(function)
    compiled = _njit(function)
    try:
        compiled._cache = KernelCache(function, compiled._cache)
    except AttributeError as fault:
        give_up(fault)
    return cast(Function, compiled)


def inner(function: Function) -> Function:
    """A part of other kernels that Python never calls, which makes it quicker to compile."""
    return cast(Function, _njit(function, no_cpython_wrapper=True))


def borrowing(function: Function) -> Function:
    """An `inner` that makes no array and returns none. It skips reference counts, which would slow its many slices."""
    return cast(Function, _njit(function, no_cpython_wrapper=True, _nrt=False))
