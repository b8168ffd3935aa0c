"""Fitting one matrix: the sequences that bear on it, its columns, and whether it then predicts better."""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.statistics.regression import logistic_likelihood, newton_step, normal_equations
from motifsmith.core.types import Floats
from motifsmith.finders.fitting.energies import EnergyModel
from motifsmith.finders.fitting.evidence import Evidence
from motifsmith.finders.fitting.response import SIZE_TERMS, Linear, times
from motifsmith.finders.fitting.training import FOLDS, Point, Sample, Training
from motifsmith.model.motif import column_bits

# A matrix may grow by this many columns on either side. A column at its end needs these bits, and a new one these nats.
FLANK, LEAST_BITS, LEAST_WORTH = 3, 0.01, 4.0

# Training sees the motif's share of this many bases, but no fewer than that. Each sequence counts for some more, as it
# takes time of its own.
TRAINED_BASES, FEWEST_BASES, _BASES_A_SEQUENCE = 1_200_000, 300_000, 80

# A sequence without a site still bears this much on the fit, through the terms.
_LEAST_BEARING = 0.05


def sample_of(evidence: Evidence, held: Floats, occupancy: Floats, residuals: Floats, share: float) -> Sample:
    """Each sequence is taken with a chance that follows its bearing on the matrix, and stands for those passed over."""
    costs = evidence.stretches.ends - evidence.stretches.starts + _BASES_A_SEQUENCE
    bearings = (np.abs(residuals) + 0.1 * np.abs(residuals).mean()) * (_LEAST_BEARING - np.expm1(-occupancy))
    chances, bases = np.ones(len(costs)), max(share * TRAINED_BASES, FEWEST_BASES)
    if costs.sum() > bases:
        scale = bases / (bearings * costs).sum()
        for _ in range(4):
            chances = np.minimum(scale * bearings, 1.0)
            scale *= bases / (chances * costs).sum()
    chosen = np.flatnonzero(np.diff(np.floor(np.cumsum(chances) + 0.5), prepend=0.0))
    # The weights are scaled so that the sample claims no more certainty than it has.
    weights = (bearings**2).sum() / (bearings**2 / chances).sum() / chances[chosen]
    terms, size = evidence.composition[chosen, :SIZE_TERMS], evidence.size * weights.sum() / len(costs)
    return Sample(evidence.stretches, chosen, weights, evidence.labels[chosen], terms, held[chosen], size)


def _kept_columns(
    sample: Sample, composition: Floats, point: Point, credit: Floats, narrowest: int, widest: int
) -> slice:
    """End columns go, the one that is worth less first. On short reads a column also costs windows."""
    (stretches, sequences, weights, labels, terms, held, _), slope = sample, point.coefficients[-1]
    others, bits = times(terms, point.coefficients[:-1]) + held, column_bits(point.model.matrix)

    def likelihood(first: int, end: int) -> float:
        """After a Newton step on the composition, slope and level, so that composition earns no column."""
        occupancy = point.model.narrowed(slice(first, end)).occupancy(stretches, sequences)
        value, residuals, variances = logistic_likelihood(slope * occupancy + others, labels, weights)
        gradient, information = normal_equations(
            np.column_stack([composition, occupancy, np.exp(-occupancy)]), residuals, variances
        )
        return value + newton_step(gradient, information + np.eye(len(gradient)))[1]

    first, end = 0, len(bits)
    while end - first > narrowest and min(bits[first], bits[end - 1]) < LEAST_BITS:
        first, end = (first + 1, end) if bits[first] <= bits[end - 1] else (first, end - 1)
    here = likelihood(first, end)
    worth = [-math.inf, -math.inf]
    while end - first > narrowest and (min(worth) < LEAST_WORTH or end - first > widest):
        side = int(worth[1] < worth[0])
        column, shorter = (end - 1, (first, end - 1)) if side else (first, (first + 1, end))
        there = likelihood(*shorter)
        worth[side] = max(here - there, 0.0) + credit[column] if bits[column] >= LEAST_BITS else 0.0
        if worth[side] < LEAST_WORTH or (end - first > widest and worth[side] <= worth[1 - side]):
            (first, end), here, worth[side] = shorter, there, -math.inf
    return slice(first, end)


class Start(NamedTuple):
    """A motif as it came, within the regression on all the motifs.

    coefficients: those of the terms of size, and the slope of its occupancy.
    held: what the other motifs and the base composition predict.
    share: its part of what the motifs predict.
    """

    model: EnergyModel
    occupancy: Floats
    coefficients: Floats
    held: Floats
    share: float


def trained(evidence: Evidence, start: Start, widths: tuple[int, int]) -> tuple[Floats, Floats] | None:
    """The matrix and each sequence's occupancy by a fit that did not see it, if that predicts better than the start."""

    def regression(occupancy: Floats, guess: Floats) -> Linear:
        return evidence.regress(np.column_stack([evidence.composition[:, :SIZE_TERMS], occupancy]), guess, start.held)

    before = regression(start.occupancy, start.coefficients)
    if (slope := before.coefficients[-1]) <= 0:
        return None
    sample = sample_of(evidence, start.held, start.occupancy, before.residuals, start.share)
    training = Training.of(sample, start.model, slope, FLANK, start.share)
    point = training.train(training.start, before.coefficients)
    # The columns that came with the motif need not prove themselves again.
    credit = np.pad(np.full(len(start.model.matrix), LEAST_WORTH), FLANK)
    kept = _kept_columns(sample, evidence.composition[sample.sequences], point, credit, *widths)
    training = training.narrowed(kept)
    point = training.train(point.model.narrowed(kept), point.coefficients)
    occupancy = np.empty(len(start.held))
    for fold, model in enumerate(training.without_each_fold(point)):
        # The matrix is judged as it will be used, without its places.
        plain = start.model._replace(matrix=model.matrix)
        occupancy[fold::FOLDS] = plain.occupancy(evidence.stretches, np.arange(fold, len(occupancy), FOLDS))
    after = regression(occupancy, point.coefficients)
    return (point.model.matrix, occupancy) if after.objective > before.objective else None
