"""Tail probabilities as natural logarithms, which stay finite where scipy's underflow and work in kernels."""

import math

from motifsmith.core.runtime.jit import kernel

_NEGLIGIBLE = 1e-15


@kernel
def log_choose(n: float, k: float) -> float:
    return math.lgamma(n + 1.0) - math.lgamma(k + 1.0) - math.lgamma(n - k + 1.0)


@kernel
def log_binomial_tail(k: float, n: float, p: float) -> float:
    """ln P(X >= k) for X ~ Binomial(n, p). Pass floats that are whole numbers for k and n."""
    if k <= 0 or (p >= 1 and k <= n):
        return 0.0
    if k > n or p <= 0:
        return -math.inf
    # Terms shrink away from the mean, so sum the tail that does not hold it.
    upper = k > n * p
    hit, miss = math.log(p), math.log1p(-p)
    if not upper:
        k, hit, miss = n - k + 1.0, miss, hit
    log_first = log_choose(n, k) + k * hit + (n - k) * miss
    odds = math.exp(hit - miss)
    term = total = 1.0
    while k < n and term > total * _NEGLIGIBLE:
        term *= (n - k) / (k + 1.0) * odds
        total += term
        k += 1.0
    log_tail = log_first + math.log(total)
    return log_tail if upper else math.log1p(-math.exp(log_tail))


@kernel
def log_hypergeometric_tail(k: float, population: float, marked: float, drawn: float) -> float:
    """ln P(at least k of the drawn are marked): Fisher's one-sided test. Pass floats that are whole numbers."""
    if k <= max(0.0, drawn + marked - population):
        return 0.0
    if k > min(marked, drawn):
        return -math.inf
    upper = k * population > marked * drawn
    if not upper:
        k, marked = drawn - k + 1.0, population - marked
    others = population - marked
    log_first = log_choose(marked, k) + log_choose(others, drawn - k) - log_choose(population, drawn)
    term = total = 1.0
    while k < min(marked, drawn) and term > total * _NEGLIGIBLE:
        term *= (marked - k) * (drawn - k) / ((k + 1.0) * (others - drawn + k + 1.0))
        total += term
        k += 1.0
    log_tail = log_first + math.log(total)
    return log_tail if upper else math.log1p(-math.exp(log_tail))


@kernel
def log_gamma_tail(shape: float, x: float) -> float:
    """ln Q(shape, x), the regularised upper gamma function. P(χ² > x) with d degrees is Q(d/2, x/2)."""
    if x <= 0:
        return 0.0
    log_front = shape * math.log(x) - x - math.lgamma(shape)
    if x < shape + 1.0:
        # The power series of the lower function.
        denominator = shape
        term = total = 1.0 / shape
        while term > total * _NEGLIGIBLE:
            denominator += 1.0
            term *= x / denominator
            total += term
        return math.log1p(-total * math.exp(log_front))
    # Legendre's continued fraction, evaluated forwards through its convergents' ratios.
    fraction = ahead = x + 1.0 - shape
    behind = 0.0
    for step in range(1, 100_000):
        numerator, denominator = step * (shape - step), x + 2.0 * step + 1.0 - shape
        behind = 1.0 / (denominator + numerator * behind)
        ahead = denominator + numerator / ahead
        fraction *= ahead * behind
        if abs(ahead * behind - 1.0) < _NEGLIGIBLE:
            break
    return log_front - math.log(fraction)


@kernel
def log_normal_tail(z: float) -> float:
    """ln P(Z > z) for a standard normal Z."""
    if z < 5.0:
        return math.log(0.5 * math.erfc(z / math.sqrt(2.0)))
    return log_gamma_tail(0.5, 0.5 * z * z) - math.log(2.0)
