"""Forward, backward and Viterbi for a binding-site HMM whose motif chains are collapsed to windows.

Divided by the probability of the path that stays in the background, a path's probability is the product of the
odds of its sites. With the windows in order of their ends, the sum over all paths through the first k is

    F[k] = F[k - 1] + odds[k] F[earlier[k]],

where `earlier[k]` windows end before window k starts. Each step is scaled by F[k] / F[k - 1], so that only
probabilities are stored and a sequence may have any length. Most windows overlap no other, and their step needs
no earlier one. So each pass is a vector loop over all the windows, and a correction for the crowded ones.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Codes, Flags, Floats, Ints

_FLUSH = 1e100

# One look-up serves this many columns of a window.
_COLUMNS = 4
_WORDS = 4**_COLUMNS


class Windows(NamedTuple):
    """Candidate sites, by their ends. A shape is a chain on one strand with one length for each of its gaps.

    owners, holders: each window's sequence, and the sequences that have any.
    crowded: the windows that overlap an earlier one.
    words: (part, window), the window's shape and the code of its bases in that part of the columns.
    """

    starts: Ints
    shapes: Ints
    owners: Ints
    holders: Ints
    earlier: Ints
    crowded: Ints
    words: NDArray[np.uint32]


@kernel
def count_earlier(starts: Ints, ends: Ints) -> Ints:
    """For each window, how many end at or before its start. `ends` rises."""
    earlier = np.empty(len(starts), np.int64)
    for k in range(len(starts)):
        count = k
        while count > 0 and ends[count - 1] > starts[k]:
            count -= 1
        earlier[k] = count
    return earlier


@kernel
def window_words(codes: Codes, starts: Ints, shapes: Ints, width: int) -> NDArray[np.uint32]:
    words = np.empty((-(-width // _COLUMNS), len(starts)), np.uint32)
    for k in range(len(starts)):
        for part in range(len(words)):
            word = shapes[k]
            for column in range(_COLUMNS):
                word = word << 2 | codes[np.uint64(starts[k] + part * _COLUMNS + column)] & 3
            words[part, k] = word
    return words


@kernel
def window_odds(windows: Windows, ratios: Floats, priors: Floats) -> Floats:
    """The shape's prior odds times its (shape, column, base) `ratios`, which are 1 past a short shape's end."""
    odds, table = np.ones(len(windows.starts)), np.empty(len(priors) * _WORDS)
    for part in range(len(windows.words)):
        for shape in range(len(priors)):
            table[shape] = 1.0 if part else priors[shape]
        # Each column adds a digit to the words, from the last word down so that the table can grow in place.
        for digit in range(_COLUMNS):
            column = part * _COLUMNS + digit
            for word in range((len(priors) << 2 * digit) - 1, -1, -1):
                product = table[word]
                for base in range(4):
                    ratio = ratios[word >> 2 * digit, column, base] if column < ratios.shape[1] else 1.0
                    table[np.uint64(4 * word + base)] = product * ratio
        for k in range(len(odds)):
            odds[k] *= table[windows.words[part, k]]
    return odds


@kernel
def forward(windows: Windows, odds: Floats, n_sequences: int) -> tuple[Floats, Floats]:
    """ln F of each sequence, and for each window F[k - 1] / F[k]: the share of F[k] whose paths pass it by."""
    owners, earlier = windows.owners, windows.earlier
    growth, passed = np.empty(len(odds)), np.empty(len(odds))
    for k in range(len(odds)):
        growth[k] = 1.0 + odds[k]
        passed[k] = 1.0 / (1.0 + odds[k])
    for k in windows.crowded:
        gain = odds[k]
        for overlapping in range(earlier[k], k):
            gain *= passed[np.uint64(overlapping)]
        growth[k], passed[k] = 1.0 + gain, 1.0 / (1.0 + gain)
    log_ratios, totals = np.zeros(n_sequences), np.empty(n_sequences)
    total, previous = 1.0, -1
    for k in range(len(odds)):
        # A total is at least 1, so the minimum starts a sequence anew without a branch to mispredict.
        total = min(total, 1.0 + (owners[k] == previous) * _FLUSH) * growth[k]
        previous = owners[k]
        if total > _FLUSH:
            log_ratios[previous] += math.log(total)
            total = 1.0
        totals[np.uint64(previous)] = total
    for holder in windows.holders:
        log_ratios[holder] += math.log(totals[holder])
    return log_ratios, passed


@kernel
def backward(windows: Windows, passed: Floats) -> Floats:
    """The posterior probability of each window: that no later site overlaps it, and that it is not passed by."""
    posteriors = np.ones(len(passed))
    for i in range(len(windows.crowded) - 1, -1, -1):
        k = windows.crowded[i]
        posterior = max(posteriors[k], 0.0) * (1.0 - passed[k])
        for overlapping in range(windows.earlier[k], k):
            posteriors[np.uint64(overlapping)] -= posterior
    for k in range(len(passed)):
        posteriors[k] = max(posteriors[k], 0.0) * (1.0 - passed[k])
    return posteriors


@kernel
def viterbi(windows: Windows, odds: Floats) -> Flags:
    """The windows on the likeliest path. Sequences share no windows, so one pass serves them all."""
    best = np.zeros(len(odds) + 1)
    for k in range(len(odds)):
        best[k + 1] = max(best[k], best[windows.earlier[k]] + math.log(odds[k]))
    on_path = np.zeros(len(odds), np.bool_)
    k = len(odds)
    while k > 0:
        on_path[k - 1] = best[k] > best[k - 1]
        k = windows.earlier[k - 1] if on_path[k - 1] else k - 1
    return on_path


@kernel
def count_emissions(windows: Windows, posteriors: Floats, weights: Floats, counts: Floats) -> None:
    """Add each window's posterior, times its sequence's weight, to the (shape, column, base) `counts`."""
    shares = np.empty(len(posteriors))
    for k in range(len(shares)):
        shares[k] = weights[np.uint64(windows.owners[k])] * posteriors[k]
    for part in range(len(windows.words)):
        table = np.zeros(len(counts) * _WORDS)
        for k in range(len(shares)):
            table[windows.words[part, k]] += shares[k]
        # Each column takes a digit off the words, the last one first.
        for digit in range(_COLUMNS - 1, -1, -1):
            column = part * _COLUMNS + digit
            for word in range(len(counts) << 2 * digit):
                total = 0.0
                for base in range(4):
                    total += table[np.uint64(4 * word + base)]
                    if column < counts.shape[1]:
                        counts[word >> 2 * digit, column, base] += table[np.uint64(4 * word + base)]
                table[word] = total
