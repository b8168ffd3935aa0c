"""The one matrix scanner: a quick 8-bit filter that never loses a hit, then exact scores for its survivors.

A window's deficit is how far it scores below the matrix's best word. The filter adds deficits for two columns
at a time, rounded down and scaled so that 255 lies just past the threshold.
"""

from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.intrinsics import (
    LANES,
    STRIDE,
    has_byte_shuffle,
    lowest_bit,
    unsaturated_lanes,
    unsaturated_stride,
)
from motifsmith.core.runtime.jit import Function, borrowing, inner, kernel
from motifsmith.core.types import MARGIN, Codes, Flags, Floats, Ints, N

MAX_WIDTH = MARGIN - LANES - 2
_BATCH = 4096


class Hits(NamedTuple):
    """Windows in order of position, the forward strand first. A position indexes the flat codes: the leftmost base."""

    positions: Ints
    reverse: Flags
    scores: Floats


@kernel
def pair_codes(codes: Codes) -> Codes:
    """The code of the two bases that start at each position. N counts as A here; exact scoring rejects it."""
    pairs = np.zeros(len(codes), np.uint8)
    for i in range(len(codes) - 1):
        pairs[i] = (codes[i] & 3) * 4 + (codes[i + 1] & 3)
    return pairs


@kernel
def deficit_tables(log_odds: Floats, threshold: float) -> Codes:
    width = len(log_odds)
    deficits = np.zeros((width + 1, 4))
    allowed = -threshold
    for column in range(width):
        best = max(log_odds[column, 0], log_odds[column, 1], log_odds[column, 2], log_odds[column, 3])
        allowed += best
        for base in range(4):
            deficits[column, base] = best - log_odds[column, base]
    scale = 254.0 / min(max(allowed, 1e-6), 1e6)
    tables = np.empty(((width + 1) // 2, 32), np.uint8)
    for t in range(len(tables)):
        for entry in range(32):
            deficit = deficits[2 * t, (entry >> 2) & 3] + deficits[2 * t + 1, entry & 3]
            tables[t, entry] = int(min(deficit * scale, 255.0))
    return tables


@borrowing
def _list_lanes(lanes: np.uint64, first: int, survivors: Ints, count: int) -> int:
    """Append the windows whose bits are set. The first takes no branch, since few words hold a second."""
    survivors[np.uint64(count)] = first + lowest_bit(lanes | np.uint64(1 << 63))
    count += lanes != np.uint64(0)
    lanes &= lanes - np.uint64(1)
    while lanes:
        survivors[np.uint64(count)] = first + lowest_bit(lanes)
        count += 1
        lanes &= lanes - np.uint64(1)
    return count


@kernel
def _filter_vector(pairs: Codes, tables: Codes, first: int, last: int, survivors: Ints) -> tuple[int, int]:
    """Fill `survivors` from the windows at [first, last); give their count and where to go on."""
    count = 0
    while first + STRIDE <= last and count + STRIDE <= len(survivors):
        some, a, b, c, d = unsaturated_stride(pairs, first, tables, len(tables))
        if some:
            count = _list_lanes(a, first, survivors, count)
            count = _list_lanes(b, first + LANES, survivors, count)
            count = _list_lanes(c, first + 2 * LANES, survivors, count)
            count = _list_lanes(d, first + 3 * LANES, survivors, count)
        first += STRIDE
    while first < last and count + LANES <= len(survivors):
        before_last = ~np.uint64(0) >> np.uint64(max(first + LANES - last, 0))
        count = _list_lanes(unsaturated_lanes(pairs, first, tables, len(tables)) & before_last, first, survivors, count)
        first += LANES
    return count, first


@kernel
def _filter_portable(pairs: Codes, tables: Codes, first: int, last: int, survivors: Ints) -> tuple[int, int]:
    """The twin of `_filter_vector` for any CPU."""
    count = 0
    while first < last and count < len(survivors):
        deficit = 0
        for t in range(len(tables)):
            deficit += tables[t, pairs[np.uint64(first + 2 * t)]]
        survivors[count] = first
        count += deficit < 255
        first += 1
    return count, first


@inner
def window_score(codes: Codes, position: int, log_odds: Floats, first_row: int, width: int) -> float:
    """The exact score of one window under `width` rows of a table; minus infinity if it holds an N."""
    score = 0.0
    seen = 0
    for column in range(width):
        base = codes[np.uint64(position + column)]
        seen |= base
        score += log_odds[np.uint64(first_row + column), base & np.uint8(3)]
    return -np.inf if seen & N else score


filter_windows = _filter_vector if has_byte_shuffle() else _filter_portable


def filtering_kernel(function: Function) -> Function:
    """A kernel that calls `filter_windows`. Compiled code is stored by name, and holds the one filter of this CPU."""
    function.__name__ += filter_windows.__name__
    return kernel(function)


@inner
def _with_room(hits: Hits, count: int, room: int) -> Hits:
    """The first `count` hits in longer arrays."""
    larger = Hits(np.empty(room, np.int64), np.empty(room, np.bool_), np.empty(room))
    for i in range(count):
        larger.positions[i], larger.reverse[i], larger.scores[i] = hits.positions[i], hits.reverse[i], hits.scores[i]
    return larger


@filtering_kernel
def _find(codes: Codes, pairs: Codes, log_odds: Floats, threshold: float, both: bool, first: int, last: int) -> Hits:
    width = len(log_odds)
    matrices = np.empty((2 * width, 4))
    for column in range(width):
        for base in range(4):
            matrices[column, base] = matrices[2 * width - 1 - column, 3 - base] = log_odds[column, base]
    tables, other_tables = deficit_tables(matrices[:width], threshold), deficit_tables(matrices[width:], threshold)
    # With this much room the filter always finishes a batch.
    forward, backward = np.empty(_BATCH + 2 * LANES, np.int64), np.empty(_BATCH + 2 * LANES, np.int64)
    merged, lowest = np.empty(2 * _BATCH, np.int64), max(threshold, -1e300)
    room, count = max(last - first, 0) // 16, 0
    hits = Hits(np.empty(room, np.int64), np.empty(room, np.bool_), np.empty(room))
    for start in range(first, last, _BATCH):
        end = min(start + _BATCH, last)
        n_forward, _ = filter_windows(pairs, tables, start, end, forward)
        n_backward, _ = filter_windows(pairs, other_tables, start, end if both else start, backward)
        if count + n_forward + n_backward > len(hits.scores):
            hits = _with_room(hits, count, 2 * count + n_forward + n_backward)
        forward[n_forward] = backward[n_backward] = end
        ahead = 0
        for i in range(n_forward + n_backward):
            here, there = 2 * forward[np.uint64(ahead)], 2 * backward[np.uint64(i - ahead)] + 1
            merged[i] = min(here, there)
            ahead += here < there
        positions, reverse, scores = hits
        for i in range(n_forward + n_backward):
            position, strand, place = merged[i] >> 1, merged[i] & 1, np.uint64(count)
            score = window_score(codes, position, matrices, strand * width, width)
            positions[place], reverse[place], scores[place] = position, strand, score
            count += score >= lowest
    return Hits(hits.positions[:count], hits.reverse[:count], hits.scores[:count])


def find_hits(
    codes: Codes,
    pairs: Codes,
    log_odds: Floats,
    threshold: float,
    both_strands: bool = False,
    span: tuple[int, int] | None = None,
) -> Hits:
    """Every window without N that scores at least `threshold`.

    `codes` ends in MARGIN unknown bases, and `log_odds` is (width, 4). `span` bounds the windows' starts.
    """
    if len(log_odds) > MAX_WIDTH:
        raise ValueError(f"cannot scan with {len(log_odds)} columns; the limit is {MAX_WIDTH}")
    log_odds = np.ascontiguousarray(log_odds, np.float64)
    first, last = span or (0, len(codes))
    return _find(codes, pairs, log_odds, float(threshold), both_strands, first, min(last, len(codes) - MARGIN))
