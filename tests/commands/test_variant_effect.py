import gzip
import json
import random
import re
from pathlib import Path

import numpy as np
import pysam
import pytest

import motifsmith as package
from damage import ROUNDS, damaged, flipped
from motifsmith import cli
from motifsmith.commands._examples import example_files
from motifsmith.formats.variants import table as table_format
from motifsmith.formats.variants import vcf as vcf_format
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.variants import ranks
from samples import bgzip, random_matrix, random_texts, reverse_text, rows_of, write_fasta

SITE, FLANK = "TGACTCAG", 35
(TEXT,) = random_texts(np.random.default_rng(0), 1, 600)
# The site is at 101 to 108, its reverse complement at 301 to 308, and 401 to 403 are unknown.
GENOME = TEXT[:100] + SITE + TEXT[108:300] + reverse_text(SITE) + TEXT[308:400] + "NNN" + TEXT[403:]
HEADER = "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n"


def other(base):
    return "CGTA"["ACGT".index(base)]


def snv(position, name="."):
    return "chr1", position, name, GENOME[position - 1], other(GENOME[position - 1])


def vcf(rows):
    return HEADER + "".join("\t".join(map(str, row)) + "\t.\t.\t.\n" for row in rows)


def bcf(rows):
    Path("named.vcf").write_text(vcf(rows).replace("#CHROM", "##contig=<ID=chr1>\n#CHROM"))
    with pysam.VariantFile("named.vcf") as source, pysam.VariantFile("v.bcf", "wb", header=source.header) as target:
        for record in source:
            target.write(record)
    return Path("v.bcf").read_bytes()


