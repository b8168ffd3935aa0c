"""Imports point one way, as docs/architecture.md says."""

import ast
import graphlib
from pathlib import Path

import motifsmith
from motifsmith.options.common import METHODS

PACKAGE = Path(motifsmith.__file__).parent

# A module may import from the rows below its own. The longest name that fits gives its row.
LAYERS = [
    {"__init__", "__main__"},
    {"api", "workflow", "evaluation.benchmark", "evaluation.experiments", "evaluation.speed"},
    {"evaluation.program"},
    {"cli"},
    {"commands"},
    {"evaluation"},
    {"pipeline", "scanning", "report"},
    {"inputs"},
    {"methods", "formats"},
    {"model", "options"},
    {"core"},
    {"errors", "messages"},
]
DEPTH = {name: depth for depth, row in enumerate(LAYERS) for name in row}
MODULES = {".".join(path.relative_to(PACKAGE).with_suffix("").parts): path for path in PACKAGE.rglob("*.py")}


def imported_by(module):
    """Our modules that it imports, at its top or within a function."""
    for node in ast.walk(ast.parse(MODULES[module].read_text())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), f"{module} has a relative import"
            for alias in node.names:
                package, *parts = f"{getattr(node, 'module', '')}.{alias.name}".strip(".").split(".")
                names = (
                    ".".join(each) for each in (parts, [*parts, "__init__"], parts[:-1], [*parts[:-1], "__init__"])
                )
                if package == "motifsmith" and parts != ["__version__"]:
                    yield next(name for name in names if name in MODULES)


IMPORTS = {module: set(imported_by(module)) for module in MODULES}


def layer(module):
    return max((name for name in DEPTH if f"{module}.".startswith(f"{name}.")), key=len)


def test_imports_point_down():
    edges = {(layer(module), layer(other), module) for module, others in IMPORTS.items() for other in others}
    assert len(edges) > 100
    assert {(a, b, module) for a, b, module in edges if DEPTH[b] <= DEPTH[a] and a != b} == set()


def test_no_module_imports_itself_through_others():
    assert set(graphlib.TopologicalSorter(IMPORTS).static_order()) == set(MODULES)


def test_kernels_live_in_core():
    assert {layer(module) for module, others in IMPORTS.items() if "core.jit" in others} == {"core"}


def test_only_auto_imports_another_method():
    method_of = {module: name for module in MODULES for name in METHODS if module.startswith(f"methods.{name}.")}
    edges = {
        (method_of[module], method_of[other]) for module in method_of for other in IMPORTS[module] & method_of.keys()
    }
    assert {(a, b) for a, b in edges if a != b} == {("auto", "cermit")}
