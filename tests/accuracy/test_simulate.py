import numpy as np
import pytest
from scipy import stats

from motifsmith.accuracy.null_sequences import markov_sequences, padded, real_sequences
from motifsmith.accuracy.simulate import Implant, binding_scores, plant, random_motif
from motifsmith.errors import DataError
from motifsmith.matching.sites import site_counts
from motifsmith.model.alphabet import decode
from motifsmith.model.background import Background
from motifsmith.model.motif import Motif
from samples import random_texts, reverse_text, sequences_of


@pytest.fixture
def rng():
    return np.random.default_rng(3)


def offsets(sequences, sites):
    return sites.positions - sequences.starts[sequences.sequence_of(sites.positions)]


@pytest.mark.parametrize(("width", "bits"), [(8, 0), (8, 4.5), (8, 14), (8, 16), (1, 1), (25, 30)])
def test_a_random_motif_has_the_information_asked_for(rng, width, bits):
    motif = random_motif(rng, width, bits)
    assert motif.information.sum() == pytest.approx(bits, abs=1e-6)
    assert motif.probabilities.sum(axis=1) == pytest.approx(np.ones(width))


def test_sites_stand_where_the_truth_says_and_nothing_else_changes(rng):
    before = sequences_of(*(text[:20] + "N" + text[21:] for text in random_texts(rng, 200, 45)))
    words = ["GATTACAG", "CCCGTA"]
    planted = plant(rng, before, [Implant(Motif.from_word(words[0])), Implant(Motif.from_word(words[1]), 0.3)])
    assert [len(set(before.sequence_of(sites.positions))) for sites in planted.sites] == [200, 60]
    restored = planted.sequences.codes.copy()
    for word, sites in zip(words, planted.sites, strict=True):
        assert 0.3 < sites.reverse.mean() < 0.7
        for start, reverse in zip(sites.positions, sites.reverse, strict=True):
            site = slice(start, start + sites.width)
            assert decode(planted.sequences.codes[site]) == (reverse_text(word) if reverse else word)
            assert "N" not in decode(before.codes[site])
            restored[site] = before.codes[site]
    assert (restored == before.codes).all()


def test_sites_follow_the_matrix_and_lie_evenly_from_first_window_to_last(rng):
    motif = random_motif(rng, 6, 5)
    planted = plant(rng, markov_sequences(rng, np.full(20_000, 15)), [Implant(motif)])
    assert site_counts(planted.sequences, planted.sites[0]) / 20_000 == pytest.approx(motif.probabilities, abs=0.012)
    counts = np.bincount(offsets(planted.sequences, planted.sites[0]))
    assert len(counts) == 10
    assert stats.chisquare(counts).pvalue > 0.01


def test_position_bias(rng):
    sequences = markov_sequences(rng, np.full(5000, 206))
    word = Motif.from_word("ACGGTC")
    implants = [Implant(word, centre=0.25, spread=8), Implant(word, centre=1, spread=0)]
    biased, fixed = (offsets(sequences, sites) for sites in plant(rng, sequences, implants).sites)
    assert (biased.mean(), biased.std()) == pytest.approx((50, 8), abs=0.3)
    assert set(fixed) == {200}


def test_sequences_without_room_get_no_site(rng, caplog):
    planted = plant(rng, sequences_of("AAA", "", "AAAAA", "AANAA"), [Implant(Motif.from_word("CCGCC"))], False)
    assert [planted.sequences.text(i) for i in range(4)] == ["AAA", "", "CCGCC", "AANAA"]
    assert "only 1 of 4 sites" in caplog.text


def test_scores_rise_with_a_site(rng):
    planted = plant(rng, markov_sequences(rng, np.full(4000, 10)), [Implant(Motif.from_word("ACG"), 0.5)])
    scores = binding_scores(rng, planted.sequences, planted.sites[0], 1.5)
    bound = np.isin(np.arange(4000), planted.sequences.sequence_of(planted.sites[0].positions))
    assert (scores[bound].mean(), scores[~bound].mean()) == pytest.approx((1.5, 0), abs=0.1)


def test_real_stretches_come_from_the_source_without_overlap(rng):
    texts = random_texts(rng, 6, 400)
    source = "N".join(texts)
    lengths = rng.integers(20, 41, 55)
    drawn = real_sequences(rng, lengths, sequences_of(source[:801], source[802:], "ACGT"))
    starts = np.array([source.index(drawn.text(i)) for i in range(55)])
    order = np.argsort(starts)
    assert (drawn.lengths == lengths).all()
    assert (np.diff(starts[order]) >= lengths[order][:-1]).all()


def test_a_small_source_is_reused_with_a_warning_and_a_short_one_refused(rng, caplog):
    assert real_sequences(rng, np.full(3, 4), sequences_of("ACGT")).text(2) == "ACGT"
    assert "copies" in caplog.text
    with pytest.raises(DataError, match="no stretch of 5 bases"):
        real_sequences(rng, np.full(3, 5), sequences_of("ACGTNACGT"))


def test_padding_centres_short_sequences_and_keeps_long_ones(rng):
    only_a = Background.of_frequencies(np.array([1.0, 0, 0, 0]))
    flanked = padded(rng, sequences_of("CNG", "CCCCGGGG", ""), 7, only_a)
    assert [flanked.text(i) for i in range(3)] == ["AACNGAA", "CCCCGGGG", "AAAAAAA"]
