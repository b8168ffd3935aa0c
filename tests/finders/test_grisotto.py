import itertools
import json

import numpy as np
import pytest

from motifsmith import pipeline
from motifsmith.accuracy.simulate import simulated_orthologs
from motifsmith.core.words import bis
from motifsmith.finders.grisotto import extend, seed
from motifsmith.finders.grisotto.greedy import ALPHABET
from motifsmith.finders.grisotto.risotto import risotto, tuned_quorum
from motifsmith.finders.shared.word_census import Shape
from motifsmith.formats.sequences.per_base import write_psp
from motifsmith.matching.word_matches import word_sites
from motifsmith.model.alphabet import decode, word_sets
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.settings import Settings
from motifsmith.prepare.priors import prior_from_scores
from samples import likeness, planted, random_texts, reverse_text, sequences_of, write_fasta

SETTINGS = Settings(method="grisotto", threads=1)


@pytest.mark.parametrize(("mismatches", "quorum"), [(0, 0), (0, 25), (1, 60), (2, 100)])
@pytest.mark.parametrize("both_strands", [True, False])
def test_risotto_equals_brute_force(mismatches, quorum, both_strands):
    texts = [*random_texts(np.random.default_rng(1), 6, 16, "ACGTN", [0.3, 0.18, 0.18, 0.3, 0.04]), "AACGTT", "ACGAT"]
    windows = [{t[i : i + 4] for i in range(len(t) - 3) if "N" not in t[i : i + 4]} for t in texts]
    windows = [each | set(map(reverse_text, each)) for each in windows] if both_strands else windows
    expected = {}
    for word in map("".join, itertools.product("ACGT", repeat=4)):
        count = sum(any(sum(map(str.__ne__, word, other)) <= mismatches for other in each) for each in windows)
        if count >= max(quorum * len(texts) / 100, 2) and not (both_strands and reverse_text(word) < word):
            expected[word] = count
    census = risotto(sequences_of(*texts), 4, both_strands, quorum, mismatches)
    assert expected and {Shape(4).text(code): census.holders[code] for code in census.words.tolist()} == expected


@pytest.mark.parametrize(
    ("n_words", "quorum"),
    [
        (lambda q: 500, 100),
        (lambda q: 2 * (60 - q), 35),
        (lambda q: 20 * (44.5 - q), 41.25),
        (lambda q: 90 if q < 41 else 10, 40),
        (lambda q: 3, 5),
    ],
)
def test_the_quorum_falls_in_steps_of_five_and_is_then_refined(n_words, quorum):
    assert tuned_quorum(n_words) == quorum


@pytest.mark.parametrize(("count", "length", "mismatches"), [(30, 700, 0), (300, 60, 1)])
def test_mismatches_are_allowed_only_when_no_quorum_gives_enough_words(count, length, mismatches):
    texts = random_texts(np.random.default_rng(2), count, length, shares=[0.32, 0.18, 0.18, 0.32])
    census = risotto(sequences_of(*texts), 8, True)
    assert census.mismatches == mismatches and 40 <= len(census.words) <= 100


def test_frames_are_read_on_their_strand_and_stop_at_an_unknown_base():
    sequences = sequences_of("AACGTC", "GG")
    rarity, start = np.arange(len(sequences.codes), dtype=np.float32), sequences.starts[0]
    bases, rarities = bis.read_frames(sequences.codes, rarity, start + np.array([0, 3]), np.array([False, True]), 5)
    assert decode(bases[:, 0]) == "AACGT" and decode(bases[2:, 1]) == "GAC"
    assert np.allclose(rarities[:, 1], [bis.BLOCKED, bis.BLOCKED, start + 5, start + 4, start + 3], atol=0)


def random_windows(rng, count=900, width=7):
    bases = np.where(
        rng.random((width, count)) < 0.5, rng.integers(4, size=(width, 1)), rng.integers(4, size=(width, count))
    )
    rarities = rng.uniform(2, 6, (width, count)).astype(np.float32)
    return bis.Windows(np.sort(rng.integers(400, size=count)), rng.random(count), bases.astype(np.uint8), rarities)


