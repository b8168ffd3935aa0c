import itertools

import numpy as np
import pytest

from motifsmith.core.matrices.order_statistics import tail_by_parts
from motifsmith.core.matrices.tail import enumerate_words
from motifsmith.prepare.background import train_background
from samples import planted, random_matrix, random_texts, sequences_of


def background_of(order):
    rng = np.random.default_rng(0)
    texts = planted(rng, random_texts(rng, 200, 200, shares=[0.3, 0.2, 0.2, 0.3]), "AAAAAAAAAAAA", 0.5)
    return train_background(sequences_of(*texts), order, True)


@pytest.mark.parametrize(("width", "order", "slack"), [(5, 2, 0), (8, 7, 0), (10, 0, 0), (11, 8, 0.4), (19, 2, 0.15)])
def test_p_values_by_parts_lie_between_the_enumerations_at_the_score_and_a_step_below(width, order, slack):
    """They are exact but for the grid, and for the context of a later part."""
    background, log_odds = background_of(order), np.log2(4 * random_matrix(np.random.default_rng(width), width))
    best, losses = log_odds.max(axis=1), np.array([0.0, 2.0, 4.5, 8.0])
    lost, chances, complete = enumerate_words(best[:, None] - log_odds, background.chain, order, 9.0, 1 << 20)
    assert complete
    p_values = tail_by_parts(log_odds, background.chain, order, best.sum() - losses)
    for p_value, loss in zip(p_values, losses, strict=True):
        assert chances[lost <= loss].sum() * (1 - slack - 1e-9) <= p_value
        assert p_value <= chances[lost <= loss + 3 / 32].sum() * (1 + slack + 1e-9)


def test_a_high_order_knows_that_runs_are_common():
    log_odds = np.log2(4 * np.array(list(itertools.repeat([0.97, 0.01, 0.01, 0.01], 12))))
    top = np.array([log_odds[:, 0].sum()])
    low, high = (tail_by_parts(log_odds, background_of(order).chain, order, top)[0] for order in (4, 8))
    assert high > 2 * low


@pytest.mark.parametrize(("width", "order"), [(7, 0), (8, 2), (8, 3), (8, 4)])
def test_bases_that_lose_alike_are_counted_once_each(width, order):
    rng, background = np.random.default_rng(order), background_of(order)
    log_odds = -rng.choice([0.0, 1.0, 2.5], (width, 4))
    best, losses = log_odds.max(axis=1), np.arange(0.0, 8.0, 0.5)
    lost, chances, _ = enumerate_words(best[:, None] - log_odds, background.chain, order, 9.0, 1 << 20)
    expected = [chances[lost <= loss + 1e-6].sum() for loss in losses]
    assert tail_by_parts(log_odds, background.chain, order, best.sum() - losses) == pytest.approx(expected)
