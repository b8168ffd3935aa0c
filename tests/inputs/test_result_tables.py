"""One experiment gives the same regions in the same groups, whatever its layout and its kind of identifier."""

import itertools
import logging
import re
from pathlib import Path

import pytest

from damage import ROUNDS
from motifsmith.errors import DataError
from motifsmith.inputs.regions import load_regions
from motifsmith.inputs.results.foresight import may_hold_groups
from motifsmith.inputs.streams import records
from motifsmith.options.families import GroupOptions
from motifsmith.options.regions import GenomicInput
from result_tables import GENOME, LAYOUTS, N_GENES, NAMES, annotation, experiment, long, promoter

# Without fold changes, a column of labels may be mere annotation, so the input is pooled unless it is named.
LABELS_IN = {
    "Monocle": "cell_group",
    "gene and cluster": "cluster",
    "term and gene": "gs_name",
    "two bare columns": "2",
}
# Each layout takes one kind of name, in turn. MOTIFSMITH_FULL_TESTS=1 tries all.
CASES = [
    (layout, kind)
    for (i, layout), (j, kind) in itertools.product(enumerate(LAYOUTS), enumerate(NAMES))
    if (ROUNDS > 1000 or i % len(NAMES) == j) and (layout, kind) != ("sets in rows", "Entrez")
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    (folder / "genome").write_text(GENOME)
    (folder / "annotation").write_text(annotation())
    (folder / "genes").write_text("".join(NAMES["symbol"](gene) + "\n" for gene in range(N_GENES)))
    (folder / "peaks").write_text("".join("{}\t{}\t{}\n".format(*promoter(gene)) for gene in range(N_GENES)))
    return folder


@pytest.fixture(autouse=True)
def within(folder, monkeypatch):
    monkeypatch.chdir(folder)


def options_for(name, kind="symbol", **more):
    genes = None if kind == "region" else Path("annotation")
    return GenomicInput(sequences=Path(name), genome=Path("genome"), annotation=genes, **more)


def places(names):
    return {("chr1", *map(int, re.search(r"chr1:(\d+)-(\d+)", name).groups())) for name in names}


def grouped(options, **labels):
    data = load_regions(options, labels=GroupOptions(**labels))
    assert len(places(data.sequences.names)) == len(data.sequences)
    return {label: places(itertools.compress(data.sequences.names, own)) for label, own in data.groups.members.items()}


def expected(groups, wanted=lambda row: row.is_marker):
    return {label: {promoter(row.gene) for row in rows if wanted(row)} for label, rows in groups.items()}


@pytest.mark.parametrize(("layout", "kind"), CASES)
def test_every_layout_and_kind_of_name_gives_the_same_groups(layout, kind):
    groups = experiment(CASES.index((layout, kind)), kind)
    Path("table").write_text(LAYOUTS[layout](groups))
    assert grouped(options_for("table", kind), group_column=LABELS_IN.get(layout)) == expected(groups)
    assert grouped(options_for("peaks" if kind == "region" else "genes", kind), groups=Path("table")) == expected(
        groups
    )


@pytest.mark.parametrize("kind", NAMES if ROUNDS > 1000 else ["Entrez", "region"])
def test_a_file_for_each_group_gives_them_too(kind):
    groups = experiment(0, kind)
    for (label, rows), header in zip(groups.items(), ["gene,logFC,FDR", ",log2FoldChange,padj", ""], strict=True):
        write = long(header, "{name},{change},{fdr}") if header else long("", "{name}", lambda row: row.is_marker)
        Path(f"{label}.csv").write_text(write({label: rows}))
    first, *more = (Path(f"{label}.csv") for label in groups)
    assert grouped(options_for(first, kind), more_sequences=tuple(more)) == expected(groups)


@pytest.mark.parametrize("layout", ["Seurat", "Cuffdiff", "Cell Ranger", "Scanpy, two rows of titles", "GMT", "GMX"])
def test_a_workflow_foresees_the_groups(layout):
    groups = experiment(1, "symbol", ("0", "1", "2"))
    Path("table").write_text(LAYOUTS[layout](groups))
    assert may_hold_groups(options_for("table"))
    assert grouped(options_for("table")) == expected(groups)
    assert not may_hold_groups(options_for("table", only_group="1"))


def test_direction_fdr_and_top_apply_within_each_group():
    groups = experiment(2, "symbol")
    Path("table").write_text(LAYOUTS["Cell Ranger"](groups))
    assert grouped(options_for("table", direction="both")) == expected(groups, lambda row: row.fdr < 0.05)
    assert grouped(options_for("table", max_fdr=0.6)) == expected(groups, lambda row: row.change > 0 and row.fdr <= 0.6)
    best = {label: sorted(rows, key=lambda row: -row.change * (1 - row.fdr))[:10] for label, rows in groups.items()}
    assert grouped(options_for("table", top=10)) == expected(best)
    alone = load_regions(options_for("table", only_group="T_cell"), labels=GroupOptions())
    assert (alone.groups, places(alone.sequences.names)) == (None, expected(groups)["T_cell"])


@pytest.mark.parametrize("layout", ["Seurat", "Cuffdiff", "GMT", *LABELS_IN])
def test_groups_are_never_pooled_in_silence(layout, caplog):
    Path("table").write_text(LAYOUTS[layout](experiment(3, "symbol")))
    assert load_regions(options_for("table")).groups is None
    assert re.search(r"the 3 groups of (column \d|its lists).* are pooled; .*--only-group", caplog.text)


def test_repeated_lines_count_once_and_a_peak_may_have_two_labels(caplog):
    groups = experiment(0, "region")
    table = long("loc\tcluster", "{name}\t{group}", lambda row: row.is_marker)(groups)
    Path("table").write_text(table + "".join(table.splitlines(True)[1:6]))
    assert any(a & b for a, b in itertools.combinations(expected(groups).values(), 2))
    assert grouped(options_for("table", "region"), groups=Path("table")) == expected(groups)
    assert "WARNING" not in caplog.text


ONE_COMPARISON = {
    "glmTreat": (",logFC,unshrunk.logFC,logCPM,PValue,FDR", "{name},{change},{z},5.1,{p},{fdr}"),
    "limma": (",logFC,CI.L,AveExpr,t,P.Value,adj.P.Val,B", "{name},{change},{z},3.3,{z},{p},{fdr},-{count}"),
    "GEO2R": ("ID\tadj.P.Val\tlogFC\tGene.symbol\tGene.title", "{count}\t{fdr}\t{change}\t{name}\ta kinase, putative"),
    "scran": (",Top,p.value,FDR,summary.logFC,logFC.2,logFC.3", "{name},{count},{p},{fdr},{change},{z},-{p}"),
    "MAST": ("primerid,Pr(>Chisq),coef,ci.hi,fdr", "{name},{p},{change},{z},{fdr}"),
    "apeglm": (",baseMean,log2FoldChange,lfcSE,svalue", "{name},{count},{change},0.2,{fdr}"),
    "Partek": ("Gene,P-value (A vs B),FDR step up (A vs B),Fold change (A vs B)", "{name},{p},{fdr},{z}"),
    "a statistic alone": ("gene,stat,pvalue,padj", "{name},{z},{p},{fdr}"),
    "ArchR": (",seqnames,start,end,strand,name,Log2FC,FDR", "{i},chr1,{count}00,4000,2,{name},{change},{fdr}"),
}


@pytest.mark.parametrize("layout", ONE_COMPARISON)
def test_one_comparison_gives_what_went_up_against_the_rest(layout):
    groups = experiment(5, "symbol", ["one"])
    Path("table").write_text(long(*ONE_COMPARISON[layout])(groups))
    data = load_regions(options_for("table"), labels=GroupOptions())
    assert places(data.sequences.names) == expected(groups)["one"]
    assert places(data.controls[0].names) == expected(groups, lambda row: not row.is_marker)["one"]
    assert not may_hold_groups(options_for("table"))
    if layout == "ArchR":
        with pytest.raises(DataError, match="after the end 4000; if its rows are genes, give --annotation"):
            load_regions(options_for("table", "region"))


@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        (",baseMean,logFC", "FBgn{gene:07},{count}.417,{change}", "none of its 72 names in column 1 is a gene"),
        (",baseMean,logFC", "ENSMUSG{gene:011},{count},{change}", r"are Ensembl identifiers, like .* symbol \('Abc0_x"),
        (",baseMean,logFC", "{n},{count},{change}", "no column of genes, but only measurements and row numbers"),
        ("ID,logFC", "{count},{change}", r"only \d+ of its 72 names in column 1 \(ID\) are genes"),
    ],
)
def test_measurements_and_row_numbers_are_no_genes(header, row, message):
    Path("table").write_text(long(header, row)(experiment(6, "symbol", ["one"])))
    with pytest.raises(DataError, match=message):
        load_regions(options_for("table"))