def slow_bis(windows, word, chances):
    factors = ALPHABET.emissions[windows.bases, word[:, None]] * windows.rarities
    odds = windows.priors * factors[word != bis.ANY].prod(axis=0)
    return sum(np.log(1 - chances[i] + chances[i] * odds[windows.owners == i].max()) for i in set(windows.owners))


def test_the_greedy_step_ends_where_no_substitution_raises_a_slow_twin():
    rng = np.random.default_rng(3)
    windows, chances = random_windows(rng), rng.uniform(0.1, 0.9, 400)
    word = np.array([15, 1, 2, 5, 15, 8, 15], np.uint8)

    def variants(column):
        return [np.where(np.arange(7) == column, symbol, word).astype(np.uint8) for symbol in range(1, 16)]

    def net(each):
        span = np.ptp(np.flatnonzero(each != bis.ANY)) + 1
        score = slow_bis(windows, each, chances) - ALPHABET.costs[each].sum() - ALPHABET.column_cost * span
        return score if span <= 6 else -np.inf

    quick = bis.symbol_scores(
        windows, bis.window_odds(windows, word, ALPHABET.emissions), 4, ALPHABET.emissions, chances
    )
    assert np.allclose(quick[1:], [slow_bis(windows, each, chances) for each in variants(4)])
    before = net(word)
    assert bis.substitute(windows, word, ALPHABET, chances, (3, 6)) and net(word) > before
    assert max(net(each) for column in range(7) for each in variants(column)) == pytest.approx(net(word))
    assert not bis.substitute(windows, word, ALPHABET, chances, (3, 6))


@pytest.fixture(scope="module")
def two_motifs():
    rng = np.random.default_rng(4)
    return planted(rng, planted(rng, random_texts(rng, 60, 200), "TGACTCAG", 0.6), "CCGGATAT", 0.6)


def test_motifs_are_distinct_and_keep_to_the_widths(two_motifs):
    data = Dataset(sequences=sequences_of(*two_motifs))
    first, second, third = pipeline.search(data, Settings(method="grisotto", n_motifs=3)).motifs
    for word in ("TGACTCAG", "CCGGATAT"):
        assert max(likeness(first, word), likeness(second, word)) > 0.9 > likeness(third, word)
    assert first.score >= second.score > 20 > third.score
    for width in (6, 13):
        found = pipeline.search(data, Settings(method="grisotto", min_width=width, max_width=width))
        assert {(motif.width, len(motif.word)) for motif in found.motifs} == {(width, width)}


def test_a_wide_spaced_motif_grows_from_a_users_matrix():
    rng = np.random.default_rng(5)
    texts = [t[:40] + "TGCCGAT" + t[47:52] + "CGG" + t[55:] for t in random_texts(rng, 40, 120)]
    seeds = MotifSet(motifs=[Motif(probabilities=Motif.from_word(word).probabilities) for word in ("TGACGAT", "NNNN")])
    found = extend(Dataset(sequences=sequences_of(*texts), both_strands=False, rna=True), seeds, SETTINGS)
    assert found.motifs[0].word == "TGCCGATNNNNNCGG"


def test_controls_and_scores_pass_over_a_motif_that_is_everywhere():
    rng = np.random.default_rng(6)
    bound, others = (planted(rng, random_texts(rng, n, 150), "CCGGATAT", 0.5) for n in (60, 300))
    bound = planted(rng, bound, "TGACTCAG", 0.45)
    with_control = Dataset(sequences=sequences_of(*bound), controls=[sequences_of(*others)])
    with_scores = Dataset(sequences=sequences_of(*bound, *others), scores=-np.arange(360.0))
    assert likeness(pipeline.search(Dataset(sequences=sequences_of(*bound)), SETTINGS).motifs[0], "CCGGATAT") > 0.9
    for data in (with_control, with_scores):
        assert likeness(pipeline.search(data, SETTINGS).motifs[0], "TGACTCAG") > 0.9


