"""The random-set score: how far a set's evidence lies above that of random sets of its size."""

import math

import numpy as np

from motifsmith.core.types import Floats, Ints

TOP_LEVEL = 1023

# This many of the highest values, and of the lowest, count as the next one, so that no region decides alone.
_OUTLIERS = 0.002
_TILTS = np.sinh(np.linspace(-6.0, 6.0, 121)) / 5


def random_set_z(evidence: Floats, size: int, total: float) -> float:
    """The paper's J (eq. 3) of `size` regions whose evidence sums to `total`: (mean - μ) / σ, where

    σ² = var(E) / m · (d - m) / (d - 1).
    """
    count = len(evidence)
    variance = float(evidence.var()) / size * (count - size) / (count - 1)
    return (total / size - float(evidence.mean())) / math.sqrt(variance) if variance > 0 else 0.0


def without_outliers(evidence: Floats) -> Floats:
    ordered, count = np.sort(evidence), int(_OUTLIERS * len(evidence))
    low, high = ordered[count], ordered[-1 - count]
    return np.clip(evidence, low, high) if low < high else evidence


def residuals(evidence: Floats, covariates: list[Floats]) -> Floats:
    """What is left of the evidence after least squares on the covariates, by Gram and Schmidt."""
    basis: list[Floats] = []

    def remainder(values: Floats) -> Floats:
        left = values - values.mean()
        for direction in basis:
            left = left - (left * direction).sum() * direction
        return left if np.abs(left).max() > 1e-9 * np.abs(values).max() else np.zeros(len(values))

    for covariate in covariates:
        if (left := remainder(covariate)).any():
            basis.append(left / math.sqrt((left * left).sum()))
    return remainder(evidence)


def as_levels(evidence: Floats) -> Ints:
    """Evidence that varies, as whole numbers from 0 to TOP_LEVEL."""
    return np.rint((evidence - evidence.min()) / np.ptp(evidence) * TOP_LEVEL).astype(np.int64)


def normal_deviates(levels: Ints) -> Floats:
    """The table with which `core.words.set_scores.surprise` is J² / 2."""
    return (np.arange(TOP_LEVEL + 1) - levels.mean()) / levels.std(ddof=1)


def tail_deviates(levels: Ints) -> Floats:
    """±√(2 I(x)) at each level x, for the rate function I(x) = max over θ of θx - ln mean(exp(θ · evidence)).

    exp(-m I(x)) bounds the chance that m random regions have a mean of x or more (Chernoff), however skewed the
    evidence. No deviate exceeds the normal one: a tail that is lighter than normal, as that of zeros and ones
    after regression, orders the regions by their covariates alone, and words would follow those.
    """
    values, counts = np.unique(levels, return_counts=True)
    shares = counts / len(levels)
    tilts = _TILTS / levels.std()
    exponents = tilts[:, None] * values
    highest = exponents.max(axis=1)
    tilted = shares * np.exp(exponents - highest[:, None])
    means = (tilted * values).sum(axis=1) / tilted.sum(axis=1)
    rates = np.maximum(tilts * means - highest - np.log(tilted.sum(axis=1)), 0.0)
    deviates = np.sign(tilts) * np.sqrt(2 * rates)
    deviates = np.interp(np.arange(TOP_LEVEL + 1), np.maximum.accumulate(means), deviates)
    limit = np.abs(normal_deviates(levels))
    # The last digits of exp and log depend on the CPU.
    return np.clip(deviates, -limit, limit).round(6)
