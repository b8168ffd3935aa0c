"""Follow each family of motifs over samples or cells: a z-score and an effect for each column of a matrix.

The matrix has a row for each peak or gene, and holds counts or logarithms. Depth, G-C content, CpG, length and mean
signal are allowed for. With --genome, the input may be peaks, or the matrix itself if its rows name places; with
--annotation too, genes. With --groups, the families are tested for differences, with the columns as replicates.
"""

import logging
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from motifsmith.errors import UsageError
from motifsmith.options.activity import ActivitySettings, MatrixInput
from motifsmith.options.common import FolderOutput, SequenceInput, StrandOptions
from motifsmith.options.declare import group, option
from motifsmith.options.figures import FIGURES, FigureOptions
from motifsmith.options.regions import CaseOptions, GenomicInput, RegionOptions
from motifsmith.options.report import KnownInput
from motifsmith.options.tool import PAGE, USE, Example, Output, Tool

if TYPE_CHECKING:
    from motifsmith.model.signal.activity import Activities

log = logging.getLogger(__name__)


@group
class Options(
    SequenceInput,
    KnownInput,
    MatrixInput,
    StrandOptions,
    CaseOptions,
    ActivitySettings,
    RegionOptions,
    FolderOutput,
    FigureOptions,
):
    """Input."""

    sequences: Path = option(
        positional=True,
        metavar="SEQS|TABLE",
        help="the sequences, peaks or genes that the matrix's rows name; or, with --genome, the matrix itself",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.genome_controls:
            raise UsageError("--genome-controls is for tools that take controls")
        if not (self.is_genomic or self.matrix not in (None, self.sequences)):
            raise UsageError("give sequences and a --matrix, or else a matrix and the --genome to cut its rows from")
        if self.group_column and not self.groups:
            raise UsageError("--group-column needs --groups")


def _example_files() -> dict[str, str]:
    """The examples' sequences with a GATA site are more open in the samples b1 to b3."""
    samples = ["a1", "a2", "a3", "b1", "b2", "b3"]
    lines = ["\t".join(["peak", *samples])]
    for row in range(200):
        folds = [1, 1, 1, 4, 4, 4] if row % 2 and row < 100 else [2] * 6
        counts = [fold * (20 + row % 51 + (row * row + column * 17) ** 2 % 13) for column, fold in enumerate(folds)]
        lines.append("\t".join(map(str, [f"seq_{row + 1}", *counts])))
    return {"counts.tsv": "\n".join(lines) + "\n", "samples.tsv": "".join(f"{each}\t{each[0]}\n" for each in samples)}


TOOL = Tool(
    USE,
    usage=["peaks.bed --genome hg38.fa --matrix counts.tsv --known jaspar:vertebrates -o activity"],
    outputs=(
        Output(PAGE, "report"),
        Output("activity.tsv", "z-scores"),
        Output("effects.tsv", "effects"),
        Output("families.tsv", "families"),
        FIGURES,
    ),
    examples=[
        Example(
            {"known": "motifs.meme", "matrix": "counts.tsv", "groups": "samples.tsv"},
            {"activity.tsv": r"b3\nGATA\t-", "families.tsv": r"\nGATA\t.*e-[1-9]\d\tb\ta\t"},
            _example_files(),
        )
    ],
    in_sheet=True,
)


def analyse(options: Options) -> "Activities":
    from motifsmith.analyses.activity import find_activities
    from motifsmith.inputs.motifs import known_of, with_strands, without_near_misses
    from motifsmith.inputs.signal.experiment import load_experiment

    known = with_strands(known_of(options), options.known, options)
    known = known if options.known_id else without_near_misses(known, options.known)
    options = replace(options, rna=known.rna, one_strand=not known.both_strands)
    return find_activities(load_experiment(GenomicInput.of(options), options), known, options)


def write(options: Options, result: "Activities") -> None:
    from motifsmith.report.activity.results import headline, write_activities

    write_activities(options.output, result, options)
    log.info("%s; open %s", headline(result), options.output / PAGE)


def figures(result: "Activities") -> Iterable[Any]:
    from motifsmith.report.activity.results import activity_figures

    return activity_figures(result)
