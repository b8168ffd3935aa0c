import inspect
from pathlib import Path

import numpy as np
import pytest

import motifsmith as package
from samples import planted, random_texts, reverse_text, write_fasta

WORD = "TTGCGCAATG"


def test_the_public_names_and_arguments_stay():
    functions = {name: getattr(package, name) for name in package.__all__ if name.islower()}
    assert {name: list(inspect.signature(function).parameters) for name, function in functions.items()} == {
        "discover": ["sequences", "output", "options"],
        "scan": ["sequences", "motifs", "options"],
        "read_motifs": ["path"],
        "write_motifs": ["path", "motifs", "format"],
    }
    assert " ".join(package.Site._fields) == "motif sequence start end strand score p_value q_value text"
    assert {name for name in package.__all__ if not name.islower()} == {
        *("Motif", "MotifSet", "Site"),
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
