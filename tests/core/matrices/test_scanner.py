import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsmith.core.matrices import scan
from motifsmith.core.sequences.markov import count_words, word_codes
from motifsmith.core.types import MARGIN
from motifsmith.core.words import planes
from motifsmith.matching.sites import best_scores, find_sites, non_overlapping, site_counts
from motifsmith.model.alphabet import ALLOWED, encode, reverse_complement_words, word_sets
from motifsmith.model.sequences import join
from samples import random_matrix, random_texts, reverse_text, sequences_of

texts = st.lists(st.text("ACGTACGTACGTN", max_size=150), min_size=1, max_size=5)


def slow_sites(sequences, log_odds, both_strands):
    for i in range(len(sequences)):
        text = sequences.text(i)
        for start in range(len(text) - len(log_odds) + 1):
            window = text[start : start + len(log_odds)]
            for reverse, site in enumerate([window, reverse_text(window)][: 1 + both_strands]):
                if "N" not in site:
                    score = sum(log_odds[j, "ACGT".index(base)] for j, base in enumerate(site))
                    yield sequences.starts[i] + start, bool(reverse), score


@given(texts, st.integers(1, 21), st.sampled_from([-np.inf, -8.0, 0.0, 3.0, 50.0]), st.booleans())
def test_sites_equal_a_plain_loop(texts, width, threshold, both_strands):
    sequences = sequences_of(*texts)
    log_odds = np.log2(4 * random_matrix(np.random.default_rng(width), width, 2.0))
    found = find_sites(sequences, log_odds, threshold, both_strands)
    wanted = [site for site in slow_sites(sequences, log_odds, both_strands) if site[2] >= threshold]
    assert list(zip(found.positions, found.reverse, strict=True)) == [site[:2] for site in wanted]
    assert found.scores == pytest.approx([site[2] for site in wanted])


@pytest.mark.parametrize("path", [scan.filter_windows, scan._filter_portable], ids=["this CPU", "portable"])
@given(texts, st.integers(1, 21), st.sampled_from([-8.0, 0.0, 3.0]))
def test_either_filter_passes_the_windows_whose_deficits_sum_to_less_than_255(path, texts, width, threshold):
    pairs = sequences_of(*texts).pairs
    tables = scan.deficit_tables(np.log2(4 * random_matrix(np.random.default_rng(width), width, 2.0)), threshold)
    last, survivors = len(pairs) - MARGIN, np.empty(len(pairs), np.int64)
    count, _ = path(pairs, tables, 0, last, survivors)
    deficits = sum(table[pairs[2 * t :][:last]].astype(int) for t, table in enumerate(tables))
    assert survivors[:count].tolist() == np.flatnonzero(deficits < 255).tolist()


@pytest.mark.parametrize("threshold", [-30.0, 0.0, 6.0])
def test_the_filter_resumes_where_its_room_ran_out(threshold):
    rng = np.random.default_rng(2)
    pairs = sequences_of(*random_texts(rng, 2, 3000)).pairs
    tables = scan.deficit_tables(np.log2(4 * random_matrix(rng, 9, 2.0)), threshold)
    first, last, survivors, found = MARGIN + 3, len(pairs) - MARGIN - 100, np.empty(400, np.int64), []
    deficits = sum(table[pairs[2 * t :][first:last]].astype(int) for t, table in enumerate(tables))
    expected = (first + np.flatnonzero(deficits < 255)).tolist()
    while first < last:
        count, first = scan.filter_windows(pairs, tables, first, last, survivors)
        found += survivors[:count].tolist()
    assert found == expected != []


def test_the_filter_keeps_a_window_exactly_at_the_threshold():
    rng = np.random.default_rng(1)
    sequences = sequences_of(*random_texts(rng, 3, 9000))
    for width in range(4, 30):
        log_odds = np.log2(4 * random_matrix(rng, width))
        every = find_sites(sequences, log_odds, -np.inf, False).scores
        assert len(every) == 3 * (9001 - width)
        for threshold in np.sort(every)[[-1, -10, -1000]]:
            assert len(find_sites(sequences, log_odds, threshold, False)) == (every >= threshold).sum()


@given(texts, st.integers(1, 12))
def test_best_scores_and_window_counts(texts, width):
    sequences = sequences_of(*texts)
    log_odds = np.log2(4 * random_matrix(np.random.default_rng(width), width))
    scores = [[site[2] for site in slow_sites(sequences_of(text), log_odds, True)] for text in texts]
    assert best_scores(sequences, log_odds, True) == pytest.approx([max(s, default=-np.inf) for s in scores])
    assert sequences.window_counts(width).tolist() == [len(s) // 2 for s in scores]


def test_a_palindrome_counts_once_and_reverse_sites_are_read_backwards():
    sequences = sequences_of("TCACGTGG", "GGTTACC")
    exact = {word: np.where(ALLOWED[word_sets(word)], 1.0, -9.0) for word in ("CACGTG", "GTAAC")}
    palindrome = find_sites(sequences, exact["CACGTG"], 6, True)
    assert (len(palindrome), len(non_overlapping(palindrome))) == (2, 1)
    counts = site_counts(sequences, find_sites(sequences, exact["GTAAC"], 5, True), flank=2)
    assert counts.sum(axis=1).tolist() == [0, 1, 1, 1, 1, 1, 1, 1, 0]
    assert counts[1:-1].argmax(axis=1).tolist() == encode(b"GGTAACC").tolist()


@given(texts, st.text("ACGTRYSWKMBDHVN", min_size=1, max_size=6))
def test_bit_planes_match_like_a_plain_loop(texts, word):
    sequences = sequences_of(*texts)
    matches = np.empty_like(sequences.planes[0])
    planes.match_word(sequences.planes, word_sets(word), matches)
    wanted = [p for p, _, score in slow_sites(sequences, ALLOWED[word_sets(word)], False) if score == len(word)]
    assert planes.match_positions(matches).tolist() == wanted


@given(texts, st.integers(1, 4))
def test_word_counts(texts, length):
    sequences = sequences_of(*texts)
    places = 4.0 ** np.arange(length)[::-1, None] * np.arange(4)
    wanted = [int(code) for _, _, code in slow_sites(sequences, places, False)]
    assert [code for code in word_codes(sequences.codes, length) if code >= 0] == wanted
    counts = count_words(sequences.codes, length)
    assert counts.tolist() == [wanted.count(code) for code in range(4**length)]
    mirrored = count_words(sequences_of(*map(reverse_text, texts)).codes, length)
    assert (mirrored == counts[reverse_complement_words(length)]).all()


@given(texts)
def test_subsets_and_joins_have_the_layout_of_a_fresh_set(texts):
    sequences = sequences_of(*texts)
    backwards = np.arange(len(texts))[::-1]
    joined, fresh = join([sequences.subset(backwards), sequences]), sequences_of(*texts[::-1], *texts)
    assert np.array_equal(joined.codes, fresh.codes)
    assert np.array_equal(joined.starts, fresh.starts)
