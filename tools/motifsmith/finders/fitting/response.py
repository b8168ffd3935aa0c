"""Scores as the response of a regression, with the terms for motifs and those that explain it without any."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from motifsmith.core.sequences.contexts import count_pairs
from motifsmith.core.statistics.regression import Regression, cumulant_table, regress, tilted_likelihood
from motifsmith.core.types import Floats
from motifsmith.matching.occupancy import Panel, occupancy
from motifsmith.model.sequences import Sequences

# This share of the highest values, and of the lowest, count as the next one, so that no sequence decides alone.
OUTLIERS = 0.002
_LEVELS = 255

# The precision of the normal prior on the coefficient of a term, which is standardised like the values.
TERM_PRECISION = 1.0

# This much is added to each probability, so that one rare base cannot rule a site out.
_FLOOR = 0.01


def _standardised(values: Floats) -> Floats:
    return (values - values.mean()) / values.std() if np.ptp(values) > 1e-9 else np.zeros(len(values))


def _pair_shares(sequences: Sequences) -> Floats:
    counts = count_pairs(sequences.codes, sequences.starts, sequences.ends)
    return counts / (counts.sum(axis=1, keepdims=True) + 1.0)


def composition_terms(sequences: Sequences) -> Floats:
    """Columns for a constant, the logarithm of the length and its square, and the shares of G and C and of CpG."""
    size, pairs = _standardised(np.log1p(sequences.window_counts(1))), _pair_shares(sequences).reshape(-1, 4, 4)
    strong = pairs[:, 1:3].sum(axis=(1, 2)) + pairs[:, :, 1:3].sum(axis=(1, 2))
    return np.column_stack(
        [np.ones(len(size)), size, *map(_standardised, [size.clip(-3, 3) ** 2, strong, pairs[:, 1, 2]])]
    )


def dinucleotide_terms(sequences: Sequences) -> Floats:
    return np.column_stack([_standardised(shares) for shares in _pair_shares(sequences).T])


def site_log_odds(matrix: Floats) -> tuple[Floats, float]:
    """Give a matrix's ln odds, and their sum for its average site."""
    log_odds = np.log((matrix + _FLOOR) / (0.25 + _FLOOR))
    return log_odds, float((matrix * log_odds).sum())


@dataclass(frozen=True, eq=False)
class Response:
    """`values` are standardised, higher being more bound. `table` is their `cumulant_table`."""

    sequences: Sequences
    both_strands: bool
    values: Floats
    table: Floats
    composition: Floats

    @classmethod
    def of(cls, sequences: Sequences, both_strands: bool, evidence: Floats) -> Self:
        ordered, count = np.sort(evidence), int(OUTLIERS * len(evidence))
        low, high = (ordered[count], ordered[-1 - count]) if ordered[count] < ordered[-1 - count] else ordered[[0, -1]]
        values = _standardised(np.rint((evidence.clip(low, high) - low) / (high - low) * _LEVELS))
        levels, counts = np.unique(values, return_counts=True)
        table = cumulant_table(levels, counts / len(values))
        return cls(sequences, both_strands, values, table, composition_terms(sequences))

    def likelihood(self, predictors: Floats) -> tuple[float, Floats, Floats]:
        return tilted_likelihood(self.table, predictors, self.values)

    def regress(self, terms: Floats, start: Floats | None = None) -> Regression:
        return regress(self.likelihood, terms, TERM_PRECISION * np.eye(terms.shape[1]), start, 0.01)

    def occupancies(self, matrices: Sequence[Floats], threads: int = 1) -> Floats:
        """Give (matrices, sequences), at the level where a matrix's average site is bound half of the time."""
        if not matrices:
            return np.empty((0, len(self.values)))
        log_odds, typical = zip(*map(site_log_odds, matrices), strict=True)
        panel = Panel([len(matrix) for matrix in matrices], self.both_strands, overhang=True)
        odds = panel.odds(
            panel.windows(self.sequences), panel.tables(np.exp(np.concatenate(log_odds))), threads=threads
        )
        return np.ascontiguousarray(occupancy(odds, np.exp(-np.array(typical))).T)
