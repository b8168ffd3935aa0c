"""GRISOTTO's score of an IUPAC word on a shortlist of windows, and its greedy step.

The score is Σ_i ln(1 - γ_i + γ_i R_i), where R_i is the highest odds among the windows of sequence i, and γ_i is
its chance of a site. A window's odds are its prior times P(bases | word) / P(bases | background). The paper's BIS is
the case of γ = 1 and a flat background.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Codes, Flags, Floats, Ints, N

# The symbol that allows every base. Its column is left to the background.
ANY = 15

# The rarity of an unknown or erased base: it rules a window out, and yet can be divided by.
BLOCKED = 1e-6

_LEAST_GAIN = 1e-6


class Alphabet(NamedTuple):
    """emissions: P(base | symbol), as (base, symbol). A word pays its symbols' `costs`, and for each column."""

    emissions: Floats
    costs: Floats
    column_cost: float


class Windows(NamedTuple):
    """Windows in order of `owners`, their sequences.

    bases, rarities: (column, window), the base on the window's strand and 1 / P(base | background).
    """

    owners: Ints
    priors: Floats
    bases: Codes
    rarities: NDArray[np.float32]


@kernel
def read_frames(
    codes: Codes, rarity: NDArray[np.float32], positions: Ints, reverse: Flags, width: int
) -> tuple[Codes, NDArray[np.float32]]:
    """The `bases` and `rarities` of Windows. A frame that reaches past an N sees nothing beyond it."""
    bases = np.zeros((width, len(positions)), np.uint8)
    rarities = np.empty((width, len(positions)), np.float32)
    rarities[:] = BLOCKED
    for i in range(len(positions)):
        for step in (-1, 1):
            offset = width // 2
            while 0 <= offset < width and codes[positions[i] + offset] < N:
                position = positions[i] + offset
                column = width - 1 - offset if reverse[i] else offset
                bases[column, i] = 3 - codes[position] if reverse[i] else codes[position]
                rarities[column, i] = rarity[position]
                offset += step
    return bases, rarities


@kernel
def window_odds(windows: Windows, word: Codes, emissions: Floats) -> Floats:
    odds = windows.priors.copy()
    for column in range(len(word)):
        if word[column] != ANY:
            for i in range(len(odds)):
                odds[i] *= emissions[windows.bases[column, i], word[column]] * windows.rarities[column, i]
    return odds


@kernel
def highest_odds(owners: Ints, odds: Floats, n_sequences: int) -> Floats:
    """R of each sequence."""
    highest = np.zeros(n_sequences)
    for i in range(len(odds)):
        highest[owners[i]] = max(highest[owners[i]], odds[i])
    return highest


@kernel
def symbol_scores(windows: Windows, others: Floats, column: int, emissions: Floats, chances: Floats) -> Floats:
    """The score with each symbol in `column`, over the sequences with windows. `others` are the odds without it."""
    owners, bases, rarities = windows.owners, windows.bases[column], windows.rarities[column]
    scores, products, best = np.zeros(16), np.ones(16), np.zeros(4)
    plain, bound = 0.0, 1.0
    for i in range(len(owners)):
        best[bases[i]] = max(best[bases[i]], others[i] * rarities[i])
        plain = max(plain, others[i])
        last = i + 1 == len(owners)
        if not last and owners[i + 1] == owners[i]:
            continue
        chance = chances[owners[i]]
        a, c, g, t = chance * best[0], chance * best[1], chance * best[2], chance * best[3]
        for s in range(ANY):
            odds = max(max(a * emissions[0, s], c * emissions[1, s]), max(g * emissions[2, s], t * emissions[3, s]))
            products[s] *= 1.0 - chance + odds
        products[ANY] *= 1.0 - chance + chance * plain
        # Logarithms are slow, so they wait until a product could leave the range of a float.
        bound *= (1.0 + a + c + g + t + plain) / (1.0 - chance)
        if last or bound > 1e200:
            for s in range(16):
                scores[s] += math.log(products[s])
                products[s] = bound = 1.0
        best[0] = best[1] = best[2] = best[3] = plain = 0.0
    return scores


@inner
def _span_with(word: Codes, column: int, symbol: int) -> int:
    """From the first to the last symbol that is not ANY, after a substitution."""
    first, last = len(word), -1
    for place in range(len(word)):
        if (symbol if place == column else word[place]) != ANY:
            first, last = min(first, place), place
    return last - first + 1


@kernel
def substitute(windows: Windows, word: Codes, alphabet: Alphabet, chances: Floats, spans: tuple[int, int]) -> bool:
    """Cycle through the columns, putting the best symbol in each, until a whole cycle changes nothing.

    The word's span stays within `spans`. Tells whether `word` has changed.
    """
    emissions, costs, column_cost = alphabet
    odds, others = window_odds(windows, word, emissions), np.empty(len(windows.owners))
    changed, settled, column = False, 0, 0
    while settled < len(word):
        bases, rarities, held = windows.bases[column], windows.rarities[column], int(word[column])
        for i in range(len(odds)):
            others[i] = odds[i] if held == ANY else odds[i] / (emissions[bases[i], held] * rarities[i])
        scores, chosen = symbol_scores(windows, others, column, emissions, chances), held
        with_base, without = _span_with(word, column, 1), _span_with(word, column, ANY)
        for symbol in range(1, 16):
            span = without if symbol == ANY else with_base
            scores[symbol] -= costs[symbol] + column_cost * span if spans[0] <= span <= spans[1] else np.inf
        for symbol in range(1, 16):
            if scores[symbol] > scores[chosen] + _LEAST_GAIN:
                chosen = symbol
        if chosen != held:
            word[column], changed, settled = chosen, True, 0
            for i in range(len(odds)):
                odds[i] = others[i] if chosen == ANY else others[i] * emissions[bases[i], chosen] * rarities[i]
        settled, column = settled + 1, (column + 1) % len(word)
    return changed
