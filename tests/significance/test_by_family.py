import math

import numpy as np
import pytest
from scipy import stats

from motifsmith.core.sequences.base_counts import count_bases
from motifsmith.core.statistics.products import cross
from motifsmith.matching.families import find_families
from motifsmith.matching.presence import presence
from motifsmith.model.motif import Motif, strands_of
from motifsmith.significance import covariates, motif_tests
from motifsmith.significance.association import associate
from motifsmith.significance.by_family import enrichment_by_family
from motifsmith.significance.designs import Design, score_bins
from samples import planted, random_matrix, random_texts, sequences_of

WORDS = {"AP1": "TGACTCAGCA", "GATA": "AGATAAGAT", "GC": "GCCGCGGC", "AT": "AATTATAT", "PART": "CAGCATT"}
KNOWN = [Motif.from_word(word, id=name, name=name) for name, word in WORDS.items()]


def rows_for(texts, inside=None, scores=None, known=KNOWN):
    groups = {} if inside is None else {"all": inside}
    design = Design(sequences_of(*texts), "others", groups, scores)
    result = enrichment_by_family(design, known, find_families(known, True, False), True)
    return {row.motif: row for row in result.families.rows}


def test_products_equal_numpys():
    rng = np.random.default_rng(0)
    left, right = rng.normal(size=(23, 5)), rng.normal(size=(23, 9))
    assert cross(left, right) == pytest.approx(left.T @ right)


def test_presence_equals_its_slow_twin():
    rng = np.random.default_rng(1)
    texts = [*random_texts(rng, 300, 40, "ACGTN", [0.245] * 4 + [0.02]), "AC", *random_texts(rng, 1, 17_000)]
    sequences, motifs = sequences_of(*texts), [Motif(probabilities=random_matrix(rng, w)) for w in (3, 8, 13)]
    found = presence(sequences, motifs, True, threads=2)
    frequencies = (sequences.composition + sequences.composition[::-1] + 0.02) / 2.08
    for column, motif in enumerate(motifs):
        matrix = motif.log_odds(frequencies, 0.2)
        against = min(2 * 2 * 40, 2 ** (matrix.max(axis=1).sum() - 0.1))
        central = 0
        for row, text in enumerate(texts):
            codes = np.array(["ACGTN".index(base) for base in text.ljust(motif.width, "N")])
            windows = np.lib.stride_tricks.sliding_window_view(codes, motif.width)
            padded = (np.pad(m, ((0, 0), (0, 1)), constant_values=-np.inf) for m in strands_of(matrix, True))
            odds = np.array([2 ** each[np.arange(motif.width), windows].sum(axis=1) for each in padded])
            total = odds[odds >= against / 4].sum()
            assert found.levels[row, column] == round(255 * total / (total + against))
            if total >= against:
                start = found.centres[row, column] - motif.width // 2
                assert odds[:, start].max() == pytest.approx(odds.max())
                central += 1 / 3 < (start + 0.5) / len(windows) < 2 / 3
        assert found.counts(np.ones(len(texts), bool)).central[column] == central > 0


def test_bases_are_counted_within_each_sequence():
    texts = ["C", "G", "N", *random_texts(np.random.default_rng(0), 20, 150, "ACGTN", [0.2] * 5)]
    sequences = sequences_of(*texts)
    expected = [[text.count(word) for text in texts] for word in (*"ACGT", "CG")]
    assert count_bases(sequences.codes, sequences.starts, sequences.ends).tolist() == expected


