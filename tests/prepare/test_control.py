import itertools
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from motifsmith.core.sequences.markov import count_words
from motifsmith.prepare.background import train_background
from motifsmith.prepare.control import exchange, markov_sample, matched, shuffle
from samples import random_texts, sequences_of


def words(text, k):
    return Counter(text[i : i + k] for i in range(len(text) - k + 1))


def gc(text):
    return (text.count("C") + text.count("G")) / len(text)


def graded_texts(rng, count, length):
    shares = rng.uniform(0.15, 0.85, count)
    return [random_texts(rng, 1, length, shares=[(1 - s) / 2, s / 2, s / 2, (1 - s) / 2])[0] for s in shares]


@given(
    st.lists(st.text("AAACCGGTTTN", max_size=90), min_size=1, max_size=4),
    st.integers(1, 6),
    st.sampled_from([None, 2, 20]),
)
def test_a_shuffle_keeps_every_word_count_of_every_run(texts, k, window):
    shuffled = shuffle(sequences_of(*texts), k, np.random.default_rng(1), window)
    for index, text in enumerate(texts):
        for before, after in zip(text.split("N"), shuffled.text(index).split("N"), strict=True):
            assert all(words(before, size) == words(after, size) for size in range(1, k + 1))


@pytest.mark.parametrize(("text", "k"), [("AACGT", 1), ("ACAGACCAT", 2), ("AACAAACCAACA", 3)])
def test_every_possible_shuffle_is_equally_likely(text, k):
    texts = map("".join, itertools.product(sorted(set(text)), repeat=len(text) - k + 1))
    possible = {text[: k - 1] + rest for rest in texts if words(text[: k - 1] + rest, k) == words(text, k)}
    shuffled = shuffle(sequences_of(*[text] * 4000), k, np.random.default_rng(2))
    seen = Counter(shuffled.text(i) for i in range(len(shuffled)))
    assert set(seen) == possible and len(possible) > 5
    assert stats.chisquare(list(seen.values())).pvalue > 0.001


def test_a_local_shuffle_keeps_islands_in_place():
    rng = np.random.default_rng(3)
    text = random_texts(rng, 1, 200, "AT")[0] + random_texts(rng, 1, 200, "CG")[0]
    after = shuffle(sequences_of(text), 1, rng, window=100).text(0)
    assert after != text and gc(after[:200]) == 0


def test_a_markov_sample_has_the_words_of_its_model():
    rng = np.random.default_rng(4)
    model = train_background(sequences_of("ACCGTTTACGA" * 30, "GGGAT" * 20), 2, both_strands=False)
    sample = markov_sample(sequences_of("A" * 100_000 + "NA"), model, rng)
    counts = count_words(sample.codes, 3).reshape(16, 4)
    expected = counts.sum(axis=1, keepdims=True) * model.chain[5:]
    assert stats.chisquare(counts.ravel(), expected.ravel(), ddof=15).pvalue > 0.001
    assert sample.text(0)[-2] == "N"


def test_matched_pieces_are_real_unshared_and_of_the_same_local_composition():
    rng = np.random.default_rng(5)
    source = graded_texts(rng, 300, 400)
    halves = graded_texts(rng, 80, 100)
    drawn = matched(
        sequences_of(*map("".join, zip(halves[::2], halves[1::2], strict=True))), sequences_of(*source), rng
    )
    pieces = [drawn.text(i)[start : start + 100] for i in range(40) for start in (0, 100)]
    assert all(piece in "N".join(source) for piece in pieces)
    assert max(abs(gc(a) - gc(b)) for a, b in zip(halves, pieces, strict=True)) < 0.05
    assert max(words("N".join(pieces), 30).values()) == 1


def test_a_source_that_is_short_and_broken_still_fills_the_layout():
    drawn = matched(sequences_of("A" * 300 + "N" + "T" * 7, ""), sequences_of("CGNC", "G"), np.random.default_rng(6))
    assert drawn.text(0).replace("G", "C") == "C" * 300 + "N" + "C" * 7


def test_an_exchange_moves_its_share_and_loses_no_base():
    rng = np.random.default_rng(7)
    sets = sequences_of(*random_texts(rng, 40, 100, "AC")), sequences_of(*random_texts(rng, 50, 100, "GT"))
    sequences, control = exchange(*sets, 0.25, rng)
    assert sequences.composition[2:].sum() == pytest.approx(0.25)
    before, after = (np.bincount(np.concatenate([a.codes, b.codes])) for a, b in (sets, (sequences, control)))
    assert (before == after).all()
