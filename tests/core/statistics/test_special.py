import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from motifsmith.core.matrices.sites import most_surprising_count
from motifsmith.core.statistics.special import (
    log_binomial_tail,
    log_gamma_tail,
    log_hypergeometric_tail,
    log_normal_tail,
)


@given(st.integers(0, 3000), st.floats(1e-6, 0.999))
def test_binomial_tail(n, p):
    for k in {0, 1, n // 3, int(n * p), int(n * p) + 1, n, n + 1}:
        wanted = special.logsumexp(stats.binom.logpmf(np.arange(k, n + 2), n, p))
        assert log_binomial_tail(float(k), float(n), p) == pytest.approx(wanted, rel=1e-9, abs=1e-9)


@given(st.integers(0, 60), st.integers(0, 60), st.integers(0, 60), st.integers(1, 60))
def test_hypergeometric_tail(a, b, c, d):
    wanted = np.log(stats.fisher_exact([[a, b], [c, d]], alternative="greater").pvalue)
    found = log_hypergeometric_tail(*map(float, (a, a + b + c + d, a + c, a + b)))
    assert found == pytest.approx(wanted, abs=1e-9)


@given(st.floats(0.1, 500), st.floats(0, 600))
def test_gamma_tail(shape, x):
    assert log_gamma_tail(shape, x) == pytest.approx(np.log(special.gammaincc(shape, x)), abs=1e-9)


@pytest.mark.parametrize("z", [-8.0, 0.0, 2.0, 5.0, 40.0, 900.0])
def test_normal_tail(z):
    assert log_normal_tail(z) == pytest.approx(stats.norm.logsf(z), abs=1e-9)


def test_order_statistics_try_every_count():
    p_values = np.sort(np.r_[np.full(4, 1e-3), np.random.default_rng(0).random(30)])
    tails = stats.binom.logsf(np.arange(34), 40, p_values)
    assert most_surprising_count(p_values, 40.0) == (tails.argmin() + 1, pytest.approx(tails.min()))
