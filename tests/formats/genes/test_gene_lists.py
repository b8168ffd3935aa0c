import random
from pathlib import Path

import pytest

from damage import ROUNDS, damaged
from motifsmith.errors import DataError
from motifsmith.formats.genes.gene_table import read_gene_table
from motifsmith.formats.genes.gff import parse_gff
from motifsmith.formats.genes.names import AMBIGUOUS, UNKNOWN, GeneIndex, is_date

GENES = [
    "ID=ENSG00001.5;Name=Dl;Dbxref=GeneID:7157,HGNC:HGNC:2;Alias=both,first",
    "ID=ENSG00002.1;Name=dl;Dbxref=GeneID:1,HGNC:HGNC:7157;Alias=both,TP53",
    "ID=ENSG00003.1;Name=TP53;Dbxref=GeneID:2,HGNC:HGNC:44",
    "ID=ENSG00003.1_PAR_Y;Name=TP53",
    "ID=ENSG00004.1;Dbxref=GeneID:3;cosmid=ZK1.1",
    "ID=ENSG00005.1;Dbxref=GeneID:40;cosmid=ZK1.2",
]


@pytest.fixture(scope="module")
def index():
    lines = (f"1\t.\tgene\t{100 * i + 1}\t{100 * i + 50}\t.\t+\t.\t{names}\n" for i, names in enumerate(GENES))
    return GeneIndex(parse_gff(["".join(lines).encode()], Path()))


def test_names_are_found_within_their_kind_and_never_by_chance(index):
    found = {"Dl": 0, "dl": 1, "DL": AMBIGUOUS, "tp53": 2, "ensg00003": 2, "ENSG00001.9": 0, "both": AMBIGUOUS}
    found |= {"ZK1.2": 5, "ZK1.3": None, "ZK1": None, "x|TP53": 2, "": None, "TP5": None, "Dl.1": None}
    found |= {"7157": 0, "7157.0": 0, "HGNC:7157": 1, "44": None, "3.417": None}
    assert {name: index.gene(name) for name in found} == found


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
        "id\tsymbol\nENSG00001\tDl\nENSG00003\tTP53\nENSG00005\t\n",
        "Dl\ta kinase\nTP53\tlike Dl\nZK1.2\tunknown\n",
        "baseMean\tlog2FoldChange\nDl\t3\t1.5\nTP53\t1\t-2\nZK1.2\t2\t0.1\n",
        "rank,count,gene\n1,3,Dl\n2,1,TP53\n3,2,ZK1.2\n",
        "7157\n2\n40\n",
    ],
)
def test_forms_of_one_list(index, tmp_path, content, caplog):
    (tmp_path / "l").write_text(content)
    assert read_gene_table(tmp_path / "l", index).targets.tolist() == [0, 2, 5]
    assert "WARNING" not in caplog.text


def test_names_that_are_lost_are_counted_and_shown(index, tmp_path, caplog):
    (tmp_path / "l").write_text("NOSUCH1\nDl\n2-Sep\nboth\n")
    assert read_gene_table(tmp_path / "l", index).targets.tolist() == [UNKNOWN, 0, UNKNOWN, AMBIGUOUS]
    for words in ("2 of 4 names are not in the annotation: 'NOSUCH1', '2-Sep'", "are dates, such as '2-Sep'", "'both'"):
        assert words in caplog.text
    (tmp_path / "l").write_text("YAL012W\n")
    with pytest.raises(DataError, match=r"like 'YAL012W'. .* identifier \('ENSG00001.5'\), symbol \('Dl'\)"):
        read_gene_table(tmp_path / "l", index)


def test_damaged_lists(index, tmp_path):
    rng, found = random.Random(2), 0
    for _ in range(ROUNDS):
        (tmp_path / "l").write_bytes(damaged(b"gene,logFC\nDl,1.5\nTP53,-2\nZK1.2,0\n", rng))
        try:
            table = read_gene_table(tmp_path / "l", index)
        except DataError as error:
            assert str(error).startswith(str(tmp_path))
        else:
            found += 1
            assert len(table.targets) == len(table.table.rows)
    assert 0 < found < ROUNDS
