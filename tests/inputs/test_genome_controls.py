import json
import math

import numpy as np
import pytest

from motifsmith.core.sequences.matched_windows import CLOSE_ENOUGH, TAKEN, match_windows
from motifsmith.formats.regions.locus import parse_locus
from samples import planted, random_texts, reverse_text, rows_of, sequences_of

EVERYWHERE, BOUND = "GGTTACTAGC", "TGCGATCCAT"
PLACES = range(500, 100_000, 1000)


def counts(text):
    return len(text) - text.count("N"), text.count("G") + text.count("C"), text.count("CG")


def test_each_stretch_takes_the_first_close_window_or_else_the_closest():
    rng = np.random.default_rng(1)
    texts = [
        text
        for share in (0.25, 0.1)
        for text in random_texts(rng, 6, 40, shares=[share, 0.5 - share, 0.5 - share, share])
    ]
    wanted, pool = sequences_of(*texts), list(random_texts(rng, 1, 3000, "ACGTN", [0.245] * 4 + [0.02])[0])
    codes, first_tries = np.array(["ACGTN".index(base) for base in pool], np.uint8), rng.integers(3000, size=12)
    mismatches, places = np.full(12, np.inf), np.full(12, -1)
    match_windows(wanted.codes, wanted.starts, wanted.ends, codes, first_tries, mismatches, places)
    for text, first, found in zip(texts, first_tries, zip(mismatches, places, strict=True), strict=True):
        best, (known, strong, cpg) = (math.inf, -1), counts(text)
        for place in (first + 21 * np.arange(1500)) % 2960:
            its = counts(window := "".join(pool[place : place + 40]))
            mismatch = 4 * (math.sqrt(its[2] + 0.375) - math.sqrt(cpg + 0.375)) ** 2
            mismatch += (4 * (its[1] - strong) ** 2 + (its[0] - known) ** 2 / 16) / 40
            if "x" not in window and best[0] > max(mismatch, CLOSE_ENOUGH):
                best = mismatch, place
        assert found == pytest.approx(best)
        pool[best[1] : best[1] + 40] = "x" * 40
    assert (codes == TAKEN).tolist() == [base == "x" for base in pool]
    assert 0 < (mismatches > CLOSE_ENOUGH).sum() < 12


@pytest.fixture(scope="module")
def genome():
    """EVERYWHERE is in half of all stretches of 100 bases, and BOUND at PLACES. G-C content differs by chromosome."""
    rng = np.random.default_rng(2)
    parts = {"poor": (0.32, 3000), "rich": (0.2, 2000)}
    texts = {
        name: "".join(planted(rng, random_texts(rng, count, 100, shares=[a, 0.5 - a, 0.5 - a, a]), EVERYWHERE, 0.5))
        for name, (a, count) in parts.items()
    }
    for place in PLACES:
        texts["rich"] = texts["rich"][:place] + BOUND + texts["rich"][place + len(BOUND) :]
    return texts


@pytest.fixture
def given(genome, tmp_path):
    def write(peaks=None):
        peaks = peaks or [("rich", place - 50, place + 50 + i % 30) for i, place in enumerate(PLACES)]
        (tmp_path / "peaks.bed").write_text("".join("\t".join(map(str, peak)) + "\n" for peak in peaks))
        (tmp_path / "genome.fa").write_text("".join(f">{name}\n{text}\n" for name, text in genome.items()))
        return tmp_path / "peaks.bed", "--genome", tmp_path / "genome.fa"

    return write


def records(text):
    return [record.split() for record in text.split(">")[1:]]


def found(folder):
    rows = [row for row in rows_of(folder / "motifs.tsv") if row["reported"] == "yes"]
    return {min(row["name"], reverse_text(row["name"])): row["support"] for row in rows}


def test_controls_match_the_regions_and_avoid_them_and_each_other(motifsmith, given, genome, tmp_path):
    result = motifsmith("regions", *given(), "--control-output", tmp_path / "c.fa")
    own, controls = [text for _, text in records(result.out)], records((tmp_path / "c.fa").read_text())
    # The genome has too few such windows for ten each.
    assert f"{len(controls)} control windows" in result.err
    assert 1 < (rounds := len(controls) // len(own)) < 10
    assert sorted(len(text) for _, text in controls) == sorted([len(text) for text in own] * rounds)
    means = [np.mean([counts(text) for text in each], axis=0) for each in (own, [text for _, text in controls])]
    assert means[0] == pytest.approx(means[1], rel=0.03)
    taken = {name: np.zeros(len(text), int) for name, text in genome.items()}
    for place in PLACES:
        taken["rich"][place - 150 : place + 150] = 1
    for name, text in controls:
        chromosome, start, end = parse_locus(name)[:3]
        assert genome[chromosome][start:end] == text
        taken[chromosome][start:end] += 1
    assert max(each.max() for each in taken.values()) == 1


def test_controls_of_transcripts_lie_beside_them_on_their_strand(motifsmith, given, genome, tmp_path):
    peaks = [("poor", place, place + 60, ".", 0, "+-"[place // 10_000 % 2]) for place in range(5000, 300_000, 10_000)]
    motifsmith("regions", *given(peaks), "--rna", "--control-output", tmp_path / "c.fa")
    places = [(*parse_locus(name)[:2], name[-2]) for name, _ in records((tmp_path / "c.fa").read_text())]
    near = [each for each in places if each[0] == "poor" and abs(each[1] % 10_000 - 5000) < 800]
    assert len(near) > 0.9 * len(places) > 200
    assert all(strand == "+-"[start // 10_000 % 2] for _, start, strand in near)


def test_the_genome_is_the_null_unless_refused_and_a_stored_run_repeats_as_it_ran(motifsmith, given, tmp_path):
    bound, everywhere = (min(word, reverse_text(word)) for word in (BOUND, EVERYWHERE))
    motifsmith("discover", *given(), "--no-train-model", "-o", tmp_path / "with")
    assert found(tmp_path / "with") == {bound: "control,centred"}
    motifsmith("discover", *given(), "--no-train-model", "--no-genome-controls", "-o", tmp_path / "without")
    assert found(tmp_path / "without") == {bound: "centred", everywhere: "none"}
    # The earlier releases stored the same value for their default.
    assert json.loads((tmp_path / "without" / "run.json").read_text())["options"]["genome_controls"] is False
    for name in ("with", "without"):
        motifsmith("discover", "--repeat", tmp_path / name / "run.json", "-o", tmp_path / "again")
        assert (tmp_path / "again" / "motifs.json").read_bytes() == (tmp_path / name / "motifs.json").read_bytes()


def test_an_input_that_leaves_no_room_goes_without_controls_through_every_step(motifsmith, given, tmp_path):
    peaks = given([("poor", 0, 299_000), ("rich", 0, 200_000)])
    assert (
        "too little of it"
        in motifsmith("regions", *peaks, "--genome-controls", "--control-output", tmp_path / "c.fa", status=1).err
    )
    assert (
        "too little of it"
        in motifsmith("regions", *peaks, "--control-output", tmp_path / "c.fa", "-o", tmp_path / "s.fa").err
    )
    motifsmith("mask", tmp_path / "c.fa", "-o", tmp_path / "masked.fa")
    chains = [
        motifsmith("background-train", tmp_path / "s.fa", *more).out
        for more in ([], ["--control", tmp_path / "masked.fa"])
    ]
    assert chains[0] == chains[1]
