"""Correcting a matrix so that it tells bound sequences from unbound ones better.

EM explains the bound sequences alone, so it also learns what any sequence like them would show. A regression on
each sequence's best site, in both sets, finds the bases that deserve more weight or less.
"""

from functools import partial

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.matrices.logistic import fit_logistic
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Codes, Floats, N
from motifsmith.finders.shared.mixture import SearchSet
from motifsmith.matching.sites import best_of_each_sequence, find_sites
from motifsmith.model.sequences import Sequences

# With fewer sites, the corrections would be mostly chance.
LEAST_SITES = 200

# The best sites are sought again after each round. The ridge is the precision of the prior on each correction.
ROUNDS, SWEEPS, RIDGE = 3, 10, 30.0

# Corrections are measured by the score's own slope. A smaller one than this would blow them up.
LEAST_SLOPE = 0.25

# A round looks at this many columns on either side, and adds one that is worth this many nats.
FLANK, LEAST_WORTH = 3, 5.0

# This much is added to each probability while scoring, so that one rare base cannot rule a site out.
_FLOOR = 0.01


def _best_sites(log_odds: Floats, both_strands: bool, sequences: Sequences) -> tuple[Floats, Codes]:
    """The score and the bases, with flanks, of the best site of each sequence that has one above 0."""
    sites = best_of_each_sequence(sequences, find_sites(sequences, log_odds, 0.0, both_strands))
    offsets = np.arange(-FLANK, sites.width + FLANK)[:, None]
    bases = sequences.codes[sites.positions + np.where(sites.reverse, sites.width - 1 - offsets, offsets)]
    return sites.scores, np.where(sites.reverse & (bases < N), 3 - bases, bases)


def _kept_columns(worth: Floats, widest: int) -> slice:
    """The matrix's own columns, and then the better of the two beside them for as long as it is worth enough."""
    first, last = FLANK, len(worth) - FLANK
    while last - first < widest:
        left, right = worth[first - 1] if first else 0.0, worth[last] if last < len(worth) else 0.0
        if max(left, right) < LEAST_WORTH:
            break
        first, last = (first - 1, last) if left > right else (first, last + 1)
    return slice(first, last)


def sharpened(matrix: Floats, bound: SearchSet, unbound: Sequences, widest: int, threads: int = 1) -> Floats:
    """The corrected matrix. It may grow to `widest` columns."""
    frequencies, rarest = bound.background.frequencies, min(matrix.min(), _FLOOR / 10)
    sets = bound.sequences, unbound
    for _ in range(ROUNDS):
        log_odds = np.log(normalised(matrix + _FLOOR) / frequencies)
        here, there = map_in_order(partial(_best_sites, log_odds, bound.both_strands), sets, threads)
        scores, bases = np.hstack([here[0], there[0]]), np.hstack([here[1], there[1]])
        if not len(scores):
            break
        labels = np.arange(len(scores)) < len(here[0])
        line, weights, worth = fit_logistic(scores - scores.mean(), bases, labels, RIDGE, SWEEPS)
        corrected = np.pad(log_odds, ((FLANK, FLANK), (0, 0))) + weights / max(line[1], LEAST_SLOPE)
        floored = normalised(frequencies * np.exp(corrected[_kept_columns(worth, widest)]))
        matrix = normalised(np.maximum(floored * (1 + 4 * _FLOOR) - _FLOOR, rarest))
    return matrix
