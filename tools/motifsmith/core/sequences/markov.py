"""Counting words, and Markov chains over them.

A word's code reads its bases as digits in base 4. A chain is one table of rows (context, 4): the row of the
empty context, then the 4 of one base, the 16 of two, and so on. Lower orders serve where context runs out.
"""

import numpy as np

from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Codes, Ints, N


@inner
def first_row(order: int) -> int:
    """Where a chain's rows with `order` bases of context begin."""
    return ((1 << (2 * order)) - 1) // 3


@kernel
def word_codes(codes: Codes, length: int) -> Ints:
    """The code of the word that starts at each position, or -1 where it holds an N. length <= 31."""
    words = np.empty(len(codes), np.int64)
    word = known = 0
    for i in range(len(codes) - 1, -1, -1):
        known = known + 1 if codes[i] < N else 0
        word = (word >> 2) | ((codes[i] & 3) << (2 * length - 2))
        words[i] = word if known >= length else -1
    return words


@kernel
def count_words(codes: Codes, length: int) -> Ints:
    """Occurrences of each word of `length` bases on the strand as written, by code."""
    counts = np.zeros(1 << (2 * length), np.int64)
    word = known = 0
    for i in range(len(codes)):
        known = known + 1 if codes[i] < N else 0
        word = ((word << 2) | (codes[i] & 3)) & (len(counts) - 1)
        counts[word] += known >= length
    return counts
