"""The data that `discover` and `enrich` take, with their groups if they have any."""

from dataclasses import replace

from motifsmith.errors import DataError, examples
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.inputs.dataset import load_dataset, with_evidence
from motifsmith.model.dataset import Dataset
from motifsmith.model.groups import Groups
from motifsmith.options.families import GroupOptions
from motifsmith.options.regions import GenomicInput
from motifsmith.options.settings import DataOptions


def _of_sequences(given: DataOptions, regions: GenomicInput, labels: GroupOptions) -> tuple[Dataset, Groups]:
    from motifsmith.inputs.results.division import divide
    from motifsmith.inputs.results.rows import Rows

    # Without scores, a direction is about the table of groups.
    data = load_dataset(given if given.scores else replace(given, direction=None))
    inputs = [Rows.of_sequences(given.sequences, data.sequences, data.scores)]
    for path in labels.more_sequences:
        inputs.append(Rows.of_sequences(path, read_sequences(path, lower_as_n=given.mask_lower_case)))
    found = divide(inputs, labels, regions)
    controls, understood = [found.unchanged] if found.unchanged else data.controls, [*data.understood, found.understood]
    data = replace(data, sequences=found.sequences, scores=found.scores, controls=controls, understood=understood)
    return data, found.groups


def _of_genome(given: DataOptions, regions: GenomicInput, labels: GroupOptions | None) -> tuple[Dataset, Groups | None]:
    from motifsmith.inputs.regions import load_regions

    cut = load_regions(regions, labels=labels, takes_controls=True)
    given = replace(given, all_bound=given.all_bound or cut.all_bound)
    data = with_evidence(given, cut.sequences, cut.controls, cut.scores)
    return replace(
        data, understood=cut.understood, annotation=cut.annotation, genomic_names=cut.genomic_names
    ), cut.groups


def load_inputs(
    given: DataOptions, regions: GenomicInput, labels: GroupOptions | None
) -> tuple[Dataset, Groups | None]:
    """An input may hold groups that no option speaks of, such as the comparisons of one table.

    For a tool without `labels`, they are pooled with a warning.
    """
    if regions.is_genomic:
        data, groups = _of_genome(given, regions, labels)
    else:
        data, groups = (
            _of_sequences(given, regions, labels) if labels and labels.has_groups else (load_dataset(given), None)
        )
    if (
        labels
        and groups
        and not data.controls
        and (whole := [name for name in groups.names if not groups.others(name).any()])
    ):
        cause = f"the group {examples(whole[:1])} holds all the sequences"
        cause = f"there is only the group {examples(whole)}" if len(groups.names) == 1 else cause
        raise DataError(f"{cause}: give others, or a --control", labels.groups or given.sequences)
    return data, groups
