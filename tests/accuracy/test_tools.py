import json

import numpy as np
import pytest

from motifsmith.formats.motifs.any_format import read_motifs, write_motifs
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.model.motif import Motif, MotifSet
from samples import random_texts, reverse_text, write_fasta


def texts(path):
    lines = path.read_text().split()
    return {name[1:]: text for name, text in zip(lines[::2], lines[1::2], strict=True)}


def rows(path):
    return [line.split("\t") for line in path.read_text().splitlines()]


def meme(path, *words):
    write_motifs(path, MotifSet().numbered(map(Motif.from_word, words)), "meme")
    return path


def test_the_bed_file_cuts_out_each_planted_word(motifsmith, tmp_path):
    decoys = meme(tmp_path / "lure.meme", "CCGCGTACGC")
    motifsmith(
        *("simulate", "-o", tmp_path, "--n-sequences", 100, "--n-controls", 40, "--length", 50, "--max-length", 60),
        *("--word", "GATTACAGG", "--word", "TTGACGCA", "--share", 0.8, "--share", 0.25, "--decoys", decoys),
    )
    sequences, words = texts(tmp_path / "simulated.fa"), {"planted_1": [], "planted_2": [], "decoy_1": []}
    for name, start, end, motif, _, strand in rows(tmp_path / "simulated.sites.bed") + rows(
        tmp_path / "simulated.decoys.bed"
    ):
        site = sequences[name][int(start) : int(end)]
        words[motif].append(site if strand == "+" else reverse_text(site))
    assert words == {"planted_1": ["GATTACAGG"] * 80, "planted_2": ["TTGACGCA"] * 25, "decoy_1": ["CCGCGTACGC"] * 50}
    assert set(map(len, sequences.values())) == set(range(50, 61))
    controls = texts(tmp_path / "simulated.control.fa").values()
    assert sum("CCGCGTACGC" in text + " " + reverse_text(text) for text in controls) == 20
    assert not any("GATTACAGG" in text for text in controls)
    assert [name for name, _ in rows(tmp_path / "simulated.scores.tsv")[1:]] == list(sequences)


def test_a_seed_fixes_every_byte_and_the_share_leaves_the_motif_alone(motifsmith, tmp_path):
    def files(name, *options):
        motifsmith("simulate", "-o", tmp_path / name, "--n-sequences", 20, "--width", 7, "--bits", 9, "--rna", *options)
        return {path.name: path.read_bytes() for path in (tmp_path / name).iterdir()}

    assert files("a") == files("b") != files("c", "--seed", 2)
    assert files("d", "--share", 0)["simulated.sites.bed"] == b""
    first, diluted = (read_motifs(tmp_path / name / "simulated.meme").motifs[0] for name in "ad")
    assert (first.probabilities == diluted.probabilities).all()
    assert first.information.sum() == pytest.approx(9, abs=1e-3)
    assert set("".join(texts(tmp_path / "a" / "simulated.fa").values())) == set("ACGU")
    assert {row[5] for row in rows(tmp_path / "a" / "simulated.sites.bed")} == {"+"}


@pytest.mark.parametrize("markov", [False, True])
def test_a_source_gives_real_stretches_or_its_composition(motifsmith, tmp_path, markov):
    source = random_texts(np.random.default_rng(1), 1, 5000, shares=[0.4, 0.1, 0.1, 0.4])
    options = ["--source", write_fasta(tmp_path / "genome.fa", source), *["--order", 1] * markov]
    motifsmith("simulate", "-o", tmp_path, "--n-sequences", 20, "--share", 0, *options)
    made = [*texts(tmp_path / "simulated.fa").values(), *texts(tmp_path / "simulated.control.fa").values()]
    assert len({text for text in made if text in source[0]}) == (0 if markov else 40)
    assert read_sequences(tmp_path / "simulated.fa").composition == pytest.approx([0.4, 0.1, 0.1, 0.4], abs=0.04)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--width 5 --bits 11", "5 columns cannot hold 11.0 bits"),
        ("--length 8", "too short for a motif of 10 columns"),
        ("--word ACGT --share 0.1 --share 0.2", "--share is given 2 times for 1 motif"),
        ("--word ACXT", "IUPAC letters"),
        ("--word ACGT --bits 3", "describe random motifs"),
        ("--order 2", "--order needs --source"),
        ("--name ../x", "only letters"),
    ],
)
def test_simulate_refuses_options_that_do_not_fit(motifsmith, tmp_path, options, message):
    assert message in motifsmith("simulate", "-o", tmp_path, *options.split(), status=2).err


