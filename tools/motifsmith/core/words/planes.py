"""Matching IUPAC words on bit planes, 64 positions a step.

A word is an array of base sets: bit 0 allows A, bit 1 C, bit 2 G and bit 3 T. Bit i of a plane, or of a set of
matches, stands for position i of the flat codes.
"""

import numpy as np

from motifsmith.core.runtime.intrinsics import count_bits, lowest_bit
from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Bits, Codes, Ints, N


@kernel
def bit_planes(codes: Codes) -> Bits:
    """Row s marks the positions whose base is in the set s. No set holds N, so no word matches across one."""
    planes = np.zeros((16, len(codes) // 64 + 1), np.uint64)
    for i in range(len(codes)):
        if codes[i] < N:
            planes[1 << codes[i], i >> 6] |= np.uint64(1) << np.uint64(i & 63)
    for symbol in range(3, 16):
        lowest = symbol & -symbol
        for block in range(planes.shape[1]):
            planes[symbol, block] = planes[lowest, block] | planes[symbol ^ lowest, block]
    return planes


@kernel
def match_word(planes: Bits, word: Codes, out: Bits) -> None:
    """out = the positions where `word`, of up to 128 symbols, starts on the strand as written."""
    for block in range(len(out)):
        out[block] = planes[word[0], block]
    # The blocks of the margins hold no base, and so no match.
    inside = out[1:-2]
    for offset in range(1, len(word)):
        low, high = planes[word[offset], 1 + (offset >> 6) :], planes[word[offset], 2 + (offset >> 6) :]
        shift, back = np.uint64(offset & 63), np.uint64(63 - (offset & 63))
        for block in range(len(inside)):
            inside[block] &= (low[block] >> shift) | (high[block] << back << np.uint64(1))


@kernel
def count_matches(matches: Bits) -> int:
    total = 0
    for block in range(len(matches)):
        total += count_bits(matches[block])
    return total


@kernel
def match_positions(matches: Bits) -> Ints:
    positions = np.empty(count_matches(matches), np.int64)
    count = 0
    for block in range(len(matches)):
        bits = matches[block]
        while bits:
            positions[count] = block * 64 + lowest_bit(bits)
            count += 1
            bits &= bits - np.uint64(1)
    return positions


@inner
def any_match(matches: Bits, start: int, end: int) -> bool:
    """Whether a match starts in [start, end)."""
    first, last = start >> 6, end >> 6
    every = ~np.uint64(0)
    bits = matches[first] & (every << np.uint64(start & 63))
    for block in range(first + 1, last + 1):
        if bits:
            return True
        bits = matches[block]
    return (bits & ~(every << np.uint64(end & 63))) != 0
