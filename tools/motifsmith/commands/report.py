"""Write the page, the tables and the exports for motifs in a set of sequences.

Give the controls and scores that the search had, and the page shows each motif against them.
"""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from motifsmith.commands import _discovery
from motifsmith.options.common import METHODS, MotifInput
from motifsmith.options.declare import group, option
from motifsmith.options.genes import AnnotationOptions, ExpressedOptions
from motifsmith.options.settings import DataOptions
from motifsmith.options.tool import STEP, Tool

if TYPE_CHECKING:
    from motifsmith.analyses.discovery import Discovery


@group
class Options(DataOptions, MotifInput, _discovery.ResultOptions, AnnotationOptions, ExpressedOptions):
    """Input."""

    notes: Path | None = option(
        default=None, metavar="FILE", help="how the input was read, for the page: what `regions --notes-output` wrote"
    )


TOOL = Tool(
    STEP,
    usage=["peaks.fa --motifs results/motifs.json --known jaspar:vertebrates --figures pdf -o named"],
    outputs=_discovery.OUTPUTS,
)


def analyse(options: Options) -> "Discovery":
    from motifsmith import pipeline
    from motifsmith.analyses.discovery import describe
    from motifsmith.files.text import read_text
    from motifsmith.inputs.dataset import load_dataset
    from motifsmith.inputs.motifs import load_motifs, with_strands

    motifs = with_strands(load_motifs(options.motifs, options.motif_id), options.motifs, options)
    options = replace(options, rna=motifs.rna, one_strand=not motifs.both_strands)
    data = load_dataset(DataOptions.of(options))
    if options.notes:
        data = replace(data, understood=read_text(options.notes).splitlines())
    if options.annotation:
        from motifsmith.formats.genes.annotation import read_annotation

        data = replace(data, annotation=read_annotation(options.annotation))
    data, known = _discovery.prepare(options, data)
    data = pipeline.with_background(data, options, motifs.method if motifs.method in METHODS else "auto")
    return describe(data, motifs, None, known, options)


def write(options: Options, result: "Discovery") -> None:
    from motifsmith.report.results import write_discovery

    write_discovery(options.output, result, options.png)


def figures(result: "Discovery") -> Iterable[Any]:
    from motifsmith.report.results import discovery_figures

    return discovery_figures(result)
