"""The folders that `enrich` and `cluster` write."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from motifsmith.analyses.clustering import Clustering
from motifsmith.analyses.enrichment import Enrichment
from motifsmith.files.output import together, write_text
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.formats.tables.table import write_table
from motifsmith.model.enrichment import BINS
from motifsmith.model.motif import SIGNIFICANT, MotifSet
from motifsmith.report import methods
from motifsmith.report.captions import caption_of
from motifsmith.report.families.pages import enrichment_page, families_page, heat_maps
from motifsmith.report.figures import Figure, logos
from motifsmith.report.genes import GENE_FILES, write_gene_tables
from motifsmith.report.numbers import counted
from motifsmith.report.tables import file_name, write_result_table

_MEMBER_COLUMNS = ("motif", "family", "name", "source", "offset", "strand", "similarity", "factors")


def write_enrichment(folder: Path, result: Enrichment, options: Any) -> None:
    # A user's own list may be called genes.tsv. Ours comes with the other file.
    earlier = GENE_FILES if all((folder / name).exists() for name in GENE_FILES) else ()
    with together(outdated=[folder / name for name in (f"{BINS}.tsv", "report.html", *earlier)]):
        for table in (*result.tests.summary, result.tests.motifs):
            write_result_table(folder / file_name(table), table)
        write_motifs(folder / "enriched.meme", result.enriched, "meme")
        if result.genes is not None:
            write_gene_tables(folder, result.genes)
    deed = f"The enrichment of {methods.known_motifs(result.known)} was tested by family"
    tests = f"{caption_of(result.tests.families)} Families were called significant at a q-value below {SIGNIFICANT}."
    text = f"{methods.of_tool('enrich', deed, options)} {tests}"
    write_text(
        folder / "report.html", enrichment_page(result.tests.summary, result.known, result.data.understood, text)
    )


def enrichment_figures(result: Enrichment) -> Iterator[Figure]:
    known = result.known
    yield from heat_maps(MotifSet(tables=result.tests.summary, rna=known.rna), known)
    for motif in result.enriched:
        yield from logos(replace(motif, id=f"{motif.name}_{motif.id}"), known.rna, known.both_strands)


def family_figures(result: Clustering) -> Iterator[Figure]:
    for family in result.families:
        yield from logos(family.matrix, result.motifs.rna, result.motifs.both_strands)


def write_families(folder: Path, result: Clustering, options: Any) -> None:
    families, sources, rna, both_strands = (
        result.families,
        result.sources,
        result.motifs.rna,
        result.motifs.both_strands,
    )
    factors = {family: ", ".join(family.factors or ()) or None for family in families}
    rows = [
        [
            motif.id,
            family.name,
            motif.name,
            sources[index],
            offset,
            "-" if reverse else "+",
            similarity,
            factors[family],
        ]
        for family in families
        for index, (motif, offset, reverse, similarity) in zip(family.indices.tolist(), family.members, strict=True)
    ]
    matrices = tuple(replace(family.matrix, name=family.matrix.consensus(rna)) for family in families)
    with together(outdated=[folder / "report.html"]):
        write_motifs(folder / "families.meme", MotifSet(motifs=matrices, rna=rna, both_strands=both_strands), "meme")
        write_table(folder / "members.tsv", _MEMBER_COLUMNS, rows, 3)
    deed = f"{counted(len(sources), 'motif')} were merged into families, by average linkage on their matrices' cosine,"
    write_text(folder / "report.html", families_page(families, rna, methods.of_tool("cluster", deed, options)))
