"""Training one energy model to predict the response: η = slope · occupancy + terms."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.occupancy import PLACE_COLUMNS, Letters, occupancies, occupancy_slopes, window_odds
from motifsmith.core.statistics.regression import newton_step, normal_equations
from motifsmith.core.types import Floats, Ints
from motifsmith.finders.fitting.energies import EnergyModel
from motifsmith.finders.fitting.response import TERM_PRECISION, Response, times

# Precisions of the normal priors about the start: on a base's weight, on a place's and on the offset.
BASE_PRECISION, PLACE_PRECISION, OFFSET_PRECISION = 12.0, 2.0, 0.25

# A steep slope with faint weights predicts much as a gentle one with strong weights does. So the slope's prior grows
# by this precision with each sequence, which keeps a logo from fading.
SLOPE_PRECISION = 0.08

# A sequence with less occupancy is left out of the derivatives.
LEAST_OCCUPANCY = 0.02

# Training ends after this many steps, or when one promises fewer nats than this plus this share of the gain so far.
MOST_STEPS, ENOUGH, ENOUGH_SHARE = 6, 0.5, 0.01
_LONGEST_STEP = 1.5

FOLDS = 5


class Point(NamedTuple):
    """`parameters` are the model's weights and offset, the slope, and the terms' coefficients."""

    parameters: Floats
    model: EnergyModel
    slope: float
    odds: Floats
    occupancy: Floats
    predictors: Floats
    objective: float
    residuals: Floats
    variances: Floats


class Derivatives(NamedTuple):
    """Of some sequences' likelihood. `design` has the derivatives of the predictors of the `occupied` ones."""

    occupied: Ints
    design: Floats
    gradient: Floats
    information: Floats


@dataclass(frozen=True, eq=False)
class Training:
    """The log likelihood of the response on these windows, less a penalty for the distance from `start`."""

    response: Response
    terms: Floats
    letters: Letters
    start: EnergyModel

    @cached_property
    def _prior(self) -> tuple[Floats, Floats]:
        """Its centre and its precisions."""
        centre = np.r_[self.start.weights.ravel(), self.start.offset, np.zeros(1 + self.terms.shape[1])]
        slope = SLOPE_PRECISION * len(self.terms)
        precisions = BASE_PRECISION, PLACE_PRECISION, OFFSET_PRECISION, slope, TERM_PRECISION
        return centre, np.repeat(precisions, [4 * self.start.width, 4 * PLACE_COLUMNS, 1, 1, self.terms.shape[1]])

    def at(self, parameters: Floats) -> Point:
        size, (centre, precisions) = self.start.weights.size, self._prior
        model, slope = EnergyModel(parameters[:size].reshape(-1, 4), parameters[size]), parameters[size + 1]
        odds = window_odds(self.letters.rows, *model)
        occupancy = occupancies(self.letters.bounds, odds)
        predictors = slope * occupancy + times(self.terms, parameters[size + 2 :])
        likelihood, *moments = self.response.likelihood(predictors)
        objective = likelihood - (precisions * (parameters - centre) ** 2).sum() / 2
        return Point(parameters, model, slope, odds, occupancy, predictors, objective, *moments)

    def derivatives(self, point: Point, sequences: Ints) -> Derivatives:
        held, linear = point.occupancy[sequences] > LEAST_OCCUPANCY, point.model.weights.size + 1
        occupied, rest = sequences[held], sequences[~held]
        design = np.empty((len(occupied), len(point.parameters)))
        occupancy_slopes(self.letters, point.model.weights, point.odds, occupied, point.slope, design)
        design[:, linear], design[:, linear + 1 :] = point.occupancy[occupied], self.terms[occupied]
        gradient, information = normal_equations(design, point.residuals[occupied], point.variances[occupied])
        plain = np.column_stack([point.occupancy[rest], self.terms[rest]])
        more = normal_equations(plain, point.residuals[rest], point.variances[rest])
        gradient[linear:] += more[0]
        information[linear:, linear:] += more[1]
        return Derivatives(occupied, design, gradient, information)

    def step(self, point: Point, parts: list[Derivatives]) -> tuple[Floats, float]:
        """The Gauss-Newton step on the sequences of these parts, and the gain that it promises."""
        centre, precisions = self._prior
        gradient = sum((part.gradient for part in parts), precisions * (centre - point.parameters))
        return newton_step(gradient, sum((part.information for part in parts), np.diag(precisions)))

    def train(self, model: EnergyModel, coefficients: Floats) -> tuple[Point, list[Derivatives]]:
        """The best point from `model` on, and its derivatives in each fold. A step that loses is cut to a third.

        `coefficients` are a guess at those of the terms.
        """
        occupancy = occupancies(self.letters.bounds, window_odds(self.letters.rows, *model))
        linear = self.response.regress(np.column_stack([self.terms, occupancy]), coefficients).coefficients
        point = first = self.at(np.r_[model.weights.ravel(), model.offset, np.roll(linear, 1)])
        folds = [np.arange(fold, len(occupancy), FOLDS) for fold in range(FOLDS)]
        parts = [self.derivatives(point, fold) for fold in folds]
        step, promised = self.step(point, parts)
        for _ in range(MOST_STEPS):
            if promised < ENOUGH + ENOUGH_SHARE * (point.objective - first.objective):
                break
            step /= max(np.abs(step[: model.weights.size + 1]).max() / _LONGEST_STEP, 1.0)
            if (trial := self.at(point.parameters + step)).objective > point.objective:
                point, parts = trial, [self.derivatives(trial, fold) for fold in folds]
                step, promised = self.step(point, parts)
            else:
                step /= 3
        return point, parts

    def held_out(self, point: Point, parts: list[Derivatives]) -> tuple[Floats, Floats]:
        """Each sequence's predictor and occupancy, after a step that takes its fold out of the fit."""
        predictors, occupancy, linear = point.predictors.copy(), point.occupancy.copy(), point.model.weights.size + 1
        whole, _ = self.step(point, parts)
        for fold, part in enumerate(parts):
            step = self.step(point, parts[:fold] + parts[fold + 1 :])[0] - whole
            change = times(part.design[:, :linear], step[:linear])
            predictors[part.occupied] += change
            occupancy[part.occupied] += change / max(point.slope, 1e-9)
            plain = np.column_stack([point.occupancy[fold::FOLDS], self.terms[fold::FOLDS]])
            predictors[fold::FOLDS] += times(plain, step[linear:])
        return predictors, occupancy


def column_worth(point: Point, parts: list[Derivatives]) -> Floats:
    """For each column, about how many nats it adds to the objective over a flat one: half of Wald's statistic."""
    information = np.sum([part.information for part in parts], axis=0)
    worth = np.empty(point.model.width)
    for column, weights in enumerate(point.model.columns):
        block = np.tril(information[4 * column : 4 * column + 4, 4 * column : 4 * column + 4])
        block += np.tril(block, -1).T + BASE_PRECISION * np.eye(4)
        # What the four weights have in common belongs to the offset.
        centred = weights - times(block, weights).sum() / max(block.sum(), 1e-12)
        worth[column] = (centred * times(block, centred)).sum() / 2
    return worth
