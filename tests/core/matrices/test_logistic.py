import numpy as np
import pytest
from scipy import optimize, special

from motifsmith.core.matrices.logistic import fit_logistic

RIDGE = 30.0


def test_the_fit_is_the_optimum_that_finite_differences_find():
    rng = np.random.default_rng(0)
    scores, bases = rng.normal(0, 2, 1500), rng.integers(5, size=(3, 1500), dtype=np.uint8)
    labels = rng.random(1500) < special.expit(0.3 + 0.7 * scores + 1.0 * (bases[1] == 2))

    def loss(values):
        weights = np.pad(values[2:].reshape(3, 4), ((0, 0), (0, 1)))
        logits = values[0] + values[1] * scores + np.take_along_axis(weights, bases, 1).sum(axis=0)
        prior = (values[:2] ** 2).sum() + RIDGE * (weights**2).sum()
        return np.logaddexp(0, np.where(labels, -logits, logits)).sum() + prior / 2

    line, weights, worth = fit_logistic(scores, bases, labels, RIDGE, 100)
    assert np.r_[line, weights.ravel()] == pytest.approx(optimize.minimize(loss, np.zeros(14)).x, abs=1e-3)
    without_second = optimize.minimize(lambda values: loss(np.insert(values, 6, np.zeros(4))), np.zeros(10)).fun
    assert worth[1] == pytest.approx(without_second - loss(np.r_[line, weights.ravel()]), rel=0.25)
    assert worth[1] > 5 * max(worth[0], worth[2])


@pytest.mark.parametrize("labels", [np.arange(400) >= 200, np.ones(400, bool)], ids=["separable", "one class"])
def test_labels_that_need_no_bases_leave_the_weights_near_zero(labels):
    bases = np.random.default_rng(0).integers(4, size=(5, 400), dtype=np.uint8)
    line, weights, _ = fit_logistic(np.repeat([-30.0, 30.0], 200), bases, labels, RIDGE, 10)
    assert np.isfinite(line).all()
    assert abs(weights).max() < 0.1
