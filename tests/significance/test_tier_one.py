import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from motifsmith.matching.pvalues import log_q_values
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.significance import TIER_ONE_SCORES
from motifsmith.significance.enrichment import enrichment_table
from motifsmith.significance.rank_tests import log_p_of
from motifsmith.significance.tier_one import Comparison, selective, tier_one_scores
from samples import planted, random_matrix, random_texts, reverse_text, sequences_of

TIED_SCORES = st.lists(st.sampled_from([-math.inf, 0.0, 1.0, 2.0, 2.5, 3.0, 7.0]), min_size=1, max_size=14)


def mann_whitney(own, other):
    if not len(own) or not len(other) or len({*own, *other}) == 1:
        return 1.0
    return stats.mannwhitneyu(own, other, alternative="greater", method="asymptotic").pvalue


def fisher(own, other, threshold):
    table = [[sum(each >= threshold), sum(each < threshold)] for each in (own, other)]
    return stats.fisher_exact(table, alternative="greater").pvalue


def sign(pairs, threshold):
    outcomes = [a > b for a, b in pairs if a != b and max(a, b) >= threshold]
    return stats.binomtest(sum(outcomes), len(outcomes), alternative="greater").pvalue if outcomes else 1.0


def by_scipy(test, own, other, partners, threshold, n_sites):
    pairs = [(own[partner], score) for partner, score in zip(partners[: len(own)], other, strict=False)]
    top, null_top = np.sort(own)[::-1], np.sort(other)[::-1]
    if n_sites:
        top, null_top = top[:n_sites], null_top[: math.ceil(n_sites * len(other) / len(own))]
    return {
        "mw": lambda: mann_whitney(top, null_top),
        "tmw": lambda: mann_whitney(top[top >= threshold], null_top[null_top >= threshold]),
        "fisher": lambda: fisher(top, null_top, threshold),
        "mhg": lambda: min(fisher(own, other, each) for each in {*own, *other}),
        "sign": lambda: sign(pairs, -math.inf),
        "msign": lambda: min(sign(pairs, each) for each in {*own, *other}),
    }[test]()


@pytest.mark.parametrize("test", ["mw", "tmw", "fisher", "mhg", "sign", "msign"])
@given(own=TIED_SCORES, other=TIED_SCORES, n_sites=st.none() | st.integers(1, 14), lift=st.sampled_from([0, 1, 2]))
def test_each_test_is_scipys_on_tied_scores(test, own, other, n_sites, lift):
    given = np.array(own) + lift, np.array(other), np.arange(len(other))[::-1] % len(own), 2.0, n_sites
    assert math.exp(log_p_of(test, *given)) == pytest.approx(by_scipy(test, *given), rel=1e-9)


def test_scores_stay_finite_where_p_underflows():
    own, other, partners = np.arange(5000.0) + 5000, np.arange(5000.0), np.arange(5000)
    log_p = {test: log_p_of(test, own, other, partners, 5000.0, None) for test in ("mw", "mhg", "fisher", "msign")}
    assert log_p["mhg"] == log_p["fisher"] == pytest.approx(-math.log(math.comb(10_000, 5000)))
    assert log_p["msign"] == pytest.approx(-5000 * math.log(2))
    assert log_p["mw"] == pytest.approx(stats.norm.logsf((5000**2 / 2 - 0.5) / math.sqrt(5000**2 * 10_001 / 12)))


@pytest.mark.parametrize(("width", "kept"), [(4, 4), (6, 6), (8, 6), (9, 7), (13, 8)])
def test_a_selective_matrix_keeps_its_most_informative_columns(width, kept):
    information = np.random.default_rng(1).permutation(width).astype(float)
    assert (selective(np.ones((width, 4)), information).any(axis=1) == (information >= width - kept)).all()


