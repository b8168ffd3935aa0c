"""Peak files: BED, narrowPeak, broadPeak, tables with a header such as MACS's .xls, and HOMER's."""

import logging
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from pathlib import Path
from typing import Self

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.errors import DataError, quoted
from motifsmith.files.limits import MAX_CELLS, too_many_cells
from motifsmith.formats.numbers import meant_as_number
from motifsmith.formats.regions.intervals import STRANDS, is_heading, span, whole_number
from motifsmith.formats.tables.cells import SAMPLE, read_cells
from motifsmith.formats.tables.table import TextTable
from motifsmith.model.regions import NO_SUMMIT, Regions

log = logging.getLogger(__name__)

# What headers call each column, in lower case, without spaces or underscores, and in order of preference.
_TITLES = {
    "chromosome": ("chr", "chrom", "chromosome", "seqnames", "seqname"),
    "start": ("start", "chromstart"),
    "end": ("end", "chromend", "stop"),
    "strand": ("strand",),
    "name": ("name", "peakid", "id"),
    "length": ("length", "width"),
    "position": ("abssummit",),
    "offset": ("summit", "peak"),
    "score": ("signalvalue", "foldenrichment", "findpeaksscore", "peakscore", "score", "normalizedtagcount"),
}
# Only the names of the p- and q-value columns differ from the specification's: they say what the columns hold.
_NARROW_PEAK = ("chrom", "start", "end", "name", "score", "strand", "signalValue", "-log10(pValue)", "-log10(qValue)")
_HOMER = ("PeakID", "chr", "start", "end", "strand")
# Its programs title the first column PeakID, or put their command there, as in `name (cmd = mergePeaks a b)`.
_HOMER_TITLE = re.compile(r"^peakid|\bcmd ?=", re.IGNORECASE)

Rows = Sequence[Sequence[str]]


@dataclass(frozen=True, eq=False)
class PeakFile:
    """The peaks without scores, their own names, and the table that they are the rows of."""

    regions: Regions
    names: Sequence[str]
    table: TextTable
    score_column: int | None

    def only(self, kept: Sequence[bool]) -> Self:
        regions, names = self.regions.take(np.array(kept)), list(compress(self.names, kept))
        return replace(self, regions=regions, names=names, table=self.table.only(kept))


def _roles(titles: Sequence[str]) -> dict[str, int]:
    """Which column has each role of `_TITLES`."""
    plain = [re.sub(r" \(.*|[\s_.]", "", title.lower()) for title in titles]
    found = {role: [plain.index(title) for title in known if title in plain] for role, known in _TITLES.items()}
    return {role: columns[0] for role, columns in found.items() if columns}


def _is_header(fields: Sequence[str]) -> bool:
    return {"chromosome", "start", "end"} <= _roles(fields).keys()


def _cells(rows: Rows, column: int) -> list[str]:
    return [row[column] if column < len(row) else "" for row in rows]


def _numeric(rows: Rows, column: int) -> bool:
    """Whether most of a column is numbers. The rest is for the reader of scores to object to."""
    return _most(meant_as_number(cell) for cell in _cells(rows[:SAMPLE], column) if cell not in ("", ".", "-", "NA"))


def _most(answers: Iterable[bool]) -> bool:
    """A layout is told from most rows, so that a row of totals or one with a gap cannot change how the others read."""
    given = list(answers)
    return 2 * sum(given) > len(given)


def _has_row_names(rows: Rows, start: int, end: int) -> bool:
    """Whether the first column is unique, and the coordinates lie one column right of `start` and `end`."""
    spans = zip(*(map(whole_number, _cells(rows, column + 1)) for column in (start, end)), strict=True)
    return all(a is not None and b is not None and a <= b for a, b in spans) and len(set(_cells(rows, 0))) == len(rows)


def _is_homer(rows: Rows) -> bool:
    """HOMER's five columns: a unique name, chromosome, start, end, and strand as a sign or as 0 or 1."""
    if any(len(row) < 5 or row[4] not in ("+", "-", "0", "1", ".") for row in rows):
        return False
    if any(whole_number(row[1]) is None for row in rows[:100]):
        return whole_number(rows[0][2]) is not None
    return len(rows) > 1 and _has_row_names(rows, 1, 2)


def _may_be_plain_bed(row: Sequence[str]) -> bool:
    """BED's own seventh and eighth columns repeat coordinates or are 0. A last, tenth, whole number is a summit."""
    if len(row) < 9 or (row[6:8] == ["0", "0"] and (len(row) != 10 or whole_number(row[9]) is None)):
        return True
    return (whole_number(row[1]) or 0) <= (whole_number(row[7]) or -1)


