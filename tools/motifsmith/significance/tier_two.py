"""The second tier: how often the same search does as well on data with nothing in them."""

import contextlib
import hashlib
import logging
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from motifsmith.core.runtime.threads import map_in_order, usable_threads
from motifsmith.core.types import Floats
from motifsmith.errors import DataError
from motifsmith.messages import PROGRESS
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import NEAR_MISSES, SIGNIFICANT, Motif, MotifSet, Value, format_from_log
from motifsmith.options.settings import Settings
from motifsmith.options.stages import STAGES
from motifsmith.significance.gamma import Gamma, fit_gamma, fit_plain_gamma
from motifsmith.significance.null_sets import describe_null, null_caveats, null_dataset

log = logging.getLogger(__name__)

# Takes the data and the settings, and `stages` where those are not the method's own.
Search = Callable[..., MotifSet]

# The runs stop when this many have scored as well as the best motif (Besag and Clifford's sequential test).
ENOUGH_DEFEATS = 5

MIN_SEQUENCES = 5
MIN_SCORES = 20
MIN_DISTINCT = 10

# Bounds on √n times the Kolmogorov-Smirnov distance of a fit. True Gamma samples pass the first in about
# 19 cases of 20, and the second nearly always.
GOOD_FIT = 0.85
USABLE_FIT = 1.2

# Methods whose best score is the same however many motifs they look for.
_FIRST_IS_BEST = ("em",)

_NULL_STREAM = 2

# How our notes begin. Those of an earlier test of the same motifs give way to the new ones.
_SOURCE_NOTE, _TOO_FEW_NOTE = "E-values come from", "No motif can be significant after only"
_MORE_NOTE = "Every motif that was tested is significant"


def _enough_defeats(settings: Settings) -> float:
    """The papers do all their runs."""
    return math.inf if settings.as_published else ENOUGH_DEFEATS


def best_score(motifs: MotifSet) -> float:
    """Minus infinity if the search found nothing."""
    return max((motif.score for motif in motifs.motifs if motif.score is not None), default=-math.inf)


@contextlib.contextmanager
def _without_warnings() -> Iterator[None]:
    """The real search has given each warning once already."""
    before = logging.root.manager.disable
    logging.disable(logging.WARNING)
    try:
        yield
    finally:
        logging.disable(before)


def run_nulls(data: Dataset, motifs: MotifSet, settings: Settings, search: Search, runs: range) -> dict[int, float]:
    """The best score of each of `runs`, up to the one at which they alone would stop the test.

    A run depends only on its number and the seed, so any process can do any of them.
    """
    first_is_best = settings.method in _FIRST_IS_BEST or (settings.as_published and settings.method == "cermit")
    single = replace(settings, threads=1, n_motifs=1 if first_is_best else settings.n_motifs)
    if motifs.stages and list(motifs.stages) != [f"{settings.method} {stage}" for stage in STAGES[settings.method]]:
        search = partial(search, stages=motifs.stages)

    def score_of(run: int) -> float:
        rng = np.random.default_rng([settings.seed, _NULL_STREAM, run])
        return best_score(search(null_dataset(data, settings.method, rng), single))

    scores: dict[int, float] = {}
    to_beat, defeats, workers = best_score(motifs), 0, usable_threads(settings.threads)
    for first in range(0, len(runs) if to_beat > -math.inf else 0, workers):
        batch = runs[first : first + workers]
        if first % 10 < workers:
            log.log(PROGRESS, "null run %d of %d", first + 1, len(runs))
        with _without_warnings():
            results = map_in_order(score_of, batch, workers)
        for run, score in zip(batch, results, strict=True):
            scores[run] = score
            defeats += score >= to_beat
            if defeats == _enough_defeats(settings):
                return scores
    return scores


# The options of the first release, which are in its digests. One that came later counts only where it is changed.
_FIRST_DEFAULTS = {
    **dict.fromkeys(("anchor", "control_weight", "em_score", "evidence_threshold", "max_gap", "max_width")),
    **dict.fromkeys(("min_width", "mismatches", "n_motifs", "null_runs", "quorum", "seed_rounds", "widths")),
    "max_set_share": 1.0,
    "merge_threshold": "medium",
    "method": "auto",
    "min_set_size": 5,
    "model": "zoops",
    "objective": "mico",
    "prior_strength": 1.0,
    "seed": 1,
    "set_score": "tail",
    "word": (),
}


def search_digest(data: Dataset, motifs: MotifSet, settings: Settings) -> str:
    """The same for all shares of the null runs that belong together, whichever release wrote them."""
    given, usual = vars(Settings.of(settings)), vars(Settings())
    changed = {name: value for name, value in given.items() if value != usual[name] or settings.as_published}
    options = _FIRST_DEFAULTS | changed | {"threads": None, "tier_one": None}
    search = sorted(options.items()), best_score(motifs), data.both_strands, data.digests
    return hashlib.sha256(repr(search).encode()).hexdigest()[:16]


