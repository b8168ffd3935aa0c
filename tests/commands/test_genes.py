"""Genes as the input."""

import json

import numpy as np
import pytest

from gene_models import CHROMOSOME, MODELS, Model, genbank, gff3, gtf
from motifsmith.errors import DataError
from motifsmith.inputs.regions import load_regions
from motifsmith.options.regions import GenomicInput
from samples import random_texts, reverse_text, rows_of

EVERY = "\n".join(model.id for model in MODELS)


@pytest.fixture
def cut(tmp_path):
    def cut(genes, models=MODELS, every_row=False, **options):
        files = {"sequences": genes, "annotation": gtf(models), "genome": f">1\n{CHROMOSOME}\n"}
        files |= {key: options.pop(key) for key in ("expressed", "control", "scores", "blacklist") if key in options}
        for key, content in files.items():
            (tmp_path / key).write_text(content)
        return load_regions(GenomicInput.from_keywords(**{key: tmp_path / key for key in files}, **options), every_row)

    return cut


def names(sequences):
    return list(sequences.names)


def test_promoters_stop_at_neighbours_and_shared_ones_count_once(cut):
    data = cut(EVERY, no_all_bound=True, upstream=500, downstream=100)
    assert names(data.sequences) == [
        "G1.2,G2.1::1:1900-2500(-)",
        "G3.7::1:3400-3700(+)",
        "G5.1::1:14500-15100(+)",
        "G4.1::1:19900-20500(-)",
    ]
    assert data.sequences.text(0) == reverse_text(CHROMOSOME[1900:2500])
    assert names(cut("Dl", upstream=1000, downstream=0, stop_at_genes=False).sequences) == ["G3.7::1:2600-3600(+)"]


def test_the_control_is_the_other_genes_less_what_they_share(cut):
    def control(**options):
        return [name.partition(":")[0] for name in cut("Left", **options).controls[0].names]

    assert control() == ["G3.7", "G5.1", "G4.1"]
    assert control(one_strand=True) == ["G2.1", "G3.7", "G5.1", "G4.1"]
    assert control(expressed="Left\nNested\n") == control(control="SEPT2\nNested\n") == ["G5.1"]
    assert control(blacklist="1\t3500\t3501\n") == ["G5.1", "G4.1"]


@pytest.mark.parametrize(
    ("part", "expected"),
    [
        (None, ["G1.2::1:1000-1100,1150-1200(-)", "G2.1::1:3100-3150,3300-3400(+)"]),
        ("5utr", ["G1.2::1:1900-2000(-)", "G2.1::1:2400-2450(+)"]),
        ("transcript", ["G1.2::1:1000-1100,1150-1500,1700-2000(-)", "G2.1::1:2400-2600,3000-3150,3300-3400(+)"]),
    ],
)
def test_rna_is_spliced_and_isoforms_count_once(cut, part, expected):
    data = cut("G2.1\nSEPT2\nLeft\n", rna=True, gene_part=part)
    assert names(data.sequences) == expected
    if part is None:
        assert data.sequences.text(0) == reverse_text(CHROMOSOME[1000:1100] + CHROMOSOME[1150:1200])


def packed(starts, length, strand="+"):
    return [Model(f"G{i}.1", f"s{i}", strand, (at, at + length), [[(at, at + length)]]) for i, at in enumerate(starts)]


def test_defaults_suit_the_density_of_genes(cut):
    bacterial = packed([1000, 1610, 2220, 3300, 4400], 600)
    assert names(cut("s1\ns2\ns3", bacterial).sequences) == ["G1.1,G2.1::1:700-1000(+)", "G3.1::1:3000-3300(+)"]
    assert names(cut("s1", packed(range(1000, 9000, 2000), 600)).sequences) == ["G1.1::1:2200-3000(+)"]


def test_without_annotated_utrs_the_flank_stands_in(cut):
    data = cut("s0\ns1", packed([1000, 1700, 4000], 600, "-"), rna=True)
    assert names(data.sequences) == ["G0.1::1:800-1000(-)", "G1.1::1:1600-1700(-)"]
    assert "has few 3'UTRs or none" in data.understood[0]


MANY = packed(range(500, 23_000, 750), 150)
GALAXY = "s0 9 1 0.2 5 6e-7 1e-6\ns1 9 2 0.4 5 6e-7 1e-6\ns2 9 1 1 1 0.317 0.5\n"
CHANGES = [3, 2, -3, -2, *[0.5, -0.5] * 8]


def table(rows=20):
    lines = [f"s{i},9,{change},{0.001 if i < 4 else 'NA' if i == 4 else 0.8}\n" for i, change in enumerate(CHANGES)]
    return ",baseMean,log2FoldChange,padj\n" + "".join(lines[:rows])


