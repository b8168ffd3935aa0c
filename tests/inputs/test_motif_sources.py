from pathlib import Path

import numpy as np
import pytest

from motifsmith.errors import DataError
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.inputs.motifs import load_motifs
from motifsmith.model.motif import Motif, MotifSet

ROWS = "A:\t.9\t0\t0\t0\t0\nC:\t.1\t1\t0\t0\t1\nG:\t0\t0\t1\t0\t0\nT:\t0\t0\t0\t1\t0\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("REB1\tTTACCCK\nUME6\tTAGCCGCCS\n", {"REB1": "TTACCCK", "UME6": "TAGCCGCCS"}),
        ("name,motif\nGATA,wgataa\nMYC,CACGTG\n", {"GATA": "WGATAA", "MYC": "CACGTG"}),
        ("REB1\tTTACCCK\tfrom a paper, 1990\nUME6\tTAGCCGCCS\n", {"REB1": "TTACCCK", "UME6": "TAGCCGCCS"}),
        ("TGASTCA AP-1\n", {"AP-1": "TGASTCA"}),
        ("ACGTC\nGGGCGG\n", {"ACGTC": "ACGTC", "GGGCGG": "GGGCGG"}),
        (f"Factor_primary\n{ROWS}", {"Factor_primary": "ACGTC"}),
        (
            f"Gene:  Cbf1-primary  Motif: ACGTC\n\n{ROWS}Protein: Pho4\tSeed: AC\n{ROWS}",
            dict.fromkeys(["Cbf1-primary", "Pho4"], "ACGTC"),
        ),
    ],
)
def test_words_and_uniprobes_matrices(tmp_path, text, expected):
    (tmp_path / "given.txt").write_text(text)
    assert {motif.id: motif.consensus() for motif in load_motifs(tmp_path / "given.txt")} == expected


def test_a_word_with_a_wrong_letter_is_refused_by_its_line(tmp_path):
    (tmp_path / "words.txt").write_text("REB1\tTTACCCK\nUME6\tTAGCCXCCS\n")
    with pytest.raises(DataError, match=r"line 2.*IUPAC"):
        load_motifs(tmp_path / "words.txt")


@pytest.mark.parametrize("tool", ["scan", "score"])
def test_motifs_of_jaspar_are_chosen_by_name(motifsmith, tmp_path, tool):
    (tmp_path / "a.fa").write_text(">a\nAAAGTCACGTGACAAACCGGGTAACAAA\n")
    call = [tool, tmp_path / "a.fa", "--motifs", "jaspar:fungi", "--motif-id"]
    out = motifsmith(*call, "cbf1,MA0363").out
    assert {word.partition(".")[0] for word in out.split() if word.startswith("MA0")} == {"MA0281", "MA0363"}
    assert "no motif named 'CTCF'" in motifsmith(*call, "CTCF", status=1).err


def test_flat_motifs_are_warned_of(tmp_path, caplog):
    flat = Motif(probabilities=np.full((20, 4), 0.25), id="pattern_0")
    write_motifs(tmp_path / "flat.meme", MotifSet(motifs=[flat, Motif.from_word("ACGT", id="sharp")]), "meme")
    load_motifs(Path(tmp_path / "flat.meme"))
    assert "1 of the 2 motifs are flat, such as 'pattern_0'" in caplog.text
