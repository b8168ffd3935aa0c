"""Products of matrices without BLAS, whose sums depend on the CPU and its threads."""

import numpy as np

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Floats


@kernel
def cross(left: Floats, right: Floats) -> Floats:
    """left.T @ right. It is quickest where `right` is the wider."""
    result = np.zeros((left.shape[1], right.shape[1]))
    whole = len(left) - len(left) % 4
    for i in range(0, whole, 4):
        first, second, third, fourth = right[i], right[i + 1], right[i + 2], right[i + 3]
        for k in range(left.shape[1]):
            a, b, c, d, row = left[i, k], left[i + 1, k], left[i + 2, k], left[i + 3, k], result[k]
            for j in range(len(row)):
                row[j] += (a * first[j] + b * second[j]) + (c * third[j] + d * fourth[j])
    for i in range(whole, len(left)):
        for k in range(left.shape[1]):
            for j in range(right.shape[1]):
                result[k, j] += left[i, k] * right[i, j]
    return result
