"""The method as a user runs it."""

import json

import numpy as np
import pytest

from motifsmith import pipeline
from motifsmith.accuracy.null_sequences import markov_sequences
from motifsmith.accuracy.simulate import Implant, plant, random_motif
from motifsmith.benchmarks.experiments.discrover import discrover_dilution, discrover_synthetic
from motifsmith.finders.discrover.hmm import SiteHmm
from motifsmith.formats.motifs.any_format import read_motifs
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif
from motifsmith.options.discrover import OBJECTIVES, parse_widths
from motifsmith.options.settings import Settings
from samples import likeness, planted, random_texts, reverse_text, sequences_of, write_fasta

WORD, DECOY = "TGACCTTG", "GCATAGCC"


def search(signal, *controls, both_strands=True, **settings):
    sets = [sequences_of(*texts) for texts in (signal, *controls)]
    data = Dataset(sequences=sets[0], controls=sets[1:], both_strands=both_strands)
    return pipeline.search(data, Settings(method="discrover", threads=1, **settings))


def resembles(motif, word):
    return likeness(motif, word) > 0.8


def texts_with(rng, word, share, count=300):
    return planted(rng, random_texts(rng, count, 60), word, share)


@pytest.fixture
def files(tmp_path):
    rng = np.random.default_rng(1)
    shares = {"signal": 0.5, "control": 0, "middle": 0.2, "replicate": 0.5}
    return {name: write_fasta(tmp_path / f"{name}.fa", texts_with(rng, WORD, share)) for name, share in shares.items()}


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_only_baum_welch_takes_the_decoy(objective):
    rng = np.random.default_rng(2)
    signal = planted(rng, texts_with(rng, DECOY, 1), WORD, 0.4)
    best = search(signal, texts_with(rng, DECOY, 1), objective=objective, widths="8", n_motifs=1).motifs[0]
    assert resembles(best, DECOY if objective == "baum-welch" else WORD)
    assert best.significant == (objective != "baum-welch")


@pytest.mark.parametrize("seed", range(7))
def test_three_planted_motifs_and_no_variant(seed):
    """With seeds 3 and 6, one chain alone would blend two of the motifs."""
    rng = np.random.default_rng(seed)
    motifs = [random_motif(rng, width, bits) for width, bits in ((8, 13), (10, 14), (12, 16))]
    implants = [Implant(motif, share) for motif, share in zip(motifs, (0.5, 0.35, 0.25), strict=True)]
    data = Dataset(sequences=plant(rng, markov_sequences(rng, np.full(1000, 100)), implants).sequences)
    found = pipeline.search(data, Settings(method="discrover", threads=1)).reported(None).motifs
    assert len(found) == 3
    for motif in motifs:
        assert max(best_cosine(each.probabilities, motif.probabilities, True).value for each in found) > 0.9


def test_motifs_that_exclude_each_other_are_both_reported():
    rng = np.random.default_rng(3)
    first, second = search(texts_with(rng, WORD, 0.9, 200) + texts_with(rng, DECOY, 0.9, 130)).reported(None).motifs
    assert resembles(first, WORD)
    assert resembles(second, DECOY)


@pytest.mark.parametrize("settings", [{"max_gap": 4}, {"word": ("TTGAC-CATGG",)}])
def test_a_variable_gap_is_learned(settings):
    rng = np.random.default_rng(4)
    gaps = rng.choice(4, 500, p=[0.4, 0.0, 0.35, 0.25])
    sites = [f"TTGAC{random_texts(rng, 1, gap)[0]}CATGG" for gap in gaps]
    signal = [planted(rng, random_texts(rng, 1, 150), site, 1, False)[0] for site in sites] + random_texts(
        rng, 200, 150
    )
    (motif,) = search(signal, both_strands=False, **settings).reported(None).motifs
    model = SiteHmm.of(motif)
    assert Motif(probabilities=model.emissions).consensus() == "TTGACCATGG"
    assert list(model.inserts) == [5]
    assert model.inserts[5] == pytest.approx(np.bincount(gaps, minlength=5) / 500, abs=0.03)


def test_no_gap_is_opened_in_a_motif_without_one():
    best = search(texts_with(np.random.default_rng(5), WORD, 0.6), max_gap=3, n_motifs=1).motifs[0]
    assert resembles(best, WORD)
    assert not best.hmm["inserts"]


def test_a_motif_of_the_control_is_not_reported():
    rng = np.random.default_rng(6)
    found = search(random_texts(rng, 300, 60), texts_with(rng, WORD, 0.8), word=(WORD,), widths="8", n_motifs=3)
    assert len(found.motifs) == 3
    assert not any(motif.significant for motif in found.motifs)


@pytest.mark.parametrize("texts", [["NNNNNNNNNNNN"] * 3, ["ACG"], ["ACGTTGCATGCA"], ["A" * 50] * 4, ["ACGTAC", "N"]])
@pytest.mark.parametrize("settings", [{}, {"objective": "baum-welch"}, {"word": ("ACG-TTG",), "objective": "mmie"}])
def test_tiny_input_has_no_motif(texts, settings):
    assert not search(texts, **settings).reported(None).motifs


