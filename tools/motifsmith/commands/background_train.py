"""Train an interpolated Markov background, and write it in MEME's format.

It is trained on the controls if there are any, as `discover` does.
"""

from dataclasses import replace

from motifsmith.options.common import (
    BoundOptions,
    ControlOptions,
    FileOutput,
    MethodOptions,
    OrderOptions,
    SequenceInput,
    StrandOptions,
)
from motifsmith.options.declare import group
from motifsmith.options.preset import PresetOptions
from motifsmith.options.regions import CaseOptions
from motifsmith.options.scores import ScoreOptions
from motifsmith.options.settings import DataOptions
from motifsmith.options.tool import STEP, Tool


@group
class Options(
    SequenceInput,
    StrandOptions,
    CaseOptions,
    FileOutput,
    ControlOptions,
    ScoreOptions,
    BoundOptions,
    OrderOptions,
    MethodOptions,
    PresetOptions,
):
    """Input."""


TOOL = Tool(STEP, usage=["peaks.fa -o background.txt"], common=["order"])


def run(options: Options) -> None:
    from motifsmith import pipeline
    from motifsmith.formats.background import write_background
    from motifsmith.inputs.dataset import load_dataset

    inputs = DataOptions.of(options)
    if options.order is None:
        inputs = replace(inputs, order=options.published_order(bool(options.control)))
    data = pipeline.with_background(load_dataset(inputs), inputs, options.method)
    write_background(options.output, data.background, options.rna)
