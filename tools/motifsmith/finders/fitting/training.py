"""Training one energy model on labels: the ln odds of being bound are slope · occupancy + terms."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.matrices.occupancy import PLACES, Slopes, Stretches, summed_odds
from motifsmith.core.statistics.regression import logistic_likelihood, newton_step, normal_equations
from motifsmith.core.types import Floats, Ints
from motifsmith.finders.fitting.energies import FLOOR, EnergyModel
from motifsmith.finders.fitting.response import TERM_PRECISION, times

# The start counts as this many sites, and as this many more for each unit of the labels' sum of squares. So no amount
# of data turns a motif into a faint pattern of the assay.
START_SITES, START_SHARE = 5.0, 0.02

# The second number is divided by the motif's share of the prediction, or by this, as few sites resist a pattern less.
LEAST_SHARE = 0.05

# The start counts for more where its own columns would else move by over this share of their distance from flat ones.
FURTHEST = 0.35

# A steep slope with a faint matrix predicts much as a gentle one with a sharp matrix does. So that logos do not fade,
# the slope's prior is about the start's slope, but about no more than this.
STEEPEST = 1.5

# The precisions of that prior and of one on the mean of the places' ln odds, for each unit of the sum of squares.
SLOPE_PRECISION, LEVEL_PRECISION = 0.15, 1.0

# The precision of the prior on how far a place lies from that mean.
PLACE_PRECISION = 2.0

# Windows with a smaller share of their sequence's odds are left out of the derivatives.
FAINTEST = 0.01

# Training ends after this many steps, or when one promises fewer nats than this plus this share of the gain so far.
MOST_STEPS, ENOUGH, ENOUGH_SHARE = 6, 0.5, 0.02
_LONGEST_STEP, _MOST_RAISES = 2.0, 20

FOLDS = 5


class Sample(NamedTuple):
    """The sequences that are trained on. Each stands for `weights` of its kind.

    `held` is the part of their prediction that stays as it is. `size` is the labels' sum of squares, in those weights.
    """

    stretches: Stretches
    sequences: Ints
    weights: Floats
    labels: Floats
    terms: Floats
    held: Floats
    size: float


class Point(NamedTuple):
    """`coefficients` are the terms', and last the slope. `design` has the predictors' derivatives over the slope."""

    model: EnergyModel
    coefficients: Floats
    likelihood: float
    design: Floats
    residuals: Floats
    variances: Floats


@dataclass(eq=False)
class Training:
    """The log likelihood of the sample, less a penalty for the distance from `start` and its `slope`.

    start_sites: how many sites the start's matrix counts as. Training may raise it.
    flank: the flat columns on trial at either end, which may hang over a sequence's end as well.
    """

    sample: Sample
    start: EnergyModel
    slope: float
    start_sites: float
    flank: int = 0
    furthest: float = FURTHEST

    @classmethod
    def of(cls, sample: Sample, start: EnergyModel, slope: float, flank: int, share: float) -> Self:
        matrix = normalised(np.pad(start.matrix, ((flank, flank), (0, 0)), constant_values=0.25) + FLOOR / 2)
        sites = START_SITES + START_SHARE * sample.size / max(share, LEAST_SHARE)
        return cls(sample, start._replace(matrix=matrix), min(slope, STEEPEST), sites, flank)

    def narrowed(self, columns: slice) -> Self:
        return replace(self, start=self.start.narrowed(columns), flank=0)

    @cached_property
    def _normal_prior(self) -> tuple[Floats, Floats]:
        """Its centre and information, for the places and the coefficients."""
        size, precisions = self.sample.size, np.full(self.sample.terms.shape[1], TERM_PRECISION)
        information = np.diag(np.r_[np.full(PLACES, PLACE_PRECISION), precisions, 1 + SLOPE_PRECISION * size])
        information[:PLACES, :PLACES] += LEVEL_PRECISION * size / PLACES**2
        return np.r_[self.start.places, np.zeros(len(precisions)), self.slope], information

    def _pull(self, model: EnergyModel, coefficients: Floats) -> tuple[Floats, Floats]:
        away = np.concatenate([model.places, coefficients]) - self._normal_prior[0]
        return away, times(self._normal_prior[1], away)

    def occupancy_at(self, model: EnergyModel, n_coefficients: int) -> tuple[Floats, Floats]:
        """And its derivatives by the model's numbers, with columns left over for the coefficients."""
        stretches, sequences = self.sample[:2]
        design = np.empty((len(sequences), 3 * len(model.matrix) + PLACES + n_coefficients))
        chain = model.matrix_slopes / (model.matrix[:, :, None] + FLOOR)
        sums = summed_odds(stretches, sequences, model.entries, self.flank, Slopes(chain, FAINTEST, design))
        return np.log1p(sums), design

    def at(self, model: EnergyModel, coefficients: Floats) -> Point:
        (_, _, weights, labels, terms, held, _), slope = self.sample, coefficients[-1]
        occupancy, design = self.occupancy_at(model, len(coefficients))
        design[:, -len(coefficients) : -1], design[:, -1] = terms / slope, occupancy / slope
        predictors = slope * occupancy + times(terms, coefficients[:-1]) + held
        likelihood, residuals, variances = logistic_likelihood(predictors, labels, weights)
        return Point(model, coefficients, likelihood, design, slope * residuals, slope**2 * variances)

    def objective(self, point: Point) -> float:
        (away, pull), start = self._pull(point.model, point.coefficients), self.start.matrix
        penalty = self.start_sites * (start * np.log(start / point.model.matrix)).sum() + (away * pull).sum() / 2
        return float(point.likelihood - penalty)

    def with_prior(self, point: Point, gradient: Floats, information: Floats) -> tuple[Floats, Floats]:
        """The objective's equations from the likelihood's, by the model's numbers and then the coefficients."""
        (matrix, _), size = point.model, 3 * len(point.model.matrix)
        information, cells = information.copy(), np.arange(size).reshape(-1, 3)
        information[cells[:, :, None], cells[:, None]] += self.start_sites * point.model.matrix_slopes[:, :3]
        information[size:, size:] += self._normal_prior[1]
        excess = self.start_sites * (matrix - self.start.matrix)[:, :3].ravel()
        return gradient - np.concatenate([excess, self._pull(point.model, point.coefficients)[1]]), information

    def _strays(self, matrix: Floats) -> bool:
        own = np.ptp(self.start.matrix, axis=1) > 0
        start = self.start.matrix[own]
        return bool(((matrix[own] - start) ** 2).sum() > self.furthest**2 * ((start - 0.25) ** 2).sum())

    def _step(self, point: Point) -> tuple[Floats, float]:
        """The Gauss-Newton step, and the gain that it promises."""
        equations = normal_equations(point.design, point.residuals, point.variances)
        for _ in range(_MOST_RAISES):
            step, promised = newton_step(*self.with_prior(point, *equations))
            step /= max(np.abs(step).max() / _LONGEST_STEP, 1.0)
            if not self._strays(moved(point, step)[0].matrix):
                break
            self.start_sites *= 1.4
        return step, promised

    def train(self, model: EnergyModel, coefficients: Floats) -> Point:
        """The best point from this one on. A step that loses is cut to a third."""
        point = first = self.at(model, coefficients)
        step = None
        for _ in range(MOST_STEPS):
            if step is None:
                step, promised = self._step(point)
                if promised < ENOUGH + ENOUGH_SHARE * (self.objective(point) - self.objective(first)):
                    break
            model, coefficients = moved(point, step)
            trial = self.at(model, coefficients) if coefficients[-1] > 0 else point
            point, step = (trial, None) if self.objective(trial) > self.objective(point) else (point, step / 3)
        return point

    def without_each_fold(self, point: Point, shifts: Floats | None = None) -> Floats:
        """The matrices after a Newton step in which the other folds take the place of one.

        shifts: for each fold, how the start's matrix would differ had that not seen the fold either.
        """
        folds = (np.flatnonzero(self.sample.sequences % FOLDS == fold) for fold in range(FOLDS))
        parts = [normal_equations(point.design[rows], point.residuals[rows], point.variances[rows]) for rows in folds]
        gradient, information = (np.sum(each, axis=0) for each in zip(*parts, strict=True))
        scale, matrices = FOLDS / (FOLDS - 1), []
        for fold, (own, known) in enumerate(parts):
            change = scale * (gradient - own) - gradient
            if shifts is not None:
                change[: shifts[fold, :, :3].size] += self.start_sites * shifts[fold, :, :3].ravel()
            step = newton_step(change, self.with_prior(point, change, scale * (information - known))[1])[0]
            matrices.append(moved(point, step)[0].matrix)
        return np.array(matrices)


def moved(point: Point, step: Floats) -> tuple[EnergyModel, Floats]:
    size = len(step) - len(point.coefficients)
    return EnergyModel.from_numbers(point.model.numbers + step[:size]), point.coefficients + step[size:]
