"""What a matrix is fitted to: a value for each sequence, and the terms that explain it without any motif."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.sequences.contexts import count_pairs
from motifsmith.core.statistics.regression import cumulant_table, newton_step, normal_equations, tilted_likelihood
from motifsmith.core.types import Floats
from motifsmith.model.sequences import Sequences

# This share of the highest values, and of the lowest, count as the next one, so that no sequence decides alone.
OUTLIERS = 0.002
_LEVELS = 255

# The precision of the normal prior on the coefficient of a term, which is standardised like the values.
TERM_PRECISION = 1.0


def times(matrix: Floats, vector: Floats) -> Floats:
    """The product, without BLAS, whose last digits vary with the CPU."""
    return np.einsum("ij,j->i", matrix, vector)


def _standardised(values: Floats) -> Floats:
    return (values - values.mean()) / values.std() if np.ptp(values) > 1e-9 else np.zeros(len(values))


def _pair_shares(sequences: Sequences) -> Floats:
    counts = count_pairs(sequences.codes, sequences.starts, sequences.ends)
    return counts / (counts.sum(axis=1, keepdims=True) + 1.0)


# Among the `composition_terms`, those of size come first, and then those of bases.
SIZE_TERMS = 3


def composition_terms(sequences: Sequences) -> Floats:
    """Columns for a constant, the logarithm of the length and its square, and the shares of G and C and of CpG."""
    size, pairs = _standardised(np.log1p(sequences.window_counts(1))), _pair_shares(sequences).reshape(-1, 4, 4)
    strong = pairs[:, 1:3].sum(axis=(1, 2)) + pairs[:, :, 1:3].sum(axis=(1, 2))
    return np.column_stack(
        [np.ones(len(size)), size, *map(_standardised, [size.clip(-3, 3) ** 2, strong, pairs[:, 1, 2]])]
    )


def dinucleotide_terms(sequences: Sequences) -> Floats:
    return np.column_stack([_standardised(shares) for shares in _pair_shares(sequences).T])


class Linear(NamedTuple):
    """A fit of terms alone. `objective` is the log likelihood less the prior's penalty."""

    coefficients: Floats
    predictors: Floats
    objective: float
    residuals: Floats


def regress(
    likelihood_of: Callable[[Floats], tuple[float, Floats, Floats]],
    terms: Floats,
    start: Floats | None,
    enough: float,
) -> Linear:
    """Newton's method, halving any step that loses. `start` has the coefficients of the first terms.

    The last step, which promises less than `enough`, is not taken, but its gain counts.
    """
    best, step = None, np.zeros(terms.shape[1])
    coefficients = step if start is None else np.r_[start, step[len(start) :]]
    for _ in range(40):
        predictors = times(terms, trial := coefficients + step)
        likelihood, residuals, variances = likelihood_of(predictors)
        objective = likelihood - TERM_PRECISION * (trial**2).sum() / 2
        if best and objective < best.objective:
            step = step / 2
            continue
        best, coefficients = Linear(trial, predictors, objective, residuals), trial
        gradient, information = normal_equations(terms, residuals, variances)
        step, gain = newton_step(gradient - TERM_PRECISION * trial, information + TERM_PRECISION * np.eye(len(trial)))
        if gain < enough:
            return best._replace(objective=objective + gain)
    assert best
    return best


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

    def regress(self, terms: Floats, start: Floats | None = None) -> Linear:
        return regress(self.likelihood, terms, start, 0.01)
