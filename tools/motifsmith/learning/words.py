"""Training the weights of gapped words, under a ridge, beside a few other terms.

Every gapped word that fits into LENGTH bases has a weight, and their sum is one table over the whole words of that
length. The ridge on the gapped words is a normal prior on the table, which the Hadamard transform makes diagonal. So a
step costs one pass over the bases each way, however many patterns of gaps there are.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from motifsmith.core.learning.word_weights import (
    Weights,
    WordCodes,
    join_strands,
    smooth,
    spread_weights,
    sum_weights,
    whole_word_codes,
)
from motifsmith.core.statistics.regression import logistic_regression, times
from motifsmith.core.types import Floats, Ints, N
from motifsmith.learning.matrices import dispersion
from motifsmith.model.alphabet import reverse_complement_words
from motifsmith.model.binding_model import WordTerm
from motifsmith.model.sequences import Sequences

LENGTH = 8
_SIZE = N**LENGTH

# The prior variance of a word's own effect falls by these factors for each of its bases and for each gap.
PER_BASE, PER_GAP = 0.3, 0.6

# The penalties that are tried in turn. Under 1, the words of a random sequence would move its ln odds by about 1.
PENALTIES = (3.0, 1.0, 0.3, 0.1, 0.03, 0.01)
STEPS_A_PENALTY = 2

# The stored weights are whole numbers up to this.
_LARGEST = 9999


@cache
def _strand_pairs() -> tuple[WordCodes, WordCodes]:
    words = np.arange(_SIZE, dtype=np.uint32)
    others = reverse_complement_words(LENGTH).astype(np.uint32)
    return words[words <= others], others[words <= others]


@cache
def prior_variances() -> Weights:
    """Give the variance of each entry of the transformed table. A pattern's is shared among its places."""
    shapes = [f"{pattern:b}".strip("0") for pattern in range(1 << LENGTH)]
    whole = np.array([PER_BASE ** shape.count("1") * PER_GAP ** shape.count("0") * bool(shape) for shape in shapes])
    each = whole / [LENGTH + 1 - len(shape) for shape in shapes]
    each /= (whole * [3 ** shape.count("1") for shape in shapes]).sum()
    return each.reshape((2,) * LENGTH)[np.ix_(*[[0, 1, 1, 1]] * LENGTH)].ravel().astype(np.float32)


class WordFit(NamedTuple):
    """The regression at one penalty, which is infinite for the other terms alone.

    coefficients: those of the other terms.
    duals: a weight for each training row, from which `WordTraining.table` gives the words' weights.
    predictions: for all rows.
    """

    penalty: float
    coefficients: Floats
    duals: Floats
    predictions: Floats


class WordTraining:
    """Holds what all folds share. The words are counted from their mean frequencies, so length alone says nothing."""

    def __init__(self, sequences: Sequences, both_strands: bool) -> None:
        self._words, self._both_strands = whole_word_codes(sequences.codes, LENGTH), both_strands
        self._starts, self._ends = sequences.starts, np.maximum(sequences.ends - LENGTH + 1, sequences.starts)
        self._counts = sequences.window_counts(LENGTH)
        self._scales = 1 / np.sqrt(np.maximum(self._counts, 1))
        everywhere = spread_weights(self._words, self._starts, self._ends, np.ones(len(sequences)), _SIZE + 1)[:_SIZE]
        if both_strands:
            join_strands(everywhere, *_strand_pairs())
        self._frequencies = everywhere / np.float32(max(self._counts.sum(), 1) * (1 + both_strands))

    def table(self, rows: Ints, duals: Floats) -> Weights:
        """Give the prior covariance times the rows' weighted word counts, and last a 0 for words with N."""
        weights = duals * self._scales[rows]
        table = spread_weights(self._words, self._starts[rows], self._ends[rows], weights, _SIZE + 1)
        known, table[_SIZE] = table[:_SIZE], 0.0
        known -= self._frequencies * np.float32((weights * self._counts[rows]).sum())
        smooth(known, prior_variances(), LENGTH)
        if self._both_strands:
            join_strands(known, *_strand_pairs())
        known -= (known * self._frequencies).sum()
        return table

    def scores(self, table: Weights) -> Floats:
        return sum_weights(self._words, self._starts, self._ends, table) * self._scales

    def path(
        self, terms: Floats, ridges: Floats, labels: Floats, rows: Ints, steps: int = STEPS_A_PENALTY
    ) -> Iterator[WordFit]:
        """Fit the rows without words, and then under each penalty.

        Each step adds the scores along the preconditioned gradient as one more term, and refits all terms.
        """
        n_terms, labels = terms.shape[1], labels[rows]
        directions, products, scale = np.empty((len(rows), 0)), np.empty((0, 0)), dispersion(labels)
        fit = logistic_regression(terms[rows], labels, np.diag(ridges), enough=0.01)
        yield WordFit(np.inf, fit.coefficients, np.zeros(len(rows)), times(terms, fit.coefficients))
        for penalty in PENALTIES:
            for _ in range(steps):
                direction = fit.residuals - penalty * scale * times(directions, fit.coefficients[n_terms:])
                scores = self.scores(self.table(rows, direction))
                if (square := (direction * scores[rows]).sum()) < 1e-6 * scale:
                    break
                directions = np.column_stack([directions, direction / np.sqrt(square)])
                terms, products = np.column_stack([terms, scores / np.sqrt(square)]), np.pad(products, (0, 1))
                products[-1] = products[:, -1] = times(directions.T, terms[rows, -1])
                precisions = np.diag(np.concatenate([ridges, np.full(len(products), 1e-6 * scale)]))
                precisions[n_terms:, n_terms:] += penalty * scale * products
                fit = logistic_regression(terms[rows], labels, precisions, fit.coefficients, enough=0.1 * scale)
            duals = times(directions, fit.coefficients[n_terms:])
            yield WordFit(penalty, fit.coefficients[:n_terms], duals, times(terms, fit.coefficients))

    def term(self, rows: Ints, fit: WordFit) -> WordTerm | None:
        table = self.table(rows, fit.duals)[:_SIZE].astype(np.float64)
        unit = float(np.abs(table).max()) / _LARGEST
        return WordTerm(np.rint(table / unit).astype(np.int64), unit, fit.penalty) if unit else None
