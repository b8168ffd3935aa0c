import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from motifsmith import pipeline
from motifsmith.finders import em
from motifsmith.finders.em.candidates import find_candidates, site_numbers
from motifsmith.finders.em.evalue import EXACT_SITES, column_log_p, column_ratios, meme_log_evalue
from motifsmith.finders.shared.mixture import SearchSet
from motifsmith.matching.sites import site_counts
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.settings import Settings
from samples import likeness, planted, random_texts, sequences_of

SETTINGS = Settings(method="em", threads=1)
FREQUENCIES = np.array([0.35, 0.15, 0.2, 0.3])


def with_words(seed, count, both_strands=True, **shares):
    rng = np.random.default_rng(seed)
    texts = random_texts(rng, count, 100)
    for word, share in shares.items():
        texts = planted(rng, texts, word, share, both_strands)
    return Dataset(sequences=sequences_of(*texts), both_strands=both_strands)


def test_site_numbers_double_up_to_the_number_of_sequences():
    assert site_numbers(25, "zoops") == [2, 4, 8, 16, 25]
    assert site_numbers(16, "zoops") == [2, 4, 8, 16]
    assert site_numbers(25, "oops") == [25]


def test_there_is_a_candidate_for_each_size_and_it_counts_its_own_sites():
    data = with_words(1, 20, TGACTCAGC=1.0)
    found = find_candidates(SearchSet.of(data), em.seed(data, SETTINGS).motifs, (7, 9), "zoops")
    assert [(each.motif.width, len(each.sites)) for each in found] == [*itertools.product((7, 8, 9), (2, 4, 8, 16, 20))]
    for each in found:
        assert (each.counts == site_counts(data.sequences, each.sites)).all()
        assert len(set(data.sequences.sequence_of(each.sites.positions))) == len(each.sites)
    assert likeness(found[-1].motif, "TGACTCAGC") == pytest.approx(1)


@pytest.mark.parametrize("score", ["e-value", "selective-mw", "selective-mhg", "msign"])
def test_two_planted_words_come_in_order(score):
    data = with_words(2, 120, TGACTCAG=0.6, CCGGAAGTA=0.3)
    first, second = pipeline.search(data, replace(SETTINGS, em_score=score, n_motifs=2)).motifs
    assert likeness(first, "TGACTCAG") > 0.85 and likeness(second, "CCGGAAGTA") > 0.85


def test_oops_on_one_strand_takes_a_site_from_every_sequence():
    data = with_words(3, 30, both_strands=False, TGTAAATA=1.0)
    (motif,) = pipeline.search(data, replace(SETTINGS, model="oops", n_motifs=1, min_width=8, max_width=8)).motifs
    assert motif.n_sites == 30 and likeness(motif, "TGTAAATA", both_strands=False) > 0.99


@pytest.mark.parametrize("seed", range(4))
def test_on_random_sequence_nothing_is_significant_and_the_first_round_has_the_best_score(seed):
    data = with_words(seed, 20)
    motifs = pipeline.search(data, SETTINGS).motifs
    assert len(motifs) == 3 and not any(motif.significant for motif in motifs)
    assert max(motif.score for motif in motifs) == pipeline.search(data, replace(SETTINGS, n_motifs=1)).motifs[0].score


def test_a_users_wide_or_flat_matrix_is_a_seed_too():
    seeds = MotifSet(motifs=[Motif.from_word("NNNN"), Motif.from_word("N" * 9 + "TGANTCAG" + "N" * 9)])
    (motif,) = em.refine(with_words(5, 150, TGACTCAG=0.7), seeds, replace(SETTINGS, n_motifs=1)).motifs
    assert likeness(motif, "TGACTCAG") > 0.9 and motif.significant


@pytest.mark.parametrize("texts", [["ACGTTGCAAGGT" * 5], ["N" * 50] * 5, ["ACG", "TT", "GGCA"], ["", ""]])
def test_tiny_input_gives_no_motif(texts):
    assert not pipeline.search(Dataset(sequences=sequences_of(*texts)), SETTINGS).motifs


def test_column_p_values_equal_an_enumeration_of_all_columns():
    columns = np.array(list(itertools.product(range(4), repeat=5)))
    counts = (columns[:, :, None] == np.arange(4)).sum(axis=1).astype(float)
    chances, ratios = FREQUENCIES[columns].prod(axis=1), column_ratios(counts, FREQUENCIES)
    expected = [chances[ratios >= ratio - 1e-9].sum() for ratio in ratios]
    assert np.exp(column_log_p(counts, FREQUENCIES)) == pytest.approx(expected)


def test_column_p_values_of_many_sites_are_near_uniform():
    counts = np.random.default_rng(6).multinomial(EXACT_SITES + 1, FREQUENCIES, 20_000).astype(float)
    p_values = np.exp(column_log_p(counts, FREQUENCIES))
    assert [np.mean(p_values < level) for level in (0.01, 0.1, 0.5)] == pytest.approx([0.01, 0.1, 0.5], rel=0.25)


def test_memes_evalue_of_two_equal_sites():
    # Each column has p = 1/4; the product of two uniforms is under x with chance x (1 - ln x).
    counts = np.array([[2.0, 0, 0, 0], [0, 2.0, 0, 0]])
    expected = math.comb(3, 2) * 10**2 * (1 + math.log(16)) / 16
    assert math.exp(meme_log_evalue(counts, np.full(4, 0.25), np.array([10, 10, 0, 10]))) == pytest.approx(expected)
