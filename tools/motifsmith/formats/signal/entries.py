"""From the entries of a matrix, in any order, to compressed columns, in little more memory than those take."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from motifsmith.errors import DataError, quoted
from motifsmith.files.limits import MAX_RECORDS, MIB
from motifsmith.files.spool import spooled
from motifsmith.formats.names import DistinctNames
from motifsmith.model.signal.matrix import SignalMatrix

# docs/activity.md states these limits: columns, values other than 0, and bytes of text after decompression.
MAX_SAMPLES, MAX_ENTRIES, MAX_MATRIX_TEXT = 2_000_000, 1_000_000_000, 32_768 * MIB
VALUES_AT_ONCE = 1 << 21


class Entries(NamedTuple):
    rows: NDArray[Any]
    columns: NDArray[Any]
    values: NDArray[Any]

    @classmethod
    def of_dense(cls, values: NDArray[Any], first_row: int = 0) -> "Entries":
        columns, rows = np.nonzero(values.T)
        return cls(rows + first_row, columns, values[rows, columns])


def check_size(path: Path, n_rows: int, n_columns: int, n_entries: int = 0) -> None:
    sizes = (n_rows, MAX_RECORDS, "rows"), (n_columns, MAX_SAMPLES, "columns"), (n_entries, MAX_ENTRIES, "values")
    for size, limit, what in sizes:
        if size > limit:
            raise DataError(f"the matrix is too large: the limit is {limit:,} {what}", path)


def _narrowed(values: NDArray[Any]) -> NDArray[Any]:
    """Counts of single cells fit a byte or two."""
    with np.errstate(over="ignore", invalid="ignore"):
        for kind in (np.uint8, np.uint16):
            if ((narrow := values.astype(kind)) == values).all():
                return narrow
        return values.astype(np.float32)


def _distinct(names: Sequence[str], kind: str, path: Path) -> list[str]:
    distinct = DistinctNames(kind)
    names = distinct.admit(list(names))
    distinct.warn(path)
    return names


def _sort_rows(matrix: SignalMatrix, path: Path) -> None:
    """Sums then run in one order, whatever the format. An entry that is given twice shows up on the way."""
    for block in matrix.blocks():
        keys = block.owners * len(matrix.row_names) + block.rows
        if (np.diff(keys) <= 0).any():
            order, first = np.argsort(keys, kind="stable"), matrix.starts[block.columns[0]]
            for twice in order[1:][np.diff(keys[order]) == 0][:1]:
                row, column = block.rows[twice], block.columns[block.owners[twice]]
                cell = f"{quoted(matrix.row_names[row])} in {quoted(matrix.column_names[column])}"
                raise DataError(f"it holds two values for {cell}", path)
            for array in (matrix.rows, matrix.values):
                array[first : first + len(order)] = array[first + order]


def assembled(
    path: Path,
    batches: Iterable[Entries],
    row_names: Sequence[str],
    column_names: Sequence[str],
    aliases: Sequence[Sequence[str]] = (),
) -> SignalMatrix:
    """The batches wait in a temporary file until all are counted. The rows' names may grow as the batches come."""
    sizes, kinds = np.zeros(len(column_names), np.int64), {np.dtype(np.uint8)}

    def counted() -> Iterator[Entries]:
        for rows, columns, values in batches:
            order = np.flatnonzero(values)
            order = order[np.argsort(columns[order], kind="stable")]
            batch = Entries(rows[order].astype(np.int32), columns[order].astype(np.int32), _narrowed(values[order]))
            np.add.at(sizes, batch.columns, 1)
            kinds.add(batch.values.dtype)
            check_size(path, len(row_names), len(column_names), int(sizes.sum()))
            yield batch

    with spooled(counted()) as again:
        starts = np.r_[0, np.cumsum(sizes)]
        rows, values, free = np.empty(starts[-1], np.int32), np.empty(starts[-1], np.result_type(*kinds)), starts.copy()
        for batch in again:
            firsts = np.flatnonzero(np.diff(batch.columns, prepend=-1))
            held, counts = batch.columns[firsts], np.diff(firsts, append=len(batch.columns))
            at = np.arange(len(batch.rows)) + np.repeat(free[held] - firsts, counts)
            rows[at], values[at] = batch.rows, batch.values
            free[held] += counts
    if not (row_names and column_names):
        raise DataError(f"the matrix has no {'columns' if row_names else 'rows'}", path)
    matrix = SignalMatrix(
        row_names=_distinct(row_names, "row", path),
        column_names=_distinct(column_names, "column", path),
        starts=starts,
        rows=rows,
        values=values,
        aliases=aliases,
    )
    _sort_rows(matrix, path)
    return matrix
