"""Logistic regression of a label on a site: on its score, and on each of its bases."""

import math

import numpy as np

from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Codes, Flags, Floats, N

# A Newton step on the logistic function can overshoot far where all the chances are near 0 or 1.
_LONGEST_STEP = 1.0


@inner
def _step(slope: float, curvature: float) -> float:
    return min(max(slope / curvature, -_LONGEST_STEP), _LONGEST_STEP)


@inner
def _improve_line(scores: Floats, labels: Flags, odds: Floats, line: Floats) -> None:
    """A Newton step on the intercept and the slope, which have standard normal priors."""
    by_one, by_score, ones, mixed, squares = -line[0], -line[1], 1.0, 0.0, 1.0
    for i in range(len(odds)):
        chance = odds[i] / (1.0 + odds[i])
        error, variance = labels[i] - chance, chance * (1.0 - chance)
        by_one, by_score = by_one + error, by_score + error * scores[i]
        ones, mixed, squares = ones + variance, mixed + variance * scores[i], squares + variance * scores[i] ** 2
    determinant = ones * squares - mixed**2
    shift = _step(squares * by_one - mixed * by_score, determinant)
    tilt = _step(ones * by_score - mixed * by_one, determinant)
    line[0], line[1] = line[0] + shift, line[1] + tilt
    for i in range(len(odds)):
        odds[i] *= math.exp(shift + tilt * scores[i])


@inner
def _improve_column(bases: Codes, labels: Flags, odds: Floats, weights: Floats, ridge: float) -> float:
    """A Newton step on one column's weights. Gives the nats that they are worth, by the quadratic approximation."""
    errors, variances, factors = np.zeros(N + 1), np.zeros(N + 1), np.ones(N + 1)
    for i in range(len(odds)):
        chance = odds[i] / (1.0 + odds[i])
        errors[bases[i]] += labels[i] - chance
        variances[bases[i]] += chance * (1.0 - chance)
    # The intercept could take over what the four weights have in common, so only their spread counts.
    total = first = second = 0.0
    for base in range(N):
        step = _step(errors[base] - ridge * weights[base], variances[base] + ridge)
        weights[base] += step
        factors[base] = math.exp(step)
        precision = variances[base] + ridge
        total, first = total + precision, first + precision * weights[base]
        second += precision * weights[base] ** 2
    for i in range(len(odds)):
        odds[i] *= factors[bases[i]]
    return 0.5 * (second - first**2 / total)


@kernel
def fit_logistic(
    scores: Floats, bases: Codes, labels: Flags, ridge: float, sweeps: int
) -> tuple[Floats, Floats, Floats]:
    """ln odds = line[0] + line[1] · score + Σ weights[column, base], less ridge · Σ weights² / 2 in the objective.

    `bases` is (columns, sites), and an N has no weight. Gives the line, the weights and the worth of each column.
    """
    line, weights, worth = np.zeros(2), np.zeros((len(bases), N)), np.zeros(len(bases))
    odds = np.ones(len(scores))
    for sweep in range(sweeps):
        _improve_line(scores, labels, odds, line)
        # The line settles first, so that the weights hold only what the score lacks.
        for column in range(len(bases) if sweep >= 3 else 0):
            worth[column] = _improve_column(bases[column], labels, odds, weights[column], ridge)
    return line, weights, worth
