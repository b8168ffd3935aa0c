import numpy as np
import pytest

from motifsmith.core.runtime.threads import usable_threads
from samples import planted, random_texts, write_fasta


def test_short_sequences_clamped_threads_and_the_result_are_each_said_once(motifsmith, tmp_path):
    rng = np.random.default_rng(0)
    texts = planted(rng, random_texts(rng, 80, 60), "TTGCGATCAG", 0.8, both_strands=False) + ["ACGT"] * 7
    fasta = write_fasta(tmp_path / "peaks.fa", texts)
    said = motifsmith("discover", fasta, "-o", tmp_path / "out", "--one-strand", "--threads", 5000).err
    assert said.splitlines() == [
        f"motifsmith: using {usable_threads(0)} of the 5000 threads asked for: no more cores are allotted",
        "motifsmith: warning: 7 of 87 sequences are shorter than the best motif, and cannot hold it",
        f"motifsmith: significant without support: TTGCGATCAG; open {tmp_path / 'out' / 'report.html'}",
    ]


def test_untested_motifs_are_not_called_insignificant(motifsmith, tmp_path):
    rng = np.random.default_rng(0)
    fasta = write_fasta(tmp_path / "peaks.fa", planted(rng, random_texts(rng, 80, 60), "TTGCGATC", 0.8, False))
    options = "--method", "grisotto", "--null-runs", 0, "--n-motifs", 1, "--one-strand"
    said = motifsmith("discover", fasta, *options, "-o", tmp_path / "out").err
    assert "motifs, not tested for significance: TTGCGATC" in said


@pytest.mark.parametrize(
    ("method", "flag", "rest"),
    [
        ("em", "--scores", "; auto or cermit or grisotto would"),
        ("discrover", "--scores", "; auto or cermit or grisotto would"),
        ("auto", "--contrast", "; discrover would"),
        ("xxmotif", "--orthologs", " that are not aligned"),
        ("cermit", "--orthologs", " without scores"),
        ("cermit", "--scores", None),
    ],
)
def test_unused_evidence_is_named_once_in_the_messages_and_on_the_page(motifsmith, tmp_path, method, flag, rest):
    texts = random_texts(np.random.default_rng(0), 20, 40)
    evidence = {
        "--scores": "".join(f"s{i}\t{i}\n" for i in range(20)),
        "--contrast": f">a\n{texts[0]}\n",
        "--orthologs": "".join(f">s{i}\n{text}\n>rat\n{text[3:]}\n" for i, text in enumerate(texts)),
    }
    (tmp_path / "evidence").write_text(evidence[flag])
    call = write_fasta(tmp_path / "peaks.fa", texts), flag, tmp_path / "evidence", "--method", method, "--null-runs", 0
    said = motifsmith("seed", *call).err, motifsmith("discover", *call, "--n-motifs", 1, "-o", tmp_path / "out").err
    for text in (*said, (tmp_path / "out/report.html").read_text()):
        assert text.count("does not use") == text.count(f"--method {method} does not use {flag}{rest}") == bool(rest)


def test_a_set_of_mostly_copies_is_named(motifsmith, tmp_path):
    fasta = write_fasta(tmp_path / "peaks.fa", random_texts(np.random.default_rng(0), 5, 100) * 5)
    warning = "warning: 80% of the bases are repeats or copies"
    assert warning in motifsmith("discover", fasta, "-o", tmp_path / "out").err
    assert warning not in motifsmith("discover", fasta, "--no-mask", "-o", tmp_path / "out").err


def test_an_option_of_another_method_is_named(motifsmith, tmp_path):
    fasta = write_fasta(tmp_path / "peaks.fa", random_texts(np.random.default_rng(0), 20, 40))
    (tmp_path / "scores").write_text("".join(f"s{i}\t{i}\n" for i in range(20)))
    warning = "motifsmith: warning: --word has no effect with --method auto; it is for --method discrover\n"
    assert motifsmith("seed", fasta, "--word", "GATTACA").err == warning
    assert motifsmith("seed", fasta, "--word", "GATTACA", "--method", "discrover").err == ""
    assert motifsmith("seed", fasta, "--set-score=tail", "--min-set-size=5", "--prior-strength=1").err == ""
    assert "--min-set-size has no effect" in motifsmith("seed", fasta, "--min-set-size=20").err
    assert motifsmith("seed", fasta, "--set-score", "z", "--scores", tmp_path / "scores", "--quiet").err == ""
