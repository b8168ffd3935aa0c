"""Counting the sequences that hold an IUPAC word. Codes are `core.sequences.markov`'s."""

import numpy as np

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Bits, Codes, Floats, Ints
from motifsmith.core.words.planes import any_match


@kernel
def sum_over_words(words: Codes, values: Floats, most_members: int) -> Floats:
    """(condition, word): the sum of the (condition, code) `values` over the exact words within each IUPAC word."""
    sums = np.zeros((len(values), len(words)))
    members = np.empty(most_members, np.uint64)
    for i in range(len(words)):
        members[0], count = 0, 1
        for column in range(words.shape[1]):
            shift = 2 * (words.shape[1] - 1 - column)
            filled, previous = 0, 0
            for base in range(4):
                if words[i, column] >> base & 1:
                    # The first base extends the members in place; each later one copies the last block.
                    step, source = np.uint64((base - previous) << shift), max(filled - count, 0)
                    for member in range(count):
                        members[np.uint64(filled + member)] = members[np.uint64(source + member)] + step
                    filled, previous = filled + count, base
            count = filled
        for condition in range(len(values)):
            total = 0.0
            for member in range(count):
                total += values[condition, members[member]]
            sums[condition, i] = total
    return sums


@kernel
def count_matched(matches: Bits, starts: Ints, ends: Ints, bounds: Ints) -> Ints:
    """For each run of sequences from bounds[c] to bounds[c + 1], how many hold a match."""
    counts = np.zeros(len(bounds) - 1, np.int64)
    for condition in range(len(counts)):
        for i in range(bounds[condition], bounds[condition + 1]):
            counts[condition] += any_match(matches, starts[i], ends[i])
    return counts
