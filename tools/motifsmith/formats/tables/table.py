"""Tables: the one reader of those that users give us, and the one writer of ours."""

import logging
import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from pathlib import Path
from typing import Any, Self

from motifsmith.errors import DataError, quoted
from motifsmith.files.limits import MAX_CELLS, too_many_cells
from motifsmith.files.output import write_text
from motifsmith.formats.numbers import is_number, meant_as_number, parse_column, parse_number
from motifsmith.formats.tables.cells import SAMPLE, Cells, filled, read_cells
from motifsmith.model.held import Held

log = logging.getLogger(__name__)

# A spreadsheet takes a cell that begins with one of these signs as a formula, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*[-+=@]")
_INERT = re.compile(r"[-+]|[-+](inf|\d*\.?\d+(e[-+]?\d+)?%?)", re.IGNORECASE)
_DESEQ2 = ("", "baseMean", "log2FoldChange", "lfcSE", "stat", "pvalue", "padj")


@dataclass(frozen=True)
class TextTable:
    """Rows of text cells, all of one length.

    lines: each row's line in the file, for messages.
    above: the rows that were skipped as a title. One may be the real header, with units under it.
    titles_guessed: the file has no header, and this one is that of its layout.
    """

    path: Path
    header: Sequence[str] | None
    rows: Sequence[Sequence[str]]
    lines: Sequence[int]
    decimal_comma: bool = False
    above: Sequence[Sequence[str]] = ()
    titles_guessed: bool = False

    @property
    def width(self) -> int:
        return len(self.header or self.rows[0])

    def find(self, *titles: str) -> int | None:
        """The column under the first of `titles` that the header has, in any case, spacing and punctuation."""
        for title in titles:
            for same in (str, _folded):
                columns = [i for i, each in enumerate(self.header or ()) if same(each) == same(title)]
                if len(columns) > 1:
                    raise DataError(f"{len(columns)} columns are named {quoted(title)}", self.path)
                if columns:
                    return columns[0]
        return None

    def title(self, column: int) -> str:
        return self.header[column] if self.header else ""

    def listed(self, columns: Sequence[int]) -> str:
        """Some columns by title or number, for a message."""
        return ", ".join(self.title(column)[:30] or str(column + 1) for column in columns[:20])

    def column(self, name: str) -> int:
        """The column that an option names, by its title or its number from 1."""
        # narrowPeak's pValue and qValue, and MACS's, hold logarithms.
        column = self.find(name, f"-log10({name})")
        if column is None and name.isdecimal() and 0 < int(name[:9]) <= self.width:
            column = int(name) - 1
        if column is None and not self.header:
            cause = f"it has no header, so no column {quoted(name)}: give a number up to {self.width}"
            raise DataError(cause, self.path)
        if column is None:
            raise DataError(f"it has no column {quoted(name)}, but {self.listed(range(self.width))}", self.path)
        return column

    def texts(self, column: int) -> list[str]:
        return [row[column] for row in self.rows]

    def numbers(self, column: int) -> list[float]:
        """NaN where a cell is empty or NA. Any other cell that is not a number is an error."""
        return parse_column(self.texts(column), self.lines, self.path, self.decimal_comma)

    def only(self, kept: Sequence[bool]) -> Self:
        return replace(self, rows=list(compress(self.rows, kept)), lines=list(compress(self.lines, kept)))

    def is_numeric(self, column: int) -> bool:
        """Whether the column's first cells are mostly numbers."""
        return _mostly_numbers([row[column] for row in self.rows[:SAMPLE]])


def _folded(title: str) -> str:
    return re.sub(r"[\s_.\-]+", "", title).casefold()


def _is_value(cell: str) -> bool:
    """A cell such as 1.2x is a damaged number, to be reported and not taken for a title or for text."""
    return meant_as_number(cell) or bool(re.match(r"[-+<>]?\d*[.,]\d", cell))


