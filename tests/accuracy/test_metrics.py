import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from motifsmith.accuracy.distances import compare_motifs, harbison_distance, priority_distance
from motifsmith.accuracy.judging import Verdict, nearest_pairs
from motifsmith.accuracy.ranking import partial_auc, roc_auc, sign_test
from motifsmith.accuracy.sites import Confusion, Intervals, count_agreement
from motifsmith.accuracy.summary import pooled
from motifsmith.model.motif import Motif, other_strand
from motifsmith.model.sites import Sites
from samples import random_matrix, sequences_of

SEQUENCE = sequences_of("A" * 60)
RANGES = st.lists(st.tuples(st.integers(0, 45), st.integers(1, 15)), max_size=8)


def intervals(ranges):
    starts, widths = np.array(ranges, np.int64).reshape(-1, 2).T
    return Intervals(SEQUENCE.starts[0] + starts, SEQUENCE.starts[0] + starts + widths)


@given(RANGES, RANGES)
def test_counts_equal_those_of_sets_of_bases(truth, predicted):
    true, called = ([set(range(start, start + width)) for start, width in each] for each in (truth, predicted))
    found = sum(any(2 * len(site & other) >= len(site) for other in called) for site in true)
    false = sum(all(2 * len(site & other) < len(site) for other in true) for site in called)
    a, b = set().union(*true), set().union(*called)
    expected = Confusion(len(a & b), len(b - a), len(a - b), 60 - len(a | b), found, false, len(true) - found)
    assert count_agreement(SEQUENCE, intervals(truth), intervals(predicted)) == expected


def test_sites_of_several_motifs_count_together():
    first, second = (Sites(w, SEQUENCE.starts + at, np.zeros(1, bool), np.zeros(1)) for at, w in [(30, 4), (2, 6)])
    assert count_agreement(SEQUENCE, [first, second], first) == Confusion(4, 0, 6, 50, 1, 0, 1)


def test_measures():
    assert Confusion(1000, 0, 500, 500).ncc == pytest.approx(0.577, abs=5e-4)
    pooled = sum([Confusion(900, 50, 50, 500, 1, 1, 0), Confusion(50, 0, 400, 50, 1, 1, 6)], Confusion())
    assert pooled.measures() == pytest.approx(
        {"nCC": 0.546, "sSn": 0.25, "sPPV": 0.5, "sAP": 0.375, "sF1": 1 / 3}, 1e-3
    )
    assert Confusion(nfn=8, ntn=50, sfn=1).measures() == {"nCC": 0, "sSn": 0, "sPPV": None, "sAP": None, "sF1": 0}


def test_auc_is_the_mann_whitney_statistic_with_ties():
    rng = np.random.default_rng(1)
    positives, negatives = rng.integers(1, 9, 40).astype(float), np.append(rng.integers(0, 7, 69), -np.inf)
    assert roc_auc(positives, negatives) == pytest.approx(stats.mannwhitneyu(positives, negatives).statistic / 2800)


def test_partial_auc():
    negatives = np.arange(100.0)
    assert partial_auc(negatives + 100, negatives) == 1
    assert partial_auc(np.zeros(5), np.zeros(9)) == pytest.approx(0.025)
    # One positive leads, one follows two of the five best negatives, and two come too late.
    assert partial_auc(np.array([200, 97.5, 94.5, 0]), negatives) == pytest.approx((5 + 3) / 5 / 4)


@pytest.mark.parametrize(("wins", "losses"), [(9, 2), (2, 9), (5, 5), (0, 1), (300, 200)])
def test_sign_test_equals_scipy(wins, losses):
    result = sign_test([1] * wins + [0] * losses + [3], [0] * wins + [2] * losses + [3])
    assert result == (wins, losses, pytest.approx(stats.binomtest(wins, wins + losses).pvalue))


def test_sign_test_of_ties_alone():
    assert sign_test([1, 2], [1, 2]) == (0, 0, 1)


def slow_distances(found, known):
    harbison, priority = 1.0, 1.0
    for strand, i, j in itertools.product([known, other_strand(known)], range(len(found)), range(len(known))):
        reach = min(len(found) - i, len(known) - j)
        for size in range(min(6, len(found), len(known)), reach + 1):
            columns = np.linalg.norm(found[i : i + size] - strand[j : j + size], axis=1) / np.sqrt(2)
            if size == reach and 0 in (i, j):
                harbison = min(harbison, columns.mean())
            if 2 - stats.entropy(found[i : i + size].T, base=2).mean() > 1 and (columns > 0.8).mean() < 1 / 6:
                priority = min(priority, columns.mean())
    return harbison, priority


@pytest.mark.parametrize("widths", [(5, 9), (8, 8), (13, 7), (10, 14)])
def test_distances_equal_their_slow_twins(widths):
    rng = np.random.default_rng(widths)
    for _ in range(8):
        found, known = (random_matrix(rng, width, 0.25) for width in widths)
        fast = harbison_distance(found, known, True), priority_distance(found, known, True)
        assert fast == pytest.approx(slow_distances(found, known))


def test_the_other_strand_matches_only_on_two_strands():
    known = Motif.from_word("AAACCAGA").probabilities
    assert list(compare_motifs(other_strand(known), known, True).values()) == pytest.approx([1, 0, 0, 0])
    cosine, *distances = compare_motifs(other_strand(known), known, False).values()
    assert cosine < 0.3
    assert min(distances) > 0.5


def test_the_papers_successes_go_by_rank_and_are_counted_over_sets():
    words = ["AAAAAAAA", "CCCCCCCC", "ACACACAC", "AGAGAGAG", "TGACTCAG"]
    known = [Motif.from_word(words[-1])]
    verdicts = [Verdict("", nearest_pairs([*map(Motif.from_word, words[i:])], known, True)[1]) for i in (4, 1, 0)]
    for name in ("xxmotif", "harbison", "priority"):
        assert [(v.measures[f"{name}_top1"], v.measures[f"{name}_top4"]) for v in verdicts] == [(1, 1), (0, 1), (0, 0)]
        assert (pooled(verdicts)[f"{name}_top1"], pooled(verdicts)[f"{name}_top4"]) == (1, 2)
