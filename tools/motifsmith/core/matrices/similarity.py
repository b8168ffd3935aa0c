"""Scoring one matrix against many, and the distribution of that score (see `matching.compare`).

A column is five numbers: the unit vector of its probabilities less 1/4, then its strength in score steps.
"""

import math

import numpy as np

from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Floats, Ints

# The score of two columns that both hold one and the same base.
STEPS = 32


@inner
def _rounded(cosine: float, first_strength: float, second_strength: float) -> int:
    return int(cosine * min(first_strength, second_strength) + (STEPS + 0.5)) - STEPS


@kernel
def best_overlays(query: Floats, columns: Floats, bounds: Ints) -> Ints:
    """(score, offset) of the best overlay of each target, which is columns[bounds[i]:bounds[i + 1]]."""
    best = np.zeros((len(bounds) - 1, 2), np.int64)
    for target in range(len(best)):
        width = bounds[target + 1] - bounds[target]
        for offset in range(1 - width, len(query)):
            score = 0
            for i in range(max(offset, 0), min(offset + width, len(query))):
                j = bounds[target] + i - offset
                cosine = 0.0
                for base in range(4):
                    cosine += query[i, base] * columns[j, base]
                score += _rounded(cosine, query[i, 4], columns[j, 4])
            if score > best[target, 0]:
                best[target, 0], best[target, 1] = score, offset
    return best


@kernel
def column_distributions(query: Floats, columns: Floats, orders: Ints) -> Floats:
    """P(score = s - STEPS) for each query column, against one of `columns` with its bases in one of `orders`."""
    counts = np.zeros((len(query), 2 * STEPS + 1))
    for i in range(len(query)):
        for k in range(len(orders)):
            a, c = query[i, orders[k, 0]], query[i, orders[k, 1]]
            g, t = query[i, orders[k, 2]], query[i, orders[k, 3]]
            for j in range(len(columns)):
                cosine = a * columns[j, 0] + c * columns[j, 1] + g * columns[j, 2] + t * columns[j, 3]
                counts[i, np.uint64(_rounded(cosine, query[i, 4], columns[j, 4]) + STEPS)] += 1.0
        for s in range(2 * STEPS + 1):
            counts[i, s] /= len(orders) * len(columns)
    return counts


@inner
def _offsets_covering(first: int, end: int, query_width: int, width: int) -> int:
    """At how many offsets a target of `width` columns lies over just the query's columns [first, end)."""
    if first > 0:
        return 1 if min(first + width, query_width) == end else 0
    return max(width - end + 1, 0) if end == query_width else 1 if width >= end else 0


@kernel
def log_chance_of_less(distributions: Floats, widths: Ints, scores: Ints) -> Floats:
    """For each target, the sum over offsets of ln P(a random target of its width scores less there)."""
    query_width = len(distributions)
    logs = np.zeros(len(widths))
    for first in range(query_width):
        mass = np.zeros(1)
        mass[0] = 1.0
        for end in range(first + 1, query_width + 1):
            grown = np.zeros(len(mass) + 2 * STEPS)
            for step in range(2 * STEPS + 1):
                shifted, chance = grown[step:], distributions[end - 1, step]
                for s in range(len(mass)):
                    shifted[s] += mass[s] * chance
            mass = grown
            tail = np.zeros(len(mass) + 1)
            for s in range(len(mass) - 1, -1, -1):
                tail[s] = tail[s + 1] + mass[s]
            for target in range(len(widths)):
                offsets = _offsets_covering(first, end, query_width, widths[target])
                if offsets:
                    reached = tail[min(scores[target] + (end - first) * STEPS, len(mass))]
                    logs[target] += offsets * math.log1p(-min(reached, 1.0))
    return logs
