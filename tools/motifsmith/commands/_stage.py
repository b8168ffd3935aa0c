"""What the tools for a method's stages have in common."""

import logging
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from motifsmith.options.common import FileOutput, MotifInput
from motifsmith.options.declare import group
from motifsmith.options.settings import DataOptions, Settings

if TYPE_CHECKING:
    from motifsmith.model.dataset import Dataset

log = logging.getLogger(__name__)


@group
class StageOptions(DataOptions, FileOutput, Settings):
    """Input."""


@group
class LaterStageOptions(MotifInput, StageOptions):
    """Input."""


def announce_search(data: "Dataset", settings: Settings) -> None:
    from motifsmith import pipeline
    from motifsmith.methods.unused_evidence import unused_evidence

    for warning in unused_evidence(data, settings.method):
        log.warning("%s", warning)
    pipeline.announce_threads(settings.threads)


def run_stage(stage: str, options: StageOptions, motifs: Path | None = None) -> None:
    from motifsmith import pipeline
    from motifsmith.formats.motifs import read_motifs, write_motifs
    from motifsmith.inputs.dataset import load_dataset

    given = read_motifs(motifs) if motifs else None
    data = pipeline.with_background(load_dataset(options), options, options.method)
    announce_search(data, options)
    write_motifs(options.output, replace(pipeline.run_stage(stage, data, given, options), searched=data.digests))
