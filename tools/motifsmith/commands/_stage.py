"""What the tools for a method's stages have in common."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from motifsmith.options.common import FileOutput, MotifInput
from motifsmith.options.declare import group, option
from motifsmith.options.settings import DataOptions, Settings
from motifsmith.options.stages import STAGES


@group
class StageOptions(DataOptions, FileOutput, Settings):
    """Input."""


@group
class LaterStageOptions(MotifInput, StageOptions):
    """Input."""


def method_with(stage: str) -> Any:
    """Declare `--method` for a later stage: it offers the methods with that stage, the first by default."""
    methods = tuple(method for method, stages in STAGES.items() if stage in stages)
    return option(default=methods[0], choices=methods, help="how to search")


def run_stage(stage: str, options: StageOptions, motifs: Path | None = None) -> None:
    from motifsmith import pipeline
    from motifsmith.formats.motifs.any_format import write_motifs
    from motifsmith.inputs.dataset import load_dataset
    from motifsmith.inputs.motifs import load_motifs

    given = load_motifs(motifs, getattr(options, "motif_id", ())) if motifs else None
    data = pipeline.with_background(load_dataset(DataOptions.of(options)), options, options.method, options.threads)
    pipeline.announce_search(data, options)
    found = pipeline.run_stage(stage, data, given, options)
    if stage == STAGES[options.method][-1]:
        found = pipeline.fitted(data, found, options)
    write_motifs(
        options.output,
        replace(found, searched=data.digests, settings=options.recorded(given.settings if given else None)),
    )
