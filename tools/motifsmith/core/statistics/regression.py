"""Regression in the exponential family that a response's own distribution spans, and its linear algebra.

With predictor η, a value y is exp(η y - K(η)) times as likely as overall, where K(η) = ln mean exp(η y). For two values
this is logistic regression, and for normal ones least squares. Sums keep their order, as those of BLAS would not.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Floats

# K' is tabled at this many steps for each unit of η, out to ±REACH. It is linear between those, and level beyond.
STEPS, REACH = 64, 8


@kernel
def cumulant_table(values: Floats, shares: Floats) -> Floats:
    """Rows (K, K') for the distribution that gives `values` these `shares`."""
    table = np.zeros((2 * STEPS * REACH + 1, 2))
    for row in range(len(table)):
        total = first = 0.0
        for i in range(len(values)):
            tilted = shares[i] * math.exp((row / STEPS - REACH) * values[i])
            total, first = total + tilted, first + tilted * values[i]
        table[row, 1] = first / total
        table[row, 0] = table[row - 1, 0] + (table[row - 1, 1] + table[row, 1]) / (2 * STEPS) if row else 0.0
    origin = table[STEPS * REACH, 0]
    for row in range(len(table)):
        table[row, 0] -= origin
    return table


@kernel
def tilted_likelihood(table: Floats, predictors: Floats, values: Floats) -> tuple[float, Floats, Floats]:
    """The log likelihood; and for each value its residual y - K'(η) and its variance K''(η)."""
    total, residuals, variances = 0.0, np.empty(len(values)), np.empty(len(values))
    for i in range(len(values)):
        inside = min(max(predictors[i], -REACH), REACH - 1e-9)
        row = int((inside + REACH) * STEPS)
        step, variances[i] = inside + REACH - row / STEPS, (table[row + 1, 1] - table[row, 1]) * STEPS
        mean = table[row, 1] + step * variances[i]
        cumulant = table[row, 0] + step * (table[row, 1] + mean) / 2 + (predictors[i] - inside) * mean
        total, residuals[i] = total + predictors[i] * values[i] - cumulant, values[i] - mean
    return total, residuals, variances


@kernel
def logistic_likelihood(predictors: Floats, labels: Floats) -> tuple[float, Floats, Floats]:
    """Give the log likelihood of labels from 0 to 1, and each one's residual and variance."""
    total, residuals, variances = 0.0, np.empty(len(labels)), np.empty(len(labels))
    for i in range(len(labels)):
        small = math.exp(-abs(predictors[i]))
        mean = (1.0 if predictors[i] > 0 else small) / (1 + small)
        total += labels[i] * predictors[i] - max(predictors[i], 0.0) - math.log(1 + small)
        residuals[i], variances[i] = labels[i] - mean, mean * (1 - mean)
    return total, residuals, variances


@kernel
def normal_equations(design: Floats, residuals: Floats, variances: Floats) -> tuple[Floats, Floats]:
    """The gradient Xᵀr, and the lower triangle of the information XᵀVX."""
    n_rows, size = design.shape
    gradient, information = np.zeros(size), np.zeros((size, size))
    for i in range(n_rows):
        for j in range(size):
            gradient[j] += residuals[i] * design[i, j]
    # Four rows at a time, so that each sum is loaded a quarter as often.
    for i in range(0, n_rows, 4):
        k, m, n = min(i + 1, n_rows - 1), min(i + 2, n_rows - 1), min(i + 3, n_rows - 1)
        p, q, r, s = design[i], design[k], design[m], design[n]
        u, v, w = variances[k] * (i + 1 < n_rows), variances[m] * (i + 2 < n_rows), variances[n] * (i + 3 < n_rows)
        for j in range(size):
            a, b, c, d, sums = variances[i] * p[j], u * q[j], v * r[j], w * s[j], information[j]
            for other in range(j + 1):
                sums[other] += (a * p[other] + b * q[other]) + (c * r[other] + d * s[other])
    return gradient, information


@kernel
def newton_step(gradient: Floats, information: Floats) -> tuple[Floats, float]:
    """The step and the gain that it promises, by Cholesky's method on the lower triangle of `information`."""
    size, gain = len(gradient), 0.0
    lower, step = np.zeros((size, size)), np.empty(size)
    for row in range(size):
        step[row] = gradient[row]
        for column in range(row + 1):
            left = information[row, column]
            for k in range(column):
                left -= lower[row, k] * lower[column, k]
            lower[row, column] = left / lower[column, column] if column < row else math.sqrt(max(left, 1e-12))
        for k in range(row):
            step[row] -= lower[row, k] * step[k]
        step[row] /= lower[row, row]
        gain += step[row] ** 2 / 2
    for row in range(size - 1, -1, -1):
        step[row] /= lower[row, row]
        for k in range(row):
            step[k] -= lower[row, k] * step[row]
    return step, gain


def times(matrix: Floats, vector: Floats) -> Floats:
    """Multiply without BLAS, whose last digits vary with the CPU."""
    return np.einsum("ij,j->i", matrix, vector)


class Regression(NamedTuple):
    """A fitted regression. `objective` is the log likelihood less the penalty."""

    coefficients: Floats
    predictors: Floats
    objective: float
    residuals: Floats


def regress(
    likelihood_of: Callable[[Floats], tuple[float, Floats, Floats]],
    terms: Floats,
    penalty: Floats,
    start: Floats | None,
    enough: float,
) -> Regression:
    """Maximise the likelihood less βᵀ·penalty·β / 2 by Newton's method, halving any step that loses.

    `start` has the coefficients of the first terms. The last step, which promises less than `enough` nats, is not
    taken, but its gain counts.
    """
    best, step = None, np.zeros(terms.shape[1])
    coefficients = step if start is None else np.concatenate([start, step[len(start) :]])
    for _ in range(40):
        predictors, pull = times(terms, trial := coefficients + step), times(penalty, trial)
        likelihood, residuals, variances = likelihood_of(predictors)
        objective = likelihood - (trial * pull).sum() / 2
        if best and not objective >= best.objective:
            step = step / 2
            continue
        best, coefficients = Regression(trial, predictors, objective, residuals), trial
        gradient, information = normal_equations(terms, residuals, variances)
        step, gain = newton_step(gradient - pull, information + penalty)
        if gain < enough:
            return best._replace(objective=objective + gain)
    assert best
    return best


def logistic_regression(
    terms: Floats, labels: Floats, penalty: Floats, start: Floats | None = None, enough: float = 1e-6
) -> Regression:
    """Regress labels from 0 to 1 on the columns of `terms`, as `regress` describes."""
    return regress(lambda predictors: logistic_likelihood(predictors, labels), terms, penalty, start, enough)
