"""The sets of regions that hold a word, and their summed evidence.

A region's weight is ONE_REGION plus its evidence as a whole number, so one exact addition gives both the size
and the sum of a set. A region has one or more members (itself and its orthologues), and holds a word if all do.
"""

import itertools
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.intrinsics import lowest_bit
from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Bits, Codes, Ints, N
from motifsmith.core.words.lanes import WORDS_AT_ONCE, Pattern, read_words

SIZE_SHIFT = 36
ONE_REGION = 1 << SIZE_SHIFT

# Columns on either side of a word that one move can reach.
FLANK = 4
ANY_BASE = 15

_TILE = 256


class Members(NamedTuple):
    """A set of sequences, the members. Row r of `of_region` lists region r's, and then -1."""

    codes: Codes
    planes: Bits
    starts: Ints
    ends: Ints
    of_region: Ints


@kernel
def pattern_weights(members: Members, weights: Ints, pattern: Pattern) -> Ints:
    """The summed weight of the regions that hold each word of the pattern."""
    # The last entry takes the windows that hold an N.
    size = (1 << 2 * pattern.length) + 1
    sums, holder = np.zeros(size, np.int64), np.zeros(size, np.int32)
    words = np.empty(WORDS_AT_ONCE, np.uint32)
    turn = 0
    for region in range(len(weights)):
        row = members.of_region[region]
        for k in range(len(row)):
            if row[k] < 0 or weights[region] == 0:
                break
            weight = weights[region] if k + 1 == len(row) or row[k + 1] < 0 else 0
            turn += 1
            for first in range(members.starts[row[k]], members.ends[row[k]], WORDS_AT_ONCE):
                read_words(members.codes, first, pattern, words)
                count = min(members.ends[row[k]] - first, WORDS_AT_ONCE)
                if k == 0:
                    # A mask, as a branch here would often be mispredicted.
                    for i in range(count):
                        sums[words[i]] += weight & ((holder[words[i]] - turn) >> 63)
                        holder[words[i]] = turn
                else:
                    for i in range(count):
                        if holder[words[i]] == turn - 1:
                            sums[words[i]] += weight
                            holder[words[i]] = turn
    return sums[:-1]


@inner
def _near_matches(planes: Bits, word: Codes, first: int, exact: Bits, near: Bits) -> None:
    """For the blocks from `first`, the windows that match `word` in all columns, and in all but one at most."""
    for block in range(len(near)):
        exact[block] = near[block] = ~np.uint64(0)
    for column in range(len(word)):
        if word[column] != ANY_BASE:
            low, high = planes[word[column], first:], planes[word[column], first + 1 :]
            shift, back = np.uint64(column), np.uint64(63 - column)
            for block in range(len(near)):
                match = (low[block] >> shift) | (high[block] << back << np.uint64(1))
                near[block] = (near[block] & match) | exact[block]
                exact[block] &= match


@kernel
def _mark_strand(members: Members, word: Codes, reverse: bool, marks: Codes) -> None:
    """marks[member, FLANK + c] gains the bases that column c has in windows that match in every other column."""
    codes, width, member = members.codes, len(word), 0
    flip, origin, step = (3, FLANK + width - 1, -1) if reverse else (0, FLANK, 1)
    exact, near = np.empty(_TILE, np.uint64), np.empty(_TILE, np.uint64)
    for first in range(1, members.planes.shape[1] - 2, _TILE):
        n_blocks = min(_TILE, members.planes.shape[1] - 2 - first)
        _near_matches(members.planes, word, first, exact[:n_blocks], near[:n_blocks])
        for block in range(n_blocks):
            bits = near[block]
            while bits:
                position = (first + block) * 64 + lowest_bit(bits)
                bits &= bits - np.uint64(1)
                while member + 1 < len(members.ends) and position >= members.ends[member]:
                    member += 1
                wrong = seen = 0
                for column in range(width):
                    base = codes[np.uint64(position + column)]
                    seen |= base
                    wrong += (column + 1) * (1 - ((word[column] >> base) & 1))
                if seen & N:
                    continue
                low, high = wrong - 1, wrong
                if not wrong:
                    low, high = 0, width
                    while low > -FLANK and codes[position + low - 1] < N:
                        low -= 1
                    while high < width + FLANK and codes[position + high] < N:
                        high += 1
                for column in range(low, high):
                    marks[member, np.uint64(origin + step * column)] |= 1 << (
                        codes[np.uint64(position + column)] ^ flip
                    )


@kernel
def _sum_by_symbol(marks: Codes, of_region: Ints, weights: Ints) -> Ints:
    # Bit s of holds[bases] says whether the symbol s allows any of those bases.
    holds = np.zeros(16, np.int64)
    for bases in range(16):
        for symbol in range(16):
            holds[bases] |= (bases & symbol != 0) << symbol
    n_columns = marks.shape[1]
    alone, sums = np.zeros((n_columns, 16), np.int64), np.zeros((n_columns, 16), np.int64)
    for region in range(len(weights)):
        first, weight = of_region[region, 0], weights[region]
        if of_region.shape[1] == 1 or of_region[region, 1] < 0:
            for column in range(n_columns):
                alone[column, marks[np.uint64(first), column]] += weight
            continue
        for column in range(n_columns):
            symbols = holds[marks[first, column]]
            for k in range(1, of_region.shape[1]):
                if symbols and of_region[region, k] >= 0:
                    symbols &= holds[marks[of_region[region, k], column]]
            for symbol in range(16 if symbols else 0):
                sums[column, symbol] += weight * ((symbols >> symbol) & 1)
    for column in range(n_columns):
        for bases in range(16):
            for symbol in range(16):
                sums[column, symbol] += alone[column, bases] * ((holds[bases] >> symbol) & 1)
    return sums


def neighbour_weights(members: Members, weights: Ints, word: Codes, other_strand: Codes | None) -> Ints:
    """In one pass, the summed weight of every word that differs from `word` in one column.

    Entry [FLANK + c, s] is for the symbol s in column c, which may lie in the flanks.
    """
    return _sum_by_symbol(_marks(members, word, other_strand), members.of_region, weights)


def neighbour_counts(members: Members, bounds: Ints, word: Codes, other_strand: Codes | None) -> Ints:
    """(run, column, symbol): likewise the members that hold each such word, for each run between `bounds`."""
    marks, ones = _marks(members, word, other_strand), np.ones(len(members.starts), np.int64)
    runs = (members.of_region[first:last] for first, last in itertools.pairwise(bounds))
    return np.array([_sum_by_symbol(marks, run, ones[: len(run)])[FLANK:-FLANK] for run in runs])


def _marks(members: Members, word: Codes, other_strand: Codes | None) -> Codes:
    marks = np.zeros((len(members.starts), len(word) + 2 * FLANK), np.uint8)
    _mark_strand(members, word, False, marks)
    if other_strand is not None:
        _mark_strand(members, other_strand, True, marks)
    return marks
