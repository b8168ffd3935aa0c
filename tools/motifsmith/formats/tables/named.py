"""The header and the columns of names in a table whose rows name something known, such as genes or sequences."""

import itertools
import re
from collections.abc import Sequence
from pathlib import Path

from motifsmith.files.limits import MAX_CELLS, too_many_cells
from motifsmith.formats.numbers import meant_as_number, whole_number
from motifsmith.formats.tables.cells import SAMPLE, Cells, filled, most, sample
from motifsmith.formats.tables.stacking import GROUP, Identify
from motifsmith.formats.tables.table import TextTable, table_of
from motifsmith.model.held import Held

_TITLE = re.compile(r"(?i)|x|v1|0|(.*[^a-z])?(genes?|orfs?|locus|symbols?|ids?|names?|identifiers?|entrez)([^0-9]*)")


def _is_header(row: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """A header shows by its words, or by standing over numbers or repeated labels and being none of them."""
    columns = [[each[column] for each in below] for column in range(len(row))]
    labels = [
        cell not in cells for cell, cells in zip(row, columns, strict=True) if cell and len(set(cells)) < len(cells)
    ]
    over_numbers = len(row) > 1 and most(map(meant_as_number, sample(columns[0]))) and not meant_as_number(row[0])
    return bool(_TITLE.fullmatch(row[0]) or " " in row[0] or over_numbers or (labels and all(labels)))


def named_table(cells: Cells, path: Path, identify: Identify) -> TextTable:
    """Find the header as `table_of` does, but never in a row that names something, and also without numbers."""

    def names(row: Sequence[str]) -> bool:
        return any(identify(cell) is not None for cell in row[:SAMPLE] if cell != "0")

    if GROUP in cells.rows[0] or isinstance(path, Held):
        return TextTable(path, cells.rows[0], cells.rows[1:], cells.lines[1:], cells.delimiter == ";")
    later = sample(cells.rows[len(cells.rows) // 2 :])
    if most(any(meant_as_number(cell) for cell in row[1:SAMPLE] if cell) for row in later):
        table = table_of(cells, path)
        if not (table.header and names(table.header[:1]) and not table.titles_guessed):
            return table
    width = max(map(filled, cells.rows))
    if width * len(cells.rows) > MAX_CELLS:
        raise too_many_cells(path)
    rows = [[*row, *[""] * width][:width] for row in cells.rows]
    first = len(list(itertools.takewhile(lambda row: not names(row), rows[:SAMPLE])))
    # Where nothing is known, the caller will say so, and only the first row may be a header.
    first = first if first < len(rows[:SAMPLE]) else min(1, len(rows) - 1)
    for index, row in reversed(list(enumerate(rows[:first]))):
        # R writes no title over its row names.
        titles = ["", *row[:-1]] if width > 1 and filled(row) == width - 1 and (width > 2 or " " not in row[0]) else row
        if (titles is row or index == 0 or width > 2) and _is_header(titles, rows[first:]):
            return TextTable(path, titles, rows[index + 1 :], cells.lines[index + 1 :])
    return TextTable(path, cells.comment if len(cells.comment) == width > 1 else None, rows, cells.lines)


def counts_rows(cells: Sequence[str]) -> bool:
    """Tell whether a column holds the numbers of its rows, from 0 or 1, in any order."""
    numbers = set(map(whole_number, cells)) if whole_number(cells[0]) is not None else set()
    return len(cells) > 1 and any(numbers == set(range(first, first + len(cells))) for first in (0, 1))


def repeats_another(table: TextTable, column: int) -> bool:
    """Tell whether these are row names that R made from another column, with suffixes to keep them distinct."""
    if column or table.title(column) not in ("", "X", "...1", "Unnamed: 0", "region"):
        return False
    rows = sample(table.rows)
    others = (i for i in range(1, min(table.width, SAMPLE)) if any(row[i] == row[0] for row in table.rows[:3]))
    return any(most((row[i] and row[0].startswith(row[i]) for row in rows), 0.9) for i in others)
