"""`columns.best_shift` for every pair of many matrices, with the vector lanes running over the matrices."""

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Ints

Singles = NDArray[np.float32]


@kernel
def best_dot_products(columns: Singles, widths: Ints, both_strands: bool, query: int, best: Singles) -> None:
    """Raise best[i] to the highest dot product of matrices `query` and i over shifts and strands, for i < `query`.

    `columns` is (column, base, matrix), with the widest matrix first.
    """
    width, sums = widths[query], np.empty(query, np.float32)
    # reach[j] matrices have a column j.
    reach = np.zeros(len(columns), np.int64)
    for i in range(query):
        reach[widths[i] - 1] = i + 1
    for j in range(len(columns) - 2, -1, -1):
        reach[j] = max(reach[j], reach[j + 1])
    for reverse in range(1 + both_strands):
        flip = 3 * reverse
        for offset in range(1 - width, len(columns)):
            count = reach[max(offset, 0)]
            sums[:count] = 0.0
            for j in range(max(offset, 0), min(offset + width, len(columns))):
                own = columns[width - 1 - (j - offset) if reverse else j - offset]
                a, c, g, t = own[flip, query], own[1 ^ flip, query], own[2 ^ flip, query], own[3 ^ flip, query]
                their_a, their_c, their_g, their_t = columns[j, 0], columns[j, 1], columns[j, 2], columns[j, 3]
                for i in range(reach[j]):
                    sums[i] += a * their_a[i] + c * their_c[i] + g * their_g[i] + t * their_t[i]
            for i in range(count):
                best[i] = max(best[i], sums[i])
