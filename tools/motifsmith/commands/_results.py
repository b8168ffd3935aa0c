"""What `discover`, `report` and `enrich` have in common."""

import logging
from typing import TYPE_CHECKING

from motifsmith.options.common import CountOptions, FolderOutput, SeedOptions, ThreadOptions
from motifsmith.options.declare import Group, group
from motifsmith.options.families import FamilyOptions, GroupOptions
from motifsmith.options.regions import GenomicInput
from motifsmith.options.report import ReportOptions
from motifsmith.options.settings import DataOptions

if TYPE_CHECKING:
    from motifsmith.model.dataset import Dataset
    from motifsmith.model.groups import Groups
    from motifsmith.model.motif import MotifSet

log = logging.getLogger(__name__)


@group
class ResultOptions(FolderOutput, ReportOptions, FamilyOptions, CountOptions, ThreadOptions, SeedOptions):
    """Output."""


def load(options: Group) -> tuple["Dataset", "Groups | None", bool]:
    """The data that a tool's options name, their groups if any, and whether they are named by their coordinates."""
    from motifsmith.inputs.dataset import load_dataset, load_from_genome

    given, regions, labels = DataOptions.of(options), GenomicInput.of(options), GroupOptions.of(options)
    if labels.has_groups:
        from motifsmith.inputs.groups import load_groups

        return load_groups(labels, given, regions)
    data, genomic_names = load_from_genome(given, regions) if regions.is_genomic else (load_dataset(given), False)
    return data, None, genomic_names


def prepare(options: ResultOptions, data: "Dataset") -> "MotifSet | None":
    """Refuse now what would fail the report later, and give the known motifs."""
    from motifsmith.formats.regions.sites import check_genomic_names
    from motifsmith.inputs.known import load_known

    if options.genomic_names:
        check_genomic_names(data.sequences)
    elif data.annotation:
        log.warning("the results name no genes: that takes --genomic-names, and names such as chr1:100-200")
    return load_known(options.known) if options.known else None


def _with_enrichment(
    options: ResultOptions, data: "Dataset", motifs: "MotifSet", known: "MotifSet", groups: "Groups | None"
) -> "MotifSet":
    """With the tables of `enrich`, and that of `significance`."""
    from motifsmith.matching.families import find_families
    from motifsmith.significance import enrichment_table
    from motifsmith.significance.by_family import FEWEST_SEQUENCES, enrichment_by_family
    from motifsmith.significance.designs import choose_design

    tables = [enrichment_table(data, known, options.seed, options.threads)]
    design = choose_design(data, groups, data.only_scores_tell, options.seed)
    if len(design.sequences) >= FEWEST_SEQUENCES:
        families = find_families(known.motifs, data.both_strands, data.rna, options.family_similarity, options.threads)
        tables += enrichment_by_family(design, known.motifs, families, data.both_strands, options.threads).summary
    for table in tables:
        motifs = motifs.with_table(table)
    return motifs


def write(
    options: ResultOptions,
    data: "Dataset",
    motifs: "MotifSet",
    known: "MotifSet | None",
    groups: "Groups | None" = None,
) -> None:
    from motifsmith import pipeline
    from motifsmith.report.results import write_results

    pipeline.warn_of_short_sequences(data, motifs)
    if groups and (reported := motifs.reported(options.n_motifs).motifs):
        from motifsmith.significance.by_family import marker_table
        from motifsmith.significance.designs import of_groups

        motifs = motifs.with_table(marker_table(of_groups(data, groups), reported, data.both_strands, options.threads))
    if known is not None:
        motifs = _with_enrichment(options, data, motifs, known, groups)
    write_results(
        options.output,
        data,
        motifs,
        # Motifs that no search of ours proposed are the user's choice, whatever their E-values.
        n_motifs=options.n_motifs or (None if motifs.method else len(motifs.motifs)),
        known=known,
        genomic_names=options.genomic_names,
        png=options.png,
        threads=options.threads,
    )
