"""Finding windows of real sequence that have the length, G-C content and CpG of given sequences."""

import math

import numpy as np

from motifsmith.core.runtime.jit import borrowing, kernel
from motifsmith.core.types import Codes, Floats, Ints, N

# The code of a base that no window may hold.
TAKEN = 8

# A mismatch is a sum of squared differences, each in standard deviations of a random sequence of that length.
CLOSE_ENOUGH = 0.5

_TRIES = 1500


@borrowing
def _composition(bases: Codes) -> tuple[np.int32, np.int32, np.int32, np.bool_]:
    """The numbers of known bases, of G and C and of CpG, and whether any base is taken."""
    known = strong = cpg = np.int32(0)
    seen, following = np.uint8(0), bases[1:]
    for i in range(len(bases)):
        known = np.int32(known + (bases[i] < N))
        strong = np.int32(strong + ((bases[i] == 1) | (bases[i] == 2)))
        seen = np.uint8(seen | bases[i])
    for i in range(len(following)):
        cpg = np.int32(cpg + ((bases[i] == 1) & (following[i] == 2)))
    return known, strong, cpg, seen >= TAKEN


@kernel
def match_windows(
    codes: Codes, starts: Ints, ends: Ints, pool: Codes, first_tries: Ints, mismatches: Floats, places: Ints
) -> None:
    """Each stretch of `codes` gets a window of `pool`, if one beats its entry of `mismatches`.

    Windows are tried from `first_tries` on, until one is close enough. Its start goes into `places` and its mismatch
    into `mismatches`, and its bases are marked as taken.
    """
    for i in range(len(starts)):
        length, place = ends[i] - starts[i], first_tries[i]
        known, strong, cpg, _ = _composition(codes[starts[i] : ends[i]])
        for _ in range(_TRIES if length < len(pool) else 0):
            if mismatches[i] <= CLOSE_ENOUGH:
                break
            place %= len(pool) - length
            its_known, its_strong, its_cpg, taken = _composition(pool[place : place + length])
            # The square root of a count has a variance of 1/4, whatever its mean.
            mismatch = 4 * (math.sqrt(its_cpg + 0.375) - math.sqrt(cpg + 0.375)) ** 2
            mismatch += (4 * (its_strong - strong) ** 2 + (its_known - known) ** 2 / 16) / max(length, 1)
            if mismatch < mismatches[i] and not taken and 2 * its_known >= known:
                mismatches[i], places[i] = mismatch, place
            place += length // 2 + 1
        for position in range(places[i], places[i] + length * (places[i] >= 0)):
            pool[position] = TAKEN
