"""The three-parameter Gamma distribution, fitted by maximum likelihood.

The fit is ours because importing scipy.stats takes longer than most searches.
"""

import math
from dataclasses import dataclass

import numpy as np

from motifsmith.core.statistics.special import log_gamma_tail
from motifsmith.core.types import Floats

# Below shape 1 the likelihood has no maximum. A sample that happens not to be skewed drives the shape to
# infinity and the tail to a normal one, which is too light for the best of many candidates.
MIN_SHAPE = 1.0
MAX_SHAPE = 50.0

# The location lies between e^-12 and e^3 standard deviations below the lowest score.
_LOG_GAPS = (-12.0, 3.0)
_GRID = 31
_ZOOMS = 4


@dataclass(frozen=True)
class Gamma:
    """(score - location) / scale has the standard Gamma distribution of this shape."""

    shape: float
    scale: float
    location: float

    def log_tail(self, score: float) -> float:
        return log_gamma_tail(self.shape, (score - self.location) / self.scale)

    def log_likelihood(self, scores: Floats) -> float:
        standard = (scores - self.location) / self.scale
        each = (self.shape - 1) * np.log(standard) - standard - math.lgamma(self.shape) - math.log(self.scale)
        return float(each.sum())

    def distance(self, scores: Floats) -> float:
        """Kolmogorov and Smirnov's: the widest gap between this distribution function and the sample's."""
        fitted = -np.expm1([self.log_tail(score) for score in np.sort(scores).tolist()])
        steps = np.arange(len(scores) + 1) / len(scores)
        return float(max((steps[1:] - fitted).max(), (fitted - steps[:-1]).max()))


def _digamma(x: float) -> float:
    step = 1e-4 * x
    return (math.lgamma(x + step) - math.lgamma(x - step)) / (2 * step)


def _best_at(location: float, scores: Floats, max_shape: float = MAX_SHAPE) -> Gamma:
    """The shape solves ln a - ψ(a) = ln mean(x) - mean(ln x), for x = score - location."""
    shifted = scores - location
    mean = float(shifted.mean())
    spread = math.log(mean) - float(np.log(shifted).mean())
    shape = MIN_SHAPE if location else max(0.5 / spread, MIN_SHAPE)
    # The left side is close to 1 / (2a), so each step gains about a digit.
    for _ in range(8):
        shape = min(max(shape * (math.log(shape) - _digamma(shape)) / spread, MIN_SHAPE), max_shape)
    return Gamma(shape, mean / shape, location)


def fit_plain_gamma(scores: Floats) -> Gamma:
    """The likeliest Gamma that starts at 0, as cERMIT fits it. The scores are above 0 and not all equal."""
    return _best_at(0.0, scores, math.inf)


def fit_gamma(scores: Floats) -> Gamma:
    """The likeliest Gamma with a shape within our bounds. The scores are finite and not all equal."""
    lowest, deviation = float(scores.min()), float(scores.std())
    standard = (scores - lowest) / deviation
    low, high = _LOG_GAPS
    for _ in range(_ZOOMS):
        log_gaps = np.linspace(low, high, _GRID).tolist()
        fits = [_best_at(-math.exp(log_gap), standard) for log_gap in log_gaps]
        best = int(np.argmax([fit.log_likelihood(standard) for fit in fits]))
        low, high = log_gaps[max(best - 1, 0)], log_gaps[min(best + 1, _GRID - 1)]
    return Gamma(fits[best].shape, fits[best].scale * deviation, lowest + fits[best].location * deviation)
