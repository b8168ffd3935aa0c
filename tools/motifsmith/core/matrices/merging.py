"""Whether two motifs have sites in common, and how near their matrices are (XXmotif, 4.4)."""

import math

import numpy as np

from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Flags, Floats, Ints

_CORE_COLUMNS = 6
_CORE_BITS = 0.5


@kernel
def overlapping(positions: Ints, width: int, others: Ints, other_width: int) -> Flags:
    """Which windows overlap one of `others`, which rise, by more than half of the narrower."""
    found, slack = np.empty(len(positions), np.bool_), min(width, other_width) // 2
    for i in range(len(positions)):
        first = np.searchsorted(others, positions[i] - other_width + slack + 1)
        found[i] = first < len(others) and others[first] < positions[i] + width - slack
    return found


@inner
def _informative(matrix: Floats, first: int, size: int) -> bool:
    """Eq. 32, for `size` columns from `first`."""
    bits, total = np.empty(size), 0.0
    for column in range(size):
        bits[column] = 2.0
        for share in matrix[first + column]:
            bits[column] += share * math.log2(max(share, 1e-300))
    for _ in range(min(size, _CORE_COLUMNS)):
        best = bits.argmax()
        total, bits[best] = total + bits[best], -np.inf
    return total >= _CORE_BITS * min(size, _CORE_COLUMNS)


@kernel
def nearest_shift(first: Floats, second: Floats, both_strands: bool) -> tuple[float, int, bool]:
    """The least distance (eq. 31) of an informative overlap; where `second` then starts, and if it is reversed."""
    best, best_offset, best_reverse, last = 1.0, 0, False, len(second) - 1
    shortest = min(_CORE_COLUMNS, len(first), len(second))
    for reverse in range(1 + both_strands):
        for offset in range(shortest - len(second), len(first) - shortest + 1):
            start, end, total = max(offset, 0), min(offset + last + 1, len(first)), 0.0
            for i in range(start, end):
                j, squares = last - (i - offset) if reverse else i - offset, 0.0
                for base in range(4):
                    squares += (first[i, base] - second[j, base ^ 3 * reverse]) ** 2
                total += math.sqrt(squares / 2)
            size, theirs = end - start, last + 1 - (end - offset) if reverse else start - offset
            if total / size < best and _informative(first, start, size) and _informative(second, theirs, size):
                best, best_offset, best_reverse = total / size, offset, reverse == 1
    return best, best_offset, best_reverse
