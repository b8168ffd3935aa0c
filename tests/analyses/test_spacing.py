"""Planted pairs are found at their gaps, and what only looks like a pair is not."""

import re

import numpy as np
import pytest

import motifsmith as package
from motifsmith.analyses.spacing import find_spacings
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.spacing import SpacingSettings
from motifsmith.significance.pairs.gap_tests import TOLERATED_FOLD, gap_test, helical_wave, level_of
from samples import mutated, planted, random_texts, reverse_text, rows_of, sequences_of, write_fasta

A, B = "TGACGCAA", "AGATAAGC"


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def motifs_of(*words, **fields):
    return MotifSet(motifs=tuple(Motif.from_word(word, id=word) for word in words), **fields)


def spacings(texts, *words, rna=False, **settings):
    motifs = motifs_of(*words, rna=rna, both_strands=not rna)
    return find_spacings(sequences_of(*texts), motifs, SpacingSettings(threads=1, **settings))


def with_pairs(rng, first, gaps, second, length=120, flip=True):
    texts = []
    for text, gap in zip(random_texts(rng, len(gaps), length), gaps, strict=True):
        pair = first + random_texts(rng, 1, gap)[0] + second
        texts += planted(rng, [text], pair, 1, flip)
    return texts


def significant(pairs):
    return [pair for pair in pairs if pair.significant]


def described(result):
    return [(p.first.id, p.second.id, p.orientation, p.gap) for p in significant(result.fixed)]


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        (A, B, (A, B, "FF")),
        (B, A, (B, A, "FF")),
        (A, reverse_text(B), (A, B, "FR")),
        (reverse_text(A), B, (A, B, "RF")),
        (A, A, (A, A, "FF")),
        (B, reverse_text(B), (B, B, "FR")),
    ],
)
def test_each_orientation(rng, left, right, expected):
    result = spacings(with_pairs(rng, left, [7] * 30 + list(range(50)), right), A, B)
    assert described(result) == [(*expected, 7)]
    assert result.fixed[0].sequences in (30, 31)
    assert re.fullmatch(f"{left}[NBDHV]{{7}}{right}", result.composites[0].consensus())


def test_the_gap_is_between_the_matrices_as_given(rng):
    result = spacings(with_pairs(rng, A, [7] * 40, B), f"N{A}NN", f"N{B}NNNN")
    assert [pair.gap for pair in significant(result.fixed)] == [4]


def test_rna_has_one_strand(rng):
    texts = with_pairs(rng, B, [3] * 40, A, flip=False)
    assert described(spacings(texts, A, B, rna=True)) == [(B, A, "FF", 3)]
    assert described(spacings(map(reverse_text, texts), A, B, rna=True)) == []


def test_a_weak_partner_is_found_only_if_asked_for(rng):
    texts = with_pairs(rng, "CTG", [9] * 100, B) + planted(rng, random_texts(rng, 300, 120), B, 1)
    assert described(spacings(texts, B)) == []
    assert described(spacings(texts, B, weak_partners=True)) == [("CTG", B, "FF", 9)]


def test_the_rest_of_an_overlapping_site_is_no_partner(rng):
    """The weaker motif matches the start of many sites of the other, whose end then stands beside it."""
    texts = planted(rng, random_texts(rng, 400, 100), "ACTTCCTTATCA", 0.3)
    texts += planted(rng, random_texts(rng, 200, 100), "ACTTCCT", 1)
    assert described(spacings(texts, "ACTTCCT", weak_partners=True)) != []
    assert described(spacings(texts, "ACTTCCT", "CTTATCA", weak_partners=True)) == []


def test_a_like_motif_is_explained_by_the_better_pair(rng):
    result = spacings(with_pairs(rng, A, [5] * 60, B), A, B, B[:6])
    assert [pair.explained_by for pair in significant(result.fixed)] == [None, 0]
    assert len(result.composites) == 1


@pytest.mark.parametrize("spread", [3, 12])
def test_sites_at_the_summit_are_no_pair(rng, spread):
    def one_set():
        letters = rng.choice(list("ACGT"), (300, 100))
        for word in (A, B):
            starts = np.clip(rng.normal(46, spread, 300).round().astype(int), 0, 92)
            both = np.array([list(word), list(reverse_text(word))])
            letters[np.arange(300)[:, None], starts[:, None] + np.arange(8)] = both[rng.integers(0, 2, 300)]
        return spacings(map("".join, letters), A, B, keep_repeats=True)

    assert sum(bool(significant([*each.fixed, *each.periodic])) for each in (one_set() for _ in range(20))) <= 1


def test_overlapping_matches_and_runs_are_no_pair(rng):
    texts = planted(rng, planted(rng, random_texts(rng, 300, 100), "TGACGCAATC", 0.7), "A" * 14, 0.5)
    result = spacings(texts, "TGACGCA", "CGCAATC", "AAAAAA")
    assert min(result.n_sites) > 100
    assert significant([*result.fixed, *result.cooccurring]) == []


