"""Training all the matrices together, by gradient steps on a logistic regression on their occupancies."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.learning.window_slopes import column_slopes
from motifsmith.core.matrices.window_odds import LANES
from motifsmith.core.statistics.regression import logistic_likelihood, logistic_regression, times
from motifsmith.core.types import Floats, Ints, N
from motifsmith.learning.examples import Examples
from motifsmith.matching.occupancy import Panel, Windows, occupancy

# A matrix starts with this much added to each probability, and with this many flat columns more at either end.
FLOOR, FLANK = 0.02, 3
START_LEVEL = 0.5

# Adam's steps (Kingma and Ba 2015): the length of the first, and the memories of its two averages.
RATE, MOMENTUM, MEMORY = 0.2, 0.8, 0.95

# The steps together see each sequence this often. There is one for each BATCH of sequences, within these bounds.
PASSES, BATCH, FEWEST_STEPS, MOST_STEPS = 2, 96, 16, 48

# The precision of the normal prior that holds each ln odds near its start.
PRECISION = 4.0


class Matrices(NamedTuple):
    """The ln odds (columns of all the matrices in turn, 4), each column with mean odds of 1, and ln of each level."""

    log_odds: Floats
    log_levels: Floats


def mean_matrices(several: Sequence[Matrices]) -> Matrices:
    log_odds, log_levels = (np.mean(part, axis=0) for part in zip(*several, strict=True))
    return Matrices(_centred(log_odds), log_levels)


class Scaled(NamedTuple):
    """Terms with a mean of 0 and a standard deviation of 1 in the training rows, and what made them so."""

    terms: Floats
    means: Floats
    scales: Floats

    @classmethod
    def of(cls, terms: Floats, rows: Ints) -> "Scaled":
        means, spreads = terms[rows].mean(axis=0), terms[rows].std(axis=0)
        scales = np.where(spreads > 1e-9, 1 / np.maximum(spreads, 1e-9), 0.0)
        return cls((terms - means) * scales, means, scales)


def _centred(log_odds: Floats) -> Floats:
    return log_odds - np.log(np.exp(log_odds).mean(axis=1, keepdims=True))


def starting_log_odds(probabilities: Floats) -> Floats:
    return np.log(N * normalised(np.pad(probabilities, ((FLANK, FLANK), (0, 0)), constant_values=1 / N) + FLOOR))


class MatrixTraining:
    """Holds what all folds share. `numbers` are the ln odds, the ln levels and the coefficients in turn."""

    def __init__(self, examples: Examples, matrices: Sequence[Floats], precision: float = PRECISION) -> None:
        starts = [starting_log_odds(matrix) for matrix in matrices]
        self.examples, self.precision = examples, precision
        self.panel = Panel([len(each) for each in starts], examples.both_strands, overhang=True)
        self.windows = self.panel.windows(examples.sequences)
        self.start = Matrices(np.concatenate([np.empty((0, N)), *starts]), np.full(len(starts), np.log(START_LEVEL)))
        self._at_start = self.occupancies(self.start)
        self._means = self._at_start.mean(axis=0)
        composition = Scaled.of(examples.composition, np.arange(len(examples.labels))).terms
        self._others = np.column_stack([np.ones(len(composition)), composition])

    def occupancies(self, matrices: Matrices) -> Floats:
        odds = self.panel.mean_odds(self.windows, self.panel.tables(np.exp(matrices.log_odds)))
        return occupancy(odds, np.exp(matrices.log_levels))

    def each(self, matrices: Matrices) -> list[Floats]:
        return np.split(matrices.log_odds, self.panel.firsts[1:]) if len(self.panel.firsts) else []

    def _parts(self, numbers: Floats) -> tuple[Matrices, Floats]:
        size, count = self.start.log_odds.size, len(self.start.log_levels)
        return Matrices(_centred(numbers[:size].reshape(-1, N)), numbers[size : size + count]), numbers[size + count :]

    def _odds_slopes(self, windows: Windows, tables: Sequence[Floats], weights: Floats) -> Floats:
        """Differentiate Σ weights[sequence, matrix] × summed odds by the ln odds."""
        strands, size = self.panel.strands, self.start.log_odds.size
        slopes = np.zeros(size + 2)
        for (members, cells, before, short), table in zip(self.panel.banks, tables, strict=True):
            lanes = np.zeros((len(weights), LANES))
            lanes[:, : len(members) * strands] = np.repeat(weights[:, members], strands, axis=1)
            own = column_slopes(windows.words, windows.starts - before, windows.ends - short, table, lanes)
            slopes += np.bincount(cells.ravel(), own.ravel(), size + 2)
        return slopes[:size].reshape(-1, N)

    def likelihood(self, numbers: Floats, rows: Ints) -> tuple[float, Floats]:
        """Give the log likelihood of some rows, and its gradient by the numbers."""
        (log_odds, log_levels), coefficients = self._parts(numbers)
        odds, levels, windows = np.exp(log_odds), np.exp(log_levels), self.windows.of_rows(rows)
        tables = self.panel.tables(odds)
        means = self.panel.mean_odds(windows, tables)
        terms = np.concatenate([self._others[rows], occupancy(means, levels) - self._means], axis=1)
        value, residuals, _ = logistic_likelihood(times(terms, coefficients), self.examples.labels[rows])
        by_mean = residuals[:, None] * (coefficients[-len(levels) :] * levels) / (1 + levels * means)
        slopes = self._odds_slopes(windows, tables, by_mean / np.maximum(windows.counts, 1))
        slopes -= odds / N * slopes.sum(axis=1, keepdims=True)
        return value, np.concatenate([slopes.ravel(), (by_mean * means).sum(axis=0), times(terms.T, residuals)])

    def z_scores(self) -> Floats:
        """Give the correlation of each starting matrix's occupancy with the labels, in standard errors."""
        labels, rows = self.examples.labels, np.arange(len(self.examples.labels))
        return times(Scaled.of(self._at_start, rows).terms.T, labels - labels.mean()) / (
            labels.std() * len(rows) ** 0.5
        )

    def first_numbers(self, rows: Ints) -> Floats:
        terms = np.concatenate([self._others[rows], self._at_start[rows] - self._means], axis=1)
        fit = logistic_regression(terms, self.examples.labels[rows], np.eye(terms.shape[1]), enough=1.0)
        return np.concatenate([self.start.log_odds.ravel(), self.start.log_levels, fit.coefficients])

    def train(self, rows: Ints, seed: int) -> Matrices:
        """Train on some rows. The steps shorten evenly to nothing, and their number is bounded."""
        if not len(self.start.log_levels):
            return self.start
        steps = min(max(PASSES * len(rows) // BATCH, FEWEST_STEPS), MOST_STEPS)
        size, rng = min(max(PASSES * len(rows) // steps, BATCH), len(rows)), np.random.default_rng(seed)
        order = np.concatenate([rng.permutation(rows) for _ in range(-(-steps * size // len(rows)))])
        numbers = first = self.first_numbers(rows)
        labels, n_odds = self.examples.labels[rows], self.start.log_odds.size
        prior = self.precision * dispersion(labels) * size / len(rows)
        owners = np.repeat(np.arange(len(self.panel.widths)), N * self.panel.widths)
        direction, squares = np.zeros(len(numbers)), np.zeros(len(numbers))
        for step in range(1, steps + 1):
            gradient = self.likelihood(numbers, order[(step - 1) * size : step * size])[1] - prior * (numbers - first)
            square = gradient**2
            # An entry that few sites bear on is scaled in part by its matrix, and so moves less than the others.
            square[:n_odds] += (np.bincount(owners, square[:n_odds]) / (N * self.panel.widths))[owners]
            square[:n_odds] /= 2
            direction += (1 - MOMENTUM) * (gradient - direction)
            squares += (1 - MEMORY) * (square - squares)
            rate = RATE * (1 - step / (steps + 1)) * (1 - MEMORY**step) ** 0.5 / (1 - MOMENTUM**step)
            numbers = numbers + rate * direction / (np.sqrt(squares) + 1e-9)
        return self._parts(numbers)[0]


def dispersion(labels: Floats) -> float:
    """Give the labels' variance over that of 0s and 1s with their mean. Penalties shrink by this factor."""
    mean = labels.mean()
    return float(max(labels.var(), 1e-12) / max(mean * (1 - mean), 1e-12))
