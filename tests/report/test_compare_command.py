import csv

import pytest

from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.model.motif import Motif, MotifSet


@pytest.fixture
def compare(motifsmith, tmp_path):
    known = [Motif.from_word(word, id=f"K{i}") for i, word in enumerate(["CCGCGGCC", "TATTTACA", "GTAAATCC"])]
    write_motifs(tmp_path / "known.meme", MotifSet(motifs=known), "meme")

    def run(words, *arguments, rna=False, known=tmp_path / "known.meme"):
        write_motifs(tmp_path / "mine.meme", MotifSet(rna=rna).numbered(map(Motif.from_word, words)), "meme")
        result = motifsmith("compare", tmp_path / "mine.meme", "--known", known, *arguments)
        run.out, run.err = result.out, result.err
        return list(csv.DictReader(result.out.splitlines(), delimiter="\t"))

    return run


def test_matches_come_best_first_with_their_place(compare):
    best, second = compare(["CCTGTAAATA"], "--n-matches", 2)
    assert (best["query"], best["target"], second["target"]) == ("motif_1", "K1", "K2")
    assert (best["offset"], best["strand"], best["overlap"], best["target_consensus"]) == ("2", "-", "8", "TGTAAATA")
    assert float(best["p_value"]) < float(second["p_value"])


@pytest.mark.parametrize(("rna", "arguments"), [(True, []), (False, ["--rna"])])
def test_rna_is_compared_on_one_strand(compare, rna, arguments):
    rows = compare(["CCTGTAAATA"], *arguments, rna=rna)
    assert (rows[0]["target"], rows[0]["query_consensus"]) == ("K2", "CCUGUAAAUA")
    assert {row["strand"] for row in rows} == {"+"}


def test_a_flat_matrix_matches_nothing_and_is_warned_of(compare):
    assert compare(["NNNNNNNN"]) == []
    assert compare.out.startswith("query\ttarget\t")
    assert "motif_1" in compare.err


def test_jaspar_names_a_well_known_motif(compare):
    assert compare(["CGGNNNNNNNNNNNCCG"], known="jaspar:fungi")[0]["target_name"] == "GAL4"
