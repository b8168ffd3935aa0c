"""The sample sheet: a row for each sample, with its name, its input and any options of its own."""

import math
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from motifsmith.commands import discover, load_tool
from motifsmith.errors import DataError, UsageError, quoted
from motifsmith.formats.names import unfit_for_rules
from motifsmith.formats.numbers import parse_number
from motifsmith.formats.tables.table import TextTable, read_table
from motifsmith.options.declare import Option
from motifsmith.options.report import names_jaspar
from motifsmith.workflow.config import Config
from motifsmith.workflow.schema import OPTIONS, columns_of, faults, is_shared, sheet_schema, unknown
from motifsmith.workflow.step import files_in

NAME = r"[^\W_][\w.+-]{0,99}"
_TAKEN = ("benchmark", "summary.html", "summary.tsv", "summary_families.tsv")
_EMPTY = ("", "NA")
_TRUTH = dict.fromkeys(("yes", "true", "1"), True) | dict.fromkeys(("no", "false", "0"), False)


@dataclass(frozen=True)
class Sample:
    """`own` are the options of the call of `tool` that gives the same results; `options` are those as `discover`'s.

    With `motifs` there is no search: those are fitted and reported.
    """

    name: str
    description: str
    options: discover.Options
    own: Any
    tool: str = "discover"
    motifs: Path | None = None


def _columns(table: TextTable, schema: Mapping[str, Any]) -> dict[str, int]:
    required = " and ".join(schema["required"])
    if table.header is None:
        raise DataError(f"it needs a header with the columns {required}", table.path)
    columns = {key: column for key in schema["properties"] if (column := table.find(key)) is not None}
    for column, title in enumerate(table.header):
        if column in columns.values():
            continue
        if title:
            raise DataError(unknown(title, schema, "column"), table.path)
        # R writes row numbers in a first column without a title.
        if not all(cell == "" or (column == 0 and cell.isdecimal()) for cell in table.texts(column)):
            raise DataError(f"column {column + 1} has no title", table.path)
    if missing := [key for key in schema["required"] if key not in columns]:
        raise DataError(f"it has no column {missing[0]!r}", table.path)
    return columns


def _cell_value(option: Option, cell: str, decimal: str) -> Any:
    """A cell that is not of the option's kind stays text, for the schema to refuse."""
    if option.kind is bool:
        return _TRUTH.get(cell.lower(), cell)
    # The sheet's layout says which decimal mark to try first, which matters only for such as 1,500.
    for mark in (decimal, *".,") if option.kind in (int, float) else ():
        if (number := parse_number(cell, mark)) is not None and math.isfinite(number):
            return int(number) if option.kind is int and number.is_integer() else number
    return cell


def _row_values(cells: Mapping[str, str], tool: str, decimal: str) -> Iterator[tuple[str, Any]]:
    columns = OPTIONS | columns_of(tool)
    for key, cell in cells.items():
        if key not in (*columns, "sample", "tool", "motifs", "description") and cell not in _EMPTY:
            raise UsageError(f"the tool {tool} has no option {key}")
        if key in columns and cell not in _EMPTY:
            option = columns[key]
            parts = filter(None, map(str.strip, cell.split(";"))) if option.repeated else [cell]
            values = [_cell_value(option, part, decimal) for part in parts]
            yield key, values if option.repeated else values[0]


def _as_declared(option: Option, value: Any) -> Any:
    values = value if isinstance(value, list) else [value]
    typed = tuple(Path(each).expanduser() if option.kind is Path else option.kind(each) for each in values)
    return typed if option.repeated else typed[0]


def _check_name(name: str, lines: Mapping[str, int]) -> None:
    if not re.fullmatch(NAME, name):
        rule = "a letter or digit, then up to 99 letters, digits and . _ + -"
        raise UsageError(f"the sample name {quoted(name)} becomes a folder, so it must be {rule}")
    if name.casefold() in _TAKEN:
        raise UsageError(f"the sample name {quoted(name)} is taken by the workflow's own results")
    if name.casefold() in lines:
        raise UsageError(f"the sample name {quoted(name)} is on line {lines[name.casefold()]} too")


