"""The upper tail of a matrix's scores under a Markov chain: word by word, or on a grid of scores."""

import numpy as np

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.sequences.markov import first_row
from motifsmith.core.types import Floats, Ints


@kernel
def enumerate_words(
    deficits: Floats, chain: Floats, order: int, allowed: float, limit: int
) -> tuple[Floats, Floats, bool]:
    """Deficit and probability of every word within `allowed` of the best one, by branch and bound.

    `deficits` is (width, 4): how far each base scores below its column's best. This is algorithm 1 of
    XXmotif, taken a column at a time. The last value is False if there are more than `limit` such words.
    """
    lost, chance, context = (
        np.empty((2, limit + 4)),
        np.empty((2, limit + 4)),
        np.empty((2, limit + 4), np.int64),
    )
    lost[0, 0], chance[0, 0], context[0, 0] = 0.0, 1.0, 0
    count, old = 1, 0
    for column in range(len(deficits)):
        row = first_row(min(column, order))
        mask = (1 << (2 * min(column + 1, order))) - 1
        new, grown = 1 - old, 0
        for word in range(count):
            for base in range(4):
                lost[new, grown] = lost[old, word] + deficits[column, base]
                chance[new, grown] = chance[old, word] * chain[row + context[old, word], base]
                context[new, grown] = ((context[old, word] << 2) | base) & mask
                grown += lost[new, grown] <= allowed
            if grown > limit:
                return lost[0, :0], chance[0, :0], False
        count, old = grown, new
    return lost[old, :count], chance[old, :count], True


@kernel
def grid_distribution(steps: Ints, chain: Floats, order: int, n_steps: int) -> Floats:
    """P(a word's summed `steps` equal s) for each s below `n_steps`. `steps` is (width, 4) and not negative."""
    mass = np.zeros((1, n_steps))
    mass[0, 0] = 1.0
    for column in range(len(steps)):
        row = first_row(min(column, order))
        grown = np.zeros((1 << (2 * min(column + 1, order)), n_steps))
        for context in range(len(mass)):
            source = mass[context]
            for base in range(4):
                target = grown[((context << 2) | base) & (len(grown) - 1), min(steps[column, base], n_steps) :]
                probability = chain[row + context, base]
                for s in range(len(target)):
                    target[s] += source[s] * probability
        mass = grown
    total = np.zeros(n_steps)
    for context in range(len(mass)):
        for s in range(n_steps):
            total[s] += mass[context, s]
    return total
