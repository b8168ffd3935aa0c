"""Counting the stretches of sequence that hold each word, exactly or within some mismatches.

A stretch is the windows that start in [start, end), and counts once for a word however often it holds it.
"""

import numpy as np

from motifsmith.core.runtime.intrinsics import count_bits
from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Codes, Ints, Logs
from motifsmith.core.words.lanes import WORDS_AT_ONCE, Pattern, read_words


@inner
def _tallied(tally: int, stretch: int) -> int:
    """A tally's low half is the last stretch that held the word, from 1, and its high half is minus the count.

    Subtracting a later stretch borrows from the high half, so there is no branch to mispredict.
    """
    return ((tally - stretch) & -(1 << 32)) + stretch


@inner
def _counts(tallies: Ints) -> Ints:
    """In place, and without the last tally, which takes the windows that hold an N."""
    for word in range(len(tallies)):
        tallies[word] = -(tallies[word] >> 32)
    return tallies[:-1]


@kernel
def count_holders(codes: Codes, starts: Ints, ends: Ints, pattern: Pattern) -> tuple[Ints, int, int]:
    """For each word, the stretches that hold it; then the windows that hold any word, and the stretches that do."""
    tallies = np.zeros((1 << 2 * pattern.length) + 1, np.int64)
    words = np.empty(WORDS_AT_ONCE, np.uint32)
    n_windows = n_holders = 0
    for i in range(len(starts)):
        before = n_windows
        for first in range(starts[i], ends[i], WORDS_AT_ONCE):
            size = min(ends[i] - first, WORDS_AT_ONCE)
            n_windows += count_bits(read_words(codes, first, pattern, words) << np.uint64(64 - size))
            for lane in range(size):
                tallies[words[lane]] = _tallied(tallies[words[lane]], i + 1)
        n_holders += n_windows > before
    return _counts(tallies), n_windows, n_holders


@kernel
def count_near_holders(
    codes: Codes, starts: Ints, ends: Ints, pattern: Pattern, changes: Ints, canonical: Ints
) -> Ints:
    """RISOTTO's count: for each word, under its code in `canonical`, the stretches that hold it after a change.

    Each of `changes` is a set of mismatches, applied by exclusive or.
    """
    tallies = np.zeros(len(canonical) + 1, np.int64)
    words = np.empty(WORDS_AT_ONCE, np.uint32)
    for i in range(len(starts)):
        for first in range(starts[i], ends[i], WORDS_AT_ONCE):
            read_words(codes, first, pattern, words)
            for lane in range(min(ends[i] - first, WORDS_AT_ONCE)):
                word = words[lane]
                for change in range(len(changes) if word < len(canonical) else 0):
                    near = np.uint64(canonical[np.uint64(word ^ changes[change])])
                    tallies[near] = _tallied(tallies[near], i + 1)
    return _counts(tallies)


@kernel
def count_weighted_holders(
    codes: Codes, starts: Ints, ends: Ints, pattern: Pattern, first_half: Logs, second_half: Logs
) -> tuple[Logs, int, int]:
    """`count_holders` with a row (holders, weight, last holder) for each word.

    A holder adds the weight of its first occurrence, which at position i is first_half[i] · second_half[i].
    """
    tallies = np.zeros(((1 << 2 * pattern.length) + 1, 3), np.float32)
    words = np.empty(WORDS_AT_ONCE, np.uint32)
    n_windows = n_holders = 0
    for i in range(len(starts)):
        before, holder = n_windows, np.float32(i + 1)
        for first in range(starts[i], ends[i], WORDS_AT_ONCE):
            size = min(ends[i] - first, WORDS_AT_ONCE)
            n_windows += count_bits(read_words(codes, first, pattern, words) << np.uint64(64 - size))
            for lane in range(size):
                word, position = words[lane], np.uint64(first + lane)
                new = np.float32(tallies[word, 2] != holder)
                tallies[word, 0] += new
                tallies[word, 1] += new * first_half[position] * second_half[position]
                tallies[word, 2] = holder
        n_holders += n_windows > before
    return tallies[:-1], n_windows, n_holders
