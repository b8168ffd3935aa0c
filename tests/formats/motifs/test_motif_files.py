import io
import json
import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsmith.errors import DataError
from motifsmith.formats.motifs.any_format import read_motifs, render_motifs, write_motifs
from motifsmith.model.motif import Motif, MotifSet, Table
from samples import random_matrix

COUNTS = np.array([[16, 2, 1, 1], [0, 20, 0, 0], [1, 1, 14, 4], [5, 0, 0, 15], [2, 8, 4, 6]])
SHARES = COUNTS / 20


def rows(matrix, before="", after=""):
    return "".join(f"{before.format(i)}{chr(9).join(map(str, row))}{after}\n" for i, row in enumerate(matrix, 1))


def labelled(pattern, order=(0, 1, 2, 3), letters="ACGT"):
    return "".join(pattern.format(letters[base], " ".join(map(str, COUNTS[:, base]))) + "\n" for base in order)


STARS = "*" * 80 + "\n"
MEME = f"MEME version 4\n\nMOTIF m1 One\nletter-probability matrix: alength= 4 w= 5 nsites= 20 E= 1e-5\n{rows(SHARES)}"
FULL_MEME = (
    f"{STARS}MEME - Motif discovery tool\n{STARS}MEME version 5.5.0 (Release date: today)\nALPHABET= ACGT\n"
    "strands: + -\nLetter frequencies in dataset:\nA 0.1 C 0.4 G 0.4 T 0.1\n"
    f"Background letter frequencies (from file bg):\nA 0.3 C 0.2 G 0.2 T 0.3\nBackground model order: 0\n{STARS}"
    f"MOTIF m1 One\twidth =   5  sites =  20  llr = 99  E-value = 1.0e-005\n{STARS}   bits 2.1 *\n  1.9 **\n"
    f"BL   MOTIF m1 width=5 seqs=20\nlog-odds matrix: alength= 4 w= 5\n{rows(COUNTS - 9)}-----\n"
    f"letter-probability matrix: alength= 4 w= 5 nsites= 20 E= 1.0e-005\n{rows(SHARES, ' ')}-----\nTime 1 secs.\n"
)
PUBLISHED = {
    "meme": (MEME + "\nURL http://example.org\n", "m1", "One", 20),
    "meme in full": (FULL_MEME, "m1", "One", 20),
    "meme with only rows": (f"MEME version 4\nMOTIF m1\n{rows(SHARES)}", "m1", "", None),
    "meme with counts": (f"MEME version 4\nMOTIF m1\nletter-probability matrix:\n{rows(COUNTS)}", "m1", "", 20),
    "streme": (MEME.replace("E= 1e-5", "P= 3.1e-400") + STARS + "Stopped because\n", "m1", "One", 20),
    "streme without a test": (MEME.replace("E= 1e-5", "S= 2e-3"), "m1", "One", 20),
    "jaspar": (">MA1.1\tOne\n" + labelled("{}  [ {} ]"), "MA1.1", "One", 20),
    "jaspar in another order": (">MA1.1\n" + labelled("{}: {}", (3, 0, 2, 1)), "MA1.1", "", 20),
    "jaspar pfm": (">MA1.1 One\n" + rows(COUNTS.T), "MA1.1", "One", 20),
    "jaspar pfm without a title": (rows(COUNTS.T), "M01_2.00", "", 20),
    "hocomoco pcm": (">AHR.H11MO.0.B\n" + rows(COUNTS * 1.5), "AHR.H11MO.0.B", "", 30),
    "hocomoco pfm": (">AHR.H12CORE\n" + rows(SHARES), "AHR.H12CORE", "", None),
    "homer known": (
        ">ACGTN\tAP-1(bZIP)/x/Homer\t6.0\t-9\t0\n" + rows(SHARES),
        "AP-1(bZIP)/x/Homer",
        "AP-1(bZIP)",
        None,
    ),
    "homer de novo": (
        ">ACGTN\t1-ACGTN,BestGuess:Fos/x(0.9)\t6.0\t-90\t0\tT:55.0(9.1%),B:3.0(1%),P:1e-9\n" + rows(SHARES),
        "1-ACGTN",
        "Fos",
        55,
    ),
    "homer with an accession": (">RN01\tOne(RRM)/x/y\t0\n" + rows(SHARES), "One(RRM)/x/y", "One(RRM)", None),
    "homer's rows that fall short": (">MCG\tBias: C/A\t0\n" + rows(SHARES * 0.95), "Bias:_C/A", "Bias: C", None),
    "hocomoco as homer": (">aCGtn\tONE.H11MO.0.B\t7.25\n" + rows(SHARES), "ONE.H11MO.0.B", "aCGtn", None),
    "hocomoco as jaspar": (">ONE.H11MO.0.B\n" + rows(COUNTS.T)[:-1], "ONE.H11MO.0.B", "", 20),
    "hocomoco 9": ("> ONE_si\n" + rows(COUNTS), "ONE_si", "", 20),
    "jaspar as transfac": (
        f"AC MA1.1\nXX\nID One\nXX\nDE MA1.1 One ; x\nPO\tA\tC\tG\tT\n{rows(COUNTS * 1.0, '0{} ')}XX\nCC a:b\n//\n",
        "MA1.1",
        "One",
        20,
    ),
    "dreme": (
        'MEME version 5.0\nALPHABET "DNA" DNA-LIKE\nA "Adenine" CC0000 ~ T "Thymine" 008000\nU = T\nEND ALPHABET\n'
        + MEME.removeprefix("MEME version 4").replace("One\n", "One\n\n#  Word  Pos\n# BEST ACGTN 20\n"),
        "m1",
        "One",
        20,
    ),
    "transfac": (
        f"VV  release\nXX\n//\nAC  M1\nXX\nID  V$ONE\nNA  One\nP0  A C G T\n{rows(COUNTS, '0{} ', ' N')}XX\n//\n",
        "M1",
        "One",
        20,
    ),
    "transfac in another order": (f"ID m1\nPO T G C A\n{rows(COUNTS[:, ::-1], '{} ')}", "m1", "", 20),
    "cisbp": ("Pos\tA\tC\tG\tT\n" + rows(SHARES, "{}\t"), "M01_2.00", "", None),
    "cisbp in bulk": (
        f"TF\tT1\nTF Name\tOne\nGene\tG\nMotif\tM1\nFamily\tF\nSpecies\tS\nPos\tA\tC\tG\tT\n{rows(SHARES, '{} ')}\n"
        "TF\tT2\nMotif\tM2\nPos\tA\tC\tG\tT\n\n",
        "M1",
        "One",
        None,
    ),
}


