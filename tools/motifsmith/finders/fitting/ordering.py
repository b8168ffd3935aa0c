"""Training a matrix to put the bound sequences above the controls, by the area under the ROC curve.

The likelihood is ruled by the sequences with strong sites. The area counts every pair alike, so it tunes the order of
the many sequences that have only weak ones.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.matrices.occupancy import PLACES
from motifsmith.core.types import Floats
from motifsmith.finders.fitting.energies import EnergyModel
from motifsmith.finders.fitting.training import Point, Sample, Training

# In training, a pair counts as right if its scores are this many standard deviations apart, and in part if nearer.
MARGIN = 0.25

# The whole area is worth these nats for each unit of the labels' sum of squares.
WORTH = 2.0

# As `training.FURTHEST`, from the matrix that the likelihood gave.
FURTHEST = 0.2

# With these ln odds for every place, an occupancy is the logarithm of the summed odds, however small they are.
_SATURATED = 60.0

# For the second derivatives, the sides' mean scores are taken to lie within these standard deviations of each other.
_NEAREST, _FARTHEST = 0.3, 1.95


class Sides(NamedTuple):
    """How much each sequence counts as bound, and as unbound. Either side sums to 1."""

    bound: Floats
    unbound: Floats

    @classmethod
    def of(cls, labels: Floats, explained: Floats, weights: Floats | float = 1.0) -> Self:
        """Each counts by the chance that its ln odds `explained` give to the other label.

        What those odds rest on is then alike on both sides, so a matrix gains nothing by learning it.
        """
        bound = weights * labels * np.exp(-np.logaddexp(0.0, explained))
        unbound = weights * (1 - labels) * np.exp(-np.logaddexp(0.0, -explained))
        return cls(bound / (bound.sum() or 1.0), unbound / (unbound.sum() or 1.0))

    def area(self, scores: Floats, margin: float) -> tuple[float, Floats, Floats]:
        """The area; and the pulls up and down on each score, whose difference is the derivative by it."""
        order = np.argsort(scores, kind="stable")
        ordered, bound, unbound = scores[order], self.bound[order], self.unbound[order]
        low, high = np.searchsorted(ordered, ordered - margin), np.searchsorted(ordered, ordered + margin)
        sums = [np.r_[0.0, np.cumsum(each)] for each in (bound, unbound, unbound * ordered)]
        near_bound, near_unbound, moment = ((each[high] - each[low]) / (2 * margin) for each in sums)
        beaten = sums[1][low] + near_unbound * (ordered + margin) - moment
        up, down = np.empty(len(scores)), np.empty(len(scores))
        up[order], down[order] = bound * near_unbound, unbound * near_bound
        return float((bound * beaten).sum()), up, down


@dataclass(eq=False)
class Ordering(Training):
    """The area takes the place of the likelihood, and only the matrix moves. The sample's `held` weighs the sides.

    A sequence's score is the logarithm of its mean odds, standardised so that a steeper matrix gains no margin.
    """

    furthest: float = FURTHEST

    @classmethod
    def from_matrix(cls, sample: Sample, matrix: Floats, share: float) -> Self:
        start = EnergyModel(matrix, np.full(PLACES, _SATURATED))
        return cls.of(sample._replace(terms=sample.terms[:, :0]), start, 1.0, 0, share)

    def at(self, model: EnergyModel, coefficients: Floats) -> Point:
        stretches, sequences, weights, labels, _, explained, size = self.sample
        occupancy, design = self.occupancy_at(model, len(coefficients))
        sides = Sides.of(labels, explained, weights * (occupancy > 0))
        shares = (sides.bound + sides.unbound) / 2
        scores = occupancy - np.log((stretches.ends - stretches.starts)[sequences].clip(1))
        scores -= (shares * scores).sum()
        scores /= (spread := np.sqrt((shares * scores**2).sum() + 1e-12))
        area, up, down = sides.area(scores, MARGIN)
        slopes = up - down - ((up - down) * scores).sum() * shares * scores
        # The second derivatives are those of normal scores. They ignore a shift of all the scores, as the area does.
        apart = np.clip(((sides.bound - sides.unbound) * scores).sum(), _NEAREST, _FARTHEST)
        curvatures = (up + down) * apart / (2 - apart**2 / 2)
        design[:, 3 * len(model.matrix) :] = 0.0
        design -= np.einsum("i,ij->j", curvatures, design) / (curvatures.sum() or 1.0)
        worth = WORTH * size
        return Point(model, coefficients, worth * area, design, worth / spread * slopes, worth / spread**2 * curvatures)
