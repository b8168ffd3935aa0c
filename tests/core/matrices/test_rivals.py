import numpy as np
import pytest

from motifsmith.core.matrices.rivals import ODDS, add_rivals, free_chances, levels_of


def test_rivals_contest_only_the_bases_under_informative_columns():
    rng, columns = np.random.default_rng(0), np.array([0, 1, 5])
    positions, reverse, odds = rng.integers(0, 90, 30), rng.random(30) < 0.5, np.exp(rng.normal(2, 2, 30))
    bases = positions[:, None] + np.where(reverse[:, None], 5 - columns, columns)
    found, wanted = np.zeros(100, np.uint8), np.zeros(100)
    add_rivals(found, positions[:20], reverse[:20], columns, levels_of(odds[:20]))
    np.maximum.at(wanted, bases[:20], odds[:20, None])
    assert ODDS[found] == pytest.approx(wanted, rel=0.12)
    free = free_chances(found, positions, reverse, columns)
    assert free == pytest.approx(1 / (1 + wanted[bases].max(axis=1)), rel=0.14)


def test_odds_beyond_the_scale_take_its_ends():
    assert levels_of(np.array([0.0, 0.01, 1e300])).tolist() == [0, 0, 255]
