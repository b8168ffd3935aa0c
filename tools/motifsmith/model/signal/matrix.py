"""A matrix of peaks or genes by samples or cells, in compressed columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.types import Floats, Ints
from motifsmith.model.sequences import Sequences

_BLOCK = 1 << 20


class Block(NamedTuple):
    """The entries of some `columns` of a matrix, laid out as there."""

    columns: Ints
    starts: Ints
    rows: Ints
    values: Floats

    @property
    def owners(self) -> Ints:
        """For each entry, the place of its column among `columns`."""
        return np.repeat(np.arange(len(self.columns)), np.diff(self.starts))


@dataclass(frozen=True, eq=False, kw_only=True)
class SignalMatrix:
    """Peaks or genes by samples or cells, in compressed columns.

    Column j has values[starts[j]:starts[j + 1]] in those `rows`, and 0 elsewhere. NaN is a missing value.
    aliases: further ways to name the rows, such as symbols beside identifiers, or chr:start-end beside names.
    """

    row_names: Sequence[str]
    column_names: Sequence[str]
    starts: Ints
    rows: NDArray[np.int32]
    values: NDArray[Any]
    aliases: Sequence[Sequence[str]] = ()

    def batches(self, columns: Ints) -> list[Ints]:
        """The columns, in runs of about a million entries."""
        sizes = np.cumsum(np.diff(self.starts)[columns] + _BLOCK // 4096)
        return np.split(columns, np.flatnonzero(np.diff(sizes // _BLOCK)) + 1) if len(columns) else []

    def block(self, columns: Ints) -> Block:
        sizes = self.starts[columns + 1] - self.starts[columns]
        starts = np.r_[0, np.cumsum(sizes)]
        at: slice | Ints = slice(self.starts[columns[0]], self.starts[columns[-1] + 1])
        if columns[-1] - columns[0] != len(columns) - 1:
            at = np.arange(starts[-1]) + np.repeat(self.starts[columns] - starts[:-1], sizes)
        return Block(columns, starts, self.rows[at].astype(np.int64), self.values[at].astype(np.float64))

    def blocks(self) -> Iterator[Block]:
        return map(self.block, self.batches(np.arange(len(self.column_names))))


class Experiment(NamedTuple):
    """A matrix, and what is known of its rows and columns.

    sequence_of_row: an index into `sequences`, or -1.
    labels: each column's group, or None.
    understood: sentences on how the files were read. They name no file.
    """

    matrix: SignalMatrix
    sequences: Sequences
    sequence_of_row: Ints
    labels: Sequence[str | None] | None = None
    understood: Sequence[str] = ()
