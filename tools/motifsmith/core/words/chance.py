"""The chance of a match in background sequence whose composition varies from place to place."""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.sequences.markov import first_row
from motifsmith.core.types import Codes, Floats


class Chances(NamedTuple):
    """A Markov chain, and the kinds of local composition that rescale it.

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
def word_chance(word: Codes, chances: Chances) -> float:
    """P(a window matches the IUPAC word): the sum over its exact words, taken context by context."""
    mass = np.zeros((len(word) + 1, 1 << (2 * chances.order)))
    columns = np.empty((len(word), 4))
    mass[0, 0] = 1.0
    for i in range(len(word)):
        known = min(i, chances.order)
        row, mask = first_row(known), (1 << (2 * min(i + 1, chances.order))) - 1
        for base in range(4):
            columns[i, base] = chances.symbols[word[i], base]
            if word[i] >> base & 1:
                for context in range(1 << (2 * known)):
                    mass[i + 1, (context << 2 | base) & mask] += mass[i, context] * chances.chain[row + context, base]
    total = 0.0
    for context in range(mass.shape[1]):
        total += mass[len(word), context]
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
