"""Work that numba does for every function, and that no kernel needs. Leaving it out shortens the first run.

The loops are optimised as ever. This takes numba's private parts, so other releases of numba compile in their own way.
"""

from typing import Any

from llvmlite import binding, ir
from numba.core.codegen import JITCodeLibrary
from numba.core.types import unliteral

# How numba's symbols begin. Nothing calls a C wrapper, which it makes for its own versions of numpy's functions.
_WRAPPER, _C_WRAPPER, _ENVIRONMENT = "_ZN7cpython", "cfunc.", "_ZN08NumbaEnv"


class _Library(JITCodeLibrary):
    def add_ir_module(self, module: ir.Module) -> None:
        """The wrapper that unpacks Python's arguments is often longer than its kernel, and has no loop to optimise."""
        for function in module.functions:
            if function.name.startswith(_C_WRAPPER):
                return
            if function.name.startswith(_WRAPPER):
                function.attributes.add("noinline")
                function.attributes.add("optnone")
        super().add_ir_module(module)

    def _optimize_functions(self, module: Any) -> None:
        """numba would build a pipeline of passes even for each declaration."""
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not (function.is_declaration or function.name.startswith(_WRAPPER)):
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)

    def _environments(self) -> list[str]:
        """None unless this is a function that Python cannot call, and that is therefore copied into its callers."""
        if any(each.name.startswith(_WRAPPER) for each in self._final_module.functions):
            return []
        return [each.name for each in self._final_module.global_variables if each.name.startswith(_ENVIRONMENT)]

    def _optimize_final_module(self) -> None:
        """A function that is copied into its callers is optimised within them."""
        if not self._environments():
            super()._optimize_final_module()

    def _finalize_final_module(self) -> None:
        """A function that is copied into its callers needs no machine code of its own."""
        module = self._final_module
        if not (environments := self._environments()):
            super()._finalize_final_module()
            return
        # numba still stores a pointer under the name of the function's environment.
        self._finalize_dynamic_globals()
        stub = binding.parse_assembly("\n".join(f'@"{name}" = common global ptr null' for name in environments))
        stub.triple, stub.data_layout = module.triple, module.data_layout
        self._codegen._add_module(stub)
        self._finalized = True


def take(dispatcher: Any) -> None:
    """numba holds its compiler's lock meanwhile, so its other users in this process are not affected."""
    compile_one, call_template = dispatcher._compiler.compile, dispatcher.get_call_template

    def compile_with_shortcuts(*signature: Any) -> Any:
        codegen = dispatcher.targetctx.codegen()
        usual, codegen._library_class = codegen._library_class, _Library
        try:
            return compile_one(*signature)
        finally:
            codegen._library_class = usual

    def call_template_for_any_value(types: Any, keywords: Any) -> Any:
        """numba would compile a function again for each constant that another passes to it."""
        return call_template(tuple(map(unliteral, types)), keywords)

    dispatcher._compiler.compile, dispatcher.get_call_template = compile_with_shortcuts, call_template_for_any_value