def window_scores(text, log_odds):
    width = len(log_odds)
    windows = [each[i : i + width] for each in (text, reverse_text(text)) for i in range(len(text) - width + 1)]
    return [round(sum(log_odds[j, "ACGT".index(b)] for j, b in enumerate(w)), 9) for w in windows if "N" not in w]


def test_all_twelve_scores_equal_a_plain_scan_followed_by_scipy():
    rng = np.random.default_rng(2)
    motif = Motif(probabilities=random_matrix(rng, 10, 0.2))
    word = "".join("ACGT"[base] for base in motif.probabilities.argmax(axis=1))
    texts = [*planted(rng, random_texts(rng, 14, 90), word, 0.5), "ACG", "ACGTTGNACGGTCATGCA"]
    comparison = Comparison.of(Dataset(sequences=sequences_of(*texts)), 1, max_copies=2)
    log_odds = np.round(motif.log_odds(np.full(4, 0.25)) * 64) / 64
    ours = tier_one_scores(comparison, motif, log_odds, TIER_ONE_SCORES, n_sites=9)
    for prefix, matrix in (("", log_odds), ("selective-", selective(log_odds, motif.information))):
        own = [window_scores(text, matrix) for text in texts]
        other = [window_scores(comparison.null.text(i), matrix) for i in range(len(comparison.null))]
        pooled = np.sort(np.concatenate(other))[::-1]
        best = [np.array([max(each, default=-math.inf) for each in scores]) for scores in (own, other)]
        for test in ("mw", "tmw", "fisher", "mhg", "sign", "msign"):
            expected = by_scipy(test, *best, comparison.partners, pooled[math.ceil(len(pooled) / 1000) - 1], 9)
            assert ours[prefix + test] == pytest.approx(-math.log(expected), abs=1e-9)


def test_q_values_are_scipys():
    p_values = np.sort(np.random.default_rng(3).random(30) ** 3)
    assert np.exp(log_q_values(np.log(p_values))) == pytest.approx(stats.false_discovery_control(p_values))


def test_a_word_that_the_controls_hold_too_is_not_enriched():
    rng = np.random.default_rng(4)
    texts, control = (planted(rng, random_texts(rng, 300, 100), "CCAATCGA", 0.6) for _ in range(2))
    sequences = sequences_of(*planted(rng, texts, "TGACTCAG", 0.3))
    known = MotifSet(motifs=[Motif.from_word(word, id=word) for word in ("GGGGATTA", "CCAATCGA", "TGACTCAG")])

    def enriched(**evidence):
        table = enrichment_table(Dataset(sequences=sequences, **evidence), known, seed=1, threads=2)
        return [row[0] for row in table.rows if row[4] < np.log(0.05)]

    assert enriched() == ["CCAATCGA", "TGACTCAG"]
    assert enriched(controls=[sequences_of(*control)]) == ["TGACTCAG"]


def test_enrichment_p_values_are_valid_on_random_sequence():
    rng = np.random.default_rng(5)
    known = MotifSet(motifs=[Motif(probabilities=random_matrix(rng, 9)) for _ in range(400)])
    table = enrichment_table(Dataset(sequences=sequences_of(*random_texts(rng, 200, 100))), known, seed=1, threads=1)
    assert np.mean([row[3] < np.log(0.05) for row in table.rows]) < 0.05


def test_a_central_word_comes_before_a_commoner_one_that_lies_anywhere():
    rng = np.random.default_rng(6)
    texts = planted(rng, random_texts(rng, 300, 800), "GGGCGGA", 0.25)
    texts[:60] = [text[:397] + "CACGTGA" + text[404:] for text in texts[:60]]
    known = MotifSet(motifs=[Motif.from_word(word, id=word) for word in ("GGGCGGA", "CACGTGA")])
    table = enrichment_table(Dataset(sequences=sequences_of(*texts)), known, seed=1, threads=1)
    assert [(row[0], row[-1]) for row in table.rows] == [("CACGTGA", "middle"), ("GGGCGGA", "whole")]
