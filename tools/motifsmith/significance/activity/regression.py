"""Each column's weighted regression on a motif's sites, beside the covariates, in closed form.

y[row] = a · mean[row] + slope[row] · (covariates[row] · b + effect · site[row]) + noise, with the row's variance.
If sites fall on rows regardless of the noise, the score Σ weight · slope · (site - its fit) · y has the mean 0, and
the variance Σ weight · slope² · (site - its fit)² times that of the noise. No background is sampled.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.matrices.site_odds import CERTAIN
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.statistics.products import cross
from motifsmith.core.statistics.sparse import sparse_cross
from motifsmith.core.types import Codes, Floats, Ints
from motifsmith.model.signal.matrix import Block
from motifsmith.significance.activity.signal import Signal

_ROWS_AT_ONCE = 4096


class Fitted(NamedTuple):
    """The `levels` of (rows, motifs), their coefficients on the basis, and the sums of squares that those leave.

    That sum is infinite for a motif that the covariates explain in full, so that its z-scores are 0.
    """

    levels: Codes
    coefficients: Floats
    information: Floats

    def take(self, motifs: Ints) -> "Fitted":
        return Fitted(self.levels.take(motifs, 1), self.coefficients.take(motifs, 1), self.information[motifs])


def _orthonormal(terms: list[Floats]) -> Floats:
    basis: list[Floats] = []
    for term in terms:
        rest = term
        for earlier in basis:
            rest = rest - (rest * earlier).sum() * earlier
        if (rest**2).sum() > 1e-10 * (term**2).sum() and 2 * len(basis) < len(term):
            basis.append(rest / np.sqrt((rest**2).sum()))
    return np.column_stack(basis)


@dataclass(frozen=True, eq=False)
class Regression:
    """`scales` are the square roots of the rows' weights, and `basis` is orthonormal among the scaled rows."""

    signal: Signal
    scales: Floats
    basis: Floats

    @classmethod
    def of(cls, signal: Signal, covariates: Floats) -> "Regression":
        scales = 1 / np.sqrt(signal.variances())
        terms = [scales * signal.means, *(scales * signal.slopes * each for each in covariates.T)]
        return cls(signal, scales, _orthonormal(terms))

    @cached_property
    def _factors(self) -> Floats:
        return self.scales * self.signal.slopes / CERTAIN

    def fit(self, levels: Codes) -> Fitted:
        coefficients, squares = np.zeros((self.basis.shape[1], levels.shape[1])), np.zeros(levels.shape[1])
        for first in range(0, len(levels), _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            sites = levels[rows] * self._factors[rows, None]
            coefficients += cross(self.basis[rows], sites)
            squares += (sites**2).sum(axis=0)
        left = squares - (coefficients**2).sum(axis=0)
        return Fitted(levels, coefficients, np.where(left > 1e-6 * squares, left, np.inf))

    def _solved(self, fitted: Fitted, block: Block) -> tuple[Floats, Floats]:
        """The z-scores and the coefficients, as (the block's columns, motifs)."""
        scaled = block.values * self.scales[block.rows]
        projections = sparse_cross(block.starts, block.rows, scaled, self.basis)
        squares = np.bincount(block.owners, scaled**2, len(block.columns))
        left = np.maximum(squares - (projections**2).sum(axis=1), 1e-9 * squares + 1e-9)
        noise = left / (len(self.basis) - self.basis.shape[1])
        totals = sparse_cross(block.starts, block.rows, scaled * self._factors[block.rows], fitted.levels)
        totals -= cross(np.ascontiguousarray(projections.T), fitted.coefficients)
        return totals / np.sqrt(noise[:, None] * fitted.information), totals / fitted.information

    def scores(self, fitted: Fitted, columns: Ints, threads: int) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """The z-scores and the effects, as (motifs, columns)."""
        shape = len(fitted.information), len(columns)
        z_scores, effects = np.empty(shape, np.float32), np.empty(shape, np.float32)

        def fill(some: Ints) -> None:
            (block, responses), places = self.signal.block(some), np.searchsorted(columns, some)
            z, coefficients = self._solved(fitted, block)
            z_scores[:, places], effects[:, places] = z.T, coefficients.T / responses

        map_in_order(fill, self.signal.matrix.batches(columns), threads)
        return z_scores, effects

    def pooled_scores(self, fitted: Fitted, members: Ints) -> Floats:
        """(motifs, groups): the z-scores of each group's mean column less that of all the columns with a group."""
        overall, rows = self.signal.mean_of(np.flatnonzero(members >= 0)), np.arange(len(self.basis))
        pooled = np.zeros((len(fitted.information), members.max() + 1))
        for group in range(pooled.shape[1]):
            contrast = self.signal.mean_of(np.flatnonzero(members == group)) - overall
            pooled[:, group] = self._solved(fitted, Block(rows[:1], np.array([0, len(rows)]), rows, contrast))[0][0]
        return pooled