def read(tmp_path, text):
    (tmp_path / "M01_2.00.txt").write_text(text)
    return read_motifs(tmp_path / "M01_2.00.txt")


@pytest.mark.parametrize("form", PUBLISHED)
def test_published_forms_give_the_same_matrix(tmp_path, form):
    text, *expected = PUBLISHED[form]
    (motif,) = read(tmp_path, text).motifs
    np.testing.assert_allclose(motif.probabilities, SHARES)
    assert [motif.id, motif.name, motif.n_sites] == expected


def test_meme_header_and_evalues(tmp_path):
    assert read(tmp_path, FULL_MEME).frequencies == pytest.approx([0.3, 0.2, 0.2, 0.3])
    rna = read(tmp_path, MEME.replace("\n\n", "\nALPHABET= ACGU\n"))
    assert (rna.rna, rna.both_strands) == (True, False)
    tiny = read(tmp_path, MEME.replace("1e-5", "2.0e-4567")).motifs[0]
    assert tiny.log_evalue == pytest.approx(math.log(2) - 4567 * math.log(10))
    assert read(tmp_path, MEME.replace("1e-5", "0")).motifs[0].log_evalue is None
    assert read(tmp_path, "MEME version 4\n").motifs == ()


def test_a_u_in_homers_consensus_marks_rna(tmp_path):
    for consensus, rna in (("ACGUN", True), ("ACGTN", False), ("UP0001", False)):
        found = read(tmp_path, f">{consensus}\tmiR-1 Targets\t10.2\n{rows(SHARES)}")
        assert (found.rna, found.both_strands) == (rna, not rna)


