"""Bins of a ranking, for every plot and table that follows a score."""

from collections.abc import Sequence

import numpy as np

from motifsmith.core.types import Floats, Ints

# Shares of the ranking, from its start. Bins shrink towards the ends at which the few sequences that respond are.
ONE_END, BOTH_ENDS = (0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 0.75), (0.02, 0.1, 0.3, 0.7, 0.9, 0.98)


def rank_bins(values: Floats, shares: Sequence[float], smallest: int) -> list[Ints]:
    """Give the indices in each bin, from the lowest values up: two bins or more, or else none.

    Equal values stay together, or the order of a file would pass for a trend. NaN is in no bin.
    """
    order = np.argsort(values, kind="stable")[: np.count_nonzero(~np.isnan(values))]
    steps, count = np.flatnonzero(np.diff(values[order])) + 1, len(order)
    edges, smallest = [0], max(min(smallest, count // 4), 1)
    for share in shares if len(steps) else ():
        edge = int(steps[np.abs(steps - share * count).argmin()])
        if edges[-1] + smallest <= edge <= count - smallest:
            edges.append(edge)
    return np.split(order, edges[1:]) if edges[1:] else []
