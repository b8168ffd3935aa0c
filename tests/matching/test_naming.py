from pathlib import Path

import numpy as np
import pytest

import motifsmith as api
from motifsmith.formats.motifs.any_format import read_motifs, write_motifs
from motifsmith.inputs.motifs import load_known, load_motifs
from motifsmith.matching.families import find_families
from motifsmith.matching.family_names import distinct, factor_name, with_short_families
from motifsmith.matching.naming import Namer, named_after
from motifsmith.model.motif import Motif, MotifSet
from samples import planted, random_texts, rows_of, write_fasta


def called(name, word="ACGT", family=None):
    return Motif.from_word(word, id=f"k_{name}", name=name, family=family)


def namer_of(known):
    return Namer(find_families(known, True, False), known, True)


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["GATA1", "Gata3", "GATA1::TAL1"], "GATA"),
        (["FOXA1", "FOXA2"], "FOXA"),
        (["SP1", "KLF1", "KLF10", "SP2"], "KLF/SP"),
        (["RUNX1", "RUNX2", "RUNX3", "Bcl11B"], "RUNX"),
        (["ZNF143", "ZNF76"], "ZNF143/ZNF76"),
        (["HNF4a(NR),DR1", "HNF4G_HUMAN.H11MO.0.B"], "HNF4"),
        (["QKI:Homo_sapiens", "Tb_0251:Trypanosoma"], "QKI/TB_0251"),
        (["TGACTCA", "MEME-1", "STREME-2", "pos_patterns.pattern_0", "pattern_3"], ""),
        (["FOS/JUN:TGACTCA", "TGACTCAT"], "FOS/JUN"),
    ],
)
def test_names_from_stems(names, expected):
    assert factor_name([Motif.from_word("ACGT", id="motif_1", name=name) for name in names]) == expected


def test_a_databases_family_names_factors_that_share_no_stem():
    named = [called(name, family="Ets-related") for name in ("ELK1", "GABPA", "ERG", "FLI1", "ETS1")]
    described = [called(name, family="Three-zinc finger Kruppel-related") for name in ("KLF1", "KLF4", "SP1", "SP2")]
    known = with_short_families([*named, *described])
    assert (factor_name(known[:4]), factor_name(known[5:])) == ("ETS", "KLF/SP")


def test_families_of_one_name_are_told_apart_in_words():
    typical = [called("a", "GTTGCC"), called("b", "GTTGCYA"), called("c", "A" * 20), called("d", "C" * 20)]
    assert distinct(["RFX"] * 4, typical, False) == ["RFX", "RFX (GTTGCYA)", "RFX (20 nt)", "RFX (k_d)"]


def test_the_family_is_named_and_not_the_nearest_matrix():
    known = [called("BCL11B", "AACCACAG"), *(called(f"RUNX{n}", "AACCRCAG") for n in "123"), called("JUN", "TGACTCA")]
    named = namer_of(known).named(Motif.from_word("CTGTGGTT"))
    assert (named.family, named.factors) == ("RUNX", ["BCL11B", "RUNX1", "RUNX2", "RUNX3"])
    weak = namer_of(known).named(Motif.from_word("TGACGGGGC"))
    assert (weak.family, weak.factors) == (None, None)


def test_only_unnamed_families_take_the_name_of_known_motifs_even_within_noise():
    noise = np.random.default_rng(0).dirichlet([60] * 4, 40)
    padded = np.concatenate([noise[:20], Motif.from_word("AGATAAG").probabilities, noise[20:]])
    motifs = [Motif(probabilities=padded, id="pos_patterns.pattern_0"), Motif.from_word("CCCCGCCCC", id="m1")]
    families = find_families([*motifs, called("FOS", "TGACTCA")], True, False)
    named = named_after(families, namer_of([called("GATA1", "CTTATCT"), called("JUN", "TGACTCA")]), False)
    assert [(f.name, f.factors) for f in named] == [("GATA1", ["GATA1"]), ("CCCCGCCCC", None), ("FOS", ["JUN"])]