def test_a_bare_number_is_an_entrez_identifier_or_nothing(tmp_path, caplog):
    caplog.set_level(logging.INFO)
    Path("table").write_text('"","x"\n"1","9"\n"2","11"\n"3","13"\n')
    assert places(load_regions(options_for("table")).sequences.names) == set(map(promoter, (3, 4, 5)))
    assert "read as 3 genes from column 2 (x), all by Entrez GeneID" in caplog.text
    assert places(load_regions(options_for("table", name_kind="HGNC")).sequences.names) == set(
        map(promoter, (66, 67, 68))
    )
    (tmp_path / "a").write_text(re.sub(r"GeneID:\d+,", "", annotation()))
    with pytest.raises(DataError, match=r"like '9', '11', '13'\. The annotation holds no Entrez identifiers"):
        load_regions(GenomicInput(sequences=Path("table"), genome=Path("genome"), annotation=tmp_path / "a"))


@pytest.mark.parametrize(
    ("kind", "lines", "lengths"),
    [
        (
            "region",
            ["chr1 5 90 a", "chr1 900000 900100 b", "chr9 5 90 c", "chr1 5 90 d", "chr1 0 9 e"],
            [85, 1, 1, 85, 9],
        ),
        ("symbol", ["Abc3_x", "Nosuch", "Abc1_x", "ENSG00000000003"], [600, 1, 600, 600]),
    ],
)
def test_a_row_in_is_a_row_out(kind, lines, lengths):
    lines, lengths = lines + [f"chr1 0 20 p{i}" for i in range(20)] * (kind == "region"), [*lengths, *[20] * 20]
    Path("table").write_text("\n".join(lines))
    (sequences,) = records(options_for("table", kind, region_width=0 if kind == "region" else None))
    assert list(sequences.names) == [line.split()[-1] for line in lines]
    assert sequences.lengths.tolist() == lengths[: len(lines)]


