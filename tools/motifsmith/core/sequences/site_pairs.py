"""Counting what lies beside a motif's sites: the sites of other motifs, words, and copies of the same stretch."""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Codes, Flags, Floats, Ints, N

# In quarters of a bit, for copies that are 80% alike against bases that are unrelated.
_MATCH, _MISMATCH = 7, 8


class AllSites(NamedTuple):
    """The sites of all the motifs by position, each with its motif and its sequence. The rest are by motif."""

    positions: Ints
    reverse: Flags
    motifs: Ints
    owners: Ints
    widths: Ints
    has_strand: Flags


@kernel
def count_gaps(sites: AllSites, motif: int, own: Ints, widest: int, n_gaps: int) -> tuple[Ints, Ints]:
    """counts[other - motif, orientation, gap]: the sequences with that pair, for `motif` and each later one.

    `own` indexes the sites of `motif`. An orientation is 2 · (it is reversed) + (the other is reversed), as the pair
    reads with `motif` on the left. The second result has the sequences that hold both without overlap, at any gap.
    """
    positions, reverse, motifs, owners, widths, has_strand = sites
    n_others = len(widths) - motif
    counts, last = np.zeros((n_others, 4, n_gaps), np.int64), np.zeros((n_others, 4, n_gaps), np.int64)
    together, last_together = np.zeros(n_others, np.int64), np.zeros(n_others, np.int64)
    for k in range(len(own)):
        i = own[k]
        mark = owners[i] + 1
        # Whatever lies clear of any of a sequence's sites lies clear of its first or its last.
        outer = k == 0 or k + 1 == len(own) or owners[own[k - 1]] != owners[i] or owners[own[k + 1]] != owners[i]
        for step in (1, -1):
            j = i + step
            while 0 <= j < len(positions) and owners[j] == owners[i]:
                other, distance = motifs[j], (positions[j] - positions[i]) * step
                if distance >= n_gaps + widest and not outer:
                    break
                gap = distance - widths[motif if step > 0 else other]
                if gap >= 0 and other >= motif:
                    row = other - motif
                    together[row] += last_together[row] != mark
                    last_together[row] = mark
                    if gap < n_gaps and (row or step > 0):
                        ours = has_strand[motif] and reverse[i] != (step < 0)
                        theirs = has_strand[other] and reverse[j] != (step < 0)
                        # A motif behind itself on the other strand is the same pair as on this one.
                        orientation = 0 if row == 0 and ours == theirs else 2 * ours + theirs
                        counts[row, orientation, gap] += last[row, orientation, gap] != mark
                        last[row, orientation, gap] = mark
                j += step
    return counts, together


@kernel
def count_words_by_gap(flanks: Codes, owners: Ints, length: int) -> Ints:
    """counts[word, gap]: the sequences with that word at that column of a row of `flanks`. `owners` rises."""
    n_gaps = flanks.shape[1] - length + 1
    counts, last = np.zeros((1 << 2 * length, n_gaps), np.int64), np.zeros((1 << 2 * length, n_gaps), np.int32)
    for row in range(len(flanks)):
        word = known = 0
        for column in range(flanks.shape[1]):
            base = flanks[row, column]
            word, known = (word << 2 | base & 3) & (1 << 2 * length) - 1, known + 1 if base < N else 0
            if known >= length:
                counts[word, column + 1 - length] += last[word, column + 1 - length] != owners[row] + 1
                last[word, column + 1 - length] = owners[row] + 1
    return counts


@kernel
def gap_bounds(counts: Ints, compared: Flags, reach: int, fold: float) -> Floats:
    """Bound -ln p of each count, if it is `fold` times as likely as each `compared` one within `reach` in its row.

    The binomial tail is at least its first term, and that is at least exp(-n KL) / sqrt(2 n). A low count gets 0.
    """
    n_gaps, bounds = len(compared), np.zeros(counts.shape)
    sums, sizes = np.zeros(n_gaps + 1, np.int64), np.zeros(n_gaps + 1, np.int64)
    for row in range(len(counts)):
        for gap in range(n_gaps):
            sums[gap + 1], sizes[gap + 1] = sums[gap] + counts[row, gap] * compared[gap], sizes[gap] + compared[gap]
        for gap in range(n_gaps):
            k, first, end = counts[row, gap], max(gap - reach, 0), min(gap + reach + 1, n_gaps)
            rest, others = sums[end] - sums[first] - k * compared[gap], sizes[end] - sizes[first] - compared[gap]
            if (k - 1) * (fold + others) > (k + rest) * fold:
                unit = (k + rest) / (fold + others)
                bounds[row, gap] = k * math.log(k / (unit * fold)) + math.log(2.0 * (k + rest)) / 2
                bounds[row, gap] += rest * math.log(max(rest, 1) / (unit * others))
    return bounds


@kernel
def alike_rows(rows: Codes, n_compared: int, bits: int) -> Flags:
    """Whether each row has a stretch worth `bits` in common with one of the `n_compared` rows before or after it."""
    alike = np.zeros(len(rows), np.bool_)
    for i in range(len(rows)):
        for j in range(max(i - n_compared, 0), i):
            score = best = 0
            for column in range(rows.shape[1]):
                one, other = rows[i, column], rows[j, column]
                gain = (one == other) * (_MATCH + _MISMATCH) - _MISMATCH
                score = max(score + gain * ((one | other) < N), 0)
                best = max(best, score)
            if best >= 4 * bits:
                alike[i] = alike[j] = True
    return alike
