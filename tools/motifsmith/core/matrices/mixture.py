"""Expectation maximisation where each sequence holds one site or none.

With rate γ_i, sequence i is (1 - γ_i) + γ_i R_i times as likely as under the background. R_i sums, over its
windows, the window's prior probability times its likelihood ratio.
"""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.columns import column_posteriors
from motifsmith.core.runtime.intrinsics import COLUMNS, tally_columns
from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Codes, Flags, Floats, Ints, Logs

# The prior on the rate, which keeps a poor seed from losing all its sites before it has improved.
_PSEUDOSITES = 2.0
MAX_RATE = 1.0 - 1e-9


class Windows(NamedTuple):
    """The windows that may be sites, read on their own strand at the motif's informative columns.

    words: (windows, groups); a byte holds the bases of four columns, the first in its lowest bits.
    odds: a window's prior probability within its sequence, over the background's probability of those bases.
    """

    owners: Ints
    words: Codes
    odds: Floats


@kernel
def read_windows(
    codes: Codes, log_background: Logs, ends: Ints, flat: Floats, positions: Ints, reverse: Flags, columns: Ints
) -> Windows:
    """Windows without N, in order of position. In sequence i, which ends at ends[i], each has the prior flat[i]."""
    owners, odds = np.empty(len(positions), np.int64), np.empty(len(positions))
    words = np.empty((len(positions), (len(columns) + 3) // 4), np.uint8)
    owner = 0
    for i in range(len(positions)):
        while ends[owner] <= positions[i]:
            owner += 1
        flip = 3 * reverse[i]
        origin, step = positions[i] + columns[-1] * reverse[i], 1 - 2 * reverse[i]
        total = 0.0
        word = 0
        for j in range(len(columns)):
            position = np.uint64(origin + step * columns[j])
            word = (word if j & 3 else 0) | (codes[position] ^ flip) << 2 * (j & 3)
            words[i, j >> 2] = word
            total += log_background[position]
        owners[i], odds[i] = owner, flat[owner] * math.exp(-total)
    return Windows(owners, words, odds)


@kernel
def read_frame(
    codes: Codes, log_background: Logs, positions: Ints, reverse: Flags, weights: Floats, width: int, flank: int
) -> tuple[Floats, Floats]:
    """Weighted base counts in `width` columns and `flank` more on either side; and ln of their background chance."""
    width += 2 * flank
    blocks = (width + COLUMNS - 1) // COLUMNS
    tallies = np.zeros((2, blocks, 5, COLUMNS))
    for i in range(len(positions)):
        for block in range(blocks):
            tally_columns(
                tallies,
                reverse[i] * blocks + block,
                codes,
                log_background,
                positions[i] - flank + block * COLUMNS,
                weights[i],
            )
    counts, log_chance = np.zeros((width, 4)), np.zeros(width)
    for place in range(width):
        block, lane = divmod(place, COLUMNS)
        for base in range(4):
            counts[place, base] += tallies[0, block, base, lane]
            counts[width - 1 - place, 3 - base] += tallies[1, block, base, lane]
        log_chance[place] += tallies[0, block, 4, lane]
        log_chance[width - 1 - place] += tallies[1, block, 4, lane]
    return counts, log_chance


@inner
def _likelihood_ratios(windows: Windows, probabilities: Floats, tables: Floats, terms: Floats, ratios: Floats) -> None:
    """terms = each window's part of R; ratios = R of each sequence. `tables` is room for each group's 256 words."""
    owners, words, odds = windows
    for j in range(len(probabilities)):
        group, size = j >> 2, 1 << 2 * (j & 3)
        for base in range(3, -1, -1):
            for word in range(size):
                before = tables[group, word] if size > 1 else 1.0
                tables[group, np.uint64(base * size + word)] = before * probabilities[j, base]
    for i in range(len(ratios)):
        ratios[i] = 0.0
    for i in range(len(odds)):
        term = odds[i]
        for group in range(len(tables)):
            term *= tables[group, words[i, group]]
        terms[i] = term
        ratios[np.uint64(owners[i])] += term


@inner
def _expected_counts(words: Codes, posteriors: Floats, tables: Floats, n_columns: int) -> Floats:
    for group in range(len(tables)):
        for word in range(tables.shape[1]):
            tables[group, word] = 0.0
    for i in range(len(posteriors)):
        for group in range(len(tables)):
            tables[group, words[i, group]] += posteriors[i]
    counts = np.zeros((n_columns, 4))
    # From a group's last column down, each is summed out of its table.
    for j in range(n_columns - 1, -1, -1):
        group, size = j >> 2, 1 << 2 * (j & 3)
        for base in range(4):
            total = 0.0
            for word in range(size):
                weight = tables[group, np.uint64(base * size + word)]
                total += weight
                tables[group, word] += weight if base else 0.0
            counts[j, base] = total
    return counts


@inner
def _improved_rate(ratios: Floats, sequence_priors: Floats, rate: float, pseudosites: float) -> float:
    """A Newton step on the log likelihood, which is concave in the rate, kept within a factor of three."""
    slope, curvature = pseudosites / rate, pseudosites / rate**2
    for i in range(len(ratios)):
        excess = sequence_priors[i] * (ratios[i] - 1.0)
        part = excess / (1.0 + rate * excess)
        slope += part
        curvature += part * part
    target = rate + slope / max(curvature, 1e-300)
    return max(min(target, 3.0 * rate, (2.0 + rate) / 3.0, MAX_RATE), rate / 3.0, 1e-9)


@kernel
def log_likelihood(ratios: Floats, sequence_priors: Floats, rate: float) -> float:
    """ln of the likelihood ratio of all sequences, with γ_i = rate · sequence_priors[i]."""
    total, product = 0.0, 1.0
    for i in range(len(ratios)):
        product *= 1.0 + rate * sequence_priors[i] * (ratios[i] - 1.0)
        if not 1e-100 < product < 1e100:
            total, product = total + math.log(product), 1.0
    return total + math.log(product)


@kernel
def best_rate(ratios: Floats, sequence_priors: Floats, rate: float) -> float:
    """The rate of highest likelihood, from a first guess."""
    for _ in range(30):
        rate, before = _improved_rate(ratios, sequence_priors, rate, 0.0), rate
        if abs(rate - before) < 1e-3 * rate:
            break
    return rate


@kernel
def iterate(
    windows: Windows,
    sequence_priors: Floats,
    probabilities: Floats,
    rate: float,
    free_rate: bool,
    prior: Floats,
    steps: int,
) -> tuple[Floats, float, Floats, Floats]:
    """`steps` updates of the matrix to its posterior mean under `prior`, and of the rate if it is free.

    Gives the matrix and the rate, and under them each window's chance of being a site and each sequence's R.
    """
    owners, tables = windows.owners, np.empty((windows.words.shape[1], 256))
    posteriors, ratios, scales = np.empty(len(owners)), np.empty(len(sequence_priors)), np.empty(len(sequence_priors))
    for step in range(steps + 1):
        _likelihood_ratios(windows, probabilities, tables, posteriors, ratios)
        if free_rate:
            rate = _improved_rate(ratios, sequence_priors, rate, _PSEUDOSITES)
        for i in range(len(ratios)):
            chance = rate * sequence_priors[i]
            scales[i] = chance / max(1.0 - chance + chance * ratios[i], 1e-300)
        for i in range(len(owners)):
            posteriors[i] *= scales[np.uint64(owners[i])]
        if step < steps:
            counts = _expected_counts(windows.words, posteriors, tables, len(probabilities))
            probabilities, _ = column_posteriors(counts, prior)
    return probabilities, rate, posteriors, ratios
