"""For each base, the highest odds that a site of a motif already found lies on it, on a scale that fits a byte."""

import numpy as np

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Codes, Flags, Floats, Ints

# The odds that each level stands for. Level 0 is no rival.
ODDS = np.r_[0.0, np.exp(np.arange(255) / 8 - 4)]


def levels_of(odds: Floats) -> Codes:
    return (np.searchsorted(ODDS, odds, "right") - 1).astype(np.uint8)


@kernel
def add_rivals(rivals: Codes, positions: Ints, reverse: Flags, columns: Ints, levels: Codes) -> None:
    """Raise the bases under each window's informative columns to its level."""
    for i in range(len(positions)):
        origin, step = positions[i] + columns[-1] * reverse[i], 1 - 2 * reverse[i]
        for column in columns:
            place = np.uint64(origin + step * column)
            rivals[place] = max(rivals[place], levels[i])


@kernel
def free_chances(rivals: Codes, positions: Ints, reverse: Flags, columns: Ints) -> Floats:
    """For each window, the chance that no other motif's site lies on its most contested informative column."""
    free = np.empty(len(positions))
    for i in range(len(positions)):
        origin, step, highest = positions[i] + columns[-1] * reverse[i], 1 - 2 * reverse[i], 0
        for column in columns:
            highest = max(highest, rivals[np.uint64(origin + step * column)])
        free[i] = 1 / (1 + ODDS[highest])
    return free
