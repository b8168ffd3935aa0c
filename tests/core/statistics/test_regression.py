import numpy as np
import pytest
from scipy import optimize, special

from motifsmith.core.statistics.regression import (
    cumulant_table,
    logistic_likelihood,
    logistic_regression,
    newton_step,
    normal_equations,
    tilted_likelihood,
)


def test_the_likelihood_and_its_moments_equal_the_tilted_distributions():
    rng = np.random.default_rng(0)
    levels, shares = np.array([-0.5, 0.0, 1.0, 4.0]), np.array([0.5, 0.3, 0.15, 0.05])
    predictors, values = rng.normal(0, 1.5, 50), rng.choice(levels, 50)
    total, residuals, variances = tilted_likelihood(cumulant_table(levels, shares), predictors, values)
    logs = predictors[:, None] * levels + np.log(shares)
    tilted = special.softmax(logs, axis=1)
    assert total == pytest.approx((predictors * values - special.logsumexp(logs, axis=1)).sum(), abs=0.01)
    assert residuals == pytest.approx(values - tilted @ levels, abs=1e-3)
    assert variances == pytest.approx(tilted @ levels**2 - (tilted @ levels) ** 2, rel=0.05)


@pytest.mark.parametrize("n_rows", [0, 5, 42, 44])
def test_a_newton_step_equals_numpys(n_rows):
    rng = np.random.default_rng(n_rows)
    design, residuals, variances = rng.normal(size=(n_rows, 7)), rng.normal(size=n_rows), rng.random(n_rows)
    gradient, information = normal_equations(design, residuals, variances)
    wanted = design.T @ (variances[:, None] * design)
    assert gradient == pytest.approx(design.T @ residuals)
    assert information == pytest.approx(np.tril(wanted))
    step, gain = newton_step(gradient, information + np.eye(7))
    assert step == pytest.approx(np.linalg.solve(wanted + np.eye(7), gradient))
    assert gain == pytest.approx(gradient @ step / 2)


def test_logistic_regression_finds_the_optimum_that_scipy_does():
    rng = np.random.default_rng(0)
    terms, labels, penalty = rng.normal(0, 3, (50, 4)), rng.random(50), np.diag([0.0, 1.0, 2.0, 30.0])

    def likelihood(predictors):
        return (labels * special.log_expit(predictors) + (1 - labels) * special.log_expit(-predictors)).sum()

    extreme = rng.normal(0, 30, 50)
    assert logistic_likelihood(extreme, labels)[0] == pytest.approx(likelihood(extreme))
    best = optimize.minimize(lambda x: x @ penalty @ x / 2 - likelihood(terms @ x), np.zeros(4))
    assert logistic_regression(terms, labels, penalty, enough=1e-12).coefficients == pytest.approx(best.x, abs=1e-5)
