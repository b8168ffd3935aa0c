"""A sample of a large set of sequences."""

import numpy as np

from motifsmith.core.types import Ints

_GOLDEN_RATIO = (1 + 5**0.5) / 2


def evenly_spread(lengths: Ints, bases: int) -> Ints:
    """Choose about `bases` of sequence from all over a set: one from each of equal runs, but in step with no period."""
    count = min(len(lengths), max(round(bases / max(lengths.mean(), 1)), 1))
    edges = np.arange(count + 1) * len(lengths) // count
    return edges[:-1] + (np.arange(count) * _GOLDEN_RATIO % 1 * np.diff(edges)).astype(np.int64)
