import inspect
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from Bio import motifs as bio_motifs
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import motifsmith as package
from samples import planted, random_texts, reverse_text, write_fasta

WORD = "TTGCGCAATG"


def test_the_public_names_and_arguments_stay():
    functions = {name: getattr(package, name) for name in package.__all__ if name.islower()}
    assert {name: list(inspect.signature(function).parameters) for name, function in functions.items()} == {
        "discover": ["sequences", "output", "options"],
        "scan": ["sequences", "motifs", "options"],
        "score": ["sequences", "motifs", "options"],
        "enrich": ["sequences", "known", "output", "options"],
        "cluster": ["motifs", "output", "options"],
        "from_biopython": ["motifs"],
        "to_biopython": ["motifs"],
        "read_motifs": ["path"],
        "write_motifs": ["path", "motifs", "format"],
    }
    assert " ".join(package.Site._fields) == "motif sequence start end strand score p_value q_value text"
    assert {name for name in package.__all__ if not name.islower()} == {
        *("Motif", "MotifSet", "Site", "Family", "Scores"),
        *("MotifsmithError", "DataError", "UsageError"),
    }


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


def test_biopython_loads_only_on_use():
    code = "import sys, motifsmith; motifsmith.discover; sys.exit('Bio' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
