"""Whether an input holds groups, for a workflow that must know before it reads the annotation."""

from collections.abc import Container, Hashable
from dataclasses import replace
from functools import partial
from pathlib import Path

from motifsmith.errors import DataError
from motifsmith.files.signatures import ZIP, first_bytes
from motifsmith.files.text import numbered_lines
from motifsmith.formats.numbers import meant_as_number
from motifsmith.formats.regions.layouts import is_span
from motifsmith.formats.regions.peaks import read_peaks
from motifsmith.formats.tables.cells import SAMPLE, read_cells, sample
from motifsmith.formats.tables.comparisons import comparison_columns
from motifsmith.formats.tables.stacking import stacked
from motifsmith.formats.tables.table import table_of
from motifsmith.inputs.roles import roles
from motifsmith.options.regions import GenomicInput


def _may_be_gene(cell: str, labels: Container[str] = ()) -> Hashable | None:
    is_other = cell in labels or " " in cell or "/" in cell or (meant_as_number(cell) and not cell.isdecimal())
    return None if is_other else cell


def _of_genes(path: Path, by_changes: bool) -> bool:
    """Any word may be a gene. Each of the first two rows and columns is tried as titles or labels, which are none."""
    cells = read_cells(path)
    rows = [{cell for row in cells.rows[:count] for cell in row} for count in (1, 2)]
    columns = [{row[column] for row in cells.rows if len(row) > column} for column in (0, 1)]
    for labels in (*rows, *columns[: 2 * (len(cells.rows) > 1)]):
        if stacked(cells, path, partial(_may_be_gene, labels=labels), by_changes):
            return True
    table = table_of(cells, path)
    texts = map(table.texts, range(min(table.width, SAMPLE))) if table.rows else ()
    names = (keys for keys in texts if all(map(_may_be_gene, sample(keys))) and len(set(keys)) > len(keys) / SAMPLE)
    return any(len(set(keys)) > 10 and comparison_columns(table, keys) for keys in names)


def _begins_with_interval(path: Path) -> bool:
    """A file without titles holds no comparisons, and need not be read further."""
    lines = () if first_bytes(path).startswith(ZIP) else numbered_lines(path)
    return next((is_span(line.split()) for _, line in lines if not line.startswith(("track", "browser"))), False)


def may_hold_groups(options: GenomicInput) -> bool:
    """The answer errs towards yes, which costs only a search in one job. A table of words alone may give it."""
    path, by_changes = options.sequences, not (options.score_column or options.scores)
    if options.only_group or not (options.is_genomic and path.is_file()):
        return False
    try:
        kind = roles(replace(options, control=())).kind
        if kind == "genes":
            return _of_genes(path, by_changes)
        if kind != "peaks" or _begins_with_interval(path):
            return False
        peaks = read_peaks(path, options, options.rna, by_changes)
        return bool(comparison_columns(peaks.table, peaks.regions.names))
    except DataError:
        # The sample's own job will report it.
        return False
