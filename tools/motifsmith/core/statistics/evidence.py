"""P-values of the conservation and the position of sites, and their combination (XXmotif, 3.6 to 3.8)."""

import math

import numpy as np

from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.statistics.special import log_binomial_tail, log_gamma_tail
from motifsmith.core.types import Floats

WEIGHT = 1 / 3
# Overlapping windows tend to be dense together. This share of them count, by simulation.
_DISTINCT_WINDOWS = 0.72


@kernel
def log_combined(log_first: float, log_second: float, weight: float) -> float:
    """ln P(U1 · U2^w <= ρ) = ln((ρ - w ρ^(1/w)) / (1 - w)) at ρ = p1 · p2^w (eq. 25), for 0 < w <= 1."""
    log_product = log_first + weight * log_second
    if weight == 1.0:
        return log_product + math.log1p(-log_product)
    return log_product + math.log1p(-weight * math.exp(log_product * (1 / weight - 1))) - math.log1p(-weight)


@kernel
def most_conserved_count(p_values: Floats, surprises: Floats, n_trials: float) -> tuple[int, float]:
    """`most_surprising_count`, with each count's p-value joined to that of its sites' conservation (eq. 22).

    `surprises` is -ln of each site's conservation p-value.
    """
    best_count, best, total = 0, 0.0, 0.0
    for i in range(len(p_values)):
        total += surprises[i]
        if i + 1 == len(p_values) or p_values[i + 1] > p_values[i]:
            enrichment = log_binomial_tail(i + 1.0, n_trials, p_values[i])
            log_p = log_combined(enrichment, log_gamma_tail(i + 1.0, total), WEIGHT)
            if log_p < best:
                best_count, best = i + 1, log_p
    return best_count, best


@inner
def _reachable_tail(n_sites: int, share: float, log_p: float) -> float:
    """The largest binomial tail that is at most exp(log_p), as a multiple of that."""
    low, high, found = 0, n_sites + 1, 0.0
    while high - low > 1:
        middle = (low + high) // 2
        excess = log_binomial_tail(float(middle), float(n_sites), share) - log_p
        if excess > 1e-9:
            low = middle
        else:
            high, found = middle, math.exp(excess)
    return found


@kernel
def densest_window(places: Floats, n_cells: int) -> tuple[float, float, float]:
    """The window with the least binomial tail, for places that are uniform in [0, 1) by chance: ln tail, and bounds.

    A window is two neighbouring cells, at `n_cells` (a power of two), half as many, and so on down to four.
    """
    counts = np.zeros(n_cells, np.int64)
    for place in places:
        counts[min(int(place * n_cells), n_cells - 1)] += 1
    best, low, high = 0.0, 0.0, 1.0
    cells = n_cells
    while cells >= 4:
        first = 0
        for cell in range(1, cells - 1):
            if counts[cell] + counts[cell + 1] > counts[first] + counts[first + 1]:
                first = cell
        log_p = log_binomial_tail(float(counts[first] + counts[first + 1]), float(len(places)), 2 / cells)
        if log_p < best:
            best, low, high = log_p, first / cells, (first + 2) / cells
        cells //= 2
        for cell in range(cells):
            counts[cell] = counts[2 * cell] + counts[2 * cell + 1]
    return best, low, high


@kernel
def log_localisation(log_tail: float, n_sites: int, n_cells: int) -> float:
    """ln p of the densest window's tail: p = 1 - exp(-E), where E windows do as well by chance."""
    cells, tests = 2, 0.0
    while cells < n_cells:
        cells *= 2
        tests += (cells - 1) * _reachable_tail(n_sites, 2 / cells, log_tail)
    log_expected = log_tail + math.log(tests * _DISTINCT_WINDOWS)
    return log_expected if log_expected < -30 else math.log(-math.expm1(-math.exp(log_expected)))
