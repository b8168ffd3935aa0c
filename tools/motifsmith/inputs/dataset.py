"""The sequences with all their evidence."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from motifsmith.core.types import Floats
from motifsmith.formats.background import read_background
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.inputs.scores import load_scores
from motifsmith.model.dataset import Dataset
from motifsmith.model.sequences import Sequences
from motifsmith.options.discrover import ContrastOptions
from motifsmith.options.priors import OrthologOptions, PriorOptions
from motifsmith.options.regions import GenomicInput
from motifsmith.options.scores import ScoreOptions
from motifsmith.options.settings import DataOptions


def load_controls(paths: Sequence[Path]) -> list[Sequences]:
    """Sets are labelled by their role, not their file, so that results do not depend on file names."""
    several = len(paths) > 1
    return [read_sequences(path, f"control {number}" if several else "control") for number, path in enumerate(paths, 1)]


def with_evidence(
    options: DataOptions, sequences: Sequences, controls: Sequence[Sequences], scores: Floats | None
) -> Dataset:
    data = Dataset(
        sequences=sequences,
        controls=controls,
        scores=scores,
        all_bound=options.all_bound,
        rna=options.rna,
        both_strands=options.both_strands,
    )
    if options.background:
        data = replace(data, background=read_background(options.background))
    if options.contrast:
        from motifsmith.inputs.contrasts import load_contrasts

        data = replace(data, contrasts=load_contrasts(ContrastOptions.of(options)))
    if options.prior:
        from motifsmith.inputs.priors import load_priors

        data = replace(data, priors=load_priors(PriorOptions.of(options), sequences))
    if options.orthologs:
        from motifsmith.inputs.orthologs import load_orthologs

        data = replace(data, orthologs=load_orthologs(OrthologOptions.of(options), sequences))
    return data


def load_dataset(options: DataOptions) -> Dataset:
    """Without `--background` the result's background is uniform; `pipeline.with_background` trains one."""
    sequences = read_sequences(options.sequences)
    return with_evidence(
        options, sequences, load_controls(options.control), load_scores(ScoreOptions.of(options), sequences)
    )


def load_from_genome(options: DataOptions, regions: GenomicInput) -> tuple[Dataset, bool]:
    """The data cut from a genome, and whether the sequences are named by their coordinates."""
    from motifsmith.inputs.regions import load_regions

    cut = load_regions(regions)
    peaks_only = cut.genomic_names and not regions.adds_unbound
    options = replace(options, all_bound=options.all_bound or peaks_only)
    return with_evidence(options, cut.sequences, cut.controls, cut.scores), cut.genomic_names
