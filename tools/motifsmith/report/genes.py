"""The tables of genes."""

import itertools
from collections.abc import Sequence
from pathlib import Path

from motifsmith.analyses.genes import Holder, SiteGene, holders
from motifsmith.formats.tables.table import write_table
from motifsmith.model.motif import Table

GENE_FILES = ("genes.tsv", "site_genes.tsv")
_SHOWN = 15


def gene_summary(sites: Sequence[SiteGene]) -> Table:
    """On the page, this short table stands for genes.tsv."""
    rows = []
    for motif, group in itertools.groupby(holders(sites), lambda row: row.motif):
        names = [row.symbol or row.gene for row in group]
        rows.append((motif, len(names), ", ".join(names[:_SHOWN]) + ", …" * (len(names) > _SHOWN)))
    caption = (
        "A site belongs to the gene that its sequence was cut for, or else to the gene with the nearest start. "
        f"{GENE_FILES[0]} lists all genes, and {GENE_FILES[1]} every site with its gene and distance."
    )
    columns = "motif", "genes", "those with the best sites"
    return Table("genes", columns, rows, {"title": "Genes that hold each motif", "caption": caption})


def write_gene_tables(folder: Path, sites: Sequence[SiteGene]) -> None:
    write_table(folder / GENE_FILES[0], Holder._fields, holders(sites), 3)
    write_table(folder / GENE_FILES[1], SiteGene._fields, sites, 3)
