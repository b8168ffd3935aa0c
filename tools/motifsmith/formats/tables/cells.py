"""From a file of delimited text, or a workbook, to rows of text cells."""

import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from motifsmith.errors import DataError
from motifsmith.files.limits import MAX_CELLS, MAX_TEXT, MIB, too_many_cells
from motifsmith.files.signatures import ZIP
from motifsmith.files.text import binary_blocks, decoded
from motifsmith.formats.numbers import is_number
from motifsmith.formats.tables import workbook
from motifsmith.model.held import Held

Item = TypeVar("Item")

SAMPLE = 200
WORKBOOK = ""
_SPACE_OR_NOT = bytes(ord(" " if chr(byte) in " \t" else "x") for byte in range(256))
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
# A spreadsheet's errors, such as #N/A, are cells and no comments.
_COMMENT = re.compile(
    r"\s*(#(?!(N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!)([\t;,]|$))"
    r'|```|track\s.*=|browser\s+(position|hide|dense|pack|squish|full)\s|"?sep=.\W*$)'
)


class Cells(NamedTuple):
    """Rows that are not blank, with their line numbers. `comment` is the last one above the first row."""

    rows: list[list[str]]
    lines: list[int]
    delimiter: str
    comment: list[str]


def sample(rows: Sequence[Item]) -> Sequence[Item]:
    """Take some rows from all over a file, since sorting puts odd rows together."""
    return rows[:: max(len(rows) // SAMPLE, 1)]


def most(answers: Iterable[object], share: float = 0.5) -> bool:
    """A layout is told from most rows, so that a row of totals or one with a gap cannot change how the others read."""
    given = list(map(bool, answers))
    return sum(given) > share * len(given)


def filled(row: Sequence[str]) -> int:
    """Count the cells of a row, without the empty ones at its end."""
    length = len(row)
    while length and not row[length - 1]:
        length -= 1
    return length


def _split(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == " " else delimiter)
    if delimiter == " ":
        return [bare or inside.replace('""', '"') for inside, bare in _WORD.findall(line)]
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return line.split(delimiter)


def _delimiter(lines: Sequence[str]) -> str:
    """Tab if most lines have one. Otherwise the mark that most lines have and that frees the most numbers."""
    # The later lines are the surest to be data, and not a title.
    lines = lines[len(lines) // 3 :]
    rows = {mark: [_split(line.strip(" ").rstrip(), mark) for line in lines] for mark in "\t;, "}
    common = [mark for mark in "\t;," if 2 * sum(len(row) > 1 for row in rows[mark]) >= len(lines)]
    if "\t" in common or not common:
        return "\t" if common or any("\t" in line.strip() for line in lines) else " "
    if common == [","] and all(len(row) > 1 and all(is_number(c) for c in row if "," in c) for row in rows[" "]):
        return " "
    return max(common, key=lambda mark: sum(is_number(cell) for row in rows[mark] for cell in row if cell))


def _records(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, str]]:
    """Lines that are not blank. One on which a quoted cell is left open goes on in the next."""
    left_open = re.compile(f'(^|{delimiter})"[^"]*+(""[^"]*+)*+$')
    lines = enumerate(text.split("\n"), 1)
    for number, line in lines:
        if '"' in line and line.count('"') % 2 and left_open.search(line) and not _COMMENT.match(line):
            parts = [line]
            for _, more in lines:
                parts.append(more)
                if more.count('"') % 2:
                    break
            else:
                raise DataError("a quote opens here and is never closed", path, number)
            line = " ".join(parts)
        if line and not line.isspace():
            yield number, line


def _from_text(text: str, path: Path) -> Cells:
    head = (line for line in io.StringIO(text[:MIB]) if line.strip(" \t;,\n") and not _COMMENT.match(line))
    delimiter = _delimiter([line[:10_000] for line in itertools.islice(head, SAMPLE)])
    breaks = text.encode().translate(_SPACE_OR_NOT).count(b" x") if delimiter == " " else text.count(delimiter)
    if text.count("\n") + breaks > MAX_CELLS:
        raise too_many_cells(path)
    rows: list[list[str]] = []
    lines, comment = [], ""
    for number, line in _records(text, delimiter, path):
        if _COMMENT.match(line):
            comment = comment if rows else line
        elif any(row := list(map(str.strip, _split(line, delimiter)))):
            rows.append(row)
            lines.append(number)
    titles = _split(comment.strip()[1:].lstrip("# "), delimiter) if comment.lstrip().startswith("#") else []
    return Cells(rows, lines, delimiter, [title.strip() for title in titles])


def _from_workbook(content: bytes, path: Path) -> Cells:
    numbered = workbook.numbered_rows(content, path)
    above = [row for _, row in itertools.takewhile(lambda each: each[1][0].startswith("#"), numbered)]
    comment = [above[-1][0].lstrip("# "), *above[-1][1:]] if above else []
    kept = [(number, row) for number, row in numbered if not row[0].startswith("#")]
    return Cells([row for _, row in kept], [number for number, _ in kept], WORKBOOK, comment)


def read_cells(path: Path) -> Cells:
    if isinstance(path, Held) and path.cells:
        return Cells(list(map(list, path.cells)), list(range(len(path.cells))), "\t", [])
    return parse_cells(binary_blocks(path, MAX_TEXT), path)


def parse_cells(blocks: Iterator[bytes], path: Path) -> Cells:
    first = next(blocks)
    if first.startswith(ZIP):
        return _from_workbook(b"".join([first, *blocks]), path)
    return _from_text(b"".join(decoded(itertools.chain([first], blocks), path)).decode(), path)
