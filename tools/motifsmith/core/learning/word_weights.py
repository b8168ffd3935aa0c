"""A table with a weight for each word of a few bases: its sums over sequences, and the transform that smooths it.

A word's code has two bits for each base, the first base highest. The table's last entry is for words with an N.
"""

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.runtime.jit import borrowing, kernel
from motifsmith.core.types import Bits, Codes, Floats, Ints, N

WordCodes = NDArray[np.uint32]
Weights = NDArray[np.float32]

_MIXER, _SALT = np.uint64(0x9E3779B97F4A7C15), np.uint64(0x5851F42D4C957F2D)


@kernel
def whole_word_codes(codes: Codes, length: int) -> WordCodes:
    """Give the code of the word that starts at each position, which is 4 ** length if it holds an N."""
    words, size = np.empty(len(codes), np.uint32), 1 << 2 * length
    code = known = 0
    for i in range(len(codes) - 1, -1, -1):
        base = codes[np.uint64(i)]
        code, known = code >> 2 | (base & 3) << 2 * (length - 1), (known + 1) * (base < N)
        words[np.uint64(i)] = code if known >= length else size
    return words


@kernel
def count_composition(codes: Codes, starts: Ints, ends: Ints) -> Ints:
    """Count A, C, G, T and CG in each [start, end), as (sequences, 5). An N follows each sequence."""
    counts = np.empty((len(starts), N + 1), np.int64)
    for row in range(len(starts)):
        own, after = codes[starts[row] : ends[row]], codes[starts[row] + 1 :]
        a = c = g = t = cg = 0
        for i in range(len(own)):
            a, c, g, t = a + (own[i] == 0), c + (own[i] == 1), g + (own[i] == 2), t + (own[i] == 3)
            cg += (own[i] == 1) & (after[i] == 2)
        counts[row, 0], counts[row, 1], counts[row, 2], counts[row, 3], counts[row, 4] = a, c, g, t, cg
    return counts


@kernel
def sum_weights(words: WordCodes, starts: Ints, ends: Ints, table: Weights) -> Floats:
    """Sum the table over the words that start in each [start, end)."""
    sums = np.empty(len(starts))
    for row in range(len(starts)):
        own, even, odd = words[starts[row] : ends[row]], 0.0, 0.0
        for i in range(len(own) // 2):
            even, odd = even + table[own[2 * i]], odd + table[own[2 * i + 1]]
        sums[row] = even + odd + (table[own[-1]] if len(own) % 2 else 0.0)
    return sums


@kernel
def spread_weights(words: WordCodes, starts: Ints, ends: Ints, weights: Floats, size: int) -> Weights:
    """Add each sequence's weight to a table of this size, once for each of its words: the transpose of the sum."""
    table = np.zeros(size, np.float32)
    for row in range(len(starts)):
        own, weight = words[starts[row] : ends[row]], np.float32(weights[row])
        for i in range(len(own)):
            table[own[i]] += weight
    return table


@borrowing
def _hadamard_step(source: Weights, target: Weights) -> None:
    """Transform the first base of each word and move it to the end."""
    quarter = len(source) // 4
    first, second, third, fourth = source, source[quarter:], source[2 * quarter :], source[3 * quarter :]
    for i in range(quarter):
        a, b, c, d = first[i] + second[i], first[i] - second[i], third[i] + fourth[i], third[i] - fourth[i]
        target[4 * i], target[4 * i + 1], target[4 * i + 2], target[4 * i + 3] = a + c, b + d, a - c, b - d


@kernel
def smooth(table: Weights, variances: Weights, length: int) -> None:
    """Replace the table by H·diag(variances)·H·table, where H is the Walsh-Hadamard transform and `length` is even.

    Row k of H depends only on the places of the word at which k has a digit other than 0, as a gapped word does.
    """
    spare = np.empty(len(table), np.float32)
    for step in range(length):
        if 2 * step == length:
            for i in range(len(table)):
                table[i] *= variances[i]
        _hadamard_step(table, spare)
        _hadamard_step(spare, table)


@kernel
def join_strands(table: Weights, words: WordCodes, complements: WordCodes) -> None:
    """Give each of the `words` and its reverse complement the sum of their two entries."""
    for i in range(len(words)):
        table[words[i]] = table[complements[i]] = table[words[i]] + table[complements[i]]


@kernel
def minimisers(codes: Codes, starts: Ints, ends: Ints, length: int) -> Bits:
    """Give each sequence the least hash among its words of this length, on either strand, or of itself if shorter."""
    least = np.empty(len(starts), np.uint64)
    for row in range(len(starts)):
        own, lowest = codes[starts[row] : ends[row]], ~np.uint64(0)
        forward = backward = known = 0
        for i in range(len(own)):
            forward = (forward << 2 | own[i] & 3) & ((1 << 2 * length) - 1)
            backward, known = backward >> 2 | (3 - (own[i] & 3)) << 2 * (length - 1), (known + 1) * (own[i] < N)
            if known >= length:
                lowest = min(lowest, (np.uint64(min(forward, backward)) ^ _SALT) * _MIXER)
        if lowest == ~np.uint64(0):
            for i in range(len(own)):
                lowest = (lowest ^ np.uint64(own[i])) * _MIXER
        least[row] = lowest
    return least
