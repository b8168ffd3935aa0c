"""Write the page, the tables and the exports for motifs in a set of sequences.

Give the controls and scores that the search had, and the page shows each motif against them.
"""

from dataclasses import replace
from pathlib import Path

from motifsmith.commands import _results
from motifsmith.options.common import METHODS, MotifInput
from motifsmith.options.declare import group, option
from motifsmith.options.genes import AnnotationOptions
from motifsmith.options.report import RESULT_FILES
from motifsmith.options.settings import DataOptions

WRITES = RESULT_FILES


@group
class Options(DataOptions, MotifInput, _results.ResultOptions, AnnotationOptions):
    """Input."""

    notes: Path | None = option(
        default=None, metavar="FILE", help="how the input was read, for the page: what `regions --notes-output` wrote"
    )


def run(options: Options) -> None:
    from motifsmith import pipeline
    from motifsmith.files.output import one_at_a_time
    from motifsmith.files.text import read_text
    from motifsmith.formats.motifs.any_format import read_motifs
    from motifsmith.inputs.dataset import load_dataset
    from motifsmith.scanning import with_strands

    motifs = with_strands(read_motifs(options.motifs), options.motifs, options)
    options = replace(options, rna=motifs.rna, one_strand=not motifs.both_strands)
    data = load_dataset(DataOptions.of(options))
    if options.notes:
        data = replace(data, understood=read_text(options.notes).splitlines())
    if options.annotation:
        from motifsmith.formats.genes.annotation import read_annotation

        data = replace(data, annotation=read_annotation(options.annotation))
    known = _results.prepare(options, data)
    data = pipeline.with_background(data, options, motifs.method if motifs.method in METHODS else "auto")
    with one_at_a_time(options.output):
        _results.write(options, data, motifs, known)
