"""One made-up experiment on a small genome, written in the layouts of many programs and with each kind of name."""

import itertools
from typing import NamedTuple

import numpy as np

from samples import random_texts

N_GENES, SPACING = 72, 3000
GENOME = ">chr1\n" + random_texts(np.random.default_rng(1), 1, 997)[0] * 220 + "\n"

# HGNC's numbers are those of Entrez for other genes, and both are as small as row numbers and counts.
NAMES = {
    "symbol": lambda gene: f"Abc{gene}_x",
    "symbol as Seurat spells it": lambda gene: f"ABC{gene}-X",
    "Ensembl": lambda gene: f"ENSG{gene:011}",
    "Ensembl of another version": lambda gene: f"ENSG{gene:011}.19",
    "Entrez": lambda gene: str(2 * gene + 3),
    "HGNC": lambda gene: f"HGNC:{2 * (N_GENES - gene) + 1}",
    "transcript": lambda gene: f"NM_{gene:06}",
    "attribute of its own": lambda gene: f"F{gene // 4}A5.{gene % 4 + 1}",
    "region": lambda gene: "chr1-{1}-{2}".format(*promoter(gene, 1)),
}


def promoter(gene, origin=0):
    start = SPACING * gene + (2400 if gene % 2 else 500)
    return "chr1", start + origin, start + 600


def annotation():
    lines = []
    for gene in range(N_GENES):
        symbol, _, stem, _, entrez, hgnc, transcript, own, _ = (name(gene) for name in NAMES.values())
        place = f"{SPACING * gene + 1001}\t{SPACING * gene + 2500}\t.\t{'+-'[gene % 2]}\t."
        names = f"ID={stem}.3;Name={symbol};Dbxref=GeneID:{entrez},HGNC:{hgnc};sequence_name={own}"
        lines += [f"chr1\t.\tgene\t{place}\t{names}\n", f"chr1\t.\tmRNA\t{place}\tID={transcript}.2;Parent={stem}.3\n"]
    return "".join(lines)


class Result(NamedTuple):
    group: str
    gene: int
    name: str
    change: float
    p: float
    fdr: float

    @property
    def is_marker(self):
        return self.change > 0 and self.fdr < 0.05


def experiment(seed, kind, labels=("liver", "T_cell", "T_cell_2")):
    """Test every gene in each group, the best first. Some go down, and some go up in two groups."""
    rng, groups = np.random.default_rng(seed), {}
    order = rng.permutation(N_GENES).tolist()
    for number, label in enumerate(labels):
        up = order[12 * number : 12 * number + rng.integers(11, 16)]
        rest = [gene for gene in rng.permutation(order[:48]).tolist() if gene not in up] + order[48:]
        changes = [*rng.uniform(1, 4, len(up)), *-rng.uniform(1, 4, 8), *rng.normal(0, 0.3, len(rest) - 8)]
        fdrs = [*10 ** -rng.uniform(2, 30, len(up) + 8), *rng.uniform(0.2, 1, len(rest) - 8)]
        rows = zip(up + rest, changes, fdrs, strict=True)
        groups[label] = [
            Result(label, g, NAMES[kind](g), round(x, 3), float(f"{q / 9:.3g}"), float(f"{q:.3g}")) for g, x, q in rows
        ]
    return groups


def _cells(template, row, **more):
    return template.format(**row._asdict(), count=row.gene * 7 % 90 + 1, z=round(3 * row.change, 2), **more)


def long(header, template, keep=lambda row: True):
    """A row for each gene and group. `unique` is the name as R makes a row name of it."""

    def write(groups):
        rows, lines = [row for own in groups.values() for row in own if keep(row)], [header]
        for i, row in enumerate(rows):
            before = sum(each.name == row.name for each in rows[:i])
            lines.append(_cells(template, row, i=i, n=i + 1, unique=row.name + f".{before}" * bool(before)))
        return "".join(f"{line}\n" for line in lines if line)

    return write


def wide(first_titles, first_cells, titles, cells, by_gene=True):
    """Columns for each group: beside one column of names if `by_gene`, and else each group in its own order."""

    def write(groups):
        columns = [sorted(own, key=lambda row: row.gene * by_gene) for own in groups.values()]
        lines = [first + "".join(map(each.format, groups)) for first, each in zip(first_titles, titles, strict=True)]
        for i, rows in enumerate(zip(*columns, strict=True)):
            lines.append(_cells(first_cells, rows[0], i=i) + "".join(_cells(cells, row) for row in rows))
        return "\n".join(lines) + "\n"

    return write


def _markers(groups):
    return {label: [row.name for row in own if row.is_marker] for label, own in groups.items()}


def sets(start, between="\t", header=""):
    return lambda groups: (
        header + "".join(start.format(label) + between.join(names) + "\n" for label, names in _markers(groups).items())
    )


def lists(between, gap="", descriptions=False, numbered=False):
    def write(groups):
        rows = [list(groups), *[["na"] * len(groups)] * descriptions]
        rows += itertools.zip_longest(*_markers(groups).values(), fillvalue=gap)
        numbers = ["", *map(str, range(len(rows)))]
        return "".join(between.join([*[numbers[i]] * numbered, *row]) + "\n" for i, row in enumerate(rows))

    return write


def memberships(groups):
    names, markers = [row.name for row in next(iter(groups.values()))], _markers(groups).values()
    rows = ([name, *(str(name in own).upper() for own in markers)] for name in names)
    return "".join(",".join(row) + "\n" for row in [["gene", *groups], *rows])


def _significant(row):
    return row.fdr < 0.05


