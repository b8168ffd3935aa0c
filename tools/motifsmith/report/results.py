"""The folder of results that `discover` and `report` write."""

import logging
from dataclasses import replace
from pathlib import Path

from motifsmith.errors import DataError
from motifsmith.files.output import together, write_text
from motifsmith.files.text import read_text
from motifsmith.formats.motifs import motif_json
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.formats.regions.sites import write_sites
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import MotifSet
from motifsmith.report import tables
from motifsmith.report.findings import examine
from motifsmith.report.genes import GENE_FILES, gene_summary, site_genes, write_gene_tables
from motifsmith.report.page import render_page
from motifsmith.report.profiles import mismatches

log = logging.getLogger(__name__)


def _earlier_files(folder: Path) -> list[Path]:
    """What an earlier run in this folder wrote about its motifs, and would pass for a description of the new ones."""
    record = folder / "motifs.json"
    try:
        earlier = motif_json.parse(read_text(record), record) if record.is_file() else None
    except DataError:
        earlier = None
    names = ["run.json", "logos.png", *GENE_FILES, *map(tables.file_name, earlier.tables)] if earlier else []
    return [folder / name for name in ("report.html", *names)]


def write_results(
    folder: Path,
    data: Dataset,
    motifs: MotifSet,
    *,
    n_motifs: int | None = None,
    known: MotifSet | None = None,
    genomic_names: bool = False,
    png: bool = False,
    threads: int = 1,
) -> None:
    """Write the motifs, their sites, the tables and the page, in that order: no result waits on a picture.

    motifs.meme and sites.bed hold `motifs.reported(n_motifs)`; the other files hold the near misses too.
    """
    findings = examine(data, motifs, n_motifs, known, threads)
    reported = motifs.reported(n_motifs)
    called = [each.called for each in findings if each.reported]
    sites, p_values = [each.sites for each in called], [each.p_values for each in called]
    near = (
        site_genes(data.annotation, data.sequences, reported, sites, p_values)
        if data.annotation and genomic_names
        else []
    )
    with together(outdated=_earlier_files(folder)):
        write_motifs(folder / "motifs.json", motifs)
        write_motifs(folder / "motifs.meme", reported, "meme")
        write_sites(folder / "sites.bed", data.sequences, reported, sites, p_values, genomic_names=genomic_names)
        tables.write_motif_table(folder / "motifs.tsv", findings, motifs.rna)
        if data.annotation:
            write_gene_tables(folder, near)
        for table in motifs.tables:
            tables.write_result_table(folder / tables.file_name(table), table)

    for warning in mismatches(data):
        log.warning("%s", warning)
    write_text(
        folder / "report.html",
        render_page(
            data, replace(motifs, tables=(gene_summary(near), *motifs.tables)) if near else motifs, findings, known
        ),
    )
    if png:
        from motifsmith.report.png import write_logos

        write_logos(folder / "logos.png", findings, motifs.rna)
