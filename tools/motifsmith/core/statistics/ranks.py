"""Tests on the ranks of two sets of scores, as ln p. Scores come in falling order, and may tie or be -inf."""

import math

import numpy as np

from motifsmith.core.matrices.scan import window_score
from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.statistics.special import log_binomial_tail, log_hypergeometric_tail, log_normal_tail
from motifsmith.core.types import Codes, Floats, Ints


@kernel
def raise_to_hits(best: Floats, ends: Ints, positions: Ints, scores: Floats) -> None:
    """Raise each sequence's `best` to the highest score of its hits, whose positions rise."""
    sequence = 0
    for i in range(len(positions)):
        while positions[i] >= ends[sequence]:
            sequence += 1
        best[sequence] = max(best[sequence], scores[i])


@kernel
def raise_to_windows(best: Floats, which: Ints, starts: Ints, ends: Ints, codes: Codes, log_odds: Floats) -> None:
    """Raise `best` to the highest score of any window, for the few sequences that the filter gave no hit."""
    for sequence in which:
        highest = best[sequence]
        for position in range(starts[sequence], ends[sequence] - len(log_odds) + 1):
            highest = max(highest, window_score(codes, position, log_odds, 0, len(log_odds)))
        best[sequence] = highest


@inner
def _past_next_value(first: Floats, second: Floats, i: int, j: int) -> tuple[float, int, int]:
    """The highest value from first[i] and second[j] on, and how many of each set are at least that."""
    value = max(first[i] if i < len(first) else -np.inf, second[j] if j < len(second) else -np.inf)
    while i < len(first) and first[i] == value:
        i += 1
    while j < len(second) and second[j] == value:
        j += 1
    return value, i, j


@kernel
def log_mann_whitney(first: Floats, second: Floats) -> float:
    """One-sided, that `first` is higher: the normal approximation, corrected for ties and continuity."""
    m, n = float(len(first)), float(len(second))
    wins = ties = 0.0
    i = j = 0
    while i < m or j < n:
        _, next_i, next_j = _past_next_value(first, second, i, j)
        wins += (next_i - i) * (n - 0.5 * (j + next_j))
        ties += float(next_i - i + next_j - j) ** 3 - (next_i - i + next_j - j)
        i, j = next_i, next_j
    variance = m * n / 12 * (m + n + 1 - ties / max((m + n) * (m + n - 1), 1.0))
    return log_normal_tail((wins - 0.5 * m * n - 0.5) / math.sqrt(variance)) if variance > 1e-9 else 0.0


@kernel
def least_hypergeometric(first: Floats, second: Floats) -> tuple[float, float, int]:
    """The least ln p of Fisher's test over all thresholds, that threshold, and the number of thresholds."""
    m, n = float(len(first)), float(len(second))
    least, chosen, thresholds = 0.0, np.inf, 0
    i = j = 0
    while i < m or j < n:
        before = i
        value, i, j = _past_next_value(first, second, i, j)
        thresholds += 1
        # p falls as `first` gains and rises as `second` does, so only the end of a rise in `first` can be least.
        if i > before and (i == m or (j < n and second[j] >= first[i])):
            log_p = log_hypergeometric_tail(float(i), m + n, m, float(i + j))
            if log_p < least:
                least, chosen = log_p, value
    return least, chosen, thresholds


@kernel
def least_sign(wins: Floats, losses: Floats) -> float:
    """The least ln p of the sign test over thresholds on the higher score of each pair that was won or lost."""
    least = 0.0
    i = j = 0
    while i < len(wins):
        before = i
        _, i, j = _past_next_value(wins, losses, i, j)
        if i > before:
            least = min(least, log_binomial_tail(float(i), float(i + j), 0.5))
    return least