def _is_marker(row):
    return row.is_marker


_SEURAT = '"p_val","avg_log2FC","pct.1","pct.2","p_val_adj","cluster","gene"'
_SEURAT_ROW = '"{unique}",{p},{change},0.5,0.25,{fdr},"{group}","{name}"'

LAYOUTS = {
    "Seurat": long('"",' + _SEURAT, _SEURAT_ROW, _significant),
    "Seurat, only.pos": long('"",' + _SEURAT, _SEURAT_ROW, _is_marker),
    "Seurat, write.table": long(_SEURAT.replace(",", " "), _SEURAT_ROW.replace(",", " "), _significant),
    "Seurat, after dplyr": long('"",' + _SEURAT, _SEURAT_ROW.replace("unique", "n"), _significant),
    "Seurat, ROC": long(
        ",myAUC,avg_diff,power,avg_log2FC,pct.1,pct.2,cluster,gene",
        "{unique},0.8,{z},0.6,{change},0.5,0.2,{group},{name}",
        _significant,
    ),
    "Scanpy, long": long(
        ",group,names,scores,logfoldchanges,pvals,pvals_adj", "{i},{group},{name},{z},{change},{p},{fdr}"
    ),
    "presto": long(
        "feature\tgroup\tavgExpr\tlogFC\tstatistic\tauc\tpval\tpadj\tpct_in\tpct_out",
        "{name}\t{group}\t0.7\t{change}\t{count}\t0.6\t{p}\t{fdr}\t{count}\t20",
    ),
    "Monocle": long(
        "gene_id,cell_group,marker_score,mean_expression,specificity,marker_test_p_value,marker_test_q_value",
        "{name},{group},0.{count},1.{count},0.5,{p},{fdr}",
        _is_marker,
    ),
    "Monocle, coefficients": long(
        "id,status,term,estimate,std_err,test_val,p_value,normalized_effect,q_value",
        "{name},OK,{group},{change},0.1,{z},{p},{change},{fdr}",
    ),
    "muscat": long(
        "gene,cluster_id,logFC,logCPM,F,p_val,p_adj.loc,p_adj.glb,contrast",
        "{name},{group},{change},5.5,{count},{p},{fdr},{fdr},stim",
    ),
    "DESeq2, bound": long(
        "row,baseMean,log2FoldChange,lfcSE,stat,pvalue,padj,versus", "{name},{count},{change},0.3,{z},{p},{fdr},{group}"
    ),
    "sleuth, bound": long("target_id,pval,qval,b,se_b,mean_obs,beta_name", "{name},{p},{fdr},{change},0.1,4.5,{group}"),
    "Cuffdiff": long(
        "test_id\tgene\tsample_1\tsample_2\tstatus\tvalue_1\tlog2(fold_change)\ttest_stat\tp_value\tq_value",
        "XLOC_{gene:06}\t{name}\twt\t{group}\tOK\t{count}\t{change}\t{z}\t{p}\t{fdr}",
    ),
    "Cell Ranger": wide(
        ["Feature ID"],
        "{name}",
        [",{0} Mean Counts,{0} Log2 fold change,{0} Adjusted p value"],
        ",0.{count},{change},{fdr}",
    ),
    "Loupe": wide(
        ["FeatureID"], "{name}", [",{0} Average,{0} Log2 Fold Change,{0} P-Value"], ",0.{count},{change},{fdr}"
    ),
    "DESeq2, joined": wide(
        ['""'], '"{name}"', [",baseMean_{0},log2FoldChange_{0},pvalue_{0},padj_{0}"], ",{count},{change},{p},{fdr}"
    ),
    "edgeR, joined": wide(
        ["genes\tlogCPM"], "{name}\t4.5", ["\t{0}.logFC\t{0}.PValue\t{0}.FDR"], "\t{change}\t{p}\t{fdr}"
    ),
    "limma, write.fit": wide(
        ["\tAveExpr"], "{name}\t4.5", ["\tCoef.{0}\tt.{0}\tP.value.{0}\tP.value.adj.{0}"], "\t{change}\t{z}\t{p}\t{fdr}"
    ),
    "two rows of titles": wide(["", "gene"], "{name}", [",{0},", ",logFC,FDR"], ",{change},{fdr}"),
    "Scanpy, wide": wide([""], "{i}", [",{0}_names,{0}_logfoldchanges,{0}_pvals_adj"], ",{name},{change},{fdr}", False),
    "Scanpy, wide and short": wide([""], "{i}", [",{0}_n,{0}_l,{0}_p"], ",{name},{change},{fdr}", False),
    "Scanpy, two rows of titles": wide(
        ["", ""], "{i}", [",{0},{0},{0}", ",names,logfoldchanges,pvals_adj"], ",{name},{change},{fdr}", False
    ),
    "GMT": sets("{}\thttps://example.org/sets\t"),
    "GMT without descriptions": sets("{}\t\t"),
    "sets in rows": sets("{},", ","),
    "sets in cells": sets("{}\t", ", ", "cell_type\tmarkers\n"),
    "clusterProfiler": sets("{}\t1e-05\t", "/", "ID\tp.adjust\tgeneID\n"),
    "GMX": lists("\t", descriptions=True),
    "lists in columns": lists(","),
    "lists in numbered rows": lists(",", "NA", numbered=True),
    "memberships": memberships,
    "gene and cluster": long("gene\tcluster", "{name}\t{group}", _is_marker),
    "term and gene": long("gs_name,gene", "{group},{name}", _is_marker),
    "two bare columns": long("", "{name}\t{group}", _is_marker),
}
