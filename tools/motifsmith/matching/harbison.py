"""Harbison's distance between two matrices, by which cERMIT clusters its words and the papers judge a motif."""

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.matching.alignment import Overlay, column_distances, sums_by_offset
from motifsmith.model.motif import strands_of

_OVERLAP = 6


def harbison_overlay(first: Floats, second: Floats, both_strands: bool) -> Overlay:
    """The least mean distance over shifts that overlap by six columns, or all of the shorter matrix (cERMIT, eq. 6)."""
    overlaps = sums_by_offset(np.ones((len(first), len(second))))
    means = np.array([sums_by_offset(column_distances(first, s)) / overlaps for s in strands_of(second, both_strands)])
    means[:, overlaps < min(_OVERLAP, len(first), len(second))] = np.inf
    strand, index = divmod(int(means.argmin()), len(overlaps))
    return Overlay(float(means.min()), index + 1 - len(second), bool(strand))
