import itertools
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from motifsmith.core.words.lanes import word_pattern
from motifsmith.core.words.surprise import most_surprising, surprise
from motifsmith.core.words.tally import count_holders, count_near_holders, count_weighted_holders
from motifsmith.finders.grisotto.risotto import mismatch_patterns
from motifsmith.model.alphabet import canonical_words
from samples import random_texts, reverse_text, sequences_of

texts = st.lists(st.text("ACGT" * 8 + "N", max_size=100), min_size=1, max_size=5)


def code_of(word, both_strands):
    word = min(word, reverse_text(word)) if both_strands else word
    return int(word.translate(str.maketrans("ACGT", "0123")), 4)


def nonzero(counts):
    return {int(code): counts[code] for code in np.flatnonzero(counts)}


def slow_words(text, length, gap, known_gap):
    windows = [text[i : i + length + gap] for i in range(len(text) - length - gap + 1)]
    words = [each[: length // 2] + each[length // 2 + gap :] for each in windows if not (known_gap and "N" in each)]
    return [word for word in words if "N" not in word]


@settings(deadline=None, derandomize=True)
@given(texts, st.integers(1, 9), st.integers(0, 14), st.booleans(), st.booleans())
def test_words_and_spaced_pairs_count_once_in_a_sequence(texts, length, gap, known_gap, both_strands):
    sequences, pattern = sequences_of(*texts), word_pattern(length, both_strands, gap, known_gap)
    ends = sequences.ends - (length + gap - 1)
    counts, n_windows, n_holders = count_holders(sequences.codes, sequences.starts, ends, pattern)
    codes = [[code_of(word, both_strands) for word in slow_words(text, length, gap, known_gap)] for text in texts]
    assert len(counts) == 4**length
    assert nonzero(counts) == Counter(code for each in codes for code in set(each))
    assert (n_windows, n_holders) == (sum(map(len, codes)), sum(map(bool, codes)))


@settings(deadline=None, derandomize=True)
@given(texts, st.integers(1, 6), st.booleans())
def test_a_holder_adds_the_weight_of_its_first_occurrence(texts, length, both_strands):
    sequences, wanted = sequences_of(*texts), np.zeros(4**length)
    halves = np.random.default_rng(0).random((2, len(sequences.codes)), np.float32)
    counted = sequences.codes, sequences.starts, sequences.ends - (length - 1), word_pattern(length, both_strands)
    for start, text in zip(sequences.starts, texts, strict=True):
        words = {i: text[i : i + length] for i in reversed(range(len(text) - length + 1))}
        for code, i in {code_of(word, both_strands): i for i, word in words.items() if "N" not in word}.items():
            wanted[code] += halves[:, start + i].prod()
    (tallies, *totals), (counts, *plain_totals) = count_weighted_holders(*counted, *halves), count_holders(*counted)
    assert (tallies[:, 0].tolist(), totals) == (counts.tolist(), plain_totals)
    assert tallies[:, 1] == pytest.approx(wanted, rel=1e-5)


def test_a_word_may_run_past_the_end_of_its_stretch():
    sequences = sequences_of("AAACCGGTT")
    counts = count_holders(sequences.codes, sequences.starts + 2, sequences.starts + 4, word_pattern(4, False))[0]
    assert nonzero(counts) == {code_of("ACCG", False): 1, code_of("CCGG", False): 1}


@pytest.mark.parametrize("both_strands", [False, True])
def test_near_holders_agree_with_a_search_of_the_texts(both_strands):
    texts = random_texts(np.random.default_rng(0), 12, 40, "ACGTN", [0.3, 0.2, 0.2, 0.25, 0.05])
    sequences = sequences_of(*texts)
    rule = word_pattern(5, both_strands), mismatch_patterns(5, 1), canonical_words(5, both_strands)
    counts = count_near_holders(sequences.codes, sequences.starts, sequences.ends, *rule)
    changes = list(itertools.product(range(5), "ACGT"))
    held = [
        {
            code_of(word[:i] + base + word[i + 1 :], both_strands)
            for word in slow_words(text, 5, 0, False)
            for i, base in changes
        }
        for text in texts
    ]
    assert nonzero(counts) == Counter(itertools.chain(*held))


@pytest.mark.parametrize("most", [1, 40, 5000])
def test_the_most_surprising_words_are_the_head_of_a_stable_sort(most):
    rng = np.random.default_rng(1)
    chances = rng.choice([0.0, 1e-5, 1e-3, 0.01, 0.1], 4000)
    counts = rng.binomial(60, 1 - np.exp(-chances * 100 * rng.choice([1, 3], 4000)))
    scores = surprise(counts, chances, 100.0, 60.0)
    ranked = [word for word in np.argsort(-scores, kind="stable") if scores[word] > 1][:most]
    assert len(set(scores[ranked])) < len(ranked) or most == 1
    found, words = most_surprising(counts, chances, 100.0, 60.0, most)
    assert (words.tolist(), found.tolist()) == (ranked, scores[ranked].tolist())
