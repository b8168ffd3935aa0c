"""Find the words that a search starts from."""

from motifsmith.commands._stage import StageOptions, run_stage
from motifsmith.options.tool import STEP, Tool

Options = StageOptions


TOOL = Tool(
    STEP, usage=["masked.fa --background background.txt -o seeds.json"], common=["background", "min_width", "max_width"]
)


def run(options: Options) -> None:
    run_stage("seed", options)
