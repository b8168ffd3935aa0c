"""MEME's E-value: how many alignments of this size reach such columns in sequence of independent letters.

Each column's log likelihood ratio has a p-value, and so has the product of those. It is one of the scores
that may choose among candidates; on real sequence it is no measure of significance.
"""

import functools

import numpy as np

from motifsmith.core.statistics.special import log_choose, log_gamma_tail
from motifsmith.core.types import Floats, Ints

# Up to this many sites every possible column is listed. Beyond, twice the ratio is close to χ² with 3 degrees.
EXACT_SITES = 48


def column_ratios(counts: Floats, frequencies: Floats) -> Floats:
    """Σ n ln(n / (sites · frequency)) over the bases of each column (eq. 1)."""
    expected = counts.sum(axis=1, keepdims=True) * frequencies
    return (counts * np.log(np.maximum(counts, 1e-300) / expected)).sum(axis=1)


@functools.lru_cache(maxsize=16)
def _exact_tail(n_sites: int, frequencies: tuple[float, ...]) -> tuple[Floats, Floats]:
    """The ratio of every column of `n_sites` bases, rising, and ln of the chance of at least each."""
    first = np.indices((n_sites + 1,) * 3).reshape(3, -1).T
    first = first[first.sum(axis=1) <= n_sites]
    counts = np.column_stack([first, n_sites - first.sum(axis=1)])
    log_factorials = np.cumsum(np.log(np.maximum(np.arange(n_sites + 1), 1)))
    log_chances = log_factorials[-1] + (counts * np.log(frequencies) - log_factorials[counts]).sum(axis=1)
    ratios = column_ratios(counts, np.array(frequencies))
    order = np.argsort(ratios, kind="stable")
    return ratios[order], np.logaddexp.accumulate(log_chances[order][::-1])[::-1]


def column_log_p(counts: Floats, frequencies: Floats) -> Floats:
    n_sites, ratios = round(counts[0].sum()), column_ratios(counts, frequencies)
    if n_sites > EXACT_SITES:
        return np.array([log_gamma_tail(1.5, ratio) for ratio in ratios.tolist()])
    listed, log_tails = _exact_tail(n_sites, tuple(frequencies.tolist()))
    return log_tails[np.searchsorted(listed, ratios - 1e-9)]


def meme_log_evalue(counts: Floats, frequencies: Floats, windows: Ints) -> float:
    """For the whole-number `counts` of sites in distinct sequences, each of which has `windows` to choose from."""
    n_sites, usable = round(counts[0].sum()), windows[windows > 0]
    log_alignments = log_choose(float(len(usable)), float(n_sites)) + n_sites * float(np.log(usable).mean())
    return log_alignments + log_gamma_tail(float(len(counts)), -float(column_log_p(counts, frequencies).sum()))