@pytest.mark.parametrize(
    ("given", "options", "searched", "n_controls"),
    [
        (table(), {}, [0, 1], 18),
        (table(), {"direction": "down"}, [2, 3], 18),
        (table(), {"score_column": "log2FoldChange", "low_is_bound": True}, [2, 3], 18),
        (table(), {"direction": "both"}, [0, 2, 1, 3], 16),
        (table(), {"top": 1}, [0], 19),
        (table(4), {}, [0, 1], 28),
        ("s0\ns1\n", {"scores": "gene,score\nG1,7\nG0,2\n"}, [1, 0], 28),
        ("gene,chr,start,end,logFC\ns0,1,5,90,1\ns1,1,5,90,2\n", {}, [1, 0], 28),
        ("gene,locus,log2(fold_change)\ns0,1:5-90,1\ns1,1:5-90,2\n", {}, [1, 0], 28),
        ("GeneID,Chr,Start,End,Strand,logFC\ns0,1;1,5;50,9;90,+;+,1\ns1,1,5,90,+,2\n", {}, [1, 0], 28),
        (GALAXY + "".join(f"s{i} 0 NA NA NA NA NA\n" for i in range(3, 8)), {}, [1, 0], 6),
    ],
    ids=[
        *("up", "down", "low is bound", "both", "top", "significant rows", "scores apart", "with coordinates"),
        *("Cuffdiff", "exons from featureCounts", "DESeq2 in Galaxy"),
    ],
)
def test_a_table_gives_the_genes_that_changed(cut, given, options, searched, n_controls):
    data = cut(given, MANY, **options)
    assert [name.partition(":")[0] for name in data.sequences.names] == [f"G{i}.1" for i in searched]
    assert (len(data.controls[0]), data.all_bound) == (n_controls, True)


def test_a_table_of_all_genes_needs_its_scores_named(cut, caplog):
    with pytest.raises(DataError, match=r"names 20 of 30 genes, too many .*--score-column .*: a\.logFC, b\.logFC"):
        cut("gene,a.logFC,b.logFC\n" + "".join(f"s{i},{i},{-i}\n" for i in range(20)), MANY)
    assert len(cut("".join(f"s{i}\n" for i in range(25)), MANY).controls[0]) == 5
    assert "names 25 of 30 genes, so few are left as a control" in caplog.text


def test_genes_that_pass_for_peaks_get_a_warning(cut, caplog):
    given = ",logFC,seqnames,start,end\n{0}0,1,1,5,90\n{0}1,2,1,105,190\n"
    assert len(cut(given.format("peak"), MANY).sequences) == 2
    assert "--input-kind" not in caplog.text
    cut(given.format("s"), MANY)
    assert "see --input-kind genes" in caplog.text
    assert names(cut(given.format("s"), MANY, input_kind="genes").sequences)[0].startswith("G1.1::")


def test_all_genes_may_be_ranked_or_kept_row_by_row(cut):
    ranked = cut(table(), MANY, no_all_bound=True)
    assert (len(ranked.sequences), list(ranked.controls), ranked.all_bound) == (20, [], False)
    rows = cut("s3\nnone\nG1\n", MANY, every_row=True)
    assert [list(each) for each in rows.aliases] == [["s3", "G1"], ["G3.1", "G1.1"], ["s3", "s1"]]


def test_genbank_is_the_genome_too_and_peaks_stay_peaks(motifsmith, tmp_path):
    files = {"a.gb": genbank(), "a.gff": gff3(), "g.fa": f">chr1\n{CHROMOSOME}\n", "l": "Dl\n", "p": "chr1\t5\t50\n"}
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    alone, both = (
        ["--annotation", tmp_path / "a.gb"],
        ["--annotation", tmp_path / "a.gff", "--genome", tmp_path / "g.fa"],
    )
    assert motifsmith("regions", tmp_path / "l", *alone).out == motifsmith("regions", tmp_path / "l", *both).out != ""
    assert motifsmith("regions", tmp_path / "p", *alone).out == f">chr1:5-50\n{CHROMOSOME[5:50]}\n"
    assert "--genome is needed" in motifsmith("regions", tmp_path / "l", *both[:2], status=2).err
    assert "--annotation" in motifsmith("regions", tmp_path / "l", *both[2:], status=1).err


WORD = "TGTAAATA"
SEARCH = "--method", "em", "--null-runs", 0, "--n-motifs", 1, "--min-width", 8, "--max-width", 8


