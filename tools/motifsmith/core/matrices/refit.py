"""One round of the default method after its scan: EM, the evidence, and the columns and shapes for the next round.

It is one kernel so that threads seldom need the interpreter lock. `finders.auto.fit` gives the reasons for the charges.
"""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.columns import best_columns, column_posteriors
from motifsmith.core.matrices.mixture import MAX_RATE, Windows, best_rate, iterate, log_likelihood, read_frame
from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Codes, Flags, Floats, Ints, Logs

FLANK = 8

# The width of the core, and the nats in it that earn neither a charge nor a bonus.
_CORE, _USUAL_CORE = 6, 5.0


class Guess(NamedTuple):
    """A motif's parameters. `probabilities` has a row for each of `columns`; between those the background holds."""

    probabilities: Floats
    columns: Ints
    rate: float = 0.2
    position_shape: int = 0
    rank_shape: int = 0


class Rules(NamedTuple):
    """What stays the same from round to round. The shapes are rows over position bins and over sequences."""

    column_prior: Floats
    log_position_shapes: Floats
    log_position_priors: Floats
    rank_shapes: Floats
    min_width: int
    max_width: int
    free_rate: bool
    steps: int


class Charges(NamedTuple):
    column: float
    gap_open: float
    gap_extend: float
    least_information: float
    doubt: float
    doubted_sites: float
    eased_cost: float
    easing: float
    rarity: float
    core: float


class Round(NamedTuple):
    """counts: the sites' bases in all columns. posteriors: by window. ratios: by sequence."""

    guess: Guess
    counts: Floats
    n_sites: float
    posteriors: Floats
    ratios: Floats
    likelihood: float
    cost: float
    successor: Guess


@kernel
def place_windows(windows: Windows, positions: Ints, starts: Ints, ends: Ints, width: int, shape: Floats) -> Codes:
    """Weigh each window by `shape` at its place along its sequence, and give the index of that place."""
    bins = np.empty(len(positions), np.uint8)
    for i in range(len(positions)):
        start, end = starts[windows.owners[i]], ends[windows.owners[i]]
        bins[i] = int((positions[i] - start + 0.5) * len(shape) / (end - start - width + 1))
        windows.odds[i] *= shape[bins[i]]
    return bins


@inner
def _scaled(sequence_priors: Floats, shape: Floats) -> Floats:
    scaled = np.empty(len(sequence_priors))
    for i in range(len(sequence_priors)):
        scaled[i] = sequence_priors[i] * shape[i]
    return scaled


@inner
def _best_rank_shape(shapes: Floats, sequence_priors: Floats, ratios: Floats, rate: float) -> tuple[int, float]:
    """The shape of highest likelihood, and the rate that goes with it."""
    best, best_likelihood, its_rate = 0, -math.inf, rate
    for shape in range(len(shapes) if len(shapes) > 1 else 0):
        scaled = _scaled(sequence_priors, shapes[shape])
        fitted = best_rate(ratios, scaled, rate)
        likelihood = log_likelihood(ratios, scaled, fitted)
        if likelihood > best_likelihood:
            best, best_likelihood, its_rate = shape, likelihood, fitted
    return best, its_rate


@inner
def _best_position_shape(rules: Rules, bins: Codes, posteriors: Floats) -> int:
    sites = np.zeros(rules.log_position_shapes.shape[1])
    for i in range(len(bins)):
        sites[bins[i]] += posteriors[i]
    best, best_fit = 0, -math.inf
    for shape in range(len(rules.log_position_priors)):
        fit = rules.log_position_priors[shape]
        for place in range(len(sites)):
            fit += sites[place] * rules.log_position_shapes[shape, place]
        if fit > best_fit:
            best, best_fit = shape, fit
    return best


@inner
def _next_matrix(
    counts: Floats, log_chance: Floats, n_sites: float, rules: Rules, charges: Charges
) -> tuple[Floats, Ints]:
    """The columns of the frame that tell most, with their places from 0."""
    means, gains = column_posteriors(counts, rules.column_prior)
    for column in range(len(gains)):
        gains[column] -= log_chance[column] + charges.column + charges.least_information * n_sites
    chosen = best_columns(
        gains, charges.gap_open, charges.gap_extend, min(rules.min_width, len(gains)), rules.max_width
    )
    columns, count, first = np.empty(len(gains), np.int64), 0, 0
    for column in range(len(gains)):
        if chosen[column]:
            first = first if count else column
            columns[count] = column - first
            for base in range(4):
                means[count, base] = means[column, base]
            count += 1
    return means[:count], columns[:count]


