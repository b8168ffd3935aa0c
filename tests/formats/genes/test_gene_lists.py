import random

import pytest

from damage import ROUNDS, damaged
from motifsmith.errors import DataError
from motifsmith.formats.genes.gene_table import read_gene_table
from motifsmith.formats.genes.names import AMBIGUOUS, UNKNOWN, GeneIndex, is_date
from motifsmith.model.genes import Gene

GENES = [
    Gene("ENSG01.5", "Dl", ["7157", "both"], False),
    Gene("ENSG02.1", "dl", ["1", "both", "TP53"], False),
    Gene("ENSG03.1", "TP53", ["2"], False),
    Gene("ENSG03.1_PAR_Y", "TP53", [], False),
    Gene("ZK1.1", "", ["3"], False),
    Gene("ZK1.2", "", [], False),
]
INDEX = GeneIndex(GENES, [True] * 6)


def test_names_are_found_by_rank_and_never_by_chance():
    found = {"Dl": 0, "dl": 1, "DL": AMBIGUOUS, "tp53": 2, "ensg03": 2, "ENSG01.9": 0, "7157": 0, "both": AMBIGUOUS}
    found |= {"ZK1.2": 5, "ZK1.3": AMBIGUOUS, "x|TP53": 2, "": UNKNOWN, "TP5": UNKNOWN}
    assert {name: INDEX.find(name) for name in found} == found


def test_dates_are_told_from_genes():
    assert all(map(is_date, ["2-Sep", "Sep-02", "01. Mrz", "2024-03-01 00:00:00", "3/1/2024", "1-Oct-24", "45352"]))
    assert not any(map(is_date, ["SEPT2", "MARCH1", "OCT4", "DEC1", "7157", "mir-21"]))


@pytest.mark.parametrize(
    "content",
    [
        "Dl\nTP53\nZK1.2\n",
        "Gene symbol\r\n Dl\r\n\r\nTP53\r\nZK1.2",
        "My favourite set\nx\nDl\nTP53\nZK1.2\n",
        "Dl, TP53, ZK1.2\n",
        "Dl TP53\nZK1.2\n",
        '"","x"\n"1","Dl"\n"2","TP53"\n"3","ZK1.2"\n',
        "id\tsymbol\nENSG01\tDl\nretired\tTP53\nZK1.2\t\n",
        "Dl\ta kinase\nTP53\tlike Dl\nZK1.2\tunknown\n",
        "baseMean\tlog2FoldChange\nDl\t3\t1.5\nTP53\t1\t-2\nZK1.2\t2\t0.1\n",
        "rank,count,gene\n1,3,Dl\n2,1,TP53\n3,2,ZK1.2\n",
        "7157\n2\nZK1.2\n",
    ],
)
def test_forms_of_one_list(tmp_path, content, caplog):
    (tmp_path / "l").write_text(content)
    assert read_gene_table(tmp_path / "l", INDEX).genes.tolist() == [0, 2, 5]
    assert "WARNING" not in caplog.text


def test_names_that_are_lost_are_counted_and_shown(tmp_path, caplog):
    (tmp_path / "l").write_text("NOSUCH1\nDl\n2-Sep\nboth\n")
    assert read_gene_table(tmp_path / "l", INDEX).genes.tolist() == [UNKNOWN, 0, UNKNOWN, AMBIGUOUS]
    for words in ("2 of 4 names are not in the annotation: 'NOSUCH1', '2-Sep'", "are dates, such as '2-Sep'", "'both'"):
        assert words in caplog.text
    (tmp_path / "l").write_text("YAL012W\n")
    with pytest.raises(DataError, match=r"like 'YAL012W', and its genes are like 'ENSG01.5', 'Dl'"):
        read_gene_table(tmp_path / "l", INDEX)


def test_damaged_lists(tmp_path):
    rng, found = random.Random(2), 0
    for _ in range(ROUNDS):
        (tmp_path / "l").write_bytes(damaged(b"gene,logFC\nDl,1.5\nTP53,-2\nZK1.2,0\n", rng))
        try:
            table = read_gene_table(tmp_path / "l", INDEX)
        except DataError as error:
            assert str(error).startswith(str(tmp_path))
        else:
            found += 1
            assert len(table.genes) == len(table.table.rows)
    assert 0 < found < ROUNDS
