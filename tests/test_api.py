import inspect
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from Bio import motifs as bio_motifs
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import motifsmith as package
from motifsmith.core.runtime import store
from samples import planted, random_texts, reverse_text, write_fasta

WORD = "TTGCGCAATG"


RELEASED = {
    "discover": ["sequences", "output"],
    "scan": ["sequences", "motifs"],
    "score": ["sequences", "motifs"],
    "enrich": ["sequences", "known", "output"],
    "cluster": ["motifs", "output"],
    "from_biopython": ["motifs"],
    "to_biopython": ["motifs"],
    "read_motifs": ["path"],
    "write_motifs": ["path", "motifs", "format"],
}


def test_the_public_names_and_arguments_stay():
    for name, arguments in RELEASED.items():
        assert list(inspect.signature(getattr(package, name)).parameters)[: len(arguments)] == arguments
    assert " ".join(package.Site._fields) == "motif sequence start end strand score p_value q_value text"
    classes = {"Motif", "MotifSet", "Site", "Family", "Scores", "MotifsmithError", "DataError", "UsageError"}
    assert {*RELEASED, *classes} <= set(package.__all__)
    manual = (Path(__file__).parents[1] / "docs/api.md").read_text()
    assert [name for name in package.__all__ if f"`{name}" not in manual or not hasattr(package, name)] == []


def test_the_documented_attributes_stay():
    found = package.read_motifs(Path(__file__).parent / "formats/stored/motifs-1.json")
    (motif,) = found.motifs
    assert (found.rna, found.both_strands, found.frequencies[0], found.method) == (False, True, 0.3, "xxmotif")
    assert (motif.id, motif.name, motif.probabilities.shape, motif.width) == ("motif_1", "ACK", (3, 4), 3)
    assert (motif.n_sites, motif.log_evalue, motif.significant, motif.consensus(rna=True)) == (20, -1000, True, "ACK")


def test_scan_takes_no_option_about_files_to_write():
    for name in ("format", "output"):
        with pytest.raises(package.UsageError, match=f"no option '{name}'"):
            next(package.scan("peaks.fa", "motifs.meme", **{name: "bed"}))


def test_discover_then_scan(tmp_path):
    rng = np.random.default_rng(0)
    texts = planted(rng, random_texts(rng, 100, 80), WORD, 0.5)
    fasta = str(write_fasta(tmp_path / "peaks.fa", texts))
    found = package.discover(fasta, tmp_path / "out", threads=1, one_strand=False)
    assert [motif.consensus() for motif in found.motifs] in ([WORD], [reverse_text(WORD)])

    package.write_motifs(tmp_path / "found.meme", found)
    assert package.read_motifs(tmp_path / "found.meme").motifs[0].probabilities == pytest.approx(
        found.motifs[0].probabilities, abs=1e-5
    )
    sites = list(package.scan(fasta, tmp_path / "found.meme", p_value=2e-6))
    assert len(sites) >= 50
    for site in sites:
        cut = texts[int(site.sequence[1:])][site.start : site.end]
        assert site.text == (cut if site.strand == "+" else reverse_text(cut))
        assert site.p_value <= site.q_value < 0.01


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_motif": 3}, "no option 'n_motif'"),
        ({"n_motifs": "3"}, "must be of type int"),
        ({"rna": "no"}, "must be of type bool"),
        ({"order": 9}, "at most 8"),
        ({"min_width": 9, "max_width": 6}, "above --max-width"),
    ],
)
def test_wrong_options_are_named(tmp_path, options, message):
    with pytest.raises(package.UsageError, match=message):
        package.discover("peaks.fa", tmp_path, **options)


def test_motifs_pass_to_and_from_biopython():
    theirs = bio_motifs.create([Seq("GATAA"), Seq("GATTA"), Seq("GATAA"), Seq("GATAC")])
    ours = package.from_biopython(theirs)
    assert (ours.motifs[0].probabilities[3].tolist(), ours.motifs[0].n_sites) == ([0.75, 0, 0, 0.25], 4)
    (back,) = package.to_biopython(ours)
    assert (back.counts, back.matrix_id) == (theirs.counts, "motif_1")
    with pytest.raises(package.DataError, match="alphabet"):
        package.from_biopython(bio_motifs.create([Seq("MK")], alphabet="MK"))


def test_sequences_motifs_and_labels_need_no_file(tmp_path):
    rng = np.random.default_rng(1)
    texts = planted(rng, random_texts(rng, 40, 50), WORD, 1) + random_texts(rng, 40, 50)
    records = [SeqRecord(Seq(text), id=f"s{i}") for i, text in enumerate(texts)]
    motif = bio_motifs.create([Seq(WORD)] * 20)
    from_file = package.score(write_fasta(tmp_path / "s.fa", texts), motif)
    assert from_file.values[:40].min() > 5 > from_file.values[40:].max()
    for held in (texts, iter(records), {record.id: record.seq for record in records}):
        assert np.array_equal(package.score(held, motif).values, from_file.values)
    assert package.score(texts, [package.Motif.from_word(WORD)] * 2).motifs == ["motif_1", "motif_2"]
    assert package.score(records[3], motif).sequences == ["s3"]
    assert [(site.sequence, site.start) for site in package.scan("AC" + WORD, motif, p_value=2e-6)] == [("seq_1", 2)]

    groups = {record.id: "bound" if i < 40 else "free" for i, record in enumerate(records)}
    for rows in (
        package.enrich(records, [motif], groups=groups),
        package.enrich(texts[:40], motif, control=texts[40:]),
    ):
        assert (rows[0]["share"], rows[0]["q_value"] < 1e-8) == (1, True)
    found = package.discover(records[:40], tmp_path / "out")
    (family,) = package.cluster(found, motif)
    assert (len(family.members), family.matrix.consensus() in (WORD, reverse_text(WORD))) == (2, True)
    with pytest.raises(package.UsageError, match="item 2 of sequences"):
        package.score(["ACGT", 5], motif)


