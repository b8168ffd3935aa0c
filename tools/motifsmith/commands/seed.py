"""Find the words that a search starts from."""

from motifsmith.commands._stage import StageOptions, run_stage
from motifsmith.options.tool import STEP, Tool

Options = StageOptions


TOOL = Tool(STEP)


def run(options: Options) -> None:
    run_stage("seed", options)