@inner
def _core_information(guess: Guess) -> float:
    """The most nats that any _CORE neighbouring columns hold."""
    best = 0.0
    for first in range(len(guess.columns)):
        total = 0.0
        for j in range(first, len(guess.columns)):
            if guess.columns[j] < guess.columns[first] + _CORE:
                for base in range(4):
                    total += guess.probabilities[j, base] * math.log(4 * guess.probabilities[j, base])
        best = max(best, total)
    return best


@inner
def _cost(guess: Guess, frame: Floats, n_sites: float, mean_posterior: float, rules: Rules, charges: Charges) -> float:
    """What integrating over the parameters takes from their best log likelihood.

    For the matrix this is the Cheeseman-Stutz approximation. That takes the sites as known, and so overcharges a
    motif whose sites are uncertain; counts are therefore scaled by the square of `mean_posterior`.
    """
    columns = guess.columns
    counts = np.empty((len(columns), 4))
    freedom = math.log(len(rules.rank_shapes)) - rules.log_position_priors[guess.position_shape]
    freedom += 0.5 * math.log1p(n_sites)
    for j in range(len(columns)):
        for base in range(4):
            counts[j, base] = frame[columns[j] + FLANK, base] * mean_posterior**2
            freedom += counts[j, base] * math.log(guess.probabilities[j, base])
        gap = columns[j] - columns[j - 1] - 1 if j else 0
        freedom += charges.column + (charges.gap_open + charges.gap_extend * (gap - 1) if gap else 0.0)
    for log_marginal in column_posteriors(counts, rules.column_prior)[1]:
        freedom -= log_marginal
    doubt = charges.doubt * n_sites**2 / (n_sites + charges.doubted_sites)
    eased = freedom - charges.easing * min(freedom, charges.eased_cost)
    core = charges.core * (_core_information(guess) - _USUAL_CORE)
    return eased - charges.rarity * math.log(guess.rate) + doubt - core


@kernel
def refit(
    codes: Codes,
    log_background: Logs,
    positions: Ints,
    reverse: Flags,
    windows: Windows,
    bins: Codes,
    sequence_priors: Floats,
    guess: Guess,
    rules: Rules,
    charges: Charges,
) -> Round:
    ranked = _scaled(sequence_priors, rules.rank_shapes[guess.rank_shape])
    rate = min(guess.rate, MAX_RATE) if rules.free_rate else MAX_RATE
    probabilities, rate, posteriors, ratios = iterate(
        windows, ranked, guess.probabilities, rate, rules.free_rate, rules.column_prior, rules.steps
    )
    guess = Guess(probabilities, guess.columns, rate, guess.position_shape, guess.rank_shape)
    held, n_sites, squares = np.empty(len(ratios)), 0.0, 0.0
    for i in range(len(ratios)):
        held[i] = rate * ranked[i] * ratios[i] / max(1.0 + rate * ranked[i] * (ratios[i] - 1.0), 1e-300)
        n_sites, squares = n_sites + held[i], squares + held[i] ** 2
    counts, log_chance = read_frame(codes, log_background, positions, reverse, posteriors, guess.columns[-1] + 1, FLANK)
    cost = _cost(guess, counts, n_sites, squares / max(n_sites, 1e-300), rules, charges)

    next_probabilities, next_columns = _next_matrix(counts, log_chance, n_sites, rules, charges)
    rank_shape, next_rate = _best_rank_shape(rules.rank_shapes, sequence_priors, ratios, rate)
    position_shape = _best_position_shape(rules, bins, posteriors)
    successor = Guess(next_probabilities, next_columns, next_rate, position_shape, rank_shape)
    likelihood = log_likelihood(ratios, ranked, rate)
    return Round(guess, counts[FLANK:-FLANK], n_sites, posteriors, ratios, likelihood, cost, successor)