@pytest.fixture(scope="module")
def spliced(tmp_path_factory):
    """60 genes on alternate strands. In the first 30, an intron parts WORD in the 3'UTR, 150 bases into the gene."""
    folder, rng, models, texts = tmp_path_factory.mktemp("spliced"), np.random.default_rng(3), [], []
    for i, text in enumerate(random_texts(rng, 60, 600)):
        cut, at = 2 + i % 5, 600 * i
        if i < 30:
            text = text[: 250 - cut] + WORD[:cut] + text[250:350] + WORD[cut:] + text[358 - cut :]
        exons, coding = [(100, 250), (350, 400)], (110, 200)
        if i % 2:
            text, exons, coding = reverse_text(text), [(200, 250), (350, 500)], (400, 490)
        spans = [(at + start, at + end) for start, end in (coding, *exons)]
        models.append(Model(f"G{i}.1", f"s{i}", "+-"[i % 2], spans[0], [spans[1:]]))
        texts.append(text)
    (folder / "a.gb").write_text(genbank(models, "".join(texts)))
    (folder / "genes").write_text("".join(f"S{i}\n" for i in range(30)))
    return folder, "".join(texts)


def test_sites_lie_across_introns_on_both_strands_and_name_their_genes(motifsmith, spliced, tmp_path):
    folder, genome = spliced
    motifsmith("discover", folder / "genes", "--annotation", folder / "a.gb", "--rna", *SEARCH, "-o", tmp_path)
    found = []
    for row in map(str.split, (tmp_path / "sites.bed").read_text().splitlines()):
        blocks = zip(map(int, row[10].split(",")), map(int, row[11].split(",")), strict=True)
        text = "".join(genome[int(row[1]) + offset :][:size] for size, offset in blocks)
        found.append((row[5], row[9], text if row[5] == "+" else reverse_text(text)))
    assert [sum(each[:2] == (strand, "2") and WORD in each[2] for each in found) for strand in "+-"] == [15, 15]
    assert {row["symbol"] for row in rows_of(tmp_path / "genes.tsv")} == {f"s{i}" for i in range(30)}
    assert "Genes that hold each motif" in (tmp_path / "report.html").read_text()
    (understood,) = json.loads((tmp_path / "run.json").read_text())["understood"]
    assert understood.startswith("The input was read as 30 genes")
    motifsmith("discover", "--repeat", tmp_path / "run.json", "-o", tmp_path / "again")
    assert (tmp_path / "again/genes.tsv").read_bytes() == (tmp_path / "genes.tsv").read_bytes()


def test_the_sites_of_peaks_get_the_nearest_gene(motifsmith, tmp_path):
    word, places = "TGACGCATCA", {2100: ("G1.2", "-105"), 2300: ("G2.1", "-95"), 19_000: ("G4.1", "995")}
    records = "".join(f">{name}:{at}-{at + 10}\n{word}\n" for name, at in [*(("1", at) for at in places), ("2", 5)])
    (tmp_path / "s.fa").write_text(records)
    (tmp_path / "a").write_text(gff3())
    (tmp_path / "m").write_text(
        ">m\n" + "".join(" ".join("90" if b == each else "1" for b in "ACGT") + "\n" for each in word)
    )
    given = tmp_path / "s.fa", "--motifs", tmp_path / "m", "--background", "uniform", "-o", tmp_path / "out"
    motifsmith("report", *given, "--annotation", tmp_path / "a", "--genomic-names")
    rows = rows_of(tmp_path / "out/site_genes.tsv")
    assert {int(row["start"]): (row["gene"], row["distance"]) for row in rows} == places | {5: ("NA", "NA")}
    motifsmith("report", *given)
    assert not (tmp_path / "out/genes.tsv").exists()


@pytest.mark.parametrize("more", [[], ["--groups"], ["--score-column", "logFC"]])
def test_enrich_takes_genes(motifsmith, spliced, tmp_path, more):
    folder, _ = spliced
    (tmp_path / "m").write_text(
        ">m\n" + "".join(" ".join("90" if b == each else "1" for b in "ACGT") + "\n" for each in WORD)
    )
    rows = (f"s{i}\t{'up' if i < 30 else 'same'}\t{1.5 - i / 20}\t{0.01 if i < 30 else 0.9}\n" for i in range(60))
    (tmp_path / "t").write_text("gene\tgroup\tlogFC\tFDR\n" + "".join(rows))
    more = [*more, tmp_path / "t"] if more == ["--groups"] else more
    motifsmith(
        "enrich",
        tmp_path / "t",
        "--annotation",
        folder / "a.gb",
        "--rna",
        "--known",
        tmp_path / "m",
        *more,
        "-o",
        tmp_path / "o",
    )
    best = max(rows_of(tmp_path / "o/families.tsv"), key=lambda row: float(row["effect"]))
    assert best["group"] in ("all", "up")
    assert float(best["effect"]) > 0 and float(best["q_value"]) < 1e-3
    assert "read as 60 genes" in (tmp_path / "o/report.html").read_text()
    holders = {row["symbol"] for row in rows_of(tmp_path / "o/genes.tsv") if float(row["p_value"]) < 1e-4}
    assert {f"s{i}" for i in range(20)} <= holders
