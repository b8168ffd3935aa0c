"""Refine seeds or given motifs into matrices that fit the sequences.

With --fit-only there is no search: each motif, from any program, is fitted to predict the scores or the controls.
"""

from motifsmith.commands._stage import LaterStageOptions, method_with, run_stage
from motifsmith.options.declare import group, option
from motifsmith.options.settings import DataOptions
from motifsmith.options.tool import STEP, Tool


@group
class Options(LaterStageOptions):
    """Search."""

    method: str = method_with("refine")
    fit_only: bool = option(
        default=False, help="only fit the motifs to the evidence, and keep their order, identifiers and E-values"
    )


TOOL = Tool(STEP, usage=["masked.fa --motifs seeds.json -o refined.json"], common=["background", "fit_only"])


def run(options: Options) -> None:
    if not options.fit_only:
        run_stage("refine", options, options.motifs)
        return
    from motifsmith.finders.fitting import fit_motifs
    from motifsmith.formats.motifs.any_format import write_motifs
    from motifsmith.inputs.dataset import load_dataset
    from motifsmith.inputs.motifs import load_motifs

    given, data = load_motifs(options.motifs, options.motif_id), load_dataset(DataOptions.of(options))
    write_motifs(options.output, fit_motifs(data, given, options, insignificant_too=True))
