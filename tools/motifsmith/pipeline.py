"""Running the stages of a method. `discover` and the single tools both come through here.

The module or package `finders.<method>` has `background_order(data)`, `seed(data, settings)`, and for each later
stage a function `(data, motifs, settings)`. Each gives a MotifSet, which is all that the next stage gets.
"""

import importlib
import logging
from collections.abc import Sequence
from dataclasses import replace
from types import ModuleType

import numpy as np

from motifsmith.core.runtime.threads import usable_threads
from motifsmith.errors import UsageError
from motifsmith.finders.unused_evidence import unused_evidence, unused_options
from motifsmith.messages import PROGRESS
from motifsmith.model.dataset import Contrast, Dataset
from motifsmith.model.motif import MotifSet
from motifsmith.model.sequences import Sequences
from motifsmith.options.common import BackgroundOptions
from motifsmith.options.preset import PresetOptions
from motifsmith.options.settings import Settings
from motifsmith.options.stages import STAGES
from motifsmith.prepare.background import train_background
from motifsmith.prepare.flanks import without_flanks
from motifsmith.prepare.mask import mask

log = logging.getLogger(__name__)

_MUCH_MASKED = 0.5


def _method(name: str) -> ModuleType:
    return importlib.import_module(f"motifsmith.finders.{name}")


def masked(data: Dataset, threads: int = 1) -> Dataset:
    """Hide repeats and copies, in each set by itself."""

    def hide(sets: Sequence[Sequences]) -> list[Sequences]:
        return [mask(each, data.both_strands, threads) for each in sets]

    contrasts = [Contrast(hide(contrast.conditions)) for contrast in data.contrasts]
    return replace(data, sequences=hide([data.sequences])[0], controls=hide(data.controls), contrasts=contrasts)


def warn_of_much_masking(given: Sequences, searched: Sequences) -> None:
    """The report describes the unmasked sequences, so nothing else would show that little was left to search."""
    share = np.count_nonzero(without_flanks(given).codes != searched.codes) / max(given.lengths.sum(), 1)
    if share > _MUCH_MASKED:
        log.warning("%.0f%% of the bases are repeats or copies, which the search skips; see --no-mask", 100 * share)


def with_background(data: Dataset, options: BackgroundOptions, method: str, threads: int = 1) -> Dataset:
    """Train the background on the controls, or else on the sequences, unless a file has given one."""
    if options.background:
        return data
    order = options.order
    if order is None and isinstance(options, PresetOptions):
        order = options.published_order(bool(data.controls))
    order = _method(method).background_order(data) if order is None else order
    taught = data.control or data.sequences
    # `auto` leaves out constant flanks even where nothing has been masked.
    background = train_background(
        without_flanks(taught) if method == "auto" else taught, order, data.both_strands, threads
    )
    return replace(data, background=background)


def announce_threads(asked: int) -> None:
    """A cluster may allot fewer cores than a job asked for, and then its log says so."""
    used = usable_threads(asked)
    if used < asked:
        log.info("using %d of the %d threads asked for: no more cores are allotted", used, asked)
    else:
        log.log(PROGRESS, "threads: %d", used)


def announce_search(data: Dataset, settings: Settings) -> None:
    for warning in (*unused_evidence(data, settings.method), *unused_options(data, settings)):
        log.warning("%s", warning)
    announce_threads(settings.threads)


def warn_of_short_sequences(data: Dataset, motifs: MotifSet) -> None:
    if motifs.motifs and (short := int((data.sequences.lengths < motifs.motifs[0].width).sum())):
        log.warning(
            "%d of %d sequences are shorter than the best motif, and cannot hold it", short, len(data.sequences)
        )


def run_stage(stage: str, data: Dataset, motifs: MotifSet | None, settings: Settings) -> MotifSet:
    if stage not in STAGES[settings.method]:
        able = " or ".join(method for method, stages in STAGES.items() if stage in stages)
        raise UsageError(f"the method {settings.method} has no stage {stage}; use --method {able}")
    function = getattr(_method(settings.method), stage.replace("-", "_"))
    found = function(data, settings) if stage == "seed" else function(data, motifs, settings)
    before = () if stage == "seed" else motifs.stages if motifs else None
    return replace(found, stages=None if before is None else (*before, f"{settings.method} {stage}"))


def search(data: Dataset, settings: Settings, progress: bool = False, stages: Sequence[str] = ()) -> MotifSet:
    """Run all of the method's stages, or else the `stages` of an earlier search, as a null run does."""
    motifs = data.no_motifs(settings.method)
    for step in stages or [f"{settings.method} {stage}" for stage in STAGES[settings.method]]:
        method, _, stage = step.partition(" ")
        if progress:
            log.log(PROGRESS, "%s (%s)", stage, method)
        its_own = settings if method == settings.method else replace(settings, method=method)
        motifs = run_stage(stage, data, motifs, its_own)
    return motifs


def fitted(data: Dataset, motifs: MotifSet, settings: Settings) -> MotifSet:
    """With --fit always, a fit follows the method's last stage. `auto` has fitted its own, to order them."""
    if settings.fit != "always" or settings.method == "auto":
        return motifs
    from motifsmith.finders.fitting import fit_motifs

    log.log(PROGRESS, "fitting the matrices")
    return fit_motifs(data, motifs, settings)


def assess(data: Dataset, motifs: MotifSet, settings: Settings) -> MotifSet:
    """Run the stage `significance` on motifs that `search` found in these data."""
    if settings.tier_one:
        from motifsmith.significance import with_tier_one

        motifs = with_tier_one(data, motifs, settings.seed)
    if not settings.n_null_runs:
        return motifs
    from motifsmith.significance import second_tier

    return second_tier(data, motifs, replace(settings, null_runs=settings.n_null_runs), search)