def _until_stop(scores: Mapping[int, float], to_beat: float, settings: Settings) -> Floats:
    """The scores that one process would have seen."""
    seen, defeats, n_runs = [], 0, settings.null_runs or 0
    for run in range(n_runs):
        if run not in scores:
            raise DataError(f"null run {run + 1} of {n_runs} is missing: give the scores of every share")
        seen.append(scores[run])
        defeats += scores[run] >= to_beat
        if defeats == _enough_defeats(settings):
            break
    return np.array(seen)


def _fit(null_scores: Floats, n_sequences: int, stopped: bool, plain: bool = False) -> tuple[Gamma | None, str]:
    """The Gamma and how well it fits, or None and why there is no valid one."""
    found = null_scores[np.isfinite(null_scores)]
    if stopped:
        return None, f"the runs stopped once {ENOUGH_DEFEATS} had scored as well as the best motif"
    if n_sequences < MIN_SEQUENCES:
        return None, f"there are fewer than {MIN_SEQUENCES} sequences"
    if len(found) < MIN_SCORES:
        return None, f"fewer than {MIN_SCORES} null runs gave a motif"
    if len(np.unique(found)) < MIN_DISTINCT:
        return None, f"the null scores take fewer than {MIN_DISTINCT} values"
    gamma = fit_plain_gamma(found) if plain and found.min() > 0 else fit_gamma(found)
    distance = gamma.distance(found)
    measure, scaled = f"Kolmogorov-Smirnov distance {distance:.2f}", distance * math.sqrt(len(found))
    if scaled > USABLE_FIT:
        return None, f"the null scores do not follow a Gamma distribution ({measure})"
    return gamma, f"{'good' if scaled <= GOOD_FIT else 'fair'} ({measure})"


def _judged(motif: Motif, null_scores: Floats, gamma: Gamma | None, quality: str, stopped: bool) -> Motif:
    """E = -ln(1 - p), the mean of a Poisson count that is above zero with probability p."""
    if motif.score is None:
        return replace(motif, log_evalue=None)
    runs, defeats = len(null_scores), int((null_scores >= motif.score).sum())
    empirical = defeats / runs if stopped else (defeats + 1) / (runs + 1)
    statistics: dict[str, Value] = {"Null runs as good": f"{defeats} of {runs}", "Empirical p-value": empirical}
    log_p = math.log(empirical)
    if gamma:
        log_p = gamma.log_tail(motif.score) + math.log(np.isfinite(null_scores).mean())
        statistics["Gamma p-value"] = format_from_log(log_p)
    statistics["Gamma fit"] = quality if gamma else f"none: {quality}"
    # So few runs cannot tell a p-value from 1, at which E would be infinite.
    p_value = min(math.exp(log_p), (runs + 1) / (runs + 2))
    log_evalue = math.log(-math.log1p(-p_value)) if p_value > 1e-15 else log_p
    earlier = {label: value for label, value in motif.statistics.items() if label != "Gamma p-value"}
    return replace(motif, log_evalue=log_evalue, statistics=earlier | statistics)


def with_evalues(data: Dataset, motifs: MotifSet, settings: Settings, scores: Mapping[int, float]) -> MotifSet:
    """The motifs, judged by the best scores of the null runs."""
    to_beat = best_score(motifs)
    if to_beat == -math.inf:
        return motifs
    null_scores = _until_stop(scores, to_beat, settings)
    stopped = bool((null_scores >= to_beat).sum() == _enough_defeats(settings))
    gamma, quality = _fit(
        null_scores, len(data.sequences), stopped, settings.as_published and settings.method == "cermit"
    )
    source = f"{_SOURCE_NOTE} {len(null_scores)} searches of {describe_null(data, settings.method)}"
    notes = [
        f"{source}, through a Gamma fit that is {quality}." if gamma else f"{source}. They are empirical: {quality}."
    ]
    if not stopped and 1 / (len(null_scores) + 1) >= -math.expm1(-SIGNIFICANT) and not gamma:
        notes.append(f"{_TOO_FEW_NOTE} {len(null_scores)} null runs.")
        log.warning("no motif can be significant after only %d null runs", len(null_scores))
    judged = tuple(_judged(motif, null_scores, gamma, quality, stopped) for motif in motifs.motifs)
    if not settings.n_motifs and len(judged) >= NEAR_MISSES and all(motif.significant for motif in judged):
        notes.append(f"{_MORE_NOTE}, so there may be more than these {len(judged)}: ask for them with --n-motifs.")
        log.warning("all %d motifs that were tested are significant; ask for more with --n-motifs", len(judged))
    earlier = [note for note in motifs.notes if not note.startswith((_SOURCE_NOTE, _TOO_FEW_NOTE, _MORE_NOTE))]
    return replace(
        motifs,
        motifs=judged,
        notes=tuple(dict.fromkeys([*earlier, *notes, *null_caveats(data, settings.method)])),
    )


def second_tier(data: Dataset, motifs: MotifSet, settings: Settings, search: Search) -> MotifSet:
    """Give E-values to the motifs that `search` found in these data, by running it on `settings.null_runs` nulls."""
    scores = run_nulls(data, motifs, settings, search, range(settings.null_runs or 0))
    return with_evalues(data, motifs, settings, scores)
