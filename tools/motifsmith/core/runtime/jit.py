"""The decorators that hold all of numba's options.

There is no `fastmath` and no `parallel`: sums keep their written order on every CPU, and threads come from
`core.runtime.threads`, which works because kernels release the interpreter lock.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from motifsmith.core.runtime.cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile on the first call, and keep the result for later runs."""
    compiled = numba.njit(**_OPTIONS)(function)
    compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def inner(function: Function) -> Function:
    """A part of other kernels that Python never calls, which makes it quicker to compile."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def borrowing(function: Function) -> Function:
    """An `inner` that makes no array and returns none. It skips reference counts, which would slow its many slices."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, _nrt=False, **_OPTIONS)(function))
