import csv

import numpy as np
import pytest

from motifsmith.formats.tables.score_matrix import Rows, write_sparse


@pytest.mark.parametrize(
    ("names", "lines"),
    [
        (["1", "2", "1e3"], ["sequence-1", "sequence-2", "sequence-1e3"]),
        (["T", "F"], ["sequence-T", "sequence-F"]),
        (["1", "p 2", "NA"], ["1", "p_2", "sequence-NA"]),
        (["a_3'UTR", "p#1", '"q', "=2+2"], ['"a_3\'UTR"', '"p#1"', '"""q"', '"\'=2+2"']),
    ],
)
def test_names_beside_a_sparse_matrix_stay_text_in_r_and_in_spreadsheets(tmp_path, names, lines):
    write_sparse(tmp_path / "m.mtx", ["7"], [Rows(names, np.ones((len(names), 1)))], "sites")
    written = (tmp_path / "m.sequences.tsv").read_text().splitlines()
    assert written == lines
    assert [len(row) for row in csv.reader(written, delimiter="\t")] == [1] * len(names)
    assert (tmp_path / "m.motifs.tsv").read_text() == "motif-7\n"