def _guessed_header(rows: Rows) -> list[str]:
    if _is_homer(rows):
        return [*_HOMER, *["score"] * _numeric(rows, 5)]
    titles = ["chrom", "start", "end", "name", "", ""]
    if not _most(map(_may_be_plain_bed, rows)) and all(_numeric(rows, column) for column in (6, 7, 8)):
        offsets = _most(whole_number(cell) is not None for cell in _cells(rows, 9))
        return [*_NARROW_PEAK, *["peak"] * offsets]
    serial = _most(cell == str(number) for number, cell in enumerate(_cells(rows, 3), 1))
    if _numeric(rows, 4) or (_numeric(rows, 3) and not serial):
        titles[4 if _numeric(rows, 4) else 3] = "score"
    for column in (5, 4, 3):
        if sum(cell in ("+", "-") for cell in _cells(rows, column)) and "strand" not in titles:
            titles[column] = "strand"
    return titles


def _read_table(path: Path) -> TextTable:
    cells = read_cells(path)
    header = cells.comment if _is_header(cells.comment) else []
    rows: list[list[str]] = []
    lines = []
    for row, line in zip(cells.rows, cells.lines, strict=True):
        fields = row if len(row) > 2 else " ".join(row).split()
        if is_heading(fields) and _is_header(fields):
            header = fields
        elif fields[0] not in ("track", "browser") and (rows or not is_heading(fields)):
            rows.append(fields)
            lines.append(line)
    if not rows:
        raise DataError("it holds no peaks: expected lines of chromosome, start and end", path)
    # R writes no title above its row names.
    if len(rows[0]) == len(header) + 1 > 3 and _has_row_names(rows, _roles(header)["start"], _roles(header)["end"]):
        header.insert(0, "")
    guessed, header = not header, header or _guessed_header(rows)
    width = max(len(header), *map(len, rows))
    if width * len(rows) > MAX_CELLS:
        raise too_many_cells(path)
    header, *rows = (row + [""] * (width - len(row)) for row in [header, *rows])
    return TextTable(path, header, rows, lines, decimal_comma=cells.delimiter == ";", titles_guessed=guessed)


def _strands(table: TextTable, column: int, homer: bool) -> list[int]:
    known = STRANDS | ({"0": 1, "1": -1} if homer else {"1": 1, "-1": -1, "NA": 0})
    for row, line in zip(table.rows, table.lines, strict=True):
        if row[column] not in known:
            raise DataError(f"the strand must be +, - or ., but is {quoted(row[column])}", table.path, line)
    return [known[row[column]] for row in table.rows]


def _whole_numbers(table: TextTable, column: int) -> Ints:
    return np.array([-1 if value is None else value for value in map(whole_number, _cells(table.rows, column))])


def _summits(table: TextTable, roles: dict[str, int], starts: Ints, ends: Ints, from_one: bool) -> Ints:
    """A peak of one base is its own summit."""
    summits = np.where(ends - starts <= 1, starts, NO_SUMMIT)
    if column := roles.get("position", roles.get("offset")):
        written = _whole_numbers(table, column)
        absolute = "position" in roles or np.mean((starts <= written) & (written > ends - starts)) > 0.5
        given = written - from_one + (0 if absolute else starts)
        inside = (starts <= given) & (given <= ends)
        if astray := np.count_nonzero(~inside & (written != -1)):
            log.warning(
                "%s: ignoring %d of the summits in column %d, for lying outside the peak",
                table.path,
                astray,
                column + 1,
            )
        summits = np.where(inside & (written != -1), given, summits)
    return summits


def read_peaks(path: Path) -> PeakFile:
    """Starts count from 0, but from 1 in HOMER's files and where a column of lengths includes both ends."""
    table = _read_table(path)
    header = table.header or ()
    roles = _roles(header)
    columns = roles["start"], roles["end"]
    starts, ends = np.array([span(r, path, n, columns) for r, n in zip(table.rows, table.lines, strict=True)]).T
    homer = bool(_HOMER_TITLE.search(header[0]))
    inclusive = "length" in roles and _most((_whole_numbers(table, roles["length"]) == ends - starts + 1).tolist())
    from_one = homer or inclusive or "position" in roles
    starts = np.maximum(starts - from_one, 0)
    regions = Regions.of(
        [name[:255] for name in _cells(table.rows, roles["chromosome"])],
        starts,
        np.maximum(ends, starts + 1),
        _strands(table, roles["strand"], homer) if "strand" in roles else 0,
        _summits(table, roles, starts, ends, from_one),
    )
    names = _cells(table.rows, roles["name"]) if "name" in roles else regions.names
    return PeakFile(regions, names, table, score_column=roles.get("score"))
