"""What `--as-published` does for every method, and that no default stops at a number of motifs."""

import numpy as np
import pytest

from motifsmith import pipeline
from motifsmith.finders.shared.blends import blended_parts
from motifsmith.formats.motifs.any_format import read_motifs
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.matching.alignment import best_cosine
from motifsmith.matching.word_matches import word_sites
from motifsmith.model.alphabet import word_sets
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif
from motifsmith.options.settings import Settings
from samples import likeness, planted, random_texts, sequences_of, write_fasta


def test_auto_has_no_published_form(motifsmith, tmp_path):
    fasta = write_fasta(tmp_path / "in.fa", ["ACGT"])
    (line,) = motifsmith("discover", fasta, "--as-published", "-o", tmp_path / "out", status=2).err.splitlines()
    assert "--method auto has no published form" in line


@pytest.mark.parametrize("method", ["xxmotif", "em", "discrover", "cermit", "grisotto"])
def test_sixteen_planted_motifs_are_reported(method):
    rng, words = np.random.default_rng(0), []
    for word in random_texts(rng, 40, 9):
        if len(words) < 16 and all(likeness(Motif.from_word(word), other) < 0.6 for other in words):
            words.append(word)
    texts = random_texts(rng, 700, 80)
    for word in words:
        texts = planted(rng, texts, word, 0.15)
    settings = Settings(method=method, threads=1, n_motifs=16 if method == "grisotto" else None)
    result = pipeline.search(Dataset(sequences=sequences_of(*texts)), settings)
    # Null runs would judge the motifs of these two.
    found = result.motifs[:16] if method in ("em", "grisotto") else result.reported(None).motifs
    assert len(found) >= 14
    assert sum(any(likeness(motif, word) > 0.8 for motif in found) for word in words) >= 14


@pytest.mark.parametrize(("words", "parts"), [(["TGACTCAGCA", "TGAGACTTCA"], 2), (["TGACTCAGCA", "TGAGTCAGCA"], 0)])
def test_a_blend_is_two_unlike_words_and_not_one_with_a_variable_column(words, parts):
    sequences = sequences_of(*[words[0]] * 90, *[words[1]] * 60)
    found = blended_parts(sequences, word_sites(sequences, word_sets("TGANNNNNCA"), False), False)
    assert len(found) == parts
    for (matrix, share), word, expected in zip(found, words, (0.6, 0.4), strict=False):
        assert likeness(Motif(probabilities=matrix), word) > 0.99 and share == pytest.approx(expected, abs=0.01)


def test_the_reader_is_told_when_null_runs_pass_every_motif_that_was_tested(motifsmith, tmp_path):
    rng = np.random.default_rng(1)
    texts = random_texts(rng, 60, 120)
    for word in ("TGACTCAG", "CCGGAAGT", "TTGCGCAA", "CATATGGT", "AGGGGTTC", "ACACCTAC", "GTTAATCA"):
        texts = planted(rng, texts, word, 0.7)
    fasta = write_fasta(tmp_path / "in.fa", texts)
    said = motifsmith("discover", fasta, "--method", "grisotto", "--null-runs", 20, "-o", tmp_path / "out").err
    assert "all 5 motifs that were tested are significant" in said


def test_null_runs_repeat_a_mixed_chain(motifsmith, tmp_path, monkeypatch):
    rng = np.random.default_rng(2)
    fasta = write_fasta(tmp_path / "in.fa", planted(rng, random_texts(rng, 30, 60), "TGACTCAG", 0.8))
    motifsmith("seed", fasta, "--method", "cermit", "-o", tmp_path / "seeds")
    motifsmith("refine", fasta, "--method", "em", "--motifs", tmp_path / "seeds", "-o", tmp_path / "refined")
    run, stages = pipeline.run_stage, []

    def recorded(stage, data, motifs, settings):
        stages.append((settings.method, stage))
        return run(stage, data, motifs, settings)

    monkeypatch.setattr(pipeline, "run_stage", recorded)
    motifsmith("significance", fasta, "--motifs", tmp_path / "refined", "--null-runs", 2, "--threads", 1)
    assert stages == [("cermit", "seed"), ("em", "refine")] * 2


@pytest.mark.parametrize("method", ["xxmotif", "em", "discrover", "cermit", "grisotto"])
def test_each_preset_finds_a_planted_word_at_any_thread_count(method):
    rng = np.random.default_rng(3)
    data = Dataset(sequences=sequences_of(*planted(rng, random_texts(rng, 60, 24), "TGACCTAG", 0.9)))
    quick = {"xxmotif": {"max_width": 9}, "discrover": {"widths": "8", "seed_rounds": 1}}.get(method, {})
    one, two = (
        pipeline.search(data, Settings(method=method, as_published=True, n_motifs=2, threads=threads, **quick))
        for threads in (1, 2)
    )
    assert likeness(one.motifs[0], "TGACCTAG") > 0.8
    assert "s published" in " ".join(one.notes)
    assert [motif.score for motif in one.motifs] == [motif.score for motif in two.motifs]


@pytest.mark.parametrize(("method", "lines"), [("em", 4), ("xxmotif", 4 + 16 + 64)])
def test_a_preset_sets_the_order_of_the_background(motifsmith, tmp_path, method, lines):
    fasta = write_fasta(tmp_path / "in.fa", random_texts(np.random.default_rng(0), 5, 50))
    written = motifsmith("background-train", fasta, "--method", method, "--as-published").out
    assert sum(line[0] in "ACGT" for line in written.splitlines()) == lines
    assert Settings(method="xxmotif", as_published=True).published_order(has_controls=True) == 8


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", ["xxmotif", "em", "discrover", "cermit", "grisotto"])
@pytest.mark.parametrize("texts", [["N" * 50] * 3, ["ACG", ""], ["ACGTTGCA"], ["ACGTN" * 9, "GGATCCATTGA", ""]])
def test_a_preset_finds_nothing_significant_in_a_tiny_input(method, texts):
    settings = Settings(method=method, as_published=True, threads=1, max_width=6)
    assert not pipeline.search(Dataset(sequences=sequences_of(*texts)), settings).reported(None).motifs


@pytest.mark.parametrize("method", ["discrover", "cermit"])
def test_sixteen_matrices_are_reported_though_some_share_columns(motifsmith, tmp_path, method):
    shares = [each for _ in range(16) for each in ("--share", 0.1)]
    sizes = "--n-sequences", 1000, "--length", 100, "--n-controls", 0, "--width", 10, "--bits", 16
    motifsmith("simulate", "-o", tmp_path, *sizes, *shares)
    data = Dataset(sequences=read_sequences(tmp_path / "simulated.fa"))
    found = pipeline.search(data, Settings(method=method, threads=1)).reported(None).motifs
    known = read_motifs(tmp_path / "simulated.meme").motifs
    cosines = np.array([[best_cosine(m.probabilities, k.probabilities, True).value for k in known] for m in found])
    assert len({row.argmax() for row in cosines if row.max() > 0.8}) >= 14
