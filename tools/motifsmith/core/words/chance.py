"""The chance of a match in background sequence whose composition varies from place to place."""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.intrinsics import count_bits
from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Codes, Floats


class Chances(NamedTuple):
    """A Markov chain, and the kinds of local composition that rescale it.

    chain: P(base | context), laid out as in `core.sequences.markov` but in base 5, where the digit 4 is a gap.
    tilts: (4, kinds), each base's frequency in a kind of place over its frequency in the chain.
    shares: how much of the sequence is of each kind.
    covariance: (4, 4), of the bases' tilts.
    symbols: (16, 4), the frequencies of the bases within each IUPAC set.
    """

    chain: Floats
    order: int
    tilts: Floats
    shares: Floats
    covariance: Floats
    symbols: Floats


@kernel
def composition_factor(columns: Floats, chances: Chances) -> float:
    """How much commoner than under the chain are matches whose bases have the frequencies `columns`.

    It is Σ_kinds share · Π_i (columns[i] · tilt), less the part that the chain has learnt already: the covariance
    of columns no further apart than its order.
    """
    if len(chances.shares) == 1:
        return 1.0
    tilts, products = chances.tilts, chances.shares.copy()
    learnt = 1.0
    for i in range(len(columns)):
        a, c, g, t = columns[i, 0], columns[i, 1], columns[i, 2], columns[i, 3]
        for kind in range(len(products)):
            products[kind] *= a * tilts[0, kind] + c * tilts[1, kind] + g * tilts[2, kind] + t * tilts[3, kind]
        for j in range(max(i - chances.order, 0), i):
            shared = 0.0
            for base in range(4):
                row = chances.covariance[base]
                shared += columns[j, base] * (a * row[0] + c * row[1] + g * row[2] + t * row[3])
            learnt *= max(1.0 + shared, 0.5)
    total = 0.0
    for product in products:
        total += product
    return total / learnt


@inner
def _choices(symbol: int) -> int:
    return 1 if symbol == 15 else count_bits(np.uint64(symbol))


@inner
def word_chance(word: Codes, chances: Chances) -> float:
    """P(a window matches the IUPAC word): the sum over its exact words, taken context by context.

    Only the contexts that the word allows are visited. A gap is one more letter of them, so a base depends on the
    symbols within the chain's order, and on none further back.
    """
    order, most, count = chances.order, 1, 1
    for i in range(len(word)):
        count *= _choices(word[i])
        most = max(most, count)
        count //= _choices(word[i - order]) if i >= order else 1
    mass, contexts = np.empty(most), np.empty(most, np.int64)
    mass[0], contexts[0], count, row, span = 1.0, 0, 1, 0, 1
    for i in range(len(word)):
        grown = count * _choices(word[i])
        # The newest letter is the lowest digit of a context's index, so going down lets the list grow in place.
        target = grown
        for source in range(count - 1, -1, -1):
            before, context = mass[source], contexts[source]
            for letter in range(4, -1, -1):
                if letter == 4 if word[i] == 15 else word[i] >> letter & 1:
                    target -= 1
                    mass[target] = before if letter == 4 else before * chances.chain[row + context, letter]
                    contexts[target] = 5 * context + letter
        if i < order:
            count, row, span = grown, row + span, 5 * span
            continue
        count = grown // _choices(word[i - order])
        for first in range(count, grown, count):
            for index in range(count):
                mass[index] += mass[first + index]
        oldest = contexts[0] // span * span
        for index in range(count):
            contexts[index] -= oldest
    total = 0.0
    for index in range(count):
        total += mass[index]
    if len(chances.shares) == 1:
        return total
    columns = np.empty((len(word), 4))
    for i in range(len(word)):
        for base in range(4):
            columns[i, base] = chances.symbols[word[i], base]
    return total * composition_factor(columns, chances)


@kernel
def word_chances(words: Codes, chances: Chances) -> Floats:
    """`word_chance` of each row."""
    result = np.empty(len(words))
    for i in range(len(words)):
        result[i] = word_chance(words[i], chances)
    return result


@inner
def any_of(chance: float, windows: float) -> float:
    """P(at least one of `windows` matches) (XXmotif, eq. 18)."""
    return -math.expm1(windows * math.log1p(-min(chance, 0.999)))
