"""The list of tools, and the two levels of a tool's help."""

import argparse
import inspect
import re
import shutil
import textwrap

from motifsmith.commands import load_tool, tools_by_purpose
from motifsmith.options.declare import Option, declared
from motifsmith.options.tool import COMMON

# A tool with more options than this shows only the common ones under --help.
_FEW = 14
_ALSO_SHOWN = ("region_width", "score_column", "group_column", "expressed", "motif_id", "output", "threads")
_NAME_WIDTH = 20


class Formatter(argparse.HelpFormatter):
    """Paragraphs stay apart, and an indented one, which holds commands, stays as it is."""

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        paragraphs = text.strip("\n").split("\n\n")
        return "\n\n".join(
            each if "\n  " in each else textwrap.fill(each, width, break_on_hyphens=False) for each in paragraphs
        )


def common_options(name: str) -> list[Option]:
    """List what most users need, in the order of Galaxy's form."""
    tool = load_tool(name)
    options = list(declared(tool.Options))
    if len(options) <= _FEW:
        return options
    order = list(dict.fromkeys((*COMMON, *tool.TOOL.common, *_ALSO_SHOWN)))
    needed = [each for each in options if each.required and each.name != "output"]
    return needed + [each for key in order for each in options if each.name == key and each not in needed]


def description(name: str) -> str:
    tool = load_tool(name)
    # A line never breaks between a flag and its value.
    calls = (re.sub(r"( -\S+) (?!-)", "\\1\0", f"motifsmith {name} {words}") for words in tool.TOOL.usage)
    lines = (" \\\n      ".join(textwrap.wrap(call, 72, break_on_hyphens=False)).replace("\0", " ") for call in calls)
    return "\n  ".join([f"{inspect.getdoc(tool)}" + "\n\nExamples:" * bool(tool.TOOL.usage), *lines])


def overview() -> str:
    lines, width = [], max(shutil.get_terminal_size().columns - 2, 60)
    for purpose, names in tools_by_purpose().items():
        lines += ["", f"{purpose}:"]
        for name in names:
            summary, first = (load_tool(name).__doc__ or "").partition("\n")[0], f"  {name}".ljust(_NAME_WIDTH)
            lines.append(textwrap.fill(summary, width, initial_indent=first, subsequent_indent=" " * _NAME_WIDTH))
    head = "usage: motifsmith TOOL [options]\n\nFind the DNA and RNA motifs that proteins bind."
    tail = "Start with: motifsmith discover peaks.fa -o results\nEach tool has --help, with examples, and --help-all."
    return "\n".join([head, *lines, "", tail])
