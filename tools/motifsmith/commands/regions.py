"""Cut sequences from a genome at peaks or genes, or where reads or coverage stand out, and score them.

`discover` finds the same motifs in these files as it does in the input with --genome.
"""

import logging
from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.options.common import FileOutput
from motifsmith.options.declare import group, option
from motifsmith.options.regions import GenomicInput
from motifsmith.options.tool import PEAKS, PREPARE, Example, Tool

log = logging.getLogger(__name__)


@group
class _Outputs(FileOutput):
    """Output."""

    scores_output: Path | None = option(
        default=None,
        metavar="TSV",
        help="write the regions' scores here, for --scores; all are 0 if the input has none",
    )
    notes_output: Path | None = option(
        default=None, metavar="FILE", help="write what was understood of the input here, for `report --notes`"
    )
    control_output: tuple[Path, ...] = option(
        default=(),
        metavar="FASTA",
        help="write a set of control sequences here: one for each --control, in order, or one for the genome's",
    )


@group
class Options(GenomicInput, _Outputs):
    """Input."""

    sequences: Path = option(
        positional=True,
        metavar="PEAKS",
        help="peaks (BED, narrowPeak, GFF, a table), reads (BAM, BED), coverage (bedGraph, bigWig), "
        "genes (with --annotation) or FASTA",
    )


TOOL = Tool(
    PREPARE,
    usage=[
        "peaks.narrowPeak --genome hg38.fa --region-width 200 -o peaks.fa",
        "genes.txt --genome genome.fa --annotation genes.gtf -o promoters.fa",
    ],
    common=["top", "blacklist", "control_output", "scores_output"],
    examples=[
        Example(PEAKS | {"control_output": "drawn.fa"}),
        Example(PEAKS | {"sequences": "reads.bed", "input_kind": "reads"}),
        Example(PEAKS | {"sequences": "genes.txt", "annotation": "genes.gtf", "control_output": "other.fa"}),
    ],
)


def run(options: Options) -> None:
    from motifsmith.files.output import together, write_text
    from motifsmith.formats.sequences.fasta import write_sequences
    from motifsmith.formats.tables.table import write_table
    from motifsmith.inputs.dataset import NO_CONTROLS
    from motifsmith.inputs.regions import load_regions

    data = load_regions(options, takes_controls=bool(options.control_output))
    if data.implied_control and not options.control_output:
        log.info("the input comes with a control of %d sequences, which --control-output writes", len(data.controls[0]))
    elif len(options.control_output) == 1 and not data.controls:
        log.info(
            "the input comes with no control, so --control-output %s",
            "holds none" if data.lacks_control else "is not written",
        )
    elif len(options.control_output) != len(data.controls):
        counts = f"{len(data.controls)} set(s) of control sequences, and {len(options.control_output)} --control-output"
        raise UsageError(f"there are {counts}; give one for each set")
    with together():
        write_sequences(options.output, data.sequences, options.rna)
        if options.scores_output:
            scores = [0] * len(data.sequences) if data.scores is None else data.scores
            rows = zip(data.sequences.names, scores, strict=True)
            write_table(options.scores_output, ("name", "score"), rows, digits=None)
        if options.notes_output:
            write_text(options.notes_output, "".join(f"{sentence}\n" for sentence in data.understood))
        if data.lacks_control:
            write_text(options.control_output[0], NO_CONTROLS)
        for path, control in zip(options.control_output, data.controls, strict=False):
            write_sequences(path, control, options.rna)