def test_a_file_of_jaspar_gets_its_families(tmp_path):
    write_motifs(
        tmp_path / "some.meme", load_motifs(Path("jaspar:vertebrates"), ["ETS1,ELK1", "gabpa", "MA0474"]), "meme"
    )
    assert factor_name([each for each in load_known(tmp_path / "some.meme") if each.name != "ETS1"]) == "ETS"


@pytest.fixture
def gata(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng = np.random.default_rng(1)
    write_fasta(Path("peaks.fa"), planted(rng, random_texts(rng, 200, 50), "AGATAAGG", 0.6))
    write_fasta(Path("control.fa"), random_texts(rng, 200, 50))
    known = [called(name, "AGATAAGG") for name in ("GATA1", "Gata2", "GATA4::TAL1")]
    write_motifs(Path("known.meme"), MotifSet(motifs=[*known, called("JUN", "TGACTCA")]), "meme")
    Path("expressed.csv").write_text("id,symbol,tpm\nE1,GATA2,5\nE2,Tal1,7\nE3,JUN,9\n")


@pytest.mark.parametrize(
    ("more", "factors"), [([], "GATA1, Gata2, GATA4, TAL1"), (["--expressed", "expressed.csv"], "Gata2")]
)
def test_the_tools_name_alike_and_list_the_expressed_factors(gata, motifsmith, more, factors):
    motifsmith("discover", "peaks.fa", "--control", "control.fa", "--known", "known.meme", *more, "-o", "found")
    motifsmith("enrich", "peaks.fa", "--known", "known.meme", *more, "-o", "enriched")
    motifsmith("cluster", "found/motifs.meme", "--known", "known.meme", *more, "-o", "merged")
    for table in ("found/motifs.tsv", "enriched/families.tsv", "merged/members.tsv"):
        row = rows_of(Path(table))[0]
        assert (row["family"], set(row["factors"].split(", "))) == ("GATA", set(factors.split(", ")))
    assert "was found: GATA</h1>" in Path("found/report.html").read_text()
    assert "MOTIF motif_1 GATA:" in Path("found/motifs.meme").read_text()
    assert read_motifs(Path("found/motifs.json"))[0].family == "GATA"


def test_expressed_genes_need_symbols_and_a_use(gata, motifsmith):
    Path("ids.txt").write_text("ENSG1\nENSG2\n")
    call = ["enrich", "peaks.fa", "--known", "known.meme", "--expressed", "ids.txt", "-o", "out"]
    assert "lists none of the known motifs' factors" in motifsmith(*call, status=1).err
    assert "needs --annotation or --known" in motifsmith("discover", "peaks.fa", *call[4:], status=2).err
    Path("genes.gtf").write_text(
        'chr1\t.\texon\t1\t90\t.\t+\t.\tgene_id "ENSG1"; transcript_id "t"; gene_name "GATA1";\n'
    )
    motifsmith("report", "peaks.fa", "--motifs", "known.meme", "--annotation", "genes.gtf", *call[2:])
    assert rows_of(Path("out/motifs.tsv"))[0]["factors"] == "GATA1"


def test_rna_against_a_database_of_dna_is_warned_of(gata, motifsmith):
    said = motifsmith("report", "peaks.fa", "--rna", "--motifs", "known.meme", "--known", "known.meme", "-o", "out").err
    assert "database of RNA-binding proteins" in said
    assert "database of RNA-binding proteins" in Path("out/report.html").read_text()
    api.write_motifs("rna.meme", MotifSet(motifs=[called("QKI", "ACTAAC")], rna=True))
    assert "RNA-binding" in motifsmith("compare", "rna.meme", "--known", "known.meme").err
    assert "RNA-binding" not in motifsmith("compare", "rna.meme", "--known", "rna.meme").err
