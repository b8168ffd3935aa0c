"""Find which motifs go together: at a fixed gap, in step with the helix, or merely in the same sequences.

All pairs are tried, a motif with itself too, in every orientation. Sites that gather at the summit, overlapping matches
and repeats do not pass for a pair. With --genome, the input may be peaks.
"""

import logging
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from motifsmith.errors import UsageError
from motifsmith.options.common import FolderOutput, MotifInput, SequenceInput, StrandOptions
from motifsmith.options.declare import group
from motifsmith.options.figures import FIGURES, FigureOptions
from motifsmith.options.regions import CaseOptions, GenomicInput, RegionOptions
from motifsmith.options.spacing import SpacingSettings
from motifsmith.options.tool import PAGE, PEAKS, USE, Example, Output, Tool

if TYPE_CHECKING:
    from motifsmith.model.spacing import Spacings

log = logging.getLogger(__name__)


@group
class Options(
    SequenceInput, MotifInput, StrandOptions, CaseOptions, SpacingSettings, RegionOptions, FolderOutput, FigureOptions
):
    """Input."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.genome_controls:
            raise UsageError("--genome-controls is for tools that take controls")


_PAIR = {"spacings.tsv": r"AP1\tGATA\t4\tFF", "composites.meme": "TGACTCAG[A-Z]{4}AGATAAGC"}

TOOL = Tool(
    USE,
    usage=[
        "peaks.fa --motifs results/motifs.meme -o pairs",
        "peaks.bed --genome hg38.fa --motifs jaspar:vertebrates --motif-id GATA1,TAL1 -o pairs",
    ],
    common=["max_gap", "weak_partners"],
    outputs=(
        Output(PAGE, "report"),
        Output("spacings.tsv", "fixed gaps"),
        Output("composites.meme", "composite motifs"),
        Output("periodicity.tsv", "helical periodicity"),
        Output("cooccurrence.tsv", "co-occurrence"),
        FIGURES,
    ),
    examples=[
        Example({"motifs": "motifs.meme"}, _PAIR),
        Example(PEAKS | {"motifs": "motifs.meme", "weak_partners": True}, _PAIR),
    ],
    in_sheet=True,
)


def analyse(options: Options) -> "Spacings":
    from motifsmith.analyses.spacing import find_spacings
    from motifsmith.formats.sequences.fasta import read_sequences
    from motifsmith.inputs.motifs import motifs_of, without_near_misses
    from motifsmith.inputs.regions import load_regions

    motifs = motifs_of(options)
    motifs = motifs if options.motif_id else without_near_misses(motifs, options.motifs)
    options = replace(options, rna=motifs.rna, one_strand=not motifs.both_strands)
    if options.is_genomic:
        sequences = load_regions(GenomicInput.of(options)).sequences
    else:
        sequences = read_sequences(options.sequences, lower_as_n=options.mask_lower_case)
    return find_spacings(sequences, motifs, options)


def write(options: Options, result: "Spacings") -> None:
    from motifsmith.report.pairs.spacing import headline, write_spacings

    write_spacings(options.output, result, options)
    log.info("%s; open %s", headline(result), options.output / PAGE)


def figures(result: "Spacings") -> Iterable[Any]:
    from motifsmith.report.pairs.spacing import pair_figures

    return pair_figures(result)
