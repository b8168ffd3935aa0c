"""docs/reference.md, from the declared options."""

import inspect
import re
from collections import defaultdict
from collections.abc import Iterable

from motifsmith.commands import load_tool, tool_names
from motifsmith.options.declare import Option, declared

_INTRODUCTION = """\
# Reference

Every tool runs as `motifsmith TOOL` and as `motifsmith-TOOL`. Data goes to the output, messages to standard error.
All tools take `--help` (examples and the common options), `--help-all`,
`--version`, `--quiet` (only warnings and errors) and `--debug` (an error's traceback).
[File formats](formats.md) describes the inputs and outputs.
`make generate` writes this page from the options' declarations.

| Exit status | Meaning |
|---|---|
| 0 | success, which includes finding no motif |
| 1 | an input cannot be used, an output cannot be written, or memory ran out |
| 2 | the options are wrong |
| 129, 130, 143 | stopped by a hang-up, Ctrl-C or SIGTERM |
| 141 | the reader of standard output closed it |
"""

# An option that this many tools have in the same form is described once.
_SHARED_BY = 3


def _word(option: Option) -> str:
    return (option.metavar or option.name.upper()) if option.positional else option.switch


def _call(option: Option) -> str:
    if option.positional or option.kind is bool:
        return _word(option)
    value = option.metavar or {int: "N", float: "X"}.get(option.kind, "WORD")
    return f"{'-o' if option.name == 'output' else option.flag} {value}"


def _row(option: Option) -> str:
    bounds = [f"{word} {bound:g}" for word, bound in (("from", option.low), ("to", option.high)) if bound is not None]
    allowed = [*(f"`{choice}`" for choice in option.choices), " ".join(bounds), "repeatable" * option.repeated]
    unset = option.default in (None, ()) or option.kind is bool
    default = "required" if option.required else "" if unset else f"`{option.default}`"
    name = f"`{_call(option)}`" + (", `--output`" if option.name == "output" and not option.positional else "")
    name += f", `{option.arguments(False)[0]}`" if option.two_way else ""
    meaning = ("do not " if option.default is True else "") + option.help
    cells = [name, default, ", ".join(filter(None, allowed)), meaning]
    return "| " + " | ".join(re.sub(r"([|<*])", r"\\\1", cell) for cell in cells) + " |"


def _table(options: Iterable[Option]) -> str:
    rows = [_row(option) for option in options]
    return "\n".join(["| Option | Default | Values | Meaning |", "|---|---|---|---|", *rows]) if rows else ""


def _anchor(section: str) -> str:
    return re.sub(r"[^\w-]", "", f"{section} options".lower().replace(" ", "-"))


def _tool_section(name: str, options: list[Option], shared: list[Option]) -> list[str]:
    needed = sorted((o for o in options if o.required or o.positional), key=lambda option: not option.positional)
    usage = " ".join(["motifsmith", name, *map(_call, needed), "[options]"])
    by_section = defaultdict(list)
    for option in options:
        if option in shared:
            by_section[option.section].append(f"`{_word(option)}`")
    links = [f"- [{section}](#{_anchor(section)}): {', '.join(words)}" for section, words in by_section.items()]
    own = _table(option for option in options if option not in shared)
    return [f"## {name}", f"    {usage}", inspect.getdoc(load_tool(name)) or "", own, "\n".join(links)]


def render_reference() -> str:
    tools = {name: list(declared(load_tool(name).Options)) for name in tool_names()}
    every = [option for options in tools.values() for option in options]
    forms = list(dict.fromkeys(option for option in every if every.count(option) >= _SHARED_BY))
    # A flag has one shared description, in its commonest form; a tool with another form describes its own.
    shared = [o for o in forms if o is max((f for f in forms if f.name == o.name), key=every.count)]
    parts = [_INTRODUCTION.rstrip(), "Tools: " + ", ".join(f"[{name}](#{name})" for name in tools) + "."]
    for name, options in tools.items():
        parts += _tool_section(name, options, shared)
    parts.append("## Shared options")
    for section in dict.fromkeys(option.section for option in shared):
        parts += [f"### {section} options", _table(option for option in shared if option.section == section)]
    return "\n\n".join(filter(None, parts)) + "\n"
