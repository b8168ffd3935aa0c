"""Reducing lists of scored windows."""

import numpy as np

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.statistics.special import log_binomial_tail
from motifsmith.core.types import Codes, Flags, Floats, Ints, N


@kernel
def best_of_groups(groups: Ints, scores: Floats, n_groups: int) -> Ints:
    """The index of each group's highest score, the first among equals; -1 for a group without any."""
    best = np.empty(n_groups, np.int64)
    for group in range(n_groups):
        best[group] = -1
    for i in range(len(groups)):
        leader = best[groups[i]]
        if leader < 0 or scores[i] > scores[leader]:
            best[groups[i]] = i
    return best


@kernel
def without_overlaps(positions: Ints, scores: Floats, width: int) -> Flags:
    """Take windows from the highest score down, the earlier of equals first, but none that overlaps one taken.

    `positions` rises. There is no sort: a window waits on a stack only while a better neighbour is undecided.
    """
    taken, decided = np.zeros(len(positions), np.bool_), np.zeros(len(positions), np.bool_)
    stack = np.empty(len(positions) + 1, np.int64)
    for start in range(len(positions)):
        stack[0], depth = start, 1
        while depth:
            i = best = first = last = stack[depth - 1]
            if decided[i]:
                depth -= 1
                continue
            while first > 0 and positions[i] - positions[first - 1] < width:
                first -= 1
            while last + 1 < len(positions) and positions[last + 1] - positions[i] < width:
                last += 1
            for j in range(first, last + 1):
                if not decided[j] and (scores[j] > scores[best] or (scores[j] == scores[best] and j < best)):
                    best = j
            if best == i:
                taken[i] = True
                for j in range(first, last + 1):
                    decided[j] = True
            else:
                stack[depth], depth = best, depth + 1
    return taken


@kernel
def count_columns(codes: Codes, positions: Ints, reverse: Flags, weights: Floats, width: int) -> Floats:
    """(width, 4) weighted counts of the windows' bases, read on each one's own strand. N is not counted."""
    counts = np.zeros((width, N + 1))
    for i in range(len(positions)):
        if reverse[i]:
            for column in range(width):
                base = codes[positions[i] + width - 1 - column]
                counts[column, 3 - base if base < N else N] += weights[i]
        else:
            for column in range(width):
                counts[column, codes[positions[i] + column]] += weights[i]
    return counts[:, :N].copy()


@kernel
def most_surprising_count(p_values: Floats, n_trials: float) -> tuple[int, float]:
    """Order statistics (XXmotif, eq. 15 and 16): the K for which K of `n_trials` reaching the Kth of the
    rising `p_values` is least likely, and ln of that probability. K is 0 if no count is above expectation.
    """
    best_count, best = 0, 0.0
    for i in range(len(p_values)):
        tied = i + 1 < len(p_values) and p_values[i + 1] == p_values[i]
        if not tied and i + 1 > n_trials * p_values[i]:
            log_p = log_binomial_tail(i + 1.0, n_trials, p_values[i])
            if log_p < best:
                best_count, best = i + 1, log_p
    return best_count, best
