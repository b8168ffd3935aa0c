"""Grow seed words, a symbol at a time."""

from motifsmith.commands._stage import LaterStageOptions, method_with, run_stage
from motifsmith.options.declare import group
from motifsmith.options.tool import STEP, Tool


@group
class Options(LaterStageOptions):
    """Search."""

    method: str = method_with("extend")


TOOL = Tool(STEP, usage=["masked.fa --method xxmotif --motifs seeds.json -o words.json"], common=["background"])


def run(options: Options) -> None:
    run_stage("extend", options, options.motifs)
