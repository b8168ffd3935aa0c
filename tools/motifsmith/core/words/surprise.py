"""How surprising it is that so many stretches of sequence hold a word."""

import math

import numpy as np

from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Floats, Ints, Logs


@inner
def _expected(chance: float, n_windows: float, n_stretches: float) -> float:
    """n (1 - exp(-mean)), by Padé's approximation."""
    mean = chance * n_windows
    return n_stretches * mean / (1.0 + mean / 2.0 + mean * mean / 12.0) if mean < 3.0 else n_stretches


@inner
def _log_ratio(count: int, expected: float, n_stretches: float) -> float:
    if count < 2 or not count > expected:
        return 0.0
    ratio, rest = count * math.log(count / expected), n_stretches - count
    return ratio + rest * math.log(rest / (n_stretches - expected)) if rest > 0 else ratio


@kernel
def surprise(counts: Ints, chances: Floats, n_windows: float, n_stretches: float) -> Floats:
    """The binomial log likelihood ratio of each word's count, or 0 where that is not above expectation.

    `chances` is a word's probability in one window, and a stretch has `n_windows` of them.
    """
    result = np.empty(len(counts))
    for word in range(len(counts)):
        result[word] = _log_ratio(counts[word], _expected(chances[word], n_windows, n_stretches), n_stretches)
    return result


@kernel
def most_surprising(
    counts: Logs, chances: Logs, n_windows: float, n_stretches: float, most: int
) -> tuple[Floats, Ints]:
    """The `most` highest values of `surprise` above 1, falling, and their words, the earlier of equals first."""
    scores, words = np.empty(most + 1), np.empty(most + 1, np.int64)
    for place in range(most + 1):
        scores[place] = 1.0
    found = 0
    for word in range(len(counts)):
        expected = _expected(chances[word], n_windows, n_stretches)
        # The ratio is at most Pearson's statistic, which spares nearly all words their logarithms.
        excess = counts[word] - expected
        if excess * abs(excess) * n_stretches <= scores[most - 1] * expected * (n_stretches - expected):
            continue
        score, place = _log_ratio(counts[word], expected, n_stretches), found
        if score > scores[most - 1]:
            while place and scores[place - 1] < score:
                scores[place], words[place] = scores[place - 1], words[place - 1]
                place -= 1
            scores[place], words[place] = score, word
            found = min(found + 1, most)
    return scores[:found], words[:found]
