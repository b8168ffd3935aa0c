"""A matrix's columns under a prior that is a mixture of Dirichlet distributions.

A prior has a row for each component: four pseudocounts, then ln(weight / B(pseudocounts)), with B the
multivariate beta function.
"""

import math

import numpy as np

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Flags, Floats


@kernel
def column_posteriors(counts: Floats, prior: Floats) -> tuple[Floats, Floats]:
    """Each column's posterior mean, and ln P(its bases) with the probabilities integrated out."""
    means = np.zeros((len(counts), 4))
    log_evidence = np.empty(len(counts))
    logs, sizes = np.empty(len(prior)), np.empty(len(prior))
    for column in range(len(counts)):
        highest = -math.inf
        for part in range(len(prior)):
            logs[part], sizes[part] = prior[part, 4], 0.0
            for base in range(4):
                logs[part] += math.lgamma(counts[column, base] + prior[part, base])
                sizes[part] += counts[column, base] + prior[part, base]
            logs[part] -= math.lgamma(sizes[part])
            highest = max(highest, logs[part])
        total = 0.0
        for part in range(len(prior)):
            share = math.exp(logs[part] - highest)
            total += share
            for base in range(4):
                means[column, base] += share * (counts[column, base] + prior[part, base]) / sizes[part]
        for base in range(4):
            means[column, base] /= total
        log_evidence[column] = highest + math.log(total)
    return means, log_evidence


@kernel
def best_columns(gains: Floats, spacer: float, min_width: int, max_width: int) -> Flags:
    """The columns whose gains, less `spacer` for each run of columns skipped between them, sum highest.

    From the first chosen to the last there are `min_width` to `max_width` columns.
    """
    chosen = np.zeros(len(gains), np.bool_)
    totals = np.empty(len(gains))
    previous = np.empty(len(gains), np.int64)
    best = -math.inf
    for first in range(len(gains)):
        totals[first], previous[first] = gains[first], -1
        for last in range(first, min(first + max_width, len(gains))):
            if last > first:
                totals[last], previous[last] = totals[last - 1] + gains[last], last - 1
            for before in range(first, last - 1):
                total = totals[before] + gains[last] - spacer
                if total > totals[last]:
                    totals[last], previous[last] = total, before
            if last - first + 1 >= min_width and totals[last] > best:
                best = totals[last]
                for column in range(len(chosen)):
                    chosen[column] = False
                column = last
                while column >= 0:
                    chosen[column] = True
                    column = previous[column]
    return chosen


@kernel
def best_shift(first: Floats, second: Floats, both_strands: bool) -> tuple[float, int, bool]:
    """The highest cosine between the matrices less 1/4; where `second` then starts, and whether it is reversed."""
    squares = other_squares = 0.0
    for value in first.flat:
        squares += (value - 0.25) ** 2
    for value in second.flat:
        other_squares += (value - 0.25) ** 2
    best, best_offset, best_reverse, last = -math.inf, 0, False, len(second) - 1
    for reverse in range(1 + both_strands):
        for offset in range(-last, len(first)):
            dot = 0.0
            for i in range(max(offset, 0), min(offset + last + 1, len(first))):
                j = last - (i - offset) if reverse else i - offset
                for base in range(4):
                    dot += (first[i, base] - 0.25) * (second[j, base ^ 3 * reverse] - 0.25)
            if dot > best:
                best, best_offset, best_reverse = dot, offset, reverse == 1
    return best / max(math.sqrt(squares * other_squares), 1e-12), best_offset, best_reverse
