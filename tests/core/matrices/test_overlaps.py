import numpy as np
import pytest

from motifsmith.core.matrices.sites import without_overlaps


@pytest.mark.parametrize("width", [1, 3, 12])
@pytest.mark.parametrize("order", ["random", "rising", "equal"])
def test_windows_are_taken_as_if_in_order_of_score(width, order):
    rng = np.random.default_rng(0)
    positions = np.sort(rng.integers(0, 900, 500))
    scores = {"random": rng.integers(0, 6, 500), "rising": np.arange(500), "equal": np.zeros(500)}[order].astype(float)
    taken = []
    for i in np.argsort(-scores, kind="stable"):
        if all(abs(positions[i] - positions[j]) >= width for j in taken):
            taken.append(i)
    assert np.flatnonzero(without_overlaps(positions, scores, width)).tolist() == sorted(taken)
