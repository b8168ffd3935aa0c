"""`columns.best_shift` for every pair of many matrices, with the vector lanes running over the matrices."""

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Ints

Singles = NDArray[np.float32]


@kernel
def best_dot_products(
    columns: Singles, widths: Ints, both_strands: bool, query: int, first: int, last: int, best: Singles
) -> None:
    """Raise best[i] to the highest dot product of matrices `query` and i over shifts and strands, for first ≤ i < last.

    `columns` is (column, base, matrix), with the widest matrix first. The range lies on one side of `query`. Terms are
    added in the order of the earlier matrix, so a pair has the same bits whichever of the two is the query.
    """
    width, widest, sums, best = widths[query], widths[first], np.empty(last - first, np.float32), best[first:]
    # reach[j] matrices of the range have a column j.
    reach = np.zeros(widest, np.int64)
    for i in range(first, last):
        reach[widths[i] - 1] = i + 1 - first
    for j in range(widest - 2, -1, -1):
        reach[j] = max(reach[j], reach[j + 1])
    for reverse in range(1 + both_strands):
        turn = 3 * reverse * (first > query)
        flip = 3 * reverse - turn
        for offset in range(1 - width, widest):
            low, high = max(offset, 0), min(offset + width, widest)
            sums[: reach[low]] = 0.0
            for step in range(high - low):
                j = high - 1 - step if turn else low + step
                own = columns[width - 1 - (j - offset) if reverse else j - offset]
                a, c, g, t = own[flip, query], own[1 ^ flip, query], own[2 ^ flip, query], own[3 ^ flip, query]
                their_a, their_c = columns[j, turn, first:], columns[j, 1 ^ turn, first:]
                their_g, their_t = columns[j, 2 ^ turn, first:], columns[j, 3 ^ turn, first:]
                for i in range(reach[j]):
                    sums[i] += a * their_a[i] + c * their_c[i] + g * their_g[i] + t * their_t[i]
            for i in range(reach[low]):
                best[i] = max(best[i], sums[i])
