"""What `discover` and `report` have in common."""

from typing import TYPE_CHECKING

from motifsmith.options.common import CountOptions, FolderOutput, SeedOptions, ThreadOptions
from motifsmith.options.declare import group
from motifsmith.options.report import ReportOptions

if TYPE_CHECKING:
    from motifsmith.model.dataset import Dataset
    from motifsmith.model.motif import MotifSet


@group
class ResultOptions(FolderOutput, ReportOptions, CountOptions, ThreadOptions, SeedOptions):
    """Output."""


def prepare(options: ResultOptions, data: "Dataset") -> "MotifSet | None":
    """Refuse now what would fail the report later, and give the known motifs."""
    from motifsmith.formats.regions.sites import check_genomic_names
    from motifsmith.inputs.known import load_known

    if options.genomic_names:
        check_genomic_names(data.sequences)
    return load_known(options.known) if options.known else None


def write(options: ResultOptions, data: "Dataset", motifs: "MotifSet", known: "MotifSet | None") -> None:
    from motifsmith import pipeline
    from motifsmith.report.results import write_results

    pipeline.warn_of_short_sequences(data, motifs)
    if known is not None:
        from motifsmith.significance import enrichment_table

        motifs = motifs.with_table(enrichment_table(data, known, options.seed, options.threads))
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
