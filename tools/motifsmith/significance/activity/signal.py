"""A matrix of counts or logarithms on the one scale that is regressed on, and what is known of each of its rows."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.model.signal.matrix import Block, SignalMatrix

# A row's own variance is drawn towards that of rows with a like mean, which count as this many columns.
PRIOR_COLUMNS = 8
_ROWS_IN_BIN, _MOST_BINS = 50, 30


class Survey(NamedTuple):
    """What a matrix holds in the rows that are used. `used` and `filled` mark the rows and columns with some signal."""

    lowest: float
    highest: float
    whole: bool
    n_missing: int
    used: Flags
    filled: Flags


def survey(matrix: SignalMatrix, wanted: Flags) -> Survey:
    lowest, highest, whole, n_missing = 0.0, 0.0, True, 0
    used, filled = np.zeros(len(wanted), np.bool_), np.zeros(len(matrix.column_names), np.bool_)
    for block in matrix.blocks():
        kept = wanted[block.rows]
        n_missing += int(np.count_nonzero(kept & ~np.isfinite(block.values)))
        kept &= np.isfinite(block.values) & (block.values != 0)
        values = block.values[kept]
        lowest, highest = values.min(initial=lowest), values.max(initial=highest)
        whole = whole and bool((values == np.rint(values)).all())
        used[block.rows[kept]] = filled[block.columns[block.owners[kept]]] = True
    return Survey(float(lowest), float(highest), whole, n_missing, used, filled)


@dataclass(frozen=True, eq=False)
class Signal:
    """y = log2(1 + count), or the logarithms as they are. Zeros stay zeros, so a sparse matrix stays sparse.

    index: for each row of the matrix, its place among the used rows, or -1.
    columns: those that are not empty.
    floored: the logarithms are of 1 + count, as no value is negative.
    means, slopes: for each used row, the mean of y, and its derivative by log2 of the row's rate.
    shifts: for each column, how far it lies above the mean column, in log2 of the rate.
    """

    matrix: SignalMatrix
    index: Ints
    columns: Ints
    logarithms: bool
    floored: bool
    means: Floats
    slopes: Floats
    shifts: Floats

    def _raw(self, columns: Ints) -> Block:
        block = self.matrix.block(columns)
        rows = self.index[block.rows]
        if (kept := rows >= 0).all():
            return block._replace(rows=rows)
        return Block(columns, np.r_[0, np.cumsum(kept)][block.starts], rows[kept], block.values[kept])

    def _logs(self, values: Floats) -> Floats:
        return values if self.logarithms else np.log2(1 + values)

    def _slopes(self, values: Floats) -> Floats:
        """For a Poisson count x, the derivative of E f(x) by ln of its rate is E x (f(x) - f(x - 1))."""
        if self.logarithms:
            return 1 - np.exp2(-values)
        return values * np.log1p(1 / np.maximum(values, 1))

    def block(self, columns: Ints) -> tuple[Block, Floats]:
        """The entries as y, a missing one as its row and column predict it; and each column's share of the slopes."""
        block = self._raw(columns)
        values, owners, missing = self._logs(block.values), block.owners, ~np.isfinite(block.values)
        rows = block.rows[missing]
        values[missing] = self.means[rows] + self.slopes[rows] * self.shifts[columns[owners[missing]]]
        if not self.floored:
            return block._replace(values=values), np.ones(len(columns))
        slopes = np.where(missing, self.slopes[block.rows], self._slopes(np.where(missing, 0, block.values)))
        return block._replace(values=values), np.bincount(owners, slopes, len(columns)) / self.slopes.sum()

    def mean_of(self, columns: Ints) -> Floats:
        """Each row's mean y in these columns."""
        total = np.zeros(len(self.means))
        for block, _ in map(self.block, self.matrix.batches(columns)):
            total += np.bincount(block.rows, block.values, len(total))
        return total / max(len(columns), 1)

    def _known(self) -> Iterator[tuple[Block, Flags]]:
        for columns in self.matrix.batches(self.columns):
            block = self._raw(columns)
            known = np.isfinite(block.values)
            yield block._replace(values=np.where(known, block.values, 0)), known

    @classmethod
    def of(cls, matrix: SignalMatrix, found: Survey, logarithms: bool) -> "Signal":
        size = int(found.used.sum())
        index, columns = np.where(found.used, np.cumsum(found.used) - 1, -1), np.flatnonzero(found.filled)
        sums, slopes, absent = np.zeros((3, size))
        totals = np.zeros(len(found.filled))
        self = cls(matrix, index, columns, logarithms, found.lowest >= 0, sums, slopes, totals)
        holes = []
        for block, known in self._known():
            logs = self._logs(block.values)
            sums += np.bincount(block.rows, logs, size)
            slopes += np.bincount(block.rows, self._slopes(block.values), size) if self.floored else 0
            totals[block.columns] = np.bincount(block.owners, logs, len(block.columns))
            absent += np.bincount(block.rows[~known], minlength=size)
            holes.append((block.rows[~known], block.columns[block.owners[~known]]))
        means = sums / (len(columns) - absent)
        slopes = np.maximum(slopes / (len(columns) - absent), 1e-30) if self.floored else np.ones(size)
        rows, owners = map(np.concatenate, zip(*holes, strict=True))
        excess = totals - means.sum() + np.bincount(owners, means[rows], len(totals))
        shifts = excess / np.maximum(slopes.sum() - np.bincount(owners, slopes[rows], len(totals)), 1e-30)
        return replace(self, means=means, slopes=slopes, shifts=shifts * found.filled)

    def variances(self) -> Floats:
        """Of each row, over the columns and beyond their shifts."""
        squares, crossed = np.zeros((2, len(self.means)))
        for columns in self.matrix.batches(self.columns):
            block, _ = self.block(columns)
            squares += np.bincount(block.rows, block.values**2, len(squares))
            crossed += np.bincount(block.rows, block.values * self.shifts[columns][block.owners], len(squares))
        count, shifts = len(self.columns), self.shifts
        fitted = count * self.means**2 + 2 * self.slopes * crossed - self.slopes**2 * (shifts**2).sum()
        own = np.maximum(squares - fitted, 0) / (count - 1)
        order = np.argsort(self.means, kind="stable")
        bins = np.array_split(order, min(math.ceil(len(order) / _ROWS_IN_BIN), _MOST_BINS))
        # Variance for each unit of slope changes little even among sparse counts, so a few bins can follow it.
        levels = [own[each].sum() / self.slopes[each].sum() for each in bins]
        trend = self.slopes * np.interp(self.means, [self.means[each].mean() for each in bins], levels)
        moderated = (PRIOR_COLUMNS * trend + (count - 1) * own) / (PRIOR_COLUMNS + count - 1)
        return np.maximum(moderated, self.slopes * max(max(levels) * 1e-3, 1e-12))
