"""Products with a matrix in compressed columns."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Floats, Ints


@kernel
def sparse_cross(starts: Ints, rows: Ints, values: Floats, table: NDArray[Any]) -> Floats:
    """sparse.T @ table, where column j of `sparse` has values[starts[j]:starts[j + 1]] in those `rows`."""
    result = np.zeros((len(starts) - 1, table.shape[1]))
    for column in range(len(result)):
        total, first, end = result[column], starts[column], starts[column + 1]
        whole = end - (end - first) % 4
        for i in range(first, whole, 4):
            one, two, three, four = table[rows[i]], table[rows[i + 1]], table[rows[i + 2]], table[rows[i + 3]]
            a, b, c, d = values[i], values[i + 1], values[i + 2], values[i + 3]
            for k in range(len(total)):
                total[k] += (a * one[k] + b * two[k]) + (c * three[k] + d * four[k])
        for i in range(whole, end):
            for k in range(len(total)):
                total[k] += values[i] * table[rows[i], k]
    return result
