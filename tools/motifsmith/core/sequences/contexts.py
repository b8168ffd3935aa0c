"""Corrections of a background's chances by tables, each with a row for every context of one kind.

A base's chance is multiplied by its entry in each table, and the four are normalised again. The kinds of context are
the two bases before, in each class of G-C and CpG content; and the tandem repeat that ends there.
"""

import math

import numpy as np

from motifsmith.core.runtime.jit import borrowing, kernel
from motifsmith.core.types import Codes, Floats, Ints, Logs, N

# A class is read within RADIUS bases, without the BLIND ones from the position on.
RADIUS, BLIND = 100, 12
GC_EDGES, CPG_EDGES = (0.42, 0.52, 0.62), (0.2, 0.4, 0.65)

LONGEST_PERIOD, LONGEST_MATCH = 6, 11

# Row 0 of each table is for positions that have no such context.
ROWS = 1 + 16 * (len(GC_EDGES) + 1) * (len(CPG_EDGES) + 1)


@borrowing
def _class_rows(bases: Codes, sums: Ints, rows: Codes) -> None:
    """A running sum holds three counts of 20 bits: the known bases, G and C, and CpG."""
    before = N
    for i in range(len(bases)):
        base = bases[i]
        sums[i + 1] = sums[i] + (base < N) + (((base == 1) | (base == 2)) << 20) + (((before == 1) & (base == 2)) << 40)
        before = base
    for i in range(len(bases)):
        after = sums[min(i + RADIUS, len(bases))] - sums[min(i + BLIND, len(bases))]
        counts = sums[i] - sums[max(i - RADIUS, 0)] + after
        known, strong, cpg = np.float32(counts & 0xFFFFF), np.float32(counts >> 20 & 0xFFFFF), np.float32(counts >> 40)
        # CpG over its expectation is (cpg + 1/2) / (strong² / 4 known + 1).
        seen, expected = (cpg + 0.5) * 4 * known, strong * strong + 4 * known
        gc_class = cpg_class = 0
        for edge in GC_EDGES:
            gc_class += 1 if strong > edge * known else 0
        for edge in CPG_EDGES:
            cpg_class += 1 if seen > edge * expected else 0
        rows[i] = gc_class * (len(CPG_EDGES) + 1) + cpg_class


@borrowing
def _tandem_rows(bases: Codes, matched: Codes, longest: Codes, rows: Codes) -> None:
    """The base that continues the longest tandem repeat, how many bases have repeated, and whether it is a run."""
    for i in range(len(bases)):
        longest[i] = rows[i] = 0
    for period in range(1, LONGEST_PERIOD + 1):
        run = 0
        for i in range(period, len(bases)):
            matched[i] = run
            run = min(run + 1, LONGEST_MATCH) * ((bases[i] == bases[i - period]) & (bases[i] < N))
        least = 1 if period == 1 else max(period, 3)
        for i in range(period, len(bases)):
            if matched[i] > longest[i] and matched[i] >= least:
                longest[i] = matched[i]
                rows[i] = ((period > 1) * (LONGEST_MATCH + 1) + matched[i]) * 4 + (bases[i - period] & 3)


@borrowing
def _longest(starts: Ints, ends: Ints) -> int:
    longest = 0
    for i in range(len(starts)):
        longest = max(longest, ends[i] - starts[i])
    return longest


@kernel
def context_rows(codes: Codes, starts: Ints, ends: Ints) -> Codes:
    """(2, positions from starts[0] to ends[-1]): each position's row in each table."""
    rows, longest = np.zeros((2, ends[-1] - starts[0]), np.uint8), _longest(starts, ends)
    sums, room = np.zeros(longest + 1, np.int64), np.zeros((4, longest), np.uint8)
    for sequence in range(len(starts)):
        bases, first = codes[starts[sequence] : ends[sequence]], starts[sequence] - starts[0]
        _class_rows(bases, sums, room[0])
        _tandem_rows(bases, room[2], room[3], room[1])
        context = known = 0
        for i in range(len(bases)):
            rows[0, first + i], rows[1, first + i] = (known >= 2) * (1 + 16 * room[0, i] + context), room[1, i]
            context, known = (context << 2 | bases[i] & 3) & 15, (known + 1) * (bases[i] < N)
    return rows


@kernel
def fit_tables(bases: Codes, chances: Logs, rows: Codes, pseudocounts: Floats) -> Floats:
    """In turn, a table's entries become (seen + pseudocount) / (expected + pseudocount)."""
    tables = np.empty((len(rows), ROWS, 4))
    for kind in range(len(rows)):
        for entry in range(ROWS * 4):
            tables[kind, entry >> 2, entry & 3] = 1.0
    for kind in range(len(rows)):
        seen, expected = np.zeros((ROWS, 4)), np.zeros((ROWS, 4))
        for i in range(len(bases)):
            if bases[i] < N:
                x, y = tables[0, rows[0, i]], tables[1, rows[1, i]]
                a, c = chances[i, 0] * x[0] * y[0], chances[i, 1] * x[1] * y[1]
                g, t = chances[i, 2] * x[2] * y[2], chances[i, 3] * x[3] * y[3]
                row, scale = rows[kind, i], 1 / (a + c + g + t)
                seen[row, bases[i]] += 1
                expected[row, 0] += a * scale
                expected[row, 1] += c * scale
                expected[row, 2] += g * scale
                expected[row, 3] += t * scale
        for row in range(1, ROWS):
            for base in range(4):
                tables[kind, row, base] = (seen[row, base] + pseudocounts[kind]) / (
                    expected[row, base] + pseudocounts[kind]
                )
    return tables


@kernel
def corrected_logs(bases: Codes, chances: Logs, rows: Codes, tables: Floats, logs: Logs) -> None:
    """logs = ln of each base's corrected chance, and infinity at each N."""
    for i in range(len(bases)):
        x, y = tables[0, rows[0, i]], tables[1, rows[1, i]]
        total, base = 0.0, bases[i] & 3
        for other in range(4):
            total += chances[i, other] * x[other] * y[other]
        own = np.float32(chances[i, base] * x[base] * y[base] / total)
        logs[i] = math.log(own) if bases[i] < N else np.inf


@kernel
def flank_gc(codes: Codes, starts: Ints, ends: Ints, n_classes: int) -> Codes:
    """The share of G and C from BLIND to RADIUS bases on either side of each position, in `n_classes` equal steps."""
    classes, sums = np.zeros(len(codes), np.uint8), np.zeros(_longest(starts, ends) + 1, np.int64)
    for sequence in range(len(starts)):
        bases = codes[starts[sequence] : ends[sequence]]
        for i in range(len(bases)):
            sums[i + 1] = sums[i] + (bases[i] < N) + (((bases[i] == 1) | (bases[i] == 2)) << 32)
        for i in range(len(bases)):
            counts = sums[max(i - BLIND, 0)] - sums[max(i - RADIUS, 0)]
            counts += sums[min(i + RADIUS, len(bases))] - sums[min(i + BLIND, len(bases))]
            classes[starts[sequence] + i] = int(n_classes * ((counts >> 32) + 5) / ((counts & 0xFFFFFFFF) + 10))
    return classes


@kernel
def count_pairs(codes: Codes, starts: Ints, ends: Ints) -> Floats:
    """(sequences, 16): how often each sequence holds each word of two bases."""
    counts = np.zeros((len(starts), 16))
    for sequence in range(len(starts)):
        for i in range(starts[sequence], ends[sequence]):
            first, second = codes[np.uint64(i)], codes[np.uint64(i + 1)]
            counts[sequence, (first << 2 | second) & 15] += (first | second) < N
    return counts
