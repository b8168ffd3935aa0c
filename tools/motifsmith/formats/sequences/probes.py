"""A table with a column of sequences, such as the probes of an array with their intensities."""

import itertools
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from motifsmith.errors import DataError, examples, quoted
from motifsmith.files.signatures import ZIP, first_bytes
from motifsmith.files.text import numbered_lines
from motifsmith.formats.numbers import meant_as_number
from motifsmith.formats.regions.layouts import is_span
from motifsmith.formats.regions.locus import parse_region_name
from motifsmith.formats.regions.peak_table import is_peak_header
from motifsmith.formats.tables.cells import SAMPLE, most, read_cells
from motifsmith.formats.tables.table import TextTable

_MOST_CHROMOSOMES = 30
_BASES = re.compile("[ACGTUN]{6,}", re.IGNORECASE)
_IUPAC = re.compile("[ACGTUNRYSWKMBDHVX]*", re.IGNORECASE)


class Probes(NamedTuple):
    """`names` are those of a column that has one for each row, and otherwise seq_1, seq_2 and so on."""

    table: TextTable
    column: int
    names: Sequence[str]


def _are_intervals(rows: Sequence[Sequence[str]]) -> bool:
    """A spot's number, row and column pass for coordinates, but the first never repeats, and the others often do."""
    spans = [row for row in rows if is_span(row) and not _BASES.fullmatch(row[0])]
    firsts, starts, ends = (len({row[column] for row in spans}) for column in range(3))
    numbered = firsts == len(spans) > _MOST_CHROMOSOMES
    return 2 * len(spans) > len(rows) and not numbered and 4 * min(starts, ends) > len(spans)


def _sequence_column(rows: Sequence[Sequence[str]]) -> int | None:
    """Peaks that carry their sequences along are still peaks. A linker, which all probes share, is not the sequence."""
    later = rows[len(rows) // 2 :]
    if any(map(is_peak_header, rows)) or _are_intervals(later):
        return None
    if not most(len(row) > 1 and not parse_region_name(row[0]) for row in later):
        return None
    columns = range(min(max(map(len, later)), SAMPLE))
    found = [i for i in columns if most(i < len(row) and _BASES.fullmatch(row[i]) for row in later)]
    return max(found, key=lambda i: 2 * len({row[i] for row in later if i < len(row)}) > len(later), default=None)


def _has_number(row: Sequence[str]) -> bool:
    return any(meant_as_number(cell) for cell in row if cell) and [cell for cell in row if cell] != ["0", "1"]


def is_probe_table(path: Path) -> bool:
    """A pipe is none, since it cannot be looked at and then read."""
    if not (start := first_bytes(path)):
        return False
    if start.startswith(ZIP):
        return _sequence_column(read_cells(path).rows[:SAMPLE]) is not None
    lines = (line.strip()[:10_000] for _, line in numbered_lines(path) if line.lstrip()[0] not in "#;")
    if (first := next(lines, ">")).startswith((">", "@")):
        return False
    head = [first, *itertools.islice(lines, SAMPLE)]
    mark = r"\s*\t\s*" if most("\t" in line for line in head) else r"[\s,;]+"
    return _sequence_column([re.split(mark, line.replace('"', "")) for line in head]) is not None


def read_probes(path: Path) -> Probes:
    cells = read_cells(path)
    if (column := _sequence_column(cells.rows[:SAMPLE])) is None:
        raise DataError("expected a column of sequences, with one kind of mark between the columns", path)
    first = next(i for i, row in enumerate(cells.rows) if column < len(row) and _BASES.fullmatch(row[column]))
    # A row with a number is no header, but one whose sequence is damaged.
    while first and len(cells.rows[first - 1]) == len(cells.rows[first]) and _has_number(cells.rows[first - 1]):
        first -= 1
    width, above = len(cells.rows[first]), cells.rows[first - 1] if first else cells.comment
    # R writes no title over its row names.
    header = [""] * (width - len(above)) + above if width - 1 <= len(above) <= width and len(above) > 1 else None
    rows, lines = [], []
    for row, line in zip(cells.rows[first:], cells.lines[first:], strict=True):
        if any(row[width:]):
            raise DataError(f"this row has {len(row)} cells, and the table has {width} columns", path, line)
        row = [*row, *[""] * width][:width]
        if 4 * len(re.sub("(?i)[ACGTUN]", "", row[column])) > len(row[column]) or not _IUPAC.fullmatch(row[column]):
            raise DataError(f"expected a sequence in column {column + 1}, but found {quoted(row[column])}", path, line)
        # A spot without a sequence is a record without bases, which the reader of FASTA counts.
        row[column] = "" if row[column] == "NA" else row[column]
        rows.append(row)
        lines.append(line)
    table = TextTable(path, header, rows, lines, cells.delimiter == ";")
    if (factor := table.find("TF_Id")) is not None and len(factors := dict.fromkeys(table.texts(factor))) > 1:
        raise DataError(f"it holds the arrays of {len(factors)} factors, such as {examples(factors)}; give one", path)
    words = (table.texts(i) for i in range(min(width, SAMPLE)) if not table.is_numeric(i))
    unique = (each for each in words if len(set(each)) == len(rows) and all(re.fullmatch(r"[^\s>]+", n) for n in each))
    names = next((each for each in unique if not _BASES.fullmatch(each[0]) and each != table.texts(column)), None)
    return Probes(table, column, names or [f"seq_{number}" for number in range(1, len(rows) + 1)])
