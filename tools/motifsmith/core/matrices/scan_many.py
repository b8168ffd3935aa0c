"""The scanner of `scan.py` for many matrices at once: all of them pass over a block while it is in the cache."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.scan import deficit_tables, filter_windows, filtering_kernel, window_score
from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Codes, Floats, Ints, N

_BLOCK = 1 << 14


class Panel(NamedTuple):
    """Matrices end to end: matrix m is log_odds[columns[m]:columns[m + 1]], and likewise its filter's tables."""

    log_odds: Floats
    columns: Ints
    tables: Codes
    table_rows: Ints
    thresholds: Floats


class PanelHits(NamedTuple):
    positions: Ints
    matrices: Ints
    scores: Floats


def make_panel(matrices: Sequence[Floats], thresholds: Sequence[float]) -> Panel:
    tables = [deficit_tables(matrix, threshold) for matrix, threshold in zip(matrices, thresholds, strict=True)]
    columns, table_rows = (np.cumsum([0, *map(len, parts)]) for parts in (matrices, tables))
    log_odds = np.concatenate([np.empty((0, 4)), *matrices])
    joined = np.concatenate([np.empty((0, 32), np.uint8), *tables])
    return Panel(log_odds, columns, joined, table_rows, np.array(thresholds, np.float64))


@filtering_kernel
def _scan(
    codes: Codes, pairs: Codes, panel: Panel, first: int, last: int, block: int, hits: PanelHits
) -> tuple[int, int]:
    """Fill `hits` from as many whole blocks of [first, last) as fit; give their count and where to go on."""
    # With this much room the filter always finishes a block.
    survivors = np.empty(block + 1024, np.int64)
    count = 0
    for start in range(first, last, block):
        count_before = count
        for m in range(len(panel.thresholds)):
            tables = panel.tables[panel.table_rows[m] : panel.table_rows[m + 1]]
            passed, _ = filter_windows(pairs, tables, start, min(start + block, last), survivors)
            if count + passed > len(hits.scores):
                return count_before, start
            first_row, width = panel.columns[m], panel.columns[m + 1] - panel.columns[m]
            for i in range(passed):
                score = window_score(codes, survivors[i], panel.log_odds, first_row, width)
                hits.positions[count], hits.matrices[count], hits.scores[count] = survivors[i], m, score
                count += score >= panel.thresholds[m]
    return count, last


def find_panel_hits(
    codes: Codes, pairs: Codes, panel: Panel, first: int, last: int, capacity: int
) -> tuple[PanelHits, int]:
    """Up to about `capacity` hits from position `first` on, by position and matrix; and the first position not done."""
    size = capacity + len(panel.thresholds)
    hits = PanelHits(np.empty(size, np.int64), np.empty(size, np.int64), np.empty(size))
    block = _BLOCK
    count, reached = _scan(codes, pairs, panel, first, last, block, hits)
    while reached == first < last:
        block = max(block // 4, 1)
        count, reached = _scan(codes, pairs, panel, first, last, block, hits)
    order = np.argsort(hits.positions[:count], kind="stable")
    return PanelHits(hits.positions[order], hits.matrices[order], hits.scores[order]), reached


@kernel
def rows_of_scores(scores: Floats, groups: Ints, falling: Floats, bounds: Ints) -> Ints:
    """For each score, the last row of falling[bounds[group]:bounds[group + 1]] that is at least as high."""
    rows = np.empty(len(scores), np.int64)
    for i in range(len(scores)):
        row, size = bounds[groups[i]], bounds[groups[i] + 1] - bounds[groups[i]]
        while size > 1:
            half = size // 2
            row += half * (falling[row + half] >= scores[i])
            size -= half
        rows[i] = row
    return rows


@kernel
def count_windows(codes: Codes, stop: int, widest: int) -> Ints:
    """For each width up to `widest`, the windows without N that start before `stop`."""
    windows = np.zeros(widest + 1, np.int64)
    start = 0
    for end in range(len(codes)):
        if codes[np.uint64(end)] == N:
            if start < min(end, stop):
                for width in range(1, min(widest, end - start) + 1):
                    windows[width] += min(end - width + 1, stop) - start
            start = end + 1
    return windows