@pytest.mark.parametrize("keep_repeats", [False, True])
def test_copies_of_a_repeat_are_no_pair(rng, keep_repeats):
    left, middle, right = random_texts(rng, 3, 25)
    copies = [mutated(rng, left, 0.2) + A + mutated(rng, middle, 0.2) + B + mutated(rng, right, 0.2) for _ in range(60)]
    assert described(spacings(copies + random_texts(rng, 200, 91), A, B, keep_repeats=keep_repeats)) == []


def test_a_helical_wave(rng):
    weights = 1 + 0.6 * np.cos(2 * np.pi * (np.arange(70) - 4) / 10.5)
    result = spacings(with_pairs(rng, A, rng.choice(70, 800, p=weights / weights.sum()), B), A, B)
    (wave,) = significant(result.periodic)
    assert (wave.orientation, wave.amplitude, wave.phase) == ("FF", pytest.approx(0.6, 0.2), pytest.approx(4, 0.1))
    assert described(result) == []


def test_cooccurrence_is_beyond_what_composition_explains(rng):
    shared = planted(rng, planted(rng, random_texts(rng, 100, 100), A, 1), B, 1) + random_texts(rng, 400, 100)
    (pair,) = significant(spacings(shared, A, B).cooccurring)
    assert (pair.first.id, pair.second.id) == (A, B)
    assert pair.sequences > 2 * pair.expected
    mixed = random_texts(rng, 400, 150, shares=[0.38, 0.12, 0.12, 0.38]) + random_texts(rng, 800, 150)
    assert significant(spacings(mixed, "TTAAAT", "ATATTA").cooccurring) == []


def test_p_values_hold_in_simulation(rng):
    """The gap has the fold that the null hypothesis tolerates; the counts under the wave merely decline."""
    flat, everywhere = np.ones(61), np.ones(61, bool)
    means = np.where(np.arange(61) == 20, TOLERATED_FOLD, 1) * 50
    gaps = np.exp([gap_test(counts, flat, 20, everywhere)[0] for counts in rng.poisson(means, (1000, 61))])
    counts = rng.poisson(np.linspace(40, 10, 61), (4000, 61))
    waves = np.exp(helical_wave(counts, level_of(counts, flat)).log_p)
    for p_values in (gaps, waves):
        assert 0.02 < np.mean(p_values < 0.05) < 0.06
        assert np.mean(p_values < 0.005) < 0.008


@pytest.mark.parametrize("texts", [["ACGT"], ["N" * 50, A], [A + B] * 3])
def test_tiny_inputs_and_flat_matrices_give_nothing(texts):
    result = spacings(texts, A, B, "NNNN", weak_partners=True)
    assert significant([*result.fixed, *result.periodic, *result.cooccurring]) == []
    assert result.n_sites[2] == 0


def test_the_command_and_the_api_agree_at_any_thread_count(motifsmith, rng, tmp_path):
    texts = with_pairs(rng, A, [6] * 50, reverse_text(B))
    package.write_motifs(tmp_path / "m.json", motifs_of(A, B), "json")
    arguments = write_fasta(tmp_path / "s.fa", texts), "--motifs", tmp_path / "m.json", "--threads", 1
    assert f"{A}-6-{reverse_text(B)}" in motifsmith("spacing", *arguments, "-o", tmp_path / "one").err
    pairs = package.spacing(tmp_path / "s.fa", motifs_of(A, B), tmp_path / "two", threads=2)
    for path in (tmp_path / "one").iterdir():
        assert path.read_bytes() == (tmp_path / "two" / path.name).read_bytes()
    row = rows_of(tmp_path / "one/spacings.tsv")[0]
    assert list(row.values())[:4] == [A, B, "6", "FR"]
    assert (pairs[0]["gap"], pairs[0]["e_value"]) == (6, pytest.approx(float(row["e_value"]), 0.05))
    assert "composite_1" in (tmp_path / "one/composites.meme").read_text()
    assert "<svg" in pairs._repr_html_()


def test_discover_shows_a_partner_of_its_motif(rng, tmp_path):
    word = "TAGATAAGCC"
    texts = with_pairs(rng, "CTGC", [22] * 70, word) + planted(rng, random_texts(rng, 330, 120), word, 1)
    known = motifs_of(whole := "CTGC" + "N" * 22 + word, A)
    found = package.discover(write_fasta(tmp_path / "s.fa", texts), tmp_path / "out", known=known, threads=1)
    assert f"The whole resembles <b>{whole}</b>" in (tmp_path / "out/report.html").read_text()
    assert found.pairs[0]["pattern"] in (f"CTGC-22-{word}", f"{reverse_text(word)}-22-GCAG")
    assert package.read_motifs(tmp_path / "out/composites.meme")[0].width == 36
    assert found.pairs[0]["pattern"] in (tmp_path / "out/report.html").read_text()
