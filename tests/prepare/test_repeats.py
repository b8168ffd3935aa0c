import numpy as np
import pytest
from scipy import sparse

from motifsmith.core.sequences.families import aligned_stretches, connected, tandem_stretches
from motifsmith.core.sequences.repeat_words import WORD, word_codes
from motifsmith.model.alphabet import decode
from motifsmith.prepare.flanks import constant_flanks
from motifsmith.prepare.mask import mask
from motifsmith.prepare.repeats import set_apart, set_apart_alike
from samples import mutated, random_texts, reverse_text, sequences_of


@pytest.fixture
def rng():
    return np.random.default_rng(5)


def best_stretch(gains):
    sums = np.r_[0, np.cumsum(gains)]
    return (sums - np.minimum.accumulate(sums)).max()


@pytest.mark.parametrize("period", [1, 2, 5])
def test_tandem_stretches_are_the_best_scoring_ones(rng, period):
    texts = [text + mutated(rng, (text[:period] * 30)[:30], 0.15) + text for text in random_texts(rng, 60, 20)]
    sequences = sequences_of(*texts)
    codes, found = sequences.codes, {}
    gains = np.where(codes == np.roll(codes, period), 1, -2)
    for start, end in tandem_stretches(codes, period, 2, 16):
        found[sequences.sequence_of(start)] = gains[start + period : end].sum()
    best = [
        best_stretch(gains[start + period : end]) for start, end in zip(sequences.starts, sequences.ends, strict=True)
    ]
    assert found == {i: score for i, score in enumerate(best) if score >= 16}
    assert 5 < len(found) < 60


@pytest.mark.parametrize("turn", [str, reverse_text])
def test_an_alignment_has_the_best_score_of_its_diagonal(rng, turn):
    one = random_texts(rng, 1, 120)[0]
    other = mutated(rng, one[:25], 1.0) + mutated(rng, one[25:100], 0.1) + mutated(rng, one[100:], 1.0)
    sequences = sequences_of(one, turn(other))
    ((start, end, there, score),) = aligned_stretches(sequences.codes, True, 30, 1, 0)
    assert score == best_stretch([1 if a == b else -1 for a, b in zip(one, other, strict=True)])
    pair = turn(decode(sequences.codes[start:end])), decode(sequences.codes[there : there + end - start])
    assert score == sum(1 if a == b else -1 for a, b in zip(*pair, strict=True))
    assert len(aligned_stretches(sequences.codes, False, 30, 1, 0)) == (turn is str)


def test_families_are_scipys_components(rng):
    first, second = rng.integers(0, 60, (2, 40))
    _, labels = sparse.csgraph.connected_components(sparse.coo_array((np.ones(40), (first, second)), (60, 60)), False)
    assert connected(60, first, second).tolist() == [labels.tolist().index(label) for label in labels]


@pytest.mark.parametrize("dense_bases", [1_000_000, 20_000])
def test_repeats_are_hidden_and_listed_and_the_rest_stays(rng, monkeypatch, dense_bases):
    monkeypatch.setattr("motifsmith.prepare.repeats._DENSE_BASES", dense_bases)
    unit, plain = random_texts(rng, 1, 100)[0], random_texts(rng, 200, 100)
    copies = [mutated(rng, unit, 0.12) for _ in range(40)]
    pieces = [text[:70] + unit[:30] for text in random_texts(rng, 5, 100)]
    simple = [text + "TG" * 12 + text[::-1] for text in random_texts(rng, 3, 30)]
    left, (family, tandem) = set_apart(sequences_of(*plain, *copies, *pieces, *simple), True)
    # One word of the family occurs there by chance.
    assert sum(left.text(i).count("N") for i in range(len(plain))) == WORD
    assert (family.simple, tandem.n_copies, decode(tandem.bases)) == (False, 3, "AC")
    assert 42 <= family.n_copies <= 45
    assert sum(left.text(i).count("N") > 80 for i in range(200, 240)) >= 39


@pytest.mark.parametrize("both_strands", [False, True])
def test_word_codes_are_the_words_read_as_numbers(rng, both_strands):
    codes = sequences_of(*random_texts(rng, 5, 60, "ACGTN", [0.24] * 4 + [0.04])).codes
    words = [decode(codes[i : i + WORD]).ljust(WORD, "N") for i in range(len(codes))]
    words = [min(word, reverse_text(word)) if both_strands else word for word in words]
    expected = [4**WORD if "N" in word else int(word.translate(str.maketrans("ACGT", "0123")), 4) for word in words]
    assert word_codes(codes, both_strands).tolist() == expected


def test_a_family_that_only_the_controls_show_is_hidden_in_the_input_too(rng):
    unit = random_texts(rng, 1, 100)[0]
    few = sequences_of(*(text + unit[20:40] for text in random_texts(rng, 3, 80)))
    many = sequences_of(*(mutated(rng, unit, 0.08) for _ in range(40)))
    assert "N" not in set_apart(few, True)[0].text(0)
    (left, _), _ = set_apart_alike([few, many], True)
    assert [left.text(i)[80:] for i in range(3)] == ["N" * 20] * 3


def test_a_large_set_is_cleared_in_parts_and_the_first_is_listed(rng, monkeypatch):
    monkeypatch.setattr("motifsmith.prepare.repeats._MOST_BASES", 11_000)
    unit, plain = random_texts(rng, 1, 100)[0], random_texts(rng, 240, 100)
    (left,), repeats = set_apart_alike([sequences_of(*plain, *(mutated(rng, unit, 0.08) for _ in range(60)))], True)
    assert sum(left.text(i) == text for i, text in enumerate(plain)) >= 238
    assert all(left.text(i).count("N") > 80 for i in range(240, 300))
    assert (repeats.n_bases, [each.n_copies for each in repeats.found]) == (10_000, [20])


def test_constant_flanks_are_masked_and_repeated_reads_are_not(rng):
    inserts = random_texts(rng, 100, 40) * 3
    reads = sequences_of(*(mutated(rng, "GGGAGACTCA", 0.02) + text + "TCGATTGCCATGTTAGGCAT" for text in inserts))
    assert [decode(flank) for flank in constant_flanks(reads)] == ["GGGAGACTCA", "TCGATTGCCATGTTAGGCAT"]
    left, repeats = set_apart(mask(reads, True), True)
    assert [left.text(i) for i in range(300)] == ["N" * 10 + text + "N" * 20 for text in inserts]
    assert repeats == []


def test_equal_sequences_have_no_flanks(rng):
    assert [len(flank) for flank in constant_flanks(sequences_of(*random_texts(rng, 1, 30) * 50))] == [0, 0]
