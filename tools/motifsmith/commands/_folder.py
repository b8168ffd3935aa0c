"""Keeping a folder to the results of one run. A tool replaces its own, and sets those of another tool aside."""

import itertools
import logging
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path

from motifsmith.errors import DataError
from motifsmith.options.figures import FIGURE_INDEX
from motifsmith.options.files import RUN_RECORD
from motifsmith.options.tool import PAGE, Output, Tool

log = logging.getLogger(__name__)


def _always(outputs: Sequence[Output]) -> list[str]:
    """An unfinished run lacks the page and the record."""
    return [each.name for each in outputs if not each.when and each.name not in (PAGE, RUN_RECORD)]


def foreign_results(
    own: Tool, tools: Mapping[str, Tool], folder: Path, inputs: Collection[Path]
) -> Iterator[tuple[str, list[Path]]]:
    """Give each other tool that has results in the folder, with its files. They must not be this run's inputs."""
    written, read = {each.name for each in own.outputs}, {path.resolve() for path in inputs}
    for name, tool in tools.items():
        marks = _always(tool.outputs)
        if written.issuperset(marks) or not all((folder / each).is_file() for each in marks):
            continue
        if needed := [each for each in marks if (folder / each).resolve() in read]:
            raise DataError(
                f"this folder holds the results of {name}, such as the input {needed[0]}: choose another", folder
            )
        from motifsmith.report.figures import listed_figures
        from motifsmith.report.results import earlier_files

        declared = (folder / each.name for each in tool.outputs)
        files = dict.fromkeys([*earlier_files(folder), *declared, *listed_figures(folder / FIGURE_INDEX)])
        yield name, [path for path in files if path.is_file() and path.resolve() not in read]


def set_aside(name: str, files: Sequence[Path], folder: Path) -> None:
    places = (folder / (f"earlier-{name}" + f"-{number}" * (number > 1)) for number in itertools.count(1))
    place = next(each for each in places if not each.exists())
    for path in files:
        (target := place / path.relative_to(folder)).parent.mkdir(parents=True, exist_ok=True)
        path.rename(target)
    log.warning("%s held the results of %s, which are now in %s", folder, name, place)