def test_square_matrices_are_settled_by_evidence(tmp_path):
    square = COUNTS[:4]
    for text in (rows(square), rows(square.T)):
        np.testing.assert_allclose(read(tmp_path, ">a\n" + text).motifs[0].probabilities, SHARES[:4])
    either = np.roll(np.eye(4, dtype=int), 1, axis=1) * 9
    found = read(tmp_path, f">a\n{rows(either)}>b\n{rows(COUNTS.T)}").motifs[0]
    np.testing.assert_allclose(found.probabilities, either.T / 9)
    with pytest.raises(DataError, match="cannot tell whether"):
        read(tmp_path, ">a\n" + rows(either))


def test_repeated_identifiers_are_made_distinct(tmp_path, caplog):
    assert [motif.id for motif in read(tmp_path, MEME + MEME).motifs] == ["m1", "m1~2"]
    assert "1 of the names repeat" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "it is empty"),
        (">s1\nACGT\n", "line 2: .*file of sequences"),
        (">MA1\tOne\t1\nACGTacgt\n", "line 2: .*file of sequences"),
        ("<html>", "HTML"),
        ("hello\n", "line 1: these are not motifs"),
        (MEME.replace("w= 5", "w= 6"), "line 4: w= is '6', but 5 rows"),
        (MEME.replace("w= 5", "").replace("\n0.25", "\nO.25"), "line 8: expected a row"),
        (MEME.replace("0.8", "0.3"), "line 3: position 1 of this motif sums to 0.5"),
        (MEME.replace("0.8", "8"), "position 1 of this motif sums to 8.2"),
        (MEME.replace("\t0.75", ""), "line 8: expected 4 numbers, found 3"),
        (MEME.replace("\n\n", "\nALPHABET= ACDEFGHIKLMNPQRSTVWY\n"), "not DNA or RNA"),
        (MEME.replace("\n\n", "\nBackground\nA .3 C .2 G .2 T .3\n"), "line 3: expected the line 'Background letter"),
        (MEME.replace("\n\n", "\nBackground letter frequencies\n.3 .2 .2 .3\n"), "line 3: expected each base"),
        (MEME.replace("\n\n", "\nBackground letter frequencies\nA .2 C .2 G .2 M .2 T .2\n"), "alphabet is 'ACGMT'"),
        (">a\n" + rows(COUNTS - 3), "line 2: a negative entry"),
        (">a\n" + labelled("{} [ {} ]", (0, 1, 2)), "expected the bases"),
        (">a\n" + rows(np.ones((101, 4))), "too wide: the limit is 100"),
        ("ID a\nP0 A C G T\n01 1 2 3 4\n03 1 2 3 4\n", "line 4: expected the row of position 2"),
        ('{"format": "motifsmith-motifs", "version": 2}', "version 2 of the format 'motifsmith-motifs'"),
        ('{"format": "motifsmith-run", "version": 1}', "its format is 'motifsmith-run'"),
        ('{"a":' * 40 + "1" + "}" * 40, "nested too deeply"),
        ('{"a":' + "[" * 100_000, "nested too deeply"),
        ('{\n"format": }', "line 2: this is not valid JSON"),
    ],
    ids=lambda value: value[-25:],
)
def test_refusals_name_the_cause(tmp_path, text, message):
    with pytest.raises(DataError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"probabilities": [[1, 1, 0, 0]]}, "not four probabilities"),
        ({"probabilities": []}, "0 columns"),
        ({"n_sites": "many"}, "'n_sites' of motif 1 is of the wrong type"),
        ({"word": "AXE"}, "'word' of motif 1 cannot be"),
        ({"log_evalue": -math.inf}, "'log_evalue' of motif 1 cannot be"),
        ({"colour": 1}, "unknown member 'colour'"),
    ],
)
def test_json_is_validated(tmp_path, change, message):
    stored = json.loads(render_motifs(MotifSet(motifs=[Motif.from_word("ACG")]), "json"))
    stored["motifs"][0] |= change
    with pytest.raises(DataError, match=message):
        read(tmp_path, json.dumps(stored))