@pytest.fixture
def answers(tmp_path):
    folder = tmp_path / "sets"
    folder.mkdir()
    for name, bed in (("a", "s0\t10\t20\ns1\t0\t10\n"), ("b", "")):
        write_fasta(folder / f"{name}.fa", ["A" * 50] * 2)
        (folder / f"{name}.sites.bed").write_text(bed)
    return folder


def results(folder, **beds):
    for name, bed in beds.items():
        meme(folder / name / "motifs.meme", "ACGTACGTAC", "GGGGGGGGGG")
        (folder / name / "sites.bed").write_text(bed)
    return folder


def test_sets_are_pooled_and_two_methods_compared(motifsmith, tmp_path, answers):
    good = results(tmp_path / "good", a="s0\t15\t25\tmotif_1\ns1\t0\t10\tmotif_2\n", b="s0\t0\t10\tmotif_1\n")
    empty = results(tmp_path / "empty", a="", b="")
    result = json.loads(motifsmith("evaluate", "--sets", answers, "--results", good, "--versus", empty).out)
    assert [result[key] for key in ("nTP", "nFP", "nFN", "nTN", "sTP", "sFP", "sFN")] == [15, 15, 5, 165, 2, 1, 0]
    assert result["nCC"] == pytest.approx((15 * 165 - 15 * 5) / (20 * 180 * 30 * 170) ** 0.5)
    assert [each["sSn"] for each in result["sets"]] == [1, None]
    assert result["sign_tests"] == {"nCC": {"wins": 1, "losses": 0, "p_value": 1}}
    assert json.loads(motifsmith("evaluate", "--sets", answers, "--results", good, "--top", 1).out)["nTP"] == 5


def test_motifs_alone_are_scanned_for_compared_and_tested(motifsmith, tmp_path):
    motifsmith("simulate", "-o", tmp_path, "--n-sequences", 60, "--word", "GATTACAGGCTA", "--share", 1)
    stem = tmp_path / "simulated"
    answers = [
        *("--sequences", f"{stem}.fa", "--true-sites", f"{stem}.sites.bed", "--known", f"{stem}.meme"),
        *("--test", f"{stem}.fa", "--test-control", f"{stem}.control.fa"),
    ]

    def measures(*words, options=()):
        found = meme(tmp_path / "found.meme", *words)
        result = json.loads(motifsmith("evaluate", "--motifs", found, *answers, *options).out)
        return [result[key] for key in ("first_right", "any_right", "nCC", "AUC", "pAUC")]

    assert measures(reverse_text("GATTACAGGCTA")) == [1, 1, 1, 1, 1]
    assert measures("CCCCCCCCCCCC", "GATTACAGGCTA")[:2] == [0, 1]
    assert measures("CCCCCCCCCCCC", "GATTACAGGCTA", options=["--top", 1])[:2] == [0, 0]
    assert measures() == pytest.approx([0, 0, 0, 0.5, 0.025])


@pytest.mark.parametrize(
    ("bed", "message"),
    [
        ("s0\t1\t5\nchr1\t1\t5\n", "line 2: there is no sequence named 'chr1'"),
        ("s1\t45\t51\n", "line 1: the site ends at 51, and s1 has 50 bases"),
    ],
)
def test_sites_outside_the_sequences_are_refused(motifsmith, tmp_path, answers, bed, message):
    folder = results(tmp_path / "found", a=bed, b="")
    assert message in motifsmith("evaluate", "--sets", answers, "--results", folder, status=1).err


def test_a_missing_result_or_answer_is_refused(motifsmith, tmp_path, answers):
    arguments = "evaluate", "--sets", answers, "--results", results(tmp_path / "found", a="")
    assert "b/motifs.meme: there is no such file" in motifsmith(*arguments, status=1).err
    (answers / "b.sites.bed").unlink()
    assert "b.fa: it has no answer" in motifsmith(*arguments, status=1).err
    assert "--known needs --motifs" in motifsmith("evaluate", "--known", "x", status=2).err
    assert "give an answer" in motifsmith("evaluate", "--motifs", "x", status=2).err