class Series:
    """The little of pandas that the API relies on."""

    def __init__(self, values, index):
        self._values, self.index = list(values), list(index)

    def __iter__(self):
        return iter(self._values)

    def items(self):
        return zip(self.index, self._values, strict=True)


class DataFrame:
    def __init__(self, index, **columns):
        self.index, self.columns, self.iloc, self._cells = index, list(columns), self, list(columns.values())

    def __len__(self):
        return len(self.index)

    def __getitem__(self, place):
        return self._cells[place[1]]


@pytest.fixture(scope="module")
def ranked():
    """The word is in the sequences with high scores, which are all close to 0, as p-values would be."""
    rng = np.random.default_rng(2)
    return planted(rng, random_texts(rng, 60, 50), WORD, 1) + random_texts(rng, 140, 50), np.logspace(-2.1, -20, 200)


def test_nothing_is_written_unless_asked(ranked, tmp_path, monkeypatch):
    texts, scores = ranked
    package.discover(texts, scores=scores, known=package.Motif.from_word(WORD))  # This fills the compile cache.
    written, watching = [], [True]

    def watch(event, arguments):
        if watching and (event == "os.mkdir" or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR))):
            written.append(str(arguments[0]))

    sys.addaudithook(watch)
    try:
        found = package.discover(texts, scores=scores, known=package.Motif.from_word(WORD))
        assert package.enrich(texts, found, scores=scores) and package.cluster(found)
        assert list(package.scan(texts, found)) and package.score(texts, found).motifs
        assert [name for name in written if "__pycache__" not in name and str(store.cache_folder()) not in name] == []
        package.cluster(found, output=tmp_path)
        assert any("members.tsv" in name for name in written)
    finally:
        watching.clear()


def test_scaling_the_scores_changes_no_result(ranked):
    texts, scores = ranked
    names, motif = [f"seq_{number}" for number in range(1, 201)], package.Motif.from_word(WORD)
    (row,) = package.enrich(texts, motif, scores=scores)
    assert row["effect"] > 1
    for other in (100 * scores, dict(zip(names, 1e9 * scores, strict=True)), Series(scores, range(200))):
        assert package.enrich(texts, motif, scores=other) == [row]
    assert package.enrich(texts, motif, scores=scores, score_kind="p-value")[0]["effect"] < -1
    small, large = (package.discover(texts, scores=factor * scores) for factor in (1, 100))
    assert small.table == large.table and np.array_equal(small[0].probabilities, large[0].probabilities)


def test_peaks_in_a_data_frame_give_results_for_a_notebook(ranked, tmp_path):
    texts, scores = ranked
    genome, starts = write_fasta(tmp_path / "genome.fa", ["".join(texts)]), np.arange(200) * 50
    index = [f"#{number}" for number in range(200)]
    peaks = DataFrame(index, Chromosome=["s0"] * 200, Start=starts, End=starts + 50.0)
    known = [package.Motif.from_word(WORD, id="K1", name="CEBPA")]
    assert package.score(peaks, known, genome=genome).sequences == index
    assert np.array_equal(package.score(peaks, known, genome=genome).values, package.score(texts, known).values)
    (row,) = package.enrich(texts, known, scores=scores)
    for given in (scores, Series(scores[::-1], index[::-1])):
        (other,) = package.enrich(peaks, known, genome=genome, scores=given, merge=False)
        assert other["effect"] == pytest.approx(row["effect"])

    found = package.discover(peaks, genome=genome, known=known, merge=False)
    assert (len(found), found["motif_1"], found[:1].motifs) == (1, found[0], found.motifs)
    assert found.matches["motif_1"][0].target.name == found.table[0]["known_name"] == "CEBPA"
    assert found.table[0]["log_e_value"] == found[0].log_evalue
    assert "".join(texts)[found.sites[0].start : found.sites[0].end] in (WORD, reverse_text(WORD))
    for result in (found, found[0], package.enrich(texts, known), package.cluster(found, known)):
        assert len(repr(result)) < 80 and "<use href" in result._repr_html_()


def test_errors_name_the_argument(ranked):
    texts, motif = ranked[0], package.Motif.from_word(WORD)
    with pytest.raises(package.UsageError, match="scores has 2 values for 200 sequences"):
        package.enrich(texts, motif, scores=[1, 2])
    with pytest.raises(package.DataError, match=r"^argument scores: "):
        package.enrich(texts, motif, scores={"a": 1, "b": 2})
    with pytest.raises(package.DataError, match=r"^argument control.*protein"):
        package.enrich(texts, motif, control={"p": "MKVLLEEQFIPQ" * 9})


def test_biopython_loads_only_on_use():
    code = "import sys, motifsmith; motifsmith.discover; sys.exit('Bio' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
