"""One small module for each executable, which reads, calls an analysis and writes.

A tool's module has its help as its docstring, a class `Options`, and its declaration as `TOOL`. One that writes a
folder has `analyse(options)` and `write(options, result)`, and `figures(result)` if it draws. Any other
 has `run(options)`.
"""

import functools
import importlib
import os
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

from motifsmith.commands._folder import foreign_results, set_aside
from motifsmith.errors import UsageError
from motifsmith.options.figures import FIGURE_INDEX
from motifsmith.options.files import input_paths, output_paths
from motifsmith.options.tool import PURPOSES


@functools.cache
def tool_names() -> list[str]:
    return sorted(path.stem.replace("_", "-") for path in Path(__file__).parent.glob("[a-z]*.py"))


def load_tool(name: str) -> ModuleType:
    if name not in tool_names():
        raise UsageError(f"there is no tool {name!r}; the tools are {', '.join(tool_names())}")
    return importlib.import_module(f"{__name__}.{name.replace('-', '_')}")


def tools_by_purpose() -> dict[str, list[str]]:
    """The steps of a search come in their order, and other tools by name."""
    steps = ["background-train", "seed", "extend", "refine", "hmm-train", "significance", "model-train"]
    names = sorted(tool_names(), key=lambda name: steps.index(name) if name in steps else len(steps))
    return {purpose: [name for name in names if load_tool(name).TOOL.purpose == purpose] for purpose in PURPOSES}


def _foreign_results(tool: ModuleType, folder: Path, inputs: list[Path]) -> Iterator[tuple[str, list[Path]]]:
    if folder.is_dir() and any(folder.glob("[!.]*")):
        yield from foreign_results(tool.TOOL, {name: load_tool(name).TOOL for name in tool_names()}, folder, inputs)


def run_tool(tool: ModuleType, options: Any) -> Any:
    """Check the outputs before any work is done, run the tool, and give the result of its analysis if it has one."""
    from motifsmith.files.output import check_writable, one_at_a_time, protecting

    inputs, outputs = input_paths(options), output_paths(options)
    if inputs.count(Path("-")) > 1:
        raise UsageError("only one input can be - (standard input)")
    places = [os.path.realpath(path) for path, _ in outputs if path != Path(os.devnull)]
    if len(set(places)) < len(places):
        raise UsageError("two outputs have the same name")
    with protecting(inputs):
        for path, folder in outputs:
            check_writable(path, folder)
        if hasattr(tool, "run"):
            return tool.run(options)
        for output in tool.TOOL.outputs:
            if output.is_written(options):
                check_writable(options.output / output.name)
        list(_foreign_results(tool, options.output, inputs))
        result = tool.analyse(options)
        with one_at_a_time(options.output):
            for name, files in _foreign_results(tool, options.output, inputs):
                set_aside(name, files, options.output)
            tool.write(options, result)
            if hasattr(tool, "figures") and (options.figures or (options.output / FIGURE_INDEX).exists()):
                from motifsmith.report.figures import write_figures

                write_figures(options.output, tool.figures(result), options.figures)
        return result
