"""cERMIT's filters against reads that pile up on one base, as PCR and misalignment make them."""

import numpy as np

from motifsmith.core.types import Flags, Ints

# A read that aligns to more places than this is left out.
MOST_ALIGNMENTS = 4

_WINDOW, _CROWD, _SINGLE_BASE_SHARE = 30, 10, 0.7
_MOST_AT_A_BASE = 5


def kept_reads(positions: Ints) -> Flags:
    """Which reads of one chromosome pass, given their 5' ends in any order.

    A base loses all its reads if it has 70% of more than 10 in the 30 bases around it. Any other keeps its first five.
    """
    order = np.argsort(positions, kind="stable")
    rising = positions[order].astype(np.int64)
    first, last, low, high = (np.searchsorted(rising, rising + step) for step in (0, 1, -_WINDOW // 2, _WINDOW // 2))
    piled = (high - low > _CROWD) & (last - first >= _SINGLE_BASE_SHARE * (high - low) - 1e-9)
    kept = np.empty(len(positions), bool)
    kept[order] = ~piled & (np.arange(len(rising)) - first < _MOST_AT_A_BASE)
    return kept
