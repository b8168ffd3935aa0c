"""One round of the default method after its scan: EM, the evidence, and the columns and shapes for the next round.

It is one kernel so that threads seldom need the interpreter lock.
"""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.columns import best_columns, column_posteriors
from motifsmith.core.matrices.mixture import MAX_RATE, Windows, best_rate, iterate, log_likelihood, read_frame
from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Codes, Flags, Floats, Ints, Logs

FLANK = 8

# The width of the core, and the nats in it that earn neither a penalty nor a bonus.
_CORE, _USUAL_CORE = 6, 5.0

# The Occam factor is discounted, up to some nats: faint motifs cost little and would otherwise crowd out better ones.
_FAINT_WEIGHT, _LARGEST_DISCOUNT = 0.6, 12.0

# Among this many sites, chance outweighs any fault of the background.
_FEW_SITES = 100.0


class Guess(NamedTuple):
    """A motif's parameters. `probabilities` has a row for each of `columns`; between those the background holds."""

    probabilities: Floats
    columns: Ints
    rate: float = 0.2
    position_shape: int = 0
    rank_shape: int = 0
    gc_shape: int = 0


class Shapes(NamedTuple):
    """Rows of densities over some bins, with mean 1, and each row's prior. The first is flat."""

    densities: Floats
    log_densities: Floats
    log_priors: Floats


class Rules(NamedTuple):
    """What stays the same from round to round. The shapes are rows over position bins and over sequences."""

    column_prior: Floats
    positions: Shapes
    gc_classes: Shapes
    rank_shapes: Floats
    min_width: int
    max_width: int
    free_rate: bool
    steps: int


class Penalties(NamedTuple):
    """In nats. `finders.auto.fit` gives the reason for each."""

    spacer: float
    per_base: float
    rarity: float
    core: float


class Round(NamedTuple):
    """counts: the sites' bases in all columns and in FLANK more on either side. posteriors: by window."""

    guess: Guess
    counts: Floats
    n_sites: float
    posteriors: Floats
    likelihood: float
    penalty: float
    successor: Guess


@kernel
def place_windows(
    windows: Windows, positions: Ints, starts: Ints, ends: Ints, gc_classes: Codes, guess: Guess, rules: Rules
) -> Codes:
    """Weigh each window by the guess's shapes. Gives two rows: its bin along its sequence, and its G-C class."""
    along, by_class = rules.positions.densities[guess.position_shape], rules.gc_classes.densities[guess.gc_shape]
    bins, width = np.empty((2, len(positions)), np.uint8), guess.columns[-1] + 1
    for i in range(len(positions)):
        start, end = starts[windows.owners[i]], ends[windows.owners[i]]
        bins[0, i] = int((positions[i] - start + 0.5) * len(along) / (end - start - width + 1))
        bins[1, i] = gc_classes[positions[i] + width // 2]
        windows.odds[i] *= along[bins[0, i]] * by_class[bins[1, i]]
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
def _best_shape(shapes: Shapes, bins: Codes, posteriors: Floats) -> int:
    sites = np.zeros(shapes.densities.shape[1])
    for i in range(len(bins)):
        sites[bins[i]] += posteriors[i]
    best, best_fit = 0, -math.inf
    for shape in range(len(shapes.log_priors)):
        fit = shapes.log_priors[shape]
        for place in range(len(sites)):
            fit += sites[place] * shapes.log_densities[shape, place]
        if fit > best_fit:
            best, best_fit = shape, fit
    return best


@inner
def _next_matrix(
    counts: Floats, log_chance: Floats, n_sites: float, rules: Rules, penalties: Penalties
) -> tuple[Floats, Ints]:
    """The columns of the frame that tell most, with their places from 0."""
    means, gains = column_posteriors(counts, rules.column_prior)
    for column in range(len(gains)):
        gains[column] -= log_chance[column] + penalties.per_base * n_sites
    chosen = best_columns(gains, penalties.spacer, min(rules.min_width, len(gains)), rules.max_width)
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
def _penalty(
    guess: Guess, frame: Floats, n_sites: float, mean_posterior: float, rules: Rules, penalties: Penalties
) -> float:
    """What integrating over the parameters takes from their best log likelihood.

    For the matrix this is the Cheeseman-Stutz approximation. That takes the sites as known, and so overrates the cost
    of a motif whose sites are uncertain; counts are therefore scaled by the square of `mean_posterior`.
    """
    columns = guess.columns
    counts = np.empty((len(columns), 4))
    freedom = (
        math.log(len(rules.rank_shapes))
        - rules.positions.log_priors[guess.position_shape]
        - rules.gc_classes.log_priors[guess.gc_shape]
    )
    freedom += 0.5 * math.log1p(n_sites)
    for j in range(len(columns)):
        for base in range(4):
            counts[j, base] = frame[columns[j] + FLANK, base] * mean_posterior**2
            freedom += counts[j, base] * math.log(guess.probabilities[j, base])
        freedom += penalties.spacer if j and columns[j] > columns[j - 1] + 1 else 0.0
    for log_marginal in column_posteriors(counts, rules.column_prior)[1]:
        freedom -= log_marginal
    occam = max(_FAINT_WEIGHT * freedom, freedom - _LARGEST_DISCOUNT)
    misfit = penalties.per_base * len(columns) * max(n_sites - _FEW_SITES, 0.0)
    core = penalties.core * (_core_information(guess) - _USUAL_CORE)
    return occam + misfit - penalties.rarity * math.log(guess.rate) - core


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
    penalties: Penalties,
) -> Round:
    ranked = _scaled(sequence_priors, rules.rank_shapes[guess.rank_shape])
    rate = min(guess.rate, MAX_RATE) if rules.free_rate else MAX_RATE
    probabilities, rate, posteriors, ratios = iterate(
        windows, ranked, guess.probabilities, rate, rules.free_rate, rules.column_prior, rules.steps
    )
    guess = Guess(probabilities, guess.columns, rate, guess.position_shape, guess.rank_shape, guess.gc_shape)
    held, n_sites, squares = np.empty(len(ratios)), 0.0, 0.0
    for i in range(len(ratios)):
        held[i] = rate * ranked[i] * ratios[i] / max(1.0 + rate * ranked[i] * (ratios[i] - 1.0), 1e-300)
        n_sites, squares = n_sites + held[i], squares + held[i] ** 2
    counts, log_chance = read_frame(codes, log_background, positions, reverse, posteriors, guess.columns[-1] + 1, FLANK)
    penalty = _penalty(guess, counts, n_sites, squares / max(n_sites, 1e-300), rules, penalties)

    next_probabilities, next_columns = _next_matrix(counts, log_chance, n_sites, rules, penalties)
    rank_shape, next_rate = _best_rank_shape(rules.rank_shapes, sequence_priors, ratios, rate)
    position_shape, gc_shape = (
        _best_shape(rules.positions, bins[0], posteriors),
        _best_shape(rules.gc_classes, bins[1], posteriors),
    )
    successor = Guess(next_probabilities, next_columns, next_rate, position_shape, rank_shape, gc_shape)
    likelihood = log_likelihood(ratios, ranked, rate)
    return Round(guess, counts, n_sites, posteriors, likelihood, penalty, successor)