@st.composite
def motif_sets(draw):
    rng = np.random.default_rng(draw(st.integers(0, 1000)))
    motifs = [
        Motif(probabilities=random_matrix(rng, width), n_sites=draw(st.integers(2, 10**6)), log_evalue=-rng.random())
        for width in draw(st.lists(st.integers(1, 30), min_size=1, max_size=3))
    ]
    return MotifSet(rna=draw(st.booleans()), frequencies=random_matrix(rng, 1, 9)[0]).numbered(motifs)


@pytest.mark.parametrize("format", ["meme", "jaspar", "transfac", "homer"])
@given(motifs=motif_sets())
def test_round_trip(tmp_path, format, motifs):
    write_motifs(tmp_path / "m", motifs, format)
    back = read_motifs(tmp_path / "m")
    for before, after in zip(motifs.motifs, back.motifs, strict=True):
        np.testing.assert_allclose(after.probabilities, before.probabilities, atol=2e-5)
        assert after.id == before.id
        if format != "homer":
            assert (after.name, back.rna) == (before.name, motifs.rna)
            assert after.n_sites == pytest.approx(before.n_sites, rel=1e-4)


@given(motifs=motif_sets(), text=st.text(), number=st.floats(allow_nan=False))
def test_json_round_trip_is_exact(tmp_path, motifs, text, number):
    first = replace(motifs.motifs[0], name=text, score=number, statistics={text: np.int64(3)}, hmm={"a": [[number]]})
    table = Table("words", ["a", "b"], [[text, number], [None, 1]], {"null": text})
    motifs = replace(motifs, motifs=[first, *motifs.motifs[1:]], notes=(text,), tables=[table])
    write_motifs(tmp_path / "m", motifs)
    json.loads((tmp_path / "m").read_text(), parse_constant=pytest.fail)
    back = read_motifs(tmp_path / "m")
    for before, after in zip([motifs, *motifs.motifs], [back, *back.motifs], strict=True):
        for name in vars(before).keys() - {"motifs"}:
            np.testing.assert_equal(getattr(after, name), getattr(before, name))


@pytest.mark.parametrize(("format", "theirs"), [("meme", "minimal"), ("jaspar", "jaspar"), ("transfac", "transfac")])
@pytest.mark.parametrize("rna", [False, True])
def test_biopython_parses_what_we_write(format, theirs, rna):
    from Bio import motifs as bio_motifs

    ours = MotifSet(rna=rna).numbered([Motif(probabilities=SHARES, n_sites=20, log_evalue=-2000.0)] * 2)
    parsed = bio_motifs.parse(io.StringIO(render_motifs(ours, format)), theirs)
    assert [[motif.counts[base] for base in motif.alphabet] for motif in parsed] == [COUNTS.T.tolist()] * 2


def test_reading_loads_no_heavy_library(tmp_path):
    (tmp_path / "m").write_text(MEME)
    code = "import sys, pathlib; from motifsmith.formats.motifs.any_format import *; "
    code += "read_motifs(pathlib.Path(sys.argv[1]))"
    code += "; print(*{'Bio', 'numba', 'scipy'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code, tmp_path / "m"]).strip() == b""
