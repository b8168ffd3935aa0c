"""A signal along a chromosome, in bins: its kernel density, and the peaks of that."""

import numpy as np

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Floats, Ints


@kernel
def binned_sums(starts: Ints, ends: Ints, values: Floats, origin: int, bin_size: int, n_bins: int) -> Floats:
    """The sum over each bin's bases of the intervals' values. Bin 0 begins at `origin`."""
    sums = np.zeros(n_bins)
    for i in range(len(starts)):
        here, end = max(starts[i] - origin, 0), min(ends[i] - origin, n_bins * bin_size)
        while here < end and values[i] != 0:
            edge = min((here // bin_size + 1) * bin_size, end)
            sums[here // bin_size] += values[i] * (edge - here)
            here = edge
    return sums


@kernel
def smoothed(sums: Floats, weights: Floats) -> Floats:
    """The convolution with an odd number of `weights`, centred."""
    density = np.zeros(len(sums) + len(weights))
    for i in range(len(sums)):
        if sums[i] != 0:
            target = density[i:]
            for j in range(len(weights)):
                target[j] += sums[i] * weights[j]
    return density[len(weights) // 2 : len(weights) // 2 + len(sums)]


@kernel
def slope_ends(density: Floats, summits: Ints, direction: int, reach: int) -> Ints:
    """From each summit, the last bin before the density rises again or falls below half, within `reach`."""
    ends = summits.copy()
    for i in range(len(summits)):
        while abs(ends[i] - summits[i]) < reach and 0 <= ends[i] + direction < len(density):
            if not density[summits[i]] / 2 <= density[ends[i] + direction] <= density[ends[i]]:
                break
            ends[i] += direction
    return ends
