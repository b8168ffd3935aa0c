"""Train hidden Markov models of binding sites that tell conditions apart."""

from motifsmith.commands._stage import LaterStageOptions, method_with, run_stage
from motifsmith.options.declare import group
from motifsmith.options.tool import STEP, Tool


@group
class Options(LaterStageOptions):
    """Search."""

    method: str = method_with("hmm-train")


TOOL = Tool(STEP, usage=["masked.fa --control unbound.fa --motifs seeds.json -o trained.json"], common=["background"])


def run(options: Options) -> None:
    run_stage("hmm-train", options, options.motifs)
