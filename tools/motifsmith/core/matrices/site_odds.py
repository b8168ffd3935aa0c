"""What the scanner's hits add up to in each sequence, for many matrices at once."""

import math

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.matrices.scan import filter_windows, filtering_kernel, window_score
from motifsmith.core.matrices.scan_many import Panel
from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Codes, Flags, Floats, Ints

Places = NDArray[np.signedinteger]

CERTAIN = 255
# The share of a sequence's windows that count as its middle.
MIDDLE = 1 / 3

_BLOCK = 1 << 14
_STEP = 32


@filtering_kernel
def weigh_sites(
    codes: Codes, pairs: Codes, starts: Ints, ends: Ints, panel: Panel, against: Floats, levels: Codes, centres: Places
) -> None:
    """levels[sequence, motif] = CERTAIN · S / (S + against[motif]), where S sums the odds of the hits.

    `centres` gets the best hit's middle base. The panel has one or two strands of each motif in turn.
    """
    # With this much room the filter always finishes a block.
    survivors = np.empty(_BLOCK + 1024, np.int64)
    sums, best, best_at = np.empty(len(ends)), np.empty(len(ends)), np.zeros(len(ends), np.int64)
    strands = len(panel.thresholds) // len(against)
    # The sequence at every _STEP-th position, from which a hit's own is seldom a step away.
    owners, owner = np.empty((ends[-1] - starts[0]) // _STEP + 1, np.int32), 0
    for i in range(len(owners)):
        while ends[owner] < starts[0] + i * _STEP:
            owner += 1
        owners[i] = owner
    for motif in range(len(against)):
        sums[:], best[:] = 0.0, -math.inf
        width = panel.columns[motif * strands + 1] - panel.columns[motif * strands]
        for m in range(motif * strands, (motif + 1) * strands):
            tables = panel.tables[panel.table_rows[m] : panel.table_rows[m + 1]]
            for start in range(starts[0], ends[-1], _BLOCK):
                passed, _ = filter_windows(pairs, tables, start, min(start + _BLOCK, ends[-1]), survivors)
                for i in range(passed):
                    score = window_score(codes, survivors[i], panel.log_odds, panel.columns[m], width)
                    if score >= panel.thresholds[m]:
                        owner = owners[np.uint64((survivors[i] - starts[0]) // _STEP)]
                        while ends[owner] < survivors[i]:
                            owner += 1
                        sums[owner] += np.exp2(score)
                        best_at[owner] += (survivors[i] - best_at[owner]) * (score > best[owner])
                        best[owner] = max(best[owner], score)
        for i in range(len(ends)):
            levels[i, motif] = int(CERTAIN * sums[i] / (sums[i] + against[motif]) + 0.5)
            centres[i, motif] = (best_at[i] - starts[i] + width // 2) * (sums[i] > 0)


@kernel
def count_holders(levels: Codes, centres: Places, widths: Ints, lengths: Ints, chosen: Flags) -> Ints:
    """For each motif, in the chosen sequences: the summed levels, those from a half up, and those in the MIDDLE too."""
    counts = np.zeros((3, len(widths)), np.int64)
    for i in range(len(chosen)):
        if chosen[i]:
            for motif in range(len(widths)):
                holds, windows = levels[i, motif] > CERTAIN // 2, lengths[i] - widths[motif] + 1
                off_centre = abs(2 * (centres[i, motif] - widths[motif] // 2) + 1 - windows)
                counts[0, motif] += levels[i, motif]
                counts[1, motif] += holds
                counts[2, motif] += holds & (off_centre < MIDDLE * windows)
    return counts


@kernel
def shared_sites(levels: Codes, centres: Places, widths: Ints, order: Ints, weights: Floats, least: float) -> Floats:
    """shares[a, b] of motif b's Σ weight · level come from hits that lie on those of the earlier motif a, of like sign.

    `levels` and `centres` are (motifs, sequences), and a and b are places in `order`, which lists some of the motifs.
    Two hits lie on each other if the middle of either is in the other. The earlier motif then takes as much of the
    later one's level as its own. Shares under `least` are left to chance.
    """
    shares, totals = np.zeros((len(order), len(order))), np.zeros(len(order))
    left, taken = np.empty(len(weights), np.int64), np.empty(len(weights), np.int64)
    for b, later in enumerate(order):
        holders = np.flatnonzero(levels[later])
        for k, i in enumerate(holders):
            left[k] = levels[later, i]
            totals[b] += weights[i] * left[k]
        for a in range(b):
            if totals[a] * totals[b] <= 0:
                continue
            earlier = order[a]
            reach, lost = max(widths[earlier], widths[later]) // 2, 0.0
            for k, i in enumerate(holders):
                taken[k] = min(levels[earlier, i], left[k]) * (abs(centres[earlier, i] - centres[later, i]) <= reach)
                lost += weights[i] * taken[k]
            if lost / totals[b] >= least:
                shares[a, b] = lost / totals[b]
                for k in range(len(holders)):
                    left[k] -= taken[k]
    return shares