def test_contrasts_add_up_and_are_tabled(motifsmith, files, tmp_path):
    def trained(*more):
        arguments = (files["signal"], "--method", "discrover", "--word", WORD, "--control", files["middle"], *more)
        motifsmith("discover", *arguments, "-o", tmp_path / "out")
        return read_motifs(tmp_path / "out" / "motifs.json")

    alone = trained("--control", files["control"])
    both = trained("--control", files["control"], "--contrast", files["replicate"])
    assert both.motifs[0].log_evalue < alone.motifs[0].log_evalue - 50
    tables = {table.name: table for table in both.tables}
    labels = ["sequences", "control 1", "control 2", "contrast 2 signal", "contrast 2 shuffles"]
    assert [row[1] for row in tables["occurrences"].rows] == labels
    assert [row[-1] for row in tables["occurrences"].rows] == pytest.approx([50, 20, 0, 50, 0], abs=4)
    assert [row[-1] is None for row in tables["association"].rows] == [False, True]
    assert tables["typed_words"].rows[0][1:4] == pytest.approx([50, 20, 0], abs=1)


def test_a_saved_model_trains_further_at_any_thread_count(motifsmith, files, tmp_path):
    seeds, first, second = (tmp_path / f"{name}.json" for name in ("seeds", "first", "second"))
    motifsmith("seed", files["signal"], "--method", "discrover", "--widths", "5,7-8", "-o", seeds)
    assert {motif.width for motif in read_motifs(seeds).motifs} == {5, 7, 8}
    motifsmith("hmm-train", files["signal"], "--motifs", seeds, "--threads", 1, "-o", first)
    motifsmith("hmm-train", files["signal"], "--motifs", seeds, "--threads", 2, "-o", second)
    assert first.read_bytes() == second.read_bytes()

    # Training goes on from the model, and not from the matrix beside it.
    stored = json.loads(first.read_text())
    stored["motifs"] = [stored["motifs"][0] | {"probabilities": [[0.25] * 4] * 8}]
    first.write_text(json.dumps(stored))
    motifsmith("hmm-train", files["middle"], "--motifs", first, "-o", second)
    further = read_motifs(second).motifs[0]
    assert resembles(further, WORD)
    assert further.n_sites == pytest.approx(60, abs=8)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("--control {control} --control {middle} --objective mcc", 2, "compares two conditions, but a contrast has 3"),
        ("--control {signal}", 1, "same"),
        ("--control {unknown}", 1, "empty"),
        ("--contrast {middle},{middle}", 2, "twice"),
        ("--contrast {middle},", 2, "empty condition"),
        ("--widths 8-5", 2, "widths run upwards"),
        ("--widths 8;9", 2, "such as 5,8-10"),
        ("--widths 8 --max-width 7", 2, "goes beyond"),
        ("--word ACXT", 2, "IUPAC letters"),
        ("--word NNN", 2, "other than N"),
    ],
)
def test_clear_errors(motifsmith, files, tmp_path, arguments, status, message):
    files["unknown"] = write_fasta(tmp_path / "unknown.fa", ["NNNNNNNN"])
    words = [word.format(**files) for word in arguments.split()]
    assert message in motifsmith("seed", files["signal"], "--method", "discrover", *words, status=status).err


def test_lists_of_widths():
    assert parse_widths("8-10, 5,9") == [5, 8, 9, 10]


def test_synthetic_experiments():
    grid = discrover_synthetic.Parameters(lengths=(50,), counts=(1000,), shares=(0.3,), bits=(13.0,), as_published=True)
    rows = {row[:2]: row for row in discrover_synthetic.run(grid, 1)[0].rows}
    assert rows["basic", "mico"][3] > 95
    assert rows["decoy", "mico"][-3:] == rows["decoy", "mico, as published"][-3:] == (1, 0, 96)
    assert rows["decoy", "baum-welch"][-3:] == (0, 1, 83)


def test_dilution_hides_weak_sites():
    short, long = discrover_dilution.run(discrover_dilution.Parameters(lengths=(0, 256), objectives=("mico",)), 1)[
        0
    ].rows
    assert "UGUANAUA" in short[2]
    assert long[4] < short[4]


@pytest.mark.parametrize("seed", range(6))
def test_the_matrix_favours_no_base_that_its_sites_lack(seed):
    rng = np.random.default_rng(seed)
    best = search(planted(rng, random_texts(rng, 80, 40), WORD, 0.8), widths="8", n_motifs=1).motifs[0]
    # Seven of the letters already tell the sets apart.
    assert best.consensus().strip("N") in {
        w[a:b] for w in (WORD, reverse_text(WORD)) for a, b in ((0, 8), (0, 7), (1, 8))
    }
