"""A sequence's occupancy by a motif, ln(1 + Σ exp(score)) over its windows, and the derivatives of that.

A window is a row of letters: its bases on its own strand, then two letters for its place along the sequence. A score
sums one weight for each letter. N stands for a base that is unknown or beyond the end, and has its column's mean odds.
"""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Codes, Flags, Floats, Ints, N

PLACE_COLUMNS = 2

# The first letter of place is how many of these shares of the length lie between a window and the middle.
_FROM_MIDDLE = (0.06, 0.12, 0.25)


class Letters(NamedTuple):
    """The windows of sequence i are rows[bounds[i] : bounds[i + 1]]."""

    rows: Codes
    bounds: Ints


@kernel
def read_letters(
    codes: Codes, starts: Ints, ends: Ints, owners: Ints, positions: Ints, reverse: Flags, width: int
) -> Codes:
    """A row for each window. Its second letter of place is the quarter of the sequence that it lies in."""
    rows = np.empty((len(positions), width + PLACE_COLUMNS), np.uint8)
    for i in range(len(positions)):
        start, end, flip = starts[owners[i]], ends[owners[i]], 3 * reverse[i]
        origin, step = positions[i] + (width - 1) * reverse[i], 1 - 2 * reverse[i]
        for column in range(width):
            position = origin + step * column
            base = codes[np.uint64(position)]
            rows[i, column] = base ^ flip if (start <= position) & (position < end) & (base < N) else N
        along, distance = (positions[i] + width / 2 - start) / (end - start), 0
        for edge in _FROM_MIDDLE:
            distance += abs(along - 0.5) > edge
        rows[i, width], rows[i, width + 1] = distance, min(max(int(4 * along), 0), 3)
    return rows


@inner
def _odds_table(weights: Floats) -> Floats:
    table = np.zeros((len(weights), N + 1))
    for column in range(len(weights)):
        for base in range(4):
            table[column, base] = math.exp(weights[column, base])
            table[column, N] += table[column, base] / 4
    return table


@kernel
def window_odds(rows: Codes, weights: Floats, offset: float) -> Floats:
    """exp(offset + score) of each window."""
    table, odds, scale = _odds_table(weights), np.empty(len(rows)), math.exp(offset)
    for i in range(len(rows)):
        even, odd = scale, 1.0
        for column in range(0, len(table) - 1, 2):
            even *= table[column, rows[i, column]]
            odd *= table[column + 1, rows[i, column + 1]]
        odds[i] = even * odd * (table[-1, rows[i, -1]] if len(table) & 1 else 1.0)
    return odds


@kernel
def occupancies(bounds: Ints, odds: Floats) -> Floats:
    result = np.empty(len(bounds) - 1)
    for sequence in range(len(result)):
        total = 0.0
        for i in range(bounds[sequence], bounds[sequence + 1]):
            total += odds[i]
        result[sequence] = math.log1p(total)
    return result


@kernel
def occupancy_slopes(letters: Letters, weights: Floats, odds: Floats, chosen: Ints, scale: float, out: Floats) -> None:
    """For each chosen sequence, a row of `scale` times its derivatives: by each weight, and then by the offset."""
    rows, bounds = letters
    table, sums = _odds_table(weights), np.empty((len(weights), N + 1))
    for row, sequence in enumerate(chosen):
        sums[:], total = 0.0, 0.0
        for i in range(bounds[sequence], bounds[sequence + 1]):
            total += odds[i]
            for column in range(len(weights)):
                sums[column, rows[i, column]] += odds[i]
        share = scale / (1 + total)
        for column in range(len(weights)):
            unknown = sums[column, N] / (4 * table[column, N])
            for base in range(4):
                out[row, 4 * column + base] = share * (sums[column, base] + unknown * table[column, base])
        out[row, 4 * len(weights)] = share * total
