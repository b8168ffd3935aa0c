"""Word counts against regular expressions, Plasma, and the word analysis."""

import itertools
import re

import numpy as np
import pytest

from motifsmith.core.words.holders import sum_over_words
from motifsmith.finders.discrover.association import BITS, signed_mico
from motifsmith.finders.discrover.conditions import Conditions
from motifsmith.finders.discrover.plasma import find_seeds
from motifsmith.finders.discrover.summaries import word_table
from motifsmith.finders.discrover.words import exact_holders, holders
from motifsmith.model.alphabet import ALLOWED, reverse_complement_sets, word_sets, word_text
from samples import planted, random_texts, reverse_text, sequences_of

THREE_MERS = ["".join(word) for word in itertools.product("ACGT", repeat=3)]


def contrast(sets, both_strands):
    return Conditions.of_sets([[sequences_of(*texts) for texts in sets]], both_strands)


def count(pattern, texts, both_strands=False):
    return sum(bool(re.search(pattern, f"{t} {reverse_text(t)}" if both_strands else t)) for t in texts)


@pytest.mark.parametrize("both_strands", [False, True])
def test_holders_of_exact_and_iupac_words(both_strands):
    rng = np.random.default_rng(1)
    sets = [random_texts(rng, size, 30, "ACGTN") for size in (20, 35)]
    conditions = contrast(sets, both_strands)
    lower = [not both_strands or word <= reverse_text(word) for word in THREE_MERS]
    expected = np.array([[count(word, texts, both_strands) for word in THREE_MERS] for texts in sets])
    assert (exact_holders(conditions, 3) == expected * lower).all()
    expected = [count("[AG]C[ACGT][CGT]", texts, both_strands) for texts in sets]
    assert holders(conditions, word_sets("RCNB")[None])[:, 0].tolist() == expected


def test_sum_over_words_visits_every_member_once():
    rng = np.random.default_rng(2)
    words, values = rng.integers(0, 16, (200, 3), np.uint8), rng.random((2, 64))
    expected = [values[:, np.einsum("a,b,c->abc", *ALLOWED[word]).ravel()].sum(axis=1) for word in words]
    assert sum_over_words(words, values, 64) == pytest.approx(np.transpose(expected))


@pytest.mark.parametrize("both_strands", [False, True])
def test_plasma_generalises_then_masks(both_strands):
    rng = np.random.default_rng(3)
    signal = []
    for word, size in (("TGTAAATA", 120), ("TGTACATA", 120), ("TGTATATA", 120), ("GGCGCAGC", 140)):
        signal += planted(rng, random_texts(rng, size, 50), word, 0.8, both_strands)
    seeds = find_seeds(contrast([signal, random_texts(rng, 500, 50)], both_strands), [8], 2, "mico", 1)
    for seed, expected in zip(seeds, ("TGTAHATA", "GGCGCAGC"), strict=True):
        strands = [seed.word, reverse_complement_sets(seed.word)][: 1 + both_strands]
        # A variant that few sequences have by chance may join the word.
        assert any(((word & word_sets(expected)) == word_sets(expected)).all() for word in strands)
        assert ALLOWED[seed.word].sum() <= ALLOWED[word_sets(expected)].sum() + 6


def test_a_seed_wider_than_the_table_of_words():
    rng = np.random.default_rng(4)
    signal = planted(rng, random_texts(rng, 200, 40), "GATTACAGGCTCA", 0.7, False)
    (seed,) = find_seeds(contrast([signal, random_texts(rng, 200, 40)], False), [13], 1, "mico", 1)
    assert len(seed.word) == 13
    assert count(word_text(seed.word).translate({ord(symbol): "." for symbol in "RYSWKMBDHVN"}), signal) >= 140


def test_word_analysis_is_the_papers_algorithm():
    rng = np.random.default_rng(5)
    sets = [planted(rng, random_texts(rng, 60, 15), "GATTA", 0.7, False), random_texts(rng, 70, 15)]
    for row in word_table(contrast(sets, False), 3, rna=False).rows[:5]:
        present = np.array([[count(word, texts) for word in THREE_MERS] for texts in sets], float)
        scores = signed_mico(present, np.array([[60.0], [70.0]]))
        assert (row[0], row[-1]) == (THREE_MERS[scores.argmax()], pytest.approx(scores.max() * BITS))
        for texts in sets:
            for i, text in enumerate(texts):
                masked = {found.start() + k for found in re.finditer(f"(?={row[0]})", text) for k in range(3)}
                texts[i] = "".join("N" if k in masked else base for k, base in enumerate(text))
