"""One call of a tool: the files that it reads, and its arguments."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from motifsmith.commands import load_tool
from motifsmith.options.declare import Option, declared
from motifsmith.options.files import is_input, paths_in
from motifsmith.options.report import names_jaspar


def files_in(option: Option, value: Any) -> list[Path]:
    """List the files that a value names. `uniform` and `jaspar` stand where a file could, and are none."""
    if value is None or not is_input(option):
        return []
    if (option.name, str(value)) == ("background", "uniform"):
        return []
    takes_motifs = option.name in ("known", "motifs")
    return [path for path in paths_in(option, value) if not (takes_motifs and names_jaspar(path))]


def with_files(option: Option, value: Any, moved: Mapping[Path, Path]) -> Any:
    """Put each file of a value in the place that `moved` gives for it."""
    if not files_in(option, value):
        return value
    if option.kind is str:
        return tuple(",".join(str(moved[path]) for path in paths_in(option, [each])) for each in value)
    return tuple(moved.get(path, path) for path in value) if option.repeated else moved[value]


@dataclass(frozen=True)
class Step:
    """`values` are options by name. The tool gets those that it declares; the rule adds outputs and threads."""

    tool: str
    values: Mapping[str, Any]

    def _given(self) -> Iterator[tuple[Option, Any]]:
        for option in declared(load_tool(self.tool).Options):
            if option.name in self.values:
                yield option, self.values[option.name]

    @property
    def inputs(self) -> list[str]:
        return list(dict.fromkeys(str(path) for option, value in self._given() for path in files_in(option, value)))

    def arguments(self, inputs: Sequence[str]) -> list[str]:
        """`inputs` are `self.inputs` as the job sees them, which a module's prefix or remote storage changes."""
        moved = {Path(named): Path(seen) for named, seen in zip(self.inputs, inputs, strict=False)}
        words = []
        for option, value in self._given():
            given = option.arguments(with_files(option, value, moved))
            words += [f"./{word}" if option.positional and word.startswith("-") else word for word in given]
        return words
