"""A compiled kernel as bytes, and back.

numba's way of loading one prepares for compiling more: it builds its runtime library, parses the kernel's bitcode and
imports the modules that implement numpy's functions. Putting that off saves a fifth of the start-up. It takes numba's
private parts, so releases of numba that have not been tried with it load kernels in their own way.
"""

import functools
import pickle
from typing import Any

from llvmlite import binding
from numba.core.compiler import CompileResult
from numba.core.runtime import nrt, rtsys
from numba.core.serialize import dumps

from motifsmith.core.runtime.target import TRIED


def dump_kernel(compiled: Any) -> bytes:
    parts = compiled._reduce()
    if TRIED:
        # The environments of the functions that a kernel calls serve only to hold Python constants.
        parts = (*parts[:-1], tuple(environment for environment in parts[-1] if environment.consts))
    return bytes(dumps(parts))


@functools.cache
def _name_runtime_helpers() -> None:
    """Each kernel has its own copy of the runtime library, which calls these functions in C."""
    for name, address in nrt._nrt.c_helpers.items():
        binding.add_symbol(name if name.startswith("_") else f"NRT_{name}", address)


@functools.cache
def _no_bitcode() -> bytes:
    return bytes(binding.parse_assembly("").as_bitcode())


def load_kernel(stored: bytes, context: Any) -> Any:
    library, description, *rest = pickle.loads(stored)
    if not TRIED:
        rtsys.initialize(context)
        return CompileResult._rebuild(context, library, description, *rest)
    _name_runtime_helpers()
    name, kind, (machine_code, bitcode) = library
    context.codegen()._engine._defined_symbols.add(description.llvm_cpython_wrapper_name)
    compiled = CompileResult._rebuild(context, (name, kind, (machine_code, _no_bitcode())), description, *rest)
    # Only the compiling of another kernel, which calls this one, reads its bitcode.
    compiled.library._get_module_for_linking = functools.cache(lambda: binding.parse_bitcode(bitcode))
    return compiled
