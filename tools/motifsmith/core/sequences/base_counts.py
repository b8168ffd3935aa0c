"""The composition of each sequence."""

import numpy as np

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Codes, Floats, Ints


@kernel
def count_bases(codes: Codes, starts: Ints, ends: Ints) -> Floats:
    """Give a row each for the A, C, G, T and CpG of the sequences."""
    counts = np.empty((5, len(starts)))
    for i in range(len(starts)):
        bases, following = codes[starts[i] : ends[i]], codes[starts[i] + 1 :]
        a = c = g = t = cpg = 0
        for j in range(len(bases)):
            a, c, g, t = a + (bases[j] == 0), c + (bases[j] == 1), g + (bases[j] == 2), t + (bases[j] == 3)
            cpg += (bases[j] == 1) & (following[j] == 2)
        counts[0, i], counts[1, i], counts[2, i], counts[3, i], counts[4, i] = a, c, g, t, cpg
    return counts