def test_a_given_quorum_gives_risottos_words_alone(two_motifs):
    data = Dataset(sequences=sequences_of(*two_motifs))
    seeds = seed(data, Settings(method="grisotto", quorum=50, mismatches=0))
    assert sorted(motif.word for motif in seeds.motifs) == ["ATATCCGG", "CTGAGTCA"]
    assert 50 <= len(seed(data, SETTINGS).motifs) <= 80


@pytest.mark.parametrize("texts", [["N" * 50] * 3, ["ACG", "T"], ["ACGTTGCAAGGCTA"]])
def test_tiny_inputs_give_no_motif(texts):
    data = Dataset(sequences=sequences_of(*texts), controls=[sequences_of(*texts)])
    assert not pipeline.search(data, SETTINGS).motifs


@pytest.mark.parametrize("method", ["grisotto", "em"])
def test_priors_choose_between_equal_motifs_and_a_flat_one_changes_nothing(motifsmith, tmp_path, two_motifs, method):
    sequences, fasta = sequences_of(*two_motifs), write_fasta(tmp_path / "seqs.fa", two_motifs)
    whole = decode(sequences.codes)

    def result(*arguments):
        common = ("--method", method, "--threads", 1)
        motifsmith("seed", fasta, "-o", tmp_path / "seeds", *common, *arguments)
        stage = "extend" if method == "grisotto" else "refine"
        return motifsmith(stage, fasta, "--motifs", tmp_path / "seeds", *common, *arguments).out

    def prior(word):
        marks = np.array([whole[i : i + 8] in (word, reverse_text(word)) for i in range(len(whole))], float)
        write_psp(tmp_path / word, prior_from_scores(marks, sequences, 8, "") if marks.any() else flat(), sequences)
        return "--prior", tmp_path / word

    def flat():
        return prior_from_scores(np.full(len(whole), 0.5), sequences, 8, "")

    def first(*arguments):
        return Motif.from_word(json.loads(result(*arguments))["motifs"][0]["name"])

    one, other = "TGACTCAG", "CCGGATAT"
    assert likeness(first(*prior(one)), one) > 0.8 and likeness(first(*prior(other)), other) > 0.8
    assert likeness(first(*prior(one), *prior(other), "--prior-weight", 1, "--prior-weight", 4), other) > 0.8
    assert result(*prior("flat")) == result()


def test_orthologues_recover_a_motif_too_rare_to_find_without_them():
    rng, found = np.random.default_rng(7), np.zeros(2)
    for _ in range(5):
        sequences = sequences_of(*planted(rng, random_texts(rng, 50, 800), "TGACTCAG", 0.12, both_strands=False))
        sites = word_sites(sequences, word_sets("TGACTCAG"), both_strands=False)
        for given, orthologs in enumerate((None, simulated_orthologs(rng, sequences, sites))):
            motifs = pipeline.search(Dataset(sequences=sequences, orthologs=orthologs), SETTINGS).motifs
            found[given] += likeness(motifs[0], "TGACTCAG") > 0.8
    assert found[0] <= 2 and found[1] >= 4


def test_the_stages_equal_discover_at_any_thread_count(motifsmith, tmp_path, two_motifs):
    fasta = write_fasta(tmp_path / "seqs.fa", two_motifs)
    control = write_fasta(tmp_path / "control.fa", random_texts(np.random.default_rng(8), 100, 200))
    common = (fasta, "--control", control, "--method", "grisotto", "--null-runs", 25)
    motifsmith("discover", *common, "--no-mask", "--no-train-model", "--threads", 2, "-o", tmp_path / "all")
    motifsmith("seed", *common, "--threads", 1, "-o", tmp_path / "seeds")
    motifsmith("extend", *common, "--threads", 1, "--motifs", tmp_path / "seeds", "-o", tmp_path / "words")
    chained = motifsmith("significance", *common, "--threads", 1, "--motifs", tmp_path / "words").out
    assert chained == (tmp_path / "all" / "motifs.json").read_text()
    assert (tmp_path / "all" / "motifs.meme").read_text().count("MOTIF") == 2