def _options(tool: str, cells: Mapping[str, Any], config: Config) -> tuple[discover.Options, Any]:
    """Give a row's options as those of `discover`, and as its own tool's."""
    for _, cause in faults(cells, sheet_schema(tool)):
        raise UsageError(cause)
    if "sequences" not in cells:
        raise UsageError("the sample has no sequences")
    columns, output = columns_of(tool), {"output": Path(config.results)}
    apart = {key for key, option in columns.items() if not is_shared(option)}
    shared = {**config.options, **{key: value for key, value in cells.items() if key not in apart}}
    given = {key: value for key, value in shared.items() if key not in apart} | dict(cells)
    if missing := [key for key, option in columns.items() if option.required and key not in given]:
        raise UsageError(
            f"the tool {tool} needs `{missing[0]}`: set it here" + " or in the config" * (missing[0] in OPTIONS)
        )
    own = {option.name: _as_declared(option, given[key]) for key, option in columns.items() if key in given}
    as_discover = {key: _as_declared(OPTIONS[key], value) for key, value in shared.items()}
    return discover.Options.of(as_discover | output), load_tool(tool).Options.of(own | output)


def _tool(cell: str, schema: dict[str, Any]) -> str:
    tool = Sample.tool if cell in _EMPTY else cell
    for _, cause in faults({"tool": tool}, schema):
        raise UsageError(cause)
    return tool


def _motifs(cell: str, tool: str, options: discover.Options) -> Path | None:
    if cell in _EMPTY or "motifs" in columns_of(tool):
        return None
    if tool != Sample.tool or options.has_groups:
        other = "groups" if tool == Sample.tool else tool
        raise UsageError(f"motifs are fitted to one set of sequences, so they do not go with {other}")
    return Path(cell).expanduser()


def _file_faults(sample: Sample, results: str, require_files: bool) -> Iterator[tuple[str, str]]:
    """A file among the `results` is another sample's, which the workflow has yet to write."""
    files = {key: files_in(each, getattr(sample.own, each.name)) for key, each in columns_of(sample.tool).items()}
    for key, paths in (
        {"motifs": [sample.motifs] if sample.motifs and not names_jaspar(sample.motifs) else []} | files
    ).items():
        # A matrix may be a folder, and may be the main input. Neither function raises.
        exists = os.path.exists if "matrix" in files and key in ("matrix", "sequences") else os.path.isfile
        for path in paths:
            to_come = path.parent.parent == Path(results)
            if cause := unfit_for_rules(path):
                yield key, f"{key}: {cause}"
            elif require_files and not to_come and not exists(path):
                start = "" if path.is_absolute() else f" (paths start from {Path.cwd()})"
                yield key, f"{key}: there is no file {str(path)!r}{start}"


def read_samples(config: Config, require_files: bool = True) -> Sequence[Sample]:
    """An empty cell takes the config's value, or else the option's default."""
    schema = sheet_schema()
    if not config.samples.is_file():
        place = config.places.get("samples", ("the config", None))
        raise DataError(f"samples: there is no file {str(config.samples)!r}", *place)
    table = read_table(config.samples, schema["required"])
    columns = _columns(table, schema)
    if not table.rows:
        raise DataError("it has a header but no samples", table.path)
    samples: list[Sample] = []
    lines: dict[str, int] = {}
    for row, line in zip(table.rows, table.lines, strict=True):
        cells = {key: row[column] for key, column in columns.items()}
        try:
            _check_name(cells["sample"], lines)
            tool = _tool(cells.get("tool", ""), schema)
            given = dict(_row_values(cells, tool, "," if table.decimal_comma else "."))
            options, own = _options(tool, given, config)
            motifs = _motifs(cells.get("motifs", ""), tool, options)
        except UsageError as error:
            raise DataError(str(error), table.path, line) from error
        samples.append(Sample(cells["sample"], cells.get("description", ""), options, own, tool, motifs))
        for key, cause in _file_faults(samples[-1], config.results, require_files):
            raise DataError(cause, *((table.path, line) if key in (*given, "motifs") else config.places[key]))
        lines[cells["sample"].casefold()] = line
    return samples