@pytest.mark.parametrize("by_score", [False, True])
def test_a_scan_in_batches_gives_the_same_tables(by_score, monkeypatch):
    rng, words = np.random.default_rng(3), ["TGACTCAGCA", "AGATAAGAT", "TGACTCAT"]
    texts = [text for word in words for text in planted(rng, random_texts(rng, 100, 60), word, 0.7)]
    known = [*KNOWN, Motif.from_word("TGACTCAT", id="JUN"), Motif.from_word("GATAAG", id="SHORT")]
    families = find_families(known, True, False, 0.6)
    assert len(families[0].indices) > 1
    groups = {} if by_score else {word: np.arange(300) // 100 == index for index, word in enumerate(words)}
    design = Design(sequences_of(*texts), "others", groups, -np.arange(300.0) if by_score else None)
    whole = enrichment_by_family(design, known, families, True)
    assert any(row.shared is not None for row in whole.families.rows)
    monkeypatch.setattr(motif_tests, "BATCH_CELLS", 2 * 300)
    for table, expected in zip(enrichment_by_family(design, known, families, True), whole, strict=True):
        assert not expected or table.rows == [pytest.approx(row) for row in expected.rows]


def test_the_logistic_fit_is_at_its_optimum():
    rng = np.random.default_rng(2)
    basis = np.column_stack([np.ones(4000), rng.normal(size=4000)])
    chances = 1 / (1 + np.exp(1 - 2 * basis[:, 1]))
    inside = rng.random(4000) < chances
    residuals = covariates.membership(inside, basis).residuals
    assert inside - residuals == pytest.approx(chances, abs=0.03)
    assert residuals.sum() == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize(("size", "holders"), [(10, 20), (30, 100), (500, 100)])
def test_p_values_lie_near_fishers_even_for_rare_sites_in_a_small_group(size, holders):
    basis, inside = np.ones((1000, 1)), np.arange(1000) < size
    overlaps = np.arange(math.ceil(size * holders / 1000) + 1, min(size, holders) * 3 // 4)
    levels = np.zeros((1000, len(overlaps)), np.uint8)
    for column, overlap in enumerate(overlaps):
        levels[size - overlap : size - overlap + holders, column] = 255
    (tests,) = associate(levels, basis, [covariates.membership(inside, basis)])
    # The chance of a p-value this small is that of at least this overlap.
    exact = stats.hypergeom.logsf(overlaps - 1, 1000, holders, size)
    assert (tests.log_p > exact - 0.1).all()
    assert (tests.log_p < 0.55 * exact + 0.7).all()


def test_p_values_along_permuted_scores_are_not_too_small():
    rng = np.random.default_rng(3)
    basis = np.ones((300, 1))
    levels = (rng.random((300, 20_000)) < 0.03).astype(np.uint8) * 255
    for scores in (rng.normal(size=300), np.maximum(rng.normal(size=300), 1.5)):
        (tests,) = associate(levels, basis, [covariates.graded(scores, basis)])
        assert 0.001 < np.mean(tests.log_p < math.log(0.01)) < 0.012
        assert np.mean(tests.log_p < math.log(0.001)) < 0.0015


def test_composition_does_not_pass_for_a_factor_but_a_factor_shows_through_it():
    rng = np.random.default_rng(4)
    rich, poor = (random_texts(rng, 600, 150, shares=[a, 0.5 - a, 0.5 - a, a]) for a in (0.21, 0.27))
    known = [*KNOWN[:2], Motif.from_word("GCCSSG", id="GC"), Motif.from_word("AWTWAT", id="AT")]
    rows = rows_for(planted(rng, rich, WORDS["GATA"], 0.2) + poor, np.arange(1200) < 600, known=known)
    assert [name for name, row in rows.items() if row.significant] == ["GATA"]
    assert rows["GC"].share > 1.3 * rows["GC"].other_share
    assert rows["GATA"].effect > 1
    assert rows["GATA"].share == pytest.approx(0.2, abs=0.06)


def test_sets_of_two_lengths_are_compared_by_their_middles(caplog):
    rng = np.random.default_rng(5)
    texts = planted(rng, random_texts(rng, 200, 60), WORDS["AP1"], 0.4) + random_texts(rng, 200, 600)
    assert [name for name, row in rows_for(texts, np.arange(400) < 200).items() if row.significant] == ["AP1"]
    assert "the middle 60 nt" in caplog.text


def test_a_family_on_anothers_sites_rides_and_one_beside_them_does_not():
    rng = np.random.default_rng(6)
    left = planted(rng, random_texts(rng, 300, 40), WORDS["GATA"], 0.3)
    middle = planted(rng, random_texts(rng, 300, 30), WORDS["AP1"] + "TT", 0.35)
    middle = planted(rng, middle, WORDS["AP1"], 0.4)
    bound = [a + b + c for a, b, c in zip(left, middle, random_texts(rng, 300, 40), strict=True)]
    rows = rows_for(bound + random_texts(rng, 300, 110), np.arange(600) < 300)
    told = [(name, row.explained_by, row.centred) for name, row in rows.items() if row.significant]
    assert told == [("AP1", None, "yes"), ("GATA", None, "no"), ("PART", rows["AP1"].family, "yes")]


def test_scores_count_in_both_directions():
    rng = np.random.default_rng(7)
    texts = planted(rng, planted(rng, random_texts(rng, 600, 80), WORDS["AP1"], 0.2), WORDS["GATA"], 0.2, False)
    scores = rng.normal(size=600) + [("GACTCAG" in text or "CTGAGTC" in text) - ("GATAAGA" in text) for text in texts]
    first, *_, last = rows_for(texts, scores=scores).values()
    assert (first.motif, last.motif, first.significant, last.significant) == ("AP1", "GATA", True, True)
    assert (first.effect, last.effect) == pytest.approx((0.85, -0.85), abs=0.25)


def test_equal_scores_share_a_bin():
    scores = np.r_[np.zeros(900), np.arange(1.0, 101)]
    assert [int(each.sum()) for each in score_bins(scores)] == [900, 100]
    assert [int(each.sum()) for each in score_bins(np.arange(5000.0))] == [100, 400, 1000, 2000, 1000, 400, 100]