@pytest.fixture
def weigh(motifsmith, tmp_path, monkeypatch):
    """Run the tool on some rows, or on a file's content."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(ranks, "RANDOM_SNVS", 300)
    Path("g.fa").write_text(f">chr1\n{GENOME[:350]}{GENOME[350:].lower()}\n")
    Path("model.json").write_text(example_files()["model.json"])

    def run(given, *options, status=0):
        given = vcf(given) if isinstance(given, list) else given
        Path("in").write_bytes(given.encode() if isinstance(given, str) else given)
        by = () if any("--m" in str(each) for each in options) else ("--model=model.json",)
        run.err = motifsmith("variant-effect", "in", "--genome=g.fa", *by, *options, "-o", "out", status=status).err
        return None if status else rows_of(Path("out/variants.tsv"))

    return run


def column(rows, title):
    return np.array([float(row[title].replace("NA", "nan")) for row in rows])


def test_effects_equal_the_difference_of_two_calls_of_score(weigh, motifsmith):
    """Each change is the bases from a start to an end, and what takes their place."""
    changes = [(102, 103, "T"), (102, 104, "TG"), (103, 103, "GG"), (103, 106, ""), (300, 305, "AA"), (1, 2, "")]
    changes += [(0, 1, other(GENOME[0])), (599, 600, other(GENOME[599])), (600, 600, "ACGT"), (398, 399, "")]
    rows = [("1", max(a, 1), ".", GENOME[max(a - 1, 0) : b], GENOME[a - 1 : a] + new) for a, b, new in changes]
    found, predictions = weigh(rows), []
    for side in (0, 1):
        texts = []
        for (a, b, new), row in zip(changes, found, strict=True):
            start, end = int(row["window_start"]), int(row["window_end"])
            texts.append(GENOME[start:a] + (new if side else GENOME[a:b]) + GENOME[b:end])
        motifsmith("score", write_fasta(Path("s.fa"), texts), "--model=model.json", "-o", "t")
        predictions.append(column(rows_of(Path("t")), "prediction"))
    assert column(found, "effect") == pytest.approx(predictions[1] - predictions[0], abs=2e-6)
    assert column(found, "ref_prediction") == pytest.approx(predictions[0], abs=1e-6)
    assert column(found, "window_start")[[0, 2, 6]].tolist() == [102 - FLANK, 103 - FLANK, 0]
    assert column(found, "window_end")[[0, 2, 7]].tolist() == [103 + FLANK, 103 + FLANK, 600]
    assert column(found, "effect")[:5].max() < -1


def test_every_allele_keeps_its_row_and_says_why_it_has_no_effect(weigh):
    ref = GENOME[49]
    alleles = {
        (50, ref, f"{other(ref)},<DEL>,*,{ref}TT,{ref}"): ["ok", "symbolic", "symbolic", "ok", "ok"],
        (50, ref, "."): ["symbolic"],
        (50, ref, f"{ref}]chr2:5]"): ["symbolic"],
        (50, ref.lower(), other(ref).lower()): ["ok"],
        (50, other(ref), other(other(ref))): ["ref_mismatch"],
        (50, other(ref), ref): ["alt_is_ref"],
        (601, "A", "C"): ["ref_mismatch"],
        (0, "A", "C"): ["ref_mismatch"],
        (402, "A", "C"): ["unknown_bases"],
        (50, ref, "N"): ["unknown_bases"],
        (50, ref, ref + "A" * 1001): ["too_long"],
    }
    rows = [("chr1", position, f"v{i}", *pair) for i, (position, *pair) in enumerate(alleles)]
    found = weigh([*rows, ("chr9", 5, "=far", "A", "C")])
    assert [row["status"] for row in found] == [*sum(alleles.values(), []), "unknown_chromosome"]  # noqa: RUF017
    assert [row["id"] for row in found] == ["v0"] * 4 + [f"v{i}" for i in range(len(rows))] + ["'=far"]
    assert all((row["effect"] == "NA") == (row["status"] != "ok") for row in found)
    assert (found[0]["effect"], found[4]["effect"]) == (found[7]["effect"], "0.000000")
    assert "3 of 16 alleles have a reference allele that the genome contradicts, the first at chr1:50" in weigh.err


def test_a_genome_that_does_not_fit_is_refused_and_nothing_is_written(weigh):
    rows = [snv(position) for position in range(20, 60)]
    weigh([(*row[:3], *snv(row[1] + 1)[3:]) for row in rows], status=1)
    assert "of 40 reference alleles" in weigh.err and "another assembly" in weigh.err
    weigh([(*row[:3], row[4], row[3]) for row in rows], status=1)
    assert "swapped" in weigh.err
    weigh([("chrZ", *row[1:]) for row in rows], status=1)
    assert "lacks its chromosomes, such as 'chrZ', and has 'chr1'" in weigh.err
    assert not list(Path("out").iterdir())
    assert weigh([]) == []


def test_the_site_equals_that_of_a_slow_search(weigh):
    rng = np.random.default_rng(1)
    motifs = [Motif(probabilities=random_matrix(rng, width), id=f"m{i}") for i, width in enumerate([3, 5, 5, 6, 7])]
    package.write_motifs("m.json", MotifSet(motifs=motifs), "json")
    matrices = [motif.log_odds(np.full(4, 0.25)) for motif in motifs]
    words = [np.sum(np.meshgrid(*matrix), axis=0).ravel() for matrix in matrices]
    changes = [(a, a + rng.integers(3), "".join(rng.choice(list("ACGT"), rng.integers(3)))) for a in range(20, 200, 2)]
    changes = [(a, b, new) for a, b, new in changes if (b > a or new) and not set(new) & set(GENOME[a:b])]
    rows = "".join(f"chr1\t{a + (b > a)}\t{GENOME[a:b] or '-'}\t{new or '-'}\n" for a, b, new in changes)
    found = weigh(rows, "--motifs=m.json", "--p-value=0.005")
    for (a, b, new), row in zip(changes, found, strict=True):
        options = [(0.0, "NA", 0.0, "NA")]
        for motif, matrix, every in zip(motifs, matrices, words, strict=True):
            width = motif.width
            texts = [GENOME[a - width + 1 : a] + allele + GENOME[b : b + width - 1] for allele in (GENOME[a:b], new)]
            windows = [
                [x[i : i + width] for x in (t, reverse_text(t)) for i in range(len(t) - width + 1)] for t in texts
            ]
            scores = [max(matrix[range(width), list(map("ACGT".index, w))].sum() for w in each) for each in windows]
            p, q = (np.mean(every >= score - 1e-9) for score in scores)
            had, has = (each <= max(0.005, 4.0**-width) for each in (p, q))
            change = ["weakens", "strengthens"][int(q < p)] if had and has else "breaks" if had else "makes"
            options += [(abs(np.log(q / p)), motif.id, scores[1] - scores[0], change)] * bool(had or has)
        _, name, effect, change = max(options, key=lambda option: option[0])
        assert (row["motif"], float(row["effect"]), row["change"]) == (name, pytest.approx(effect, abs=1e-5), change)
    assert {row["change"] for row in found} >= {"NA", "makes", "breaks"}


def test_the_ranks_of_all_changes_of_a_kind_are_uniform(weigh, monkeypatch):
    monkeypatch.setattr(ranks, "RANDOM_SNVS", 3000)
    places = [place for place in range(1, 595) if "N" not in GENOME[place - 1 : place + 4]]
    kinds = [
        [("chr1", p, ".", GENOME[p - 1], base) for p in places for base in "ACGT" if base != GENOME[p - 1]],
        [("chr1", p, ".", GENOME[p - 1], GENOME[p - 1] + base) for p in places for base in "ACGT"],
        [("chr1", p, ".", GENOME[p - 1 : p + size], GENOME[p - 1]) for p in places for size in (3, 4)],
    ]
    found = column(weigh([row for rows in kinds for row in rows]), "rank")
    for own in np.split(found, np.cumsum([len(rows) for rows in kinds[:-1]])):
        assert np.quantile(own, [0.25, 0.5, 0.75, 0.95]) == pytest.approx([0.25, 0.5, 0.75, 0.95], abs=0.04)
    assert column(weigh(kinds[0][7:8]), "rank") == found[7]


def test_every_form_of_the_variants_gives_the_same_effects(weigh):
    rows = [snv(103, "rs1"), snv(305, "rs2"), ("chr1", 50, "rs3", GENOME[49:52], GENOME[49])]
    text, expected = vcf(rows), column(weigh(rows), "effect").tolist()

    def table(header, form):
        return header + "".join(form.format(*row, row[1] - 1, row[1] - 1 + len(row[3])) + "\n" for row in rows)

    forms = [
        bcf(rows),
        *(pack(text.encode()) for pack in (gzip.compress, bgzip)),
        *(text.replace("\n", "\r\n").encode(encoding) for encoding in ("utf-8-sig", "utf-16")),
        "\n" + text.replace("\n", " \t\n\n"),
        text.partition("\n")[2].rstrip(),
        table("My variants\nALT,REF,Position,Chr\n", "{4},{3},{1},{0}"),
        table('"chr" "pos" "ref" "alt"\n', '"{2}" "{0}" {1} "{3}" "{4}"'),
        table("", "{0}\t{1}\t{3}\t{4}"),
        table(",chrom,pos,ref,alt\n", "{5},1.0,{1}.0,{3},{4}"),
        table("", "{0}\t{5}\t{6}\t{3}\t{4}"),
        table("", "{0}\t{1}\t{6}\t{2}\t{3}\t{4}"),
        table("variant_id\tslope\n", "{0}_{1}_{3}_{4}_b38\t0.5"),
    ]
    assert [column(weigh(form), "effect").tolist() for form in forms] == [expected] * len(forms)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (vcf([snv(5), ("chr1", "x", ".", "A", "C")]), "in: record 2, the one after chr1:5, is damaged"),
        (vcf([snv(5)]) + "chr1\t7\t.\tA\n", "in: record 2, the one after chr1:5, is damaged"),
        (vcf([snv(5)]) + "chr1 7 . A C . . .\n", "in: record 2, the one after chr1:5, is damaged"),
        ("##fileformat=VCFv4.2\nchr1\t5\t.\tA\tC\t.\t.\t.\n", "in: its header is damaged"),
        (gzip.compress(vcf([snv(5)] * 50).encode())[:-20], "in: "),
        ("chrom\tpos\tref\talt\nchr1\t5\tA\tC\nchr1\t1.5\tA\tC\n", "in, line 3: expected a position, found '1.5'"),
        ("snp\tbeta\nrs1\t0.5\n", "nor a table with the columns chrom, pos, ref and alt"),
        ("", "in: this is neither VCF"),
    ],
)
def test_a_fault_in_the_variants_is_one_line(weigh, content, message):
    weigh(content, status=1)
    assert message in weigh.err and weigh.err.count("\n") == 1


def test_the_vcf_keeps_its_samples_and_gains_a_value_for_each_allele(weigh):
    head = HEADER.replace("INFO\n", "INFO\tFORMAT\tNA1\n")
    head = head.replace("#CHROM", '##FORMAT=<ID=GT,Number=1,Type=String,Description="">\n#CHROM')
    lines = "chr1\t103\ta\tA\tC,<DEL>\t30\tPASS\tDP=3\tGT\t0|1\nchr1\t5\tb\tA\t.\t.\t.\t.\tGT\t0/0\n"
    first, *_ = weigh(head + lines, "--write-vcf")
    written = Path("out/variants.vcf").read_text()
    info = f"DP=3;MS_EFFECT={first['effect']},.;MS_RANK={first['rank']},.;MS_MOTIF=AP1,.;MS_CHANGE={first['change']},."
    assert written.endswith(lines.replace("DP=3", info))
    with pysam.VariantFile("out/variants.vcf") as again:
        assert next(again).info["MS_EFFECT"] == (pytest.approx(float(first["effect"])), None)
    weigh(written, "--write-vcf")
    assert Path("out/variants.vcf").read_text() == written
    weigh(written)
    assert not Path("out/variants.vcf").exists()


def test_a_model_of_rna_reads_the_strand_of_the_gene(weigh):
    stored = json.loads(Path("model.json").read_text()) | {"rna": True, "both_strands": False, "words": None}
    Path("model.json").write_text(json.dumps(stored))
    genes = [(50, 150, "+"), (280, 350, "-"), (340, 380, "+")]
    Path("genes.gff").write_text("".join(f"1\t.\tgene\t{a}\t{b}\t.\t{s}\t.\tID=g{a}\n" for a, b, s in genes))
    rows = [snv(103), snv(306), snv(345), snv(200)]
    forward = column(weigh(rows), "ref_prediction")
    assert forward[0] > forward[1] + 1
    assert "for 4 alleles it was taken to be +" in weigh.err
    found = weigh(rows, "--annotation=genes.gff")
    assert [row["strand"] + row["status"] for row in found] == ["+ok", "-ok", ".no_strand", ".no_strand"]
    assert found[0]["ref_score"] == found[1]["ref_score"] != "NA"
    assert weigh("chrom pos id ref alt strand\n" + " ".join(map(str, rows[1])) + " -\n") == found[1:2]


def test_shares_give_the_bytes_of_one_run(weigh, motifsmith, monkeypatch):
    for module in (vcf_format, table_format):
        monkeypatch.setattr(module, "BATCH", 7)
    rows = [snv(position) for position in range(90, 130)]
    weigh(rows, "--write-vcf")
    whole = {path.name: path.read_bytes() for path in Path("out").iterdir()}
    for part in "123":
        call = "in", "--genome=g.fa", "--model=model.json", "--write-vcf", f"--variant-share={part}/3", "-o", part
        motifsmith("variant-effect", *call)
    shares = [f"--variant-shares={part}/share.bin" for part in "123"]
    weigh(rows, "--write-vcf", *shares)
    assert {path.name: path.read_bytes() for path in Path("out").iterdir()} == whole
    for given, options in [
        (rows, shares[::-1]),
        (rows, [*shares, "--flank=9"]),
        (rows[1:], shares),
        (rows[:14], shares),
    ]:
        weigh(given, *options, status=1)
        assert "share.bin: " in weigh.err


def test_the_page_lays_both_alleles_under_the_logo_on_the_sites_strand(weigh):
    weigh([("chr1", 306, "<b>", "T", "G")], "--figures", "svg")
    page = Path("out/report.html").read_text()
    ref, alt = re.search(r'aria-label="the alleles (\w+) and (\w+)"', page).groups()
    assert [ref[2:-2], alt[2:-2]] == [SITE, "TGCCTCAG"]
    assert "changed: C" in page and "&lt;b&gt;" in page
    rows = rows_of(Path("out/figures/allele_1__b_.tsv"))
    assert [(row["position"], row["ref"], row["alt"]) for row in rows if row["ref"] != row["alt"]] == [("3", "A", "C")]


def test_the_api_gives_the_tables_columns(weigh):
    rows = weigh([snv(103), ("chr1", 7, ".", "A", "*")])
    model, text = package.read_model("model.json"), "chr1:103:A:C"
    found = package.variant_effect("in", "g.fa", "again", model=model)
    assert list(found) == list(rows[0]) and found["motif"] == ["AP1", None]
    assert found["effect"] == pytest.approx(column(rows, "effect"), abs=1e-6, nan_ok=True)
    assert rows_of(Path("again/variants.tsv")) == rows
    assert package.variant_effect([text], "g.fa", model=model)["effect"] == found["effect"][0]
    assert package.variant_effect([text], "g.fa", motifs=Motif.from_word(SITE))["change"] == ["weakens"]


def test_of_known_motifs_one_that_explains_a_strong_effect_is_named(weigh):
    made = Motif.from_word(GENOME[92:102] + "C" + GENOME[103:110], id="made")
    package.write_motifs("m.json", MotifSet(motifs=[made, Motif.from_word(SITE[:6], id="broken")]), "json")
    for options, name in (((), "made"), (("--model=model.json",), "broken")):
        assert weigh([snv(103)], "--motifs=m.json", *options)[0]["motif"] == name


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("form", ["vcf", "bcf", "table", "model"])
def test_damage_gives_a_result_or_one_line(weigh, capfd, monkeypatch, form):
    monkeypatch.setattr(ranks, "RANDOM_SNVS", 5)
    rows, rng, statuses = [snv(103, "rs1"), ("chr1", 50, ".", GENOME[49:52], "A,T")], random.Random(form), []
    weigh(rows)
    target, content = {
        "vcf": ("in", vcf(rows).encode()),
        "bcf": ("in", gzip.decompress(bcf(rows))),
        "table": ("in", vcf(rows).partition("#CHROM")[2].replace("\t", "chr\t", 1).encode()),
        "model": ("model.json", Path("model.json").read_bytes()),
    }[form]
    for _ in range(ROUNDS // 8):
        Path(target).write_bytes((flipped if form == "bcf" else damaged)(content, rng))
        call = ["variant-effect", "in", "--genome=g.fa", "--model=model.json", "--quiet", "-o", "out"]
        statuses.append(cli.run(call + ["--write-vcf"] * (form != "table" and len(statuses) % 2)))
        said = [line for line in capfd.readouterr().err.splitlines() if not line.startswith("motifsmith: warning")]
        assert [line.startswith("motifsmith: error") for line in said] == [True] * bool(statuses[-1]), said
    assert any(statuses)
