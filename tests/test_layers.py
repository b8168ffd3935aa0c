"""Imports point one way, as docs/architecture.md says."""

import ast
import graphlib
import re
from pathlib import Path

import motifsmith
from motifsmith.options.common import METHODS

PACKAGE = Path(motifsmith.__file__).parent

# A module may import from the rows below its own.
LAYERS = [
    {"__init__", "__main__", "evaluation"},
    {"rules"},
    {"api", "workflow", "benchmarks"},
    {"cli"},
    {"commands"},
    {"accuracy"},
    {"report"},
    {"analyses"},
    {"pipeline", "inputs"},
    {"variants"},
    {"finders", "formats"},
    {"learning"},
    {"significance", "files"},
    {"matching"},
    {"prepare"},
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
    return module.partition(".")[0]


def test_imports_point_down():
    edges = {(layer(module), layer(other), module) for module, others in IMPORTS.items() for other in others}
    assert len(edges) > 100
    assert {(a, b, module) for a, b, module in edges if DEPTH[b] <= DEPTH[a] and a != b} == set()


def test_no_module_imports_itself_through_others():
    assert set(graphlib.TopologicalSorter(IMPORTS).static_order()) == set(MODULES)


def test_kernels_live_in_core():
    assert {layer(module) for module, others in IMPORTS.items() if "core.runtime.jit" in others} == {"core"}


def test_only_auto_imports_another_method():
    method_of = {module: name for module in MODULES for name in METHODS if module.startswith(f"finders.{name}.")}
    edges = {
        (method_of[module], method_of[other]) for module in method_of for other in IMPORTS[module] & method_of.keys()
    }
    assert {(a, b) for a, b in edges if a != b} == {("auto", "cermit")}


def test_the_algorithms_open_no_file():
    algorithms = {"finders", "learning", "significance", "matching", "prepare"}
    assert "files" not in {
        layer(other) for module in MODULES if layer(module) in algorithms for other in IMPORTS[module]
    }


def test_the_analyses_read_no_input_and_write_no_output():
    used = {other for module in MODULES if layer(module) == "analyses" for other in IMPORTS[module]}
    assert {other for other in used if layer(other) in ("inputs", "files")} == {"files.spool"}


def test_folders_stay_small_and_say_what_they_hold():
    for init in PACKAGE.rglob("__init__.py"):
        assert ast.get_docstring(ast.parse(init.read_text())), init
        if init.parent.name not in ("commands", "options"):
            assert len(list(init.parent.glob("[a-z]*.py"))) <= 16, init.parent


def test_the_rules_import_only_their_public_module():
    workflow = Path(__file__).parents[1] / "workflow"
    text = "".join(path.read_text() for pattern in ("*.smk", "*.py") for path in workflow.rglob(pattern))
    assert set(re.findall(r"(?:from|import) (motifsmith\S*)", text)) == {"motifsmith.rules"}
