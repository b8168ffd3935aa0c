"""The folders that `enrich` and `cluster` write."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from motifsmith.files.output import together, write_text
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.formats.tables.table import write_table
from motifsmith.matching.families import Family
from motifsmith.matching.site_calls import CalledSites, call_sites, with_cut_off_of_group
from motifsmith.model.dataset import Dataset
from motifsmith.model.enrichment import BINS, FamilyRow, rows_of
from motifsmith.model.groups import Groups
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.report.families.pages import enrichment_page, families_page
from motifsmith.report.genes import GENE_FILES, site_genes, write_gene_tables
from motifsmith.report.tables import file_name, write_result_table

if TYPE_CHECKING:
    from motifsmith.significance.by_family import FamilyTests

_MEMBER_COLUMNS = ("motif", "family", "name", "source", "offset", "strand", "similarity")


def _sites(data: Dataset, motif: Motif, rows: Sequence[FamilyRow], groups: Groups | None, by_rank: bool) -> CalledSites:
    """The cut-off suits the comparison that the motif leads: the ranking, or the group where it is strongest."""
    if groups:
        best = min((row for row in rows if row.motif == motif.id), key=lambda row: row.log_p_value)
        motif = with_cut_off_of_group(data, motif, groups.indices == groups.names.index(best.group))
    return call_sites(data, motif, by_rank)


def write_enrichment(
    folder: Path, result: "FamilyTests", known: MotifSet, data: Dataset, groups: Groups | None, genomic_names: bool
) -> None:
    """enriched.meme holds the best member of each family that leads in some group.

    With an annotation, the genes that hold those motifs are listed.
    """
    by_id = {motif.id: motif for motif in known.motifs}
    leading = [row for row in rows_of(result.families, FamilyRow) if row.leads and row.effect > 0]
    leaders = dict.fromkeys(row.motif for row in leading)
    enriched, genes = replace(known, motifs=tuple(by_id[each] for each in leaders)), None
    if genomic_names and data.annotation:
        called = [_sites(data, motif, leading, groups, result.bins is not None) for motif in enriched.motifs]
        sites, p_values = [each.sites for each in called], [each.p_values for each in called]
        genes = site_genes(data.annotation, data.sequences, enriched, sites, p_values)
    # A user's own list may be called genes.tsv. Ours comes with the other file.
    earlier = GENE_FILES if all((folder / name).exists() for name in GENE_FILES) else ()
    with together(outdated=[folder / name for name in (f"{BINS}.tsv", "report.html", *earlier)]):
        for table in (*result.summary, result.motifs):
            write_result_table(folder / file_name(table), table)
        write_motifs(folder / "enriched.meme", enriched, "meme")
        if genes is not None:
            write_gene_tables(folder, genes)
    write_text(folder / "report.html", enrichment_page(result.summary, known, data.understood))


def write_families(
    folder: Path, families: Sequence[Family], sources: Sequence[str], rna: bool, both_strands: bool
) -> None:
    """`sources` has the file of each motif that was clustered."""
    rows = [
        [motif.id, family.name, motif.name, sources[index], offset, "-" if reverse else "+", similarity]
        for family in families
        for index, (motif, offset, reverse, similarity) in zip(family.indices.tolist(), family.members, strict=True)
    ]
    matrices = tuple(replace(family.matrix, name=family.matrix.consensus(rna)) for family in families)
    with together(outdated=[folder / "report.html"]):
        write_motifs(folder / "families.meme", MotifSet(motifs=matrices, rna=rna, both_strands=both_strands), "meme")
        write_table(folder / "members.tsv", _MEMBER_COLUMNS, rows, 3)
    write_text(folder / "report.html", families_page(families, rna))
