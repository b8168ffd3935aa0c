"""Fitting one matrix: the sequences that bear on it, its columns, and whether it then predicts better."""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.statistics.regression import logistic_likelihood, newton_step, normal_equations
from motifsmith.core.types import Floats
from motifsmith.finders.fitting.energies import EnergyModel
from motifsmith.finders.fitting.evidence import Evidence
from motifsmith.finders.fitting.ordering import Ordering, Sides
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

# Weak sites are ordered only for a motif with more than this share of the prediction, and only against controls. The
# other sequences' order would teach a minor motif about other factors, and shuffles would teach it about the genome.
MAIN_SHARE = 0.5

# Logarithms of occupancy that are this close are a tie.
_TIED = 1e-3


def sample_of(evidence: Evidence, held: Floats, bearings: Floats, share: float) -> Sample:
    """Each sequence is taken with a chance that follows its bearing on the matrix, and stands for those passed over."""
    costs = evidence.stretches.ends - evidence.stretches.starts + _BASES_A_SEQUENCE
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


class Fit(NamedTuple):
    """A matrix, what it would be without each fold, and each sequence's occupancy by the one that did not see it."""

    matrix: Floats
    without_folds: Floats
    occupancy: Floats


def _held_out(evidence: Evidence, start: Start, matrix: Floats, without_folds: Floats) -> Fit:
    """The matrices are judged as they will be used, without the places that they were trained with."""
    occupancy = np.empty(len(start.held))
    for fold, each in enumerate(without_folds):
        plain = start.model._replace(matrix=each)
        occupancy[fold::FOLDS] = plain.occupancy(evidence.stretches, np.arange(fold, len(occupancy), FOLDS))
    return Fit(matrix, without_folds, occupancy)


def _regression(evidence: Evidence, start: Start, occupancy: Floats, guess: Floats) -> Linear:
    return evidence.regress(np.column_stack([evidence.composition[:, :SIZE_TERMS], occupancy]), guess, start.held)


def _by_likelihood(evidence: Evidence, start: Start, before: Linear, widths: tuple[int, int]) -> Fit | None:
    errors = np.abs(before.residuals)
    bearings = (errors + 0.1 * errors.mean()) * (_LEAST_BEARING - np.expm1(-start.occupancy))
    sample = sample_of(evidence, start.held, bearings, start.share)
    training = Training.of(sample, start.model, before.coefficients[-1], FLANK, start.share)
    point = training.train(training.start, before.coefficients)
    # The columns that came with the motif need not prove themselves again.
    credit = np.pad(np.full(len(start.model.matrix), LEAST_WORTH), FLANK)
    kept = _kept_columns(sample, evidence.composition[sample.sequences], point, credit, *widths)
    training = training.narrowed(kept)
    point = training.train(point.model.narrowed(kept), point.coefficients)
    fit = _held_out(evidence, start, point.model.matrix, training.without_each_fold(point))
    return fit if _regression(evidence, start, fit.occupancy, point.coefficients).objective > before.objective else None


def _by_order(evidence: Evidence, start: Start, before: Linear, last: Fit) -> Fit | None:
    explained = before.predictors - before.coefficients[-1] * (start.occupancy - start.occupancy.mean())
    sides = Sides.of(evidence.labels, explained)
    sample = sample_of(evidence, explained, sides.bound + sides.unbound + 1e-12, start.share)
    ordering = Ordering.from_matrix(sample, last.matrix, start.share)
    point = ordering.train(ordering.start, np.ones(1))
    without_folds = ordering.without_each_fold(point, last.without_folds - last.matrix)
    fit = _held_out(evidence, start, point.model.matrix, without_folds)
    old, new = (sides.area(np.log(each.occupancy + 1e-300), _TIED)[0] for each in (last, fit))
    return fit if new > old else None


def trained(evidence: Evidence, start: Start, widths: tuple[int, int]) -> Fit | None:
    """None unless it predicts the sequences that it did not see better than the start does."""
    before = _regression(evidence, start, start.occupancy, start.coefficients)
    if before.coefficients[-1] <= 0:
        return None
    fit = _by_likelihood(evidence, start, before, widths)
    if not evidence.has_controls or start.share <= MAIN_SHARE:
        return fit
    as_it_came = Fit(start.model.matrix, np.array([start.model.matrix] * FOLDS), start.occupancy)
    return _by_order(evidence, start, before, fit or as_it_came) or fit
