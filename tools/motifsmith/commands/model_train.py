"""Train a model that predicts binding, from motifs of any source and the sequences with their controls or scores.

It is the model.json that discover and report write. Use it with score --model and variant-effect.
"""

import logging
from dataclasses import replace
from typing import TYPE_CHECKING

from motifsmith.options.common import (
    BoundOptions,
    ControlOptions,
    FileOutput,
    MotifInput,
    SeedOptions,
    SequenceInput,
    StrandOptions,
    ThreadOptions,
)
from motifsmith.options.declare import group
from motifsmith.options.regions import RegionOptions
from motifsmith.options.scores import ScoreOptions
from motifsmith.options.tool import STEP, Example, Tool

if TYPE_CHECKING:
    from motifsmith.model.binding_model import BindingModel

log = logging.getLogger(__name__)


@group
class Options(
    SequenceInput,
    MotifInput,
    StrandOptions,
    ControlOptions,
    ScoreOptions,
    BoundOptions,
    RegionOptions,
    FileOutput,
    ThreadOptions,
    SeedOptions,
):
    """Input."""


TOOL = Tool(
    STEP,
    usage=["peaks.fa --control unbound.fa --motifs motifs.meme -o model.json"],
    examples=[Example({"motifs": "motifs.meme", "control": "control.fa"})],
)


def analyse(options: Options) -> "BindingModel":
    from motifsmith.analyses.prediction import model_of
    from motifsmith.commands._discovery import load
    from motifsmith.inputs.motifs import motifs_of

    motifs = motifs_of(options)
    data, _ = load(replace(options, rna=motifs.rna, one_strand=not motifs.both_strands))
    return model_of(data, motifs, options.seed, options.threads)


def run(options: Options) -> None:
    from motifsmith.analyses.prediction import caveats
    from motifsmith.formats.model_json import write_model

    write_model(options.output, model := analyse(options))
    for caveat in caveats(model):
        log.warning("%s", caveat)
    if figures := model.validation:
        measure = "AUROC" if model.measure == "auroc" else model.measure
        log.info("cross-validated %s: %.3f by the motifs, %.3f with the words", measure, figures.motifs, figures.model)
