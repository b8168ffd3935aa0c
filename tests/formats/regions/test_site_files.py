import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsmith.errors import DataError
from motifsmith.files import columns
from motifsmith.formats.regions.sites import read_site_bed, write_sites
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites


def written(tmp_path, names, format, id="m", **options):
    """AAC on the forward strand at the first sequence's start, and on the reverse at the second's end."""
    sequences = Sequences.from_texts(names, [b"AACGG", b"CCCGTT"])
    motifs = MotifSet(motifs=[Motif.from_word("ACGTA", id="none"), Motif.from_word("AAC", id=id, name="x")])
    sites = Sites(3, sequences.starts + np.array([0, 3]), np.array([False, True]), np.array([5.25, -0.5]))
    none = sites.take(np.zeros(2, bool))
    p_values = [np.empty(0), np.array([1e-4, 0.25])]
    write_sites(tmp_path / "out", sequences, motifs, [none, sites], p_values, format, **options)
    return [line.split("\t") for line in (tmp_path / "out").read_text().splitlines()]


def test_three_formats(tmp_path):
    assert written(tmp_path, "ab", "bed") == [["a", "0", "3", "m", "40", "+"], ["b", "3", "6", "m", "6", "-"]]
    assert [site[:5] for site in read_site_bed(tmp_path / "out")] == [("a", 0, 3, "m", False), ("b", 3, 6, "m", True)]
    assert written(tmp_path, "ab", "tsv")[1:] == [
        ["m", "x", "a", "1", "3", "+", "5.2500", "1.0000e-04", "", "AAC"],
        ["m", "x", "b", "4", "6", "-", "-0.5000", "2.5000e-01", "", "AAC"],
    ]
    attributes = "Name=m;Alias=x;pvalue=2.5000e-01;sequence=AAC"
    last = ["b", "motifsmith", "nucleotide_motif", "4", "6", "-0.5000", "-", ".", attributes]
    assert written(tmp_path, "ab", "gff3")[::2] == [["##gff-version 3"], last]


def test_users_text_stays_text(tmp_path):
    assert written(tmp_path, ["=a", "b"], "tsv", id="@m")[1][:3] == ["'@m", "x", "'=a"]
    row = written(tmp_path, [">é;", "b"], "gff3", id="m;Parent=x,%")[1]
    assert (row[0], row[8].split(";")[0]) == ("%3E%C3%A9%3B", "Name=m%3BParent%3Dx%2C%25")


def test_genome_coordinates(tmp_path):
    rows = written(tmp_path, ["peak::HLA:1:100-105", "chr2:10-16(-)~2"], "bed", genomic_names=True)
    assert [row[:3] + row[5:] for row in rows] == [["HLA:1", "100", "103", "+"], ["chr2", "10", "13", "+"]]
    with pytest.raises(DataError, match="seems to count from 1"):
        written(tmp_path, ["chr1:101-105", "chr2:10-16"], "bed", genomic_names=True)
    with pytest.raises(DataError, match="one sequence is named 'a'"):
        written(tmp_path, "ab", "bed", genomic_names=True)


def test_bed_as_users_have_it(tmp_path):
    path = tmp_path / "s.bed"
    path.write_text("browser hide all\ntrack name=x\n# note\nchrom start end\na 1 4\n\nb\t2\t5\tmy motif\t0\t-\t9\n")
    assert read_site_bed(path) == [("a", 1, 4, "", False, 5), ("b", 2, 5, "my motif", True, 7)]
    for line, message in [
        ("a 4 4", "needs a base"),
        ("a 1", "expected a"),
        ("a -1 4", "negative"),
        ("a,1,4", "tabs or spaces"),
    ]:
        path.write_text(line)
        with pytest.raises(DataError, match=f"line 1: .*{message}"):
            read_site_bed(path)


def test_bed_as_r_and_spreadsheets_write_it(tmp_path):
    (tmp_path / "s.bed").write_text('Our sites\n"a"\t1e+05\t100004.0\t"m"\t0\t"-"\ntrack\t2\t5\t\t\t-\n')
    assert read_site_bed(tmp_path / "s.bed") == [("a", 100_000, 100_004, "m", True, 2), ("track", 2, 5, "", True, 3)]


@given(st.integers(0, 10**15), st.floats(-1e4, 1e4), st.floats(-99, 0))
def test_columns_agree_with_python(whole, score, exponent):
    p_values = [10**exponent, 1.0, 1e-5, 9.99996e-4, 9.99994e-4]
    assert columns.lines([columns.whole_numbers(np.array([whole, 0, 10]))]).split() == [b"%d" % whole, b"0", b"10"]
    assert float(columns.lines([columns.fixed(np.array([score]), 4)])) == pytest.approx(score, abs=5.001e-5)
    assert columns.lines([columns.probabilities(np.array(p_values), 4)]).split() == [b"%.4e" % p for p in p_values]
