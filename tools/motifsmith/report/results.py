"""The folder of results that `discover` and `report` write."""

import logging
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from motifsmith.analyses.discovery import Discovery
from motifsmith.analyses.findings import Finding, common_length
from motifsmith.errors import DataError
from motifsmith.files.output import together, write_text
from motifsmith.files.text import read_text
from motifsmith.formats.model_json import write_model
from motifsmith.formats.motifs import motif_json
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.formats.regions.sites import write_sites
from motifsmith.model.motif import PREDICTION_CURVE, MotifSet
from motifsmith.report import plots, tables
from motifsmith.report.families.pages import heat_maps
from motifsmith.report.figures import Figure, logos, write_logo_sheet
from motifsmith.report.genes import GENE_FILES, write_gene_tables
from motifsmith.report.numbers import evalue
from motifsmith.report.page import render_page
from motifsmith.report.pairs.spacing import pair_figures, write_composites
from motifsmith.report.profiles import mismatches, too_wide
from motifsmith.report.wording import title

log = logging.getLogger(__name__)


def earlier_files(folder: Path) -> list[Path]:
    """What an earlier run in this folder wrote about its motifs would pass for a description of the new ones."""
    record = folder / "motifs.json"
    try:
        earlier = motif_json.parse(read_text(record), record) if record.is_file() else None
    except DataError:
        earlier = None
    names = (
        ["run.json", "logos.png", "model.json", *GENE_FILES, *map(tables.file_name, earlier.tables)] if earlier else []
    )
    return [folder / name for name in ("report.html", *names)]


def _with_family_names(motifs: MotifSet) -> MotifSet:
    """MEME's format has one word for a name, which other programs show: GATA:AGATAAG."""
    named = (
        replace(each, name=f"{each.family}:{each.name}")
        if each.family and each.name == each.short_name(motifs.rna)
        else each
        for each in motifs
    )
    return replace(motifs, motifs=tuple(named))


def write_discovery(folder: Path, result: Discovery, png: bool = False) -> None:
    """Write the motifs, their sites, the tables and the page, in that order: no result waits on a picture.

    motifs.meme and sites.bed hold the reported motifs; the other files hold the near misses too.
    """
    data, motifs, reported = result.data, result.motifs, result.reported
    called = [each.called for each in result.findings if each.reported]
    sites, p_values = [each.sites for each in called], [each.p_values for each in called]
    with together(outdated=earlier_files(folder)):
        write_motifs(folder / "motifs.json", motifs)
        write_motifs(folder / "motifs.meme", _with_family_names(reported), "meme")
        write_sites(folder / "sites.bed", data.sequences, reported, sites, p_values, genomic_names=data.genomic_names)
        tables.write_motif_table(folder / "motifs.tsv", result.findings, motifs.rna)
        if result.model:
            write_model(folder / "model.json", result.model)
        write_composites(folder, result.pairs)
        if data.annotation:
            write_gene_tables(folder, result.genes)
        for table in motifs.tables:
            tables.write_result_table(folder / tables.file_name(table), table)

    for warning in (*mismatches(data), *too_wide(data, result.findings)):
        log.warning("%s", warning)
    write_text(folder / "report.html", render_page(result))
    if png:
        titled = [(_caption(each, motifs.rna), each.motif) for each in result.findings]
        write_logo_sheet(folder / "logos.png", titled, motifs.rna)


def _caption(finding: Finding, rna: bool) -> str:
    motif = finding.motif
    figures = "" if motif.log_evalue is None else f"E = {evalue(motif.log_evalue)}, "
    return f"{motif.id}: {title(motif, rna)}, {figures}{finding.status}"


def discovery_figures(result: Discovery) -> Iterator[Figure]:
    """Draw what the page shows of the reported motifs."""
    data, motifs, length = result.data, result.motifs, common_length(result.data.sets)
    for finding in (each for each in result.findings if each.reported):
        yield from logos(finding.motif, motifs.rna, motifs.both_strands)
        if len(finding.called.sites):
            yield f"{finding.motif.id}_positions", plots.position_plot(finding, length, data)
        if len(finding.called.sites) and finding.score_groups:
            yield f"{finding.motif.id}_by_score", plots.score_plot(finding.score_groups)
    curves = (table for table in motifs.tables if table.name == PREDICTION_CURVE and len(table.rows) > 1)
    yield from (("prediction", plots.prediction_plot(curve)) for curve in curves)
    yield from heat_maps(motifs, result.known)
    yield from pair_figures(result.pairs) if result.pairs else ()
