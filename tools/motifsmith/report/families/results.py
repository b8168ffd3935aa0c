"""The folders that `enrich` and `cluster` write."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from motifsmith.files.output import together, write_text
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.formats.tables.table import write_table
from motifsmith.matching.families import Family
from motifsmith.model.enrichment import BINS, FamilyRow, rows_of
from motifsmith.model.motif import MotifSet
from motifsmith.report.families.pages import enrichment_page, families_page

if TYPE_CHECKING:
    from motifsmith.significance.by_family import Enrichment

_MEMBER_COLUMNS = ("motif", "family", "name", "source", "offset", "strand", "similarity")


def write_enrichment(folder: Path, result: "Enrichment", known: MotifSet) -> None:
    """enriched.meme holds the best member of each family that leads in some group."""
    by_id = {motif.id: motif for motif in known.motifs}
    leaders = dict.fromkeys(row.motif for row in rows_of(result.families, FamilyRow) if row.leads and row.effect > 0)
    with together(outdated=[folder / f"{BINS}.tsv", folder / "report.html"]):
        for table in (*result.summary, result.motifs):
            write_table(folder / f"{table.name}.tsv", table.columns, table.rows)
        write_motifs(folder / "enriched.meme", replace(known, motifs=tuple(by_id[each] for each in leaders)), "meme")
    write_text(folder / "report.html", enrichment_page(result.summary, known))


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
