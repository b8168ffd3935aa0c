"""A list of genes, or a table with a column of them."""

import itertools
import logging
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.errors import DataError, examples
from motifsmith.formats.genes.names import AMBIGUOUS, UNKNOWN, GeneIndex, is_date
from motifsmith.formats.numbers import meant_as_number
from motifsmith.formats.tables.cells import SAMPLE, Cells, read_cells
from motifsmith.formats.tables.table import TextTable, table_of

log = logging.getLogger(__name__)

_TITLE = re.compile(r"(?i)|x|v1|0|(.*[^a-z])?(genes?|orfs?|locus|symbols?|ids?|names?|identifiers?)([^0-9]*)")
_MOST_COLUMNS = 50


class GeneTable(NamedTuple):
    """`genes` has the gene of each row of `table`, or a negative number. `columns` hold names, the best first."""

    table: TextTable
    columns: Sequence[int]
    genes: Ints


def _sample(rows: Sequence[Sequence[str]]) -> Sequence[Sequence[str]]:
    return rows[:: max(len(rows) // SAMPLE, 1)]


def _is_run_of_names(cells: Cells, index: GeneIndex) -> bool:
    """Whether most rows hold several genes and little else, as a list that was pasted into one line does."""

    def several(row: Sequence[str]) -> bool:
        words = " ".join(row[:SAMPLE]).split()
        genes = {index.find(word) for word in words if len(cells.rows) == 1 or not meant_as_number(word)}
        return len(genes - {UNKNOWN, AMBIGUOUS}) > max(1, len(words) / 2)

    rows = _sample(cells.rows)
    return 2 * sum(map(several, rows)) >= len(rows)


def _as_table(cells: Cells, path: Path, index: GeneIndex) -> TextTable:
    if _is_run_of_names(cells, index):
        words = [
            (word, line) for row, line in zip(cells.rows, cells.lines, strict=True) for word in " ".join(row).split()
        ]
        return TextTable(path, None, [[word] for word, _ in words], [line for _, line in words])
    later = _sample(cells.rows[len(cells.rows) // 2 :])
    if 2 * sum(any(meant_as_number(cell) for cell in row[1:_MOST_COLUMNS] if cell) for row in later) > len(later):
        return table_of(cells, path)
    width = min(max(map(len, cells.rows)), _MOST_COLUMNS)
    rows = [[*row, *[""] * width][:width] for row in cells.rows]
    # Without numbers, only its words tell a header or a title from a name that is not found.
    above = list(itertools.takewhile(lambda row: all(index.find(cell) == UNKNOWN for cell in row), rows[:SAMPLE]))
    titles = [i + 1 for i, row in enumerate(above) if _TITLE.fullmatch(row[0]) or " " in row[0]]
    first = max(titles, default=0) if len(above) < len(rows) else 0
    return TextTable(path, rows[first - 1] if first else None, rows[first:], cells.lines[first:])


def _naming_columns(table: TextTable, index: GeneIndex) -> list[int]:
    """Those that name the most different genes. Row numbers and counts would pass for NCBI's identifiers."""
    rows, counts = _sample(table.rows), {}
    for column in range(min(table.width, _MOST_COLUMNS)):
        numbers = table.is_numeric(column) and any(row[column].isdecimal() for row in rows)
        serial = [row[column] for row in table.rows[:3]] in (["1", "2", "3"], ["0", "1", "2"])
        titled = re.search("(?i)gene|entrez|id", table.title(column))
        if not numbers or titled or (column == 0 and not serial):
            counts[column] = len({index.find(row[column]) for row in rows} - {UNKNOWN, AMBIGUOUS})
    ranked = sorted(counts, key=lambda column: -counts[column])

    # A column of symbols may fill in for identifiers that are not found, but one of other genes may not.
    def agrees(column: int) -> bool:
        pairs = [(index.find(row[ranked[0]]), index.find(row[column])) for row in rows]
        same = [first == second for first, second in pairs if min(first, second) >= 0]
        return 10 * sum(same) > 9 * len(same)

    return [*ranked[:1], *filter(agrees, ranked[1:])] or [0]


def _report_losses(names: Sequence[str], genes: Ints, path: Path, known: Sequence[str]) -> None:
    unknown = [name for name, gene in zip(names, genes.tolist(), strict=True) if gene == UNKNOWN]
    mostly_numbers = 2 * sum(map(str.isdecimal, names)) > len(names)
    dates = [name for name in unknown if is_date(name) and not (mostly_numbers and name.isdecimal())]
    if dates:
        cure = "a spreadsheet makes such dates of SEPT2 or MARCH1, so import that column as text"
        log.warning("%s: %d of the names are dates, such as %s; %s", path, len(dates), examples(dates), cure)
    if not (genes >= 0).any():
        cause = f"none of its {len(names):,} names is a gene of the annotation: they are like {examples(names)}"
        raise DataError(f"{cause}, and its genes are like {examples(known)}", path)
    if unknown:
        shown = ", ".join(examples(unknown[i : i + 3]) for i in range(0, min(len(unknown), 12), 3))
        more = ", …" * (len(unknown) > 12)
        log.warning("%s: %d of %d names are not in the annotation: %s%s", path, len(unknown), len(names), shown, more)
    if shared := [name for name, gene in zip(names, genes.tolist(), strict=True) if gene == AMBIGUOUS]:
        log.warning(
            "%s: leaving out %d names that several genes go by, such as %s", path, len(shared), examples(shared)
        )


def read_gene_table(path: Path, index: GeneIndex) -> GeneTable:
    cells = read_cells(path)
    if not cells.rows or not (table := _as_table(cells, path, index)).rows:
        raise DataError("it holds no genes", path)
    columns = _naming_columns(table, index)
    found = (next((gene for column in columns if (gene := index.find(row[column])) >= 0), None) for row in table.rows)
    names = table.texts(columns[0])
    genes = np.array([index.find(name) if gene is None else gene for gene, name in zip(found, names, strict=True)])
    _report_losses(names, genes, path, index.examples)
    return GeneTable(table, columns, genes)
