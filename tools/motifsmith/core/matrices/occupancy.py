"""A sequence's occupancy by a motif, ln(1 + Σ exp(score)) over its windows, and the derivatives of that.

A window is a row of letters: its bases on its own strand, then two letters for its place along the sequence. A score
sums one weight for each letter. N stands for a base that is unknown or beyond the end, and has its column's mean odds.
"""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.jit import borrowing, inner, kernel
from motifsmith.core.types import Codes, Flags, Floats, Ints, N

PLACE_COLUMNS = 2

# The first letter of place is how many of these shares of the length lie between a window and the middle.
_FROM_MIDDLE = (0.06, 0.12, 0.25)


class Letters(NamedTuple):
    """The windows of sequence i are rows[bounds[i] : bounds[i + 1]]."""

    rows: Codes
    bounds: Ints


class Core(NamedTuple):
    """The columns that a scan looked at: their weights, whose mean odds are 1, and the columns before and after."""

    weights: Floats
    before: int
    after: int


@borrowing
def _read_row(codes: Codes, start: int, end: int, position: int, reverse: int, rows: Codes, row: int) -> None:
    """A window of the sequence [start, end). Its second letter of place is the quarter that it lies in."""
    width = rows.shape[1] - PLACE_COLUMNS
    origin, step = position + (width - 1) * reverse, 1 - 2 * reverse
    for column in range(width):
        place = origin + step * column
        base = codes[np.uint64(place)]
        rows[row, column] = base ^ 3 * reverse if (start <= place) & (place < end) & (base < N) else N
    along, distance = (position + width / 2 - start) / (end - start), 0
    for edge in _FROM_MIDDLE:
        distance += abs(along - 0.5) > edge
    rows[row, width], rows[row, width + 1] = distance, min(max(int(4 * along), 0), 3)


@kernel
def read_letters(
    codes: Codes,
    bounds: tuple[Ints, Ints],
    runs: tuple[Ints, Ints],
    hits: tuple[Ints, Flags],
    core: Core,
    lowest: float,
    n_strands: int,
) -> Letters:
    """The windows around the core's `hits`, and those that score `lowest` with up to a quarter of it beyond a run.

    `bounds` are the sequences' starts and ends, and `runs` the starts and lengths of the stretches without N.
    """
    (starts, ends), (positions, reverse), size = bounds, hits, len(core.weights)
    hanging = size // 4
    room = len(positions) + 2 * hanging * n_strands * len(runs[0])
    rows = np.empty((room, core.before + size + core.after + PLACE_COLUMNS), np.uint8)
    counts, count, hit, run = np.zeros(len(starts) + 1, np.int64), 0, 0, 0
    for sequence in range(len(starts)):
        start, end = starts[sequence], ends[sequence]
        while hit < len(positions) and positions[hit] < end:
            strand = 1 if reverse[hit] else 0
            _read_row(codes, start, end, positions[hit] - (core.after if strand else core.before), strand, rows, count)
            hit, count = hit + 1, count + 1
        while run < len(runs[0]) and runs[0][run] < end:
            low, high = runs[0][run], runs[0][run] + runs[1][run]
            for beyond in range(1, hanging + 1 if high - low >= size else 0):
                for position in (low - beyond, high - size + beyond):
                    forward = backward = 0.0
                    for place in range(max(position, low), min(position + size, high)):
                        base, column = codes[np.uint64(place)], np.uint64(place - position)
                        forward += core.weights[column, base]
                        backward += core.weights[np.uint64(size - 1) - column, base ^ 3]
                    for strand in range(n_strands):
                        if (backward if strand else forward) >= lowest:
                            first = position - (core.after if strand else core.before)
                            _read_row(codes, start, end, first, strand, rows, count)
                            count += 1
            run += 1
        counts[sequence + 1] = count
    return Letters(rows[:count], counts)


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
