from pathlib import Path

import numpy as np
import pytest

from motifsmith.errors import DataError, UsageError
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.inputs.motifs import load_known
from motifsmith.model.motif import Motif, MotifSet


def test_a_group_of_jaspar_is_what_pyjaspar_gives():
    from pyjaspar import jaspardb

    expected = {each.matrix_id: each for each in jaspardb().fetch_motifs(collection="CORE", tax_group=["nematodes"])}
    motifs = load_known(Path("JASPAR:Nematodes")).motifs
    assert [motif.id for motif in motifs] == sorted(expected)
    for motif in motifs:
        counts = np.array([expected[motif.id].counts[base] for base in "ACGT"]).T
        assert motif.name == expected[motif.id].name
        assert np.allclose(motif.probabilities, counts / counts.sum(axis=1, keepdims=True))


def test_plain_jaspar_is_every_group():
    assert {"CTCF", "GAL4", "bcd"} <= {motif.name for motif in load_known(Path("jaspar")).motifs}


def test_an_unknown_group_is_refused_with_the_real_ones():
    with pytest.raises(UsageError, match=r"no group 'mammals'.*vertebrates"):
        load_known(Path("jaspar:mammals"))


def test_a_file_called_jaspar_comes_first(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_motifs(Path("jaspar"), MotifSet().numbered([Motif.from_word("GATAAG")]))
    assert [motif.name for motif in load_known(Path("jaspar")).motifs] == ["GATAAG"]


def test_a_file_without_motifs_is_refused(tmp_path):
    write_motifs(tmp_path / "none.json", MotifSet())
    with pytest.raises(DataError, match="no motif"):
        load_known(tmp_path / "none.json")
