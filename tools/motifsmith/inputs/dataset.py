"""The sequences with all their evidence."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from motifsmith.core.types import Floats
from motifsmith.errors import UsageError
from motifsmith.formats.background import read_background
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.inputs.notes import lower_case_note
from motifsmith.inputs.scores import load_scores
from motifsmith.model.dataset import Dataset
from motifsmith.model.held import Held
from motifsmith.model.sequences import Sequences
from motifsmith.options.discrover import ContrastOptions
from motifsmith.options.priors import PriorOptions
from motifsmith.options.scores import ScoreOptions
from motifsmith.options.settings import DataOptions

# The whole of a file that stands where `regions` could draw no controls, since a workflow must have a file.
NO_CONTROLS = "; motifsmith regions found no room for controls in the genome\n"


def holds_no_controls(path: Path) -> bool:
    small = not isinstance(path, Held) and path.is_file() and path.stat().st_size == len(NO_CONTROLS)
    return small and path.read_bytes() == NO_CONTROLS.encode()


def load_controls(paths: Sequence[Path], lower_as_n: bool = False) -> list[Sequences]:
    """Sets are labelled by their role, not their file, so that results do not depend on file names."""
    paths = [path for path in paths if not holds_no_controls(path)]
    several = len(paths) > 1
    return [
        read_sequences(path, f"control {number}" if several else "control", lower_as_n)
        for number, path in enumerate(paths, 1)
    ]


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

        data = replace(data, contrasts=load_contrasts(ContrastOptions.of(options), options.mask_lower_case))
    if options.prior:
        from motifsmith.inputs.priors import load_priors

        data = replace(data, priors=load_priors(PriorOptions.of(options), sequences))
    if options.orthologs:
        from motifsmith.inputs.orthologs import read_orthologs

        orthologs = read_orthologs(options.orthologs, sequences)
        if options.control_orthologs and data.control:
            orthologs = replace(orthologs, of_control=read_orthologs(options.control_orthologs, data.control))
        data = replace(data, orthologs=orthologs)
    if options.control_orthologs and not (options.orthologs and controls):
        raise UsageError("--control-orthologs needs --orthologs and --control")
    return data


def load_dataset(options: DataOptions) -> Dataset:
    """Without `--background` the result's background is uniform; `pipeline.with_background` trains one."""
    sequences = read_sequences(options.sequences, lower_as_n=options.mask_lower_case)
    scores, understood = load_scores(ScoreOptions.of(options), sequences, options.sequences)
    controls = load_controls(options.control, options.mask_lower_case)
    if options.mask_lower_case:
        understood.append(lower_case_note(options.sequences, [sequences, *controls]))
    return replace(with_evidence(options, sequences, controls, scores), understood=understood)
