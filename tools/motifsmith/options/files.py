"""Which options name files, told from their declarations.

A path is an output if its option is `output` or ends in `_output`, and a folder if its metavar is DIR.
Every other path is an input, and so are the parts of a text option whose metavar is FASTA,FASTA.
"""

from pathlib import Path
from typing import Any

from motifsmith.options.declare import Group, Option, declared, group, option

RUN_RECORD = "run.json"


@group
class RepeatOptions(Group):
    """Running."""

    repeat: Path | None = option(
        default=None,
        metavar="JSON",
        help="repeat the run that this run.json records. Name an input again only if it has moved",
    )


def is_output(declaration: Option) -> bool:
    return declaration.kind is Path and (declaration.name == "output" or declaration.name.endswith("_output"))


def is_input(declaration: Option) -> bool:
    listed = declaration.kind is str and (declaration.metavar or "").startswith("FASTA,")
    return listed or (declaration.kind is Path and not is_output(declaration))


def paths_in(declaration: Option, value: Any) -> list[Path]:
    """The paths in the value of an input or an output."""
    values = () if value is None else value if declaration.repeated else [value]
    if declaration.kind is str:
        return [Path(part.strip()) for each in values for part in each.split(",")]
    return [each if isinstance(each, Path) else Path(each) for each in values]


def input_paths(options: Group) -> list[Path]:
    inputs = filter(is_input, declared(type(options)))
    return [path for each in inputs for path in paths_in(each, getattr(options, each.name))]


def output_paths(options: Group) -> list[tuple[Path, bool]]:
    """Each output, and whether it is a folder."""
    outputs = filter(is_output, declared(type(options)))
    return [(path, each.metavar == "DIR") for each in outputs for path in paths_in(each, getattr(options, each.name))]
