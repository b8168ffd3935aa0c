"""Where windows lie relative to the start, the end or the centre of their sequence (XXmotif, 3.8)."""

import math

import numpy as np

from motifsmith.core.types import Floats, Ints, N
from motifsmith.model.per_base import count_in_windows
from motifsmith.model.sequences import Sequences

_MOST_CELLS = 1024


class Localisation:
    """Offsets from an anchor: 0 is the first base, the middle one, or the one after the last."""

    def __init__(self, sequences: Sequences, anchor: str) -> None:
        self._sequences = sequences
        middles = sequences.starts + sequences.lengths // 2
        self._anchors = {"start": sequences.starts, "end": sequences.ends, "centre": middles}[anchor]
        longest = int(sequences.lengths.max(initial=4))
        self.n_cells = min(1 << (longest - 1).bit_length(), _MOST_CELLS)

    def offsets(self, positions: Ints) -> Ints:
        return positions - self._anchors[self._sequences.sequence_of(positions)]

    def places(self, width: int) -> Floats:
        """For the window at each position, its rank by offset among all windows, scaled to [0, 1).

        A site by chance thus has a uniform place, whatever the lengths of the sequences and their N. Windows with
        one offset rank in a scrambled order, so that the order of the input says nothing.
        """
        windows = np.flatnonzero(count_in_windows(self._sequences.codes != N, width) == width)
        offsets = self.offsets(windows)
        offsets -= offsets.min(initial=0)
        counts = np.bincount(offsets)
        within = self._sequences.sequence_of(windows) * (math.sqrt(5) - 1) / 2 % 1
        places = np.zeros(len(self._sequences.codes))
        places[windows] = (np.cumsum(counts)[offsets] - counts[offsets] * (1 - within)) / max(len(windows), 1)
        return places


def position_factors(places: Floats, low: float, high: float) -> Floats:
    """What to multiply match p-values by, so that they favour the window and are still p-values (3.8.2).

    A place's quasi p-value is the share of places no further from the window's middle, at least the window's own
    share s (eq. 26). The mean of its inverse is 1 + ln(1/s), which the product must be corrected by.
    """
    middle = (low + high) / 2
    distances = np.maximum(np.abs(places - middle), (high - low) / 2)
    return (np.minimum(middle + distances, 1.0) - np.maximum(middle - distances, 0.0)) * (1 - math.log(high - low))
