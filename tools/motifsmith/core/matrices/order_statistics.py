"""XXmotif's match p-values by parts of a matrix (3.2.2)."""

import numpy as np

from motifsmith.core.matrices.tail import enumerate_words
from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Floats

# A part has this many columns, and the last one may have one more.
_PART = 8
_STEPS_IN_A_BIT = 32


@inner
def _part_masses(deficits: Floats, first: int, last: int, chain: Floats, order: int, n_steps: int) -> Floats:
    """The chance that columns `first` to `last` lose each number of steps, after the best bases before them."""
    known = min(first, order)
    rows = deficits[first - known : last].copy()
    for column in range(known):
        best = rows[column].argmin()
        for base in range(4):
            rows[column, base] = 0.0 if base == best else np.inf
    before = enumerate_words(rows[:known], chain, order, 0.0, 1)[1][0]
    lost, chances, _ = enumerate_words(rows, chain, order, n_steps / _STEPS_IN_A_BIT, 1 << 2 * (last - first))
    masses = np.zeros(n_steps + 1)
    for word in range(len(lost)):
        masses[np.uint64(lost[word] * _STEPS_IN_A_BIT)] += chances[word] / before
    return masses[:n_steps]


@kernel
def tail_by_parts(log_odds: Floats, chain: Floats, order: int, scores: Floats) -> Floats:
    """P(a window scores at least each of `scores`, in bits), under a Markov chain of any order (eq. 12).

    Branch and bound lists the words of each part, and their losses are added on a grid. They are rounded down, so a
    p-value may count a few words too many, but none too few.
    """
    deficits, highest, lowest = np.empty((len(log_odds), 4)), 0.0, np.inf
    for column in range(len(log_odds)):
        best = log_odds[column].max()
        highest += best
        for base in range(4):
            deficits[column, base] = best - log_odds[column, base]
    for score in scores:
        lowest = min(lowest, score)
    n_steps = int(max(highest - lowest, 0.0) * _STEPS_IN_A_BIT + 1e-6) + 1
    earlier, first = np.zeros(n_steps), 0
    earlier[0] = 1.0
    while len(deficits) - first > _PART + (first > 0):
        part, joined = _part_masses(deficits, first, first + _PART, chain, order, n_steps), np.zeros(n_steps)
        for step in range(n_steps):
            if earlier[step]:
                for more in range(n_steps - step):
                    joined[np.uint64(step + more)] += earlier[step] * part[more]
        earlier, first = joined, first + _PART
    rest = _part_masses(deficits, first, len(deficits), chain, order, n_steps)
    for step in range(1, n_steps):
        rest[step] += rest[step - 1]
    taken = np.flatnonzero(earlier)
    p_values, by_steps = np.empty(len(scores)), np.zeros(n_steps)
    for i in range(len(scores)):
        allowed = int(max(highest - scores[i], 0.0) * _STEPS_IN_A_BIT + 1e-6)
        if not by_steps[allowed]:
            total = 0.0
            for lost in taken:
                if lost > allowed:
                    break
                total += earlier[lost] * rest[np.uint64(allowed - lost)]
            by_steps[allowed] = min(total, 1.0)
        p_values[i] = by_steps[allowed]
    return p_values