def _mostly_numbers(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return bool(filled) and 2 * sum(map(_is_value, filled)) >= len(filled)


def _above_numbers(rows: Sequence[Sequence[str]]) -> int:
    """How many rows stand above the first that has numbers where the later rows have theirs."""
    later = rows[len(rows) // 2 :]
    width = Counter(map(filled, later)).most_common(1)[0][0]
    numeric = [i for i in range(min(width, SAMPLE)) if _mostly_numbers([row[i] for row in later if i < len(row)])]
    # The first column holds names, which may look like numbers or not.
    numeric = [i for i in numeric if i] or numeric
    for index, row in enumerate(rows if numeric else ()):
        cells = [row[i] for i in numeric if i < len(row) and row[i]]
        values = sum(map(_is_value, cells))
        unnamed = index == 0 and not row[0] and all(each[0] for each in later)
        if 2 * values > len(cells) and not unnamed and filled(row) <= max(map(filled, later)):
            return index
    return 0


def _find_header(cells: Cells, titles: Collection[str]) -> tuple[list[str] | None, int]:
    """The header, if there is one, and the index of the first row of data."""
    rows, wanted = cells.rows[:SAMPLE], set(map(_folded, titles))
    for index, row in enumerate([cells.comment, *rows] if wanted else ()):
        matches = wanted.intersection(map(_folded, row))
        # A word in a title or a comment is no header: that takes two known words, or a row like the last one.
        if len(matches) > 1 or (matches and index and (filled(row) >= filled(rows[-1]) - 1)):
            return row, index
    above = _above_numbers(rows)
    width = filled(rows[above])
    if wide := [index for index in range(above) if filled(rows[index]) >= min(width, 2)]:
        index = wide[-1]
        # Of rows alike, the first is the header, so that a word in place of a number is reported and not skipped.
        while index and filled(rows[index - 1]) == width and " " not in rows[index - 1][0] and cells.delimiter != " ":
            index -= 1
        return rows[index], index + 1
    if above == 1 and width == 2 and cells.delimiter in ("\t", " ") and len(rows[0]) == 1 and " " not in rows[0][0]:
        return rows[0], 1
    commented = len(cells.comment) == width > 1 and cells.delimiter != " " and not any(map(is_number, cells.comment))
    return cells.comment if commented else None, above


def _is_deseq2(rows: Sequence[Sequence[str]]) -> bool:
    """Galaxy's DESeq2 writes no header. Its p-value is the normal distribution's, for the statistic before it."""
    fitting = []
    for row in rows:
        numbers = [number for number in map(parse_number, row[1:7]) if number is not None]
        if len(numbers) == 6 and all(map(math.isfinite, numbers)):
            mean, change, error, statistic, p_value, adjusted = numbers
            normal = math.isclose(p_value, math.erfc(abs(statistic) / math.sqrt(2)), abs_tol=0.01)
            fitting.append(normal and min(mean, error, change * statistic) >= 0 and 0 <= p_value <= adjusted <= 1)
    return bool(fitting) and all(fitting)


def read_table(path: Path, titles: Collection[str] = ()) -> TextTable:
    """A table with any delimiter, or the first sheet of a workbook. Titles and comments above it are skipped.

    The header is the first row with one of `titles` in it. Failing that, it is the row of words above the
    numbers, so a table without numbers has a header only through `titles`.
    """
    return table_of(read_cells(path), path, titles)


def table_of(cells: Cells, path: Path, titles: Collection[str] = ()) -> TextTable:
    """As `read_table`, from cells that were read already."""
    if not cells.rows:
        raise DataError("it is empty", path)
    header, first = (cells.rows[0], 1) if isinstance(path, Held) else _find_header(cells, titles)
    rows, lines = cells.rows[first:], cells.lines[first:]
    if skipped := first - (header is not None and header is not cells.comment):
        log.info("%s: taking the %d line(s) above the table as its title", path, skipped)
    usual = Counter(map(filled, rows[:SAMPLE])).most_common(1)[0][0] if rows else 0
    if header is not None:
        # R writes no title over its row names. With commas it writes an empty one, so there the cause is another.
        unnamed = usual == len(header) + 1 and cells.delimiter in ("\t", " ")
        header = [""] * unnamed + header[: max(filled(header), usual)]
    width = len(header) if header else max(map(filled, rows))
    if width * len(rows) > MAX_CELLS:
        raise too_many_cells(path)
    for row, line in zip(rows, lines, strict=True):
        if len(row) != width:
            if len(row) == 1 and cells.delimiter == "\t" and len(row[0].split()) == width:
                row[:] = row[0].split()
            # With spaces between cells, no one can tell which cell a short row lacks.
            if filled(row) > width or (cells.delimiter == " " and 1 < len(row) < width):
                raise DataError(f"this row has {filled(row)} cells, and the table has {width} columns", path, line)
            row[:] = row[:width] + [""] * (width - len(row))
        if "'" in "".join(row):
            row[:] = [cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell for cell in row]
    table = TextTable(path, header, rows, lines, cells.delimiter == ";", cells.rows[:skipped])
    if header is None and _is_deseq2(rows[:SAMPLE]):
        log.info("%s: it has no header, and the columns of DESeq2: %s", path, ", ".join(_DESEQ2[1:]))
        return replace(table, header=[*_DESEQ2, *[""] * (width - len(_DESEQ2))], titles_guessed=True)
    return table


def text_cell(text: str) -> str:
    """Text that stays one cell, and is no formula, when a spreadsheet opens the table."""
    text = re.sub(r"[\t\n\r\0]", " ", text).strip()
    if _FORMULA.match(text) and not _INERT.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if text.startswith(('"', "#")) else text


def _cell(value: Any, digits: int | None) -> str:
    value = value.item() if hasattr(value, "item") else value
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "NA"
    if isinstance(value, float):
        return repr(value) if digits is None else f"{value:.{digits}g}"
    return text_cell(value) if isinstance(value, str) else str(value)


def render_table(columns: Sequence[str] | None, rows: Iterable[Sequence[Any]], digits: int | None = 6) -> str:
    """Tab-separated text. None and NaN are NA; floats have `digits` significant digits, or all for None."""
    head = [] if columns is None else [columns]
    return "".join("\t".join(_cell(value, digits) for value in row) + "\n" for row in [*head, *rows])


def write_table(
    path: Path, columns: Sequence[str] | None, rows: Iterable[Sequence[Any]], digits: int | None = 6
) -> None:
    write_text(path, render_table(columns, rows, digits))
