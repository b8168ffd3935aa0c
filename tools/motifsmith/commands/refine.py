"""Refine seeds or given motifs into matrices that fit the sequences."""

from motifsmith.commands._stage import LaterStageOptions, method_with, run_stage
from motifsmith.options.declare import group


@group
class Options(LaterStageOptions):
    """Search."""

    method: str = method_with("refine")


def run(options: Options) -> None:
    run_stage("refine", options, options.motifs)
