"""The lines of BED and its relatives: what peaks, reads, sites and bedGraph have in common."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from motifsmith.errors import DataError, quoted
from motifsmith.files.look_ahead import bounded_lines
from motifsmith.files.text import numbered_lines
from motifsmith.formats.numbers import whole_number
from motifsmith.model.regions import Gaps

STRANDS = {"+": 1, "-": -1, ".": 0, "*": 0, "": 0}


def _fields(line: str) -> list[str]:
    """Where tabs part the coordinates, a later field may be empty or hold spaces. R puts quotes around text."""
    fields = line.split()
    if "\t" in line and (" " in line or "\t\t" in line):
        tabbed = [field.strip() for field in line.strip().split("\t")]
        fields = tabbed if tabbed[:3] == fields[:3] else fields
    return [re.sub('^"(.+)"$', r"\1", field) for field in fields] if '"' in line else fields


def interval_lines(path: Path, limit: int | None = None) -> Iterator[tuple[int, list[str]]]:
    """The number and the fields of each line, but for comments and `track` and `browser` lines."""
    for number, line in bounded_lines(path, limit) if limit else numbered_lines(path):
        fields = _fields(line)
        if not (fields[0].startswith("#") or (fields[0] in ("track", "browser") and is_heading(fields))):
            yield number, fields


def block_gaps(fields: Sequence[str]) -> Gaps | None:
    """What lies between the blocks of a row of BED12; None unless they are in order and span the row."""
    start, end, count = (whole_number(fields[column]) for column in (1, 2, 9))
    lists = [[whole_number(part) for part in cell.rstrip(",").split(",")] for cell in fields[10:12]]
    sizes, offsets = ([number for number in each if number is not None] for each in lists)
    if start is None or not count == len(sizes) == len(offsets) == len(lists[0]) == len(lists[1]):
        return None
    edges = [start + offset + more for size, offset in zip(sizes, offsets, strict=True) for more in (0, size)]
    if edges != sorted(edges) or (edges[0], edges[-1]) != (start, end):
        return None
    return tuple((left, right) for left, right in zip(edges[1:-1:2], edges[2::2], strict=True) if left < right)


def span(
    fields: Sequence[str], path: Path, line: int, columns: tuple[int, int] = (1, 2), hint: str = ""
) -> tuple[int, int]:
    """The start and end as written. The `hint` follows an objection to their order."""
    if len(fields) <= max(columns):
        raise DataError(f"expected a chromosome, a start and an end, but found {quoted(' '.join(fields))}", path, line)
    start, end = whole_number(fields[columns[0]]), whole_number(fields[columns[1]])
    if start is None or end is None:
        shown = " and ".join(quoted(fields[column]) for column in columns)
        raise DataError(f"the start and end must be whole numbers, but are {shown}", path, line)
    if not 0 <= start <= end:
        raise DataError(f"the start {start} is {'negative' if start < 0 else f'after the end {end}{hint}'}", path, line)
    return start, end


def is_heading(fields: Sequence[str]) -> bool:
    """Whether a line before the first interval is a title or the names of the columns."""
    # Coordinates such as 1.000.000 are a fault to report, not a title to skip.
    numerals = sum(field[:1].isdigit() for field in fields[1:4])
    return numerals < 2 and all(whole_number(field) is None for field in fields[1:4])


def intervals(
    path: Path, limit: int | None = None, mend: Callable[[list[str]], list[list[str]]] | None = None
) -> Iterator[tuple[int, int, int, list[str]]]:
    """The line number, start, end and fields of each interval of a file whose columns are BED's.

    A file without any may hold a header, and nothing else. `mend` gives the rows that a line stands for.
    """
    begun, number, fields = False, 0, list[str]()
    for number, fields in interval_lines(path, limit):
        if begun := begun or not is_heading(fields):
            for row in mend(fields) if mend else (fields,):
                yield number, *span(row, path, number), row
    if fields and not begun and "start" not in "".join(fields[1:2]).lower():
        cause = "expected a chromosome, a start and an end with tabs or spaces between"
        raise DataError(f"{cause}, but found {quoted(' '.join(fields))}", path, number)
