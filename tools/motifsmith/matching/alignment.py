"""Laying one matrix over another, at every shift and on either strand."""

from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.columns import best_shift
from motifsmith.core.matrices.merging import nearest_shift
from motifsmith.core.types import Floats


class Overlay(NamedTuple):
    """The second matrix (its other strand if `reverse`) starts at column `offset` of the first."""

    value: float
    offset: int
    reverse: bool


def sums_by_offset(pairs: Floats) -> Floats:
    """For a table of column pairs (first, second), the sum at each offset from 1 - second to first - 1."""
    rows, columns = pairs.shape
    diagonals = np.subtract.outer(np.arange(rows), np.arange(columns)) + columns - 1
    return np.bincount(diagonals.ravel(), pairs.ravel()).astype(np.float64)


def best_cosine(first: Floats, second: Floats, both_strands: bool) -> Overlay:
    """The highest cosine between the matrices less 1/4. Informative columns without a partner lower it."""
    first, second = (np.ascontiguousarray(each, np.float64) for each in (first, second))
    return Overlay(*best_shift(first, second, both_strands))


def column_distances(first: Floats, second: Floats) -> Floats:
    """sqrt(Σ (a - b)² / 2), from 0 to 1, for each pair of columns (first, second)."""
    return np.sqrt(((first[:, None] - second) ** 2).sum(axis=2) / 2)


def least_distance(first: Floats, second: Floats, both_strands: bool) -> Overlay:
    """The least mean Euclidean distance between overlapping columns, scaled to [0, 1] (XXmotif, eq. 31).

    An overlap has at least six columns, or all of the shorter matrix, and its six best columns average half
    a bit in both matrices (eq. 32). The distance is 1 where there is no such overlap.
    """
    first, second = (np.ascontiguousarray(each, np.float64) for each in (first, second))
    return Overlay(*nearest_shift(first, second, both_strands))
