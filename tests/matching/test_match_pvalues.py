import numpy as np
import pytest
from scipy import stats

from motifsmith.matching.pvalues import q_values, score_tail
from motifsmith.model.alphabet import reverse_complement_words
from motifsmith.prepare.background import train_background
from samples import random_matrix, random_texts, sequences_of


def skewed_background(order):
    texts = random_texts(np.random.default_rng(0), 20, 100, shares=[0.4, 0.1, 0.2, 0.3])
    return train_background(sequences_of(*texts, "AT" * 200, "ACG" * 100), order, both_strands=False)


def word_chances(words, background):
    """The probability of each row of bases, with as much context as each base has."""
    chances = np.ones(len(words))
    for column in range(words.shape[1]):
        known = min(column, background.order)
        context = words[:, column - known : column] @ 4 ** np.arange(known)[::-1]
        chances *= background.chain[(4**known - 1) // 3 + context, words[:, column]]
    return chances


def enumerated(log_odds, background):
    """The score and p-value of every word, best first."""
    width = len(log_odds)
    words = np.indices((4,) * width, np.uint8).reshape(width, -1).T
    chance = word_chances(words, background)
    scores = log_odds[np.arange(width), words].sum(axis=1).round(10)
    order = np.argsort(-scores)
    return scores[order], np.cumsum(chance[order])[np.searchsorted(-scores[order], -scores[order], "right") - 1]


@pytest.mark.parametrize("order", [0, 2, 6])
@pytest.mark.parametrize("width", [1, 3, 8])
@pytest.mark.parametrize("max_p", [1e-3, 1.0])
def test_listed_words_have_exact_p_values(order, width, max_p):
    log_odds = np.log2(4 * random_matrix(np.random.default_rng(width), width)).round(1)
    scores, p_values = enumerated(log_odds, skewed_background(order))
    tail = score_tail(log_odds, skewed_background(order), max_p)
    passed = scores >= tail.threshold(max_p)
    assert (passed == (p_values <= max_p * (1 + 1e-9))).all()
    assert tail.p_value(scores[passed]) == pytest.approx(p_values[passed], rel=1e-9)


@pytest.mark.parametrize("order", [0, 2])
def test_the_grid_is_within_two_per_cent(order):
    log_odds = np.log2(4 * random_matrix(np.random.default_rng(5), 10))
    scores, p_values = enumerated(log_odds, skewed_background(order))
    tail = score_tail(log_odds, skewed_background(order), 0.5)
    passed = p_values <= 0.5
    assert passed.sum() > 1 << 17
    assert np.abs(tail.p_value(scores[passed]) / p_values[passed] - 1).max() < 0.02


def test_the_background_interpolates_as_the_paper_says():
    background = train_background(sequences_of("AACNAC", "CA"), 1, both_strands=False)
    order_0 = np.array([5, 4, 1, 1]) / 11
    assert background.frequencies == pytest.approx(order_0)
    assert background.chain[1] == pytest.approx((np.array([1, 2, 0, 0]) + 40 * order_0) / 43)
    assert word_chances(np.array([[0, 1]]), background)[0] == pytest.approx(order_0[0] * background.chain[1, 1])


def test_two_strands_count_each_word_with_its_reverse_complement():
    background = train_background(sequences_of("AAAC" * 500), 1, both_strands=True)
    assert background.words[1] == pytest.approx(background.words[1][reverse_complement_words(2)], abs=0.01)


def test_q_values_equal_scipys():
    p_values = np.random.default_rng(0).random(50) ** 3
    assert q_values(p_values) == pytest.approx(stats.false_discovery_control(p_values))
    counted = q_values(p_values, 150, np.full(50, 2))
    assert counted == pytest.approx(stats.false_discovery_control(np.r_[p_values, p_values, np.ones(50)])[:50])