@pytest.mark.parametrize("layout", ["Seurat", "Cell Ranger", "Scanpy, wide"])
def test_rows_of_units_and_totals_change_nothing(layout):
    groups = experiment(7, "symbol")
    header, rows = LAYOUTS[layout](groups).split("\n", 1)
    gaps = "," * header.count(",")
    Path("table").write_text(f"{header}\n,-,-{gaps[2:]}\n{rows}Total{gaps}\n")
    assert grouped(options_for("table")) == expected(groups)


def test_a_second_column_of_other_genes_is_not_dropped_in_silence(caplog):
    Path("table").write_text("set a,set b,note\nAbc1_x,Abc5_x,a\nAbc2_x,Abc6_x,b\nAbc3_x,Abc7_x,c\n")
    assert places(load_regions(options_for("table")).sequences.names) == set(map(promoter, (1, 2, 3)))
    assert "the columns set a, set b name different genes" in caplog.text


def test_a_marker_has_the_score_of_its_own_group():
    groups = experiment(8, "symbol")
    Path("table").write_text(LAYOUTS["Seurat"](groups))
    data, rows = load_regions(options_for("table"), labels=GroupOptions()), [r for own in groups.values() for r in own]
    best = {row.gene: row.change * (1 - row.fdr) for row in sorted(rows, key=lambda row: row.change) if row.is_marker}
    assert sorted(data.scores) == pytest.approx(sorted(best.values()))
