"""The stage of matrices: merging and refinement in turn, and the motifs that come of it (XXmotif, 4.4 and 4.5)."""

from dataclasses import replace

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Floats
from motifsmith.finders.xxmotif.enrichment import ScoredMatrix, fit_matrix
from motifsmith.finders.xxmotif.matrices import best_span, filled, improve, smoothed, unblended
from motifsmith.finders.xxmotif.merging import explained, merge_all, redundancy
from motifsmith.finders.xxmotif.results import as_motif, notes, significant
from motifsmith.finders.xxmotif.search_set import SearchSet
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import NEAR_MISSES, Motif, MotifSet
from motifsmith.options.settings import Settings

_REFINED = 16
_BATCH = 4
_DISTINCT = 8
_FINAL_ROUNDS = 2


def _starting_matrix(search_set: SearchSet, motif: Motif) -> Floats:
    counts = motif.probabilities.copy()
    if motif.word and len(motif.word) == motif.width and not search_set.published:
        counts[[symbol == "N" for symbol in motif.word]] = 0
    if search_set.min_width <= motif.width <= search_set.max_width:
        return smoothed(search_set, counts)
    spare = max(search_set.min_width - motif.width, 0)
    counts = np.pad(counts, ((spare // 2, spare - spare // 2), (0, 0)))
    return smoothed(search_set, counts[best_span(search_set, (counts**2).sum(axis=1))])


def _next_batch(
    search_set: SearchSet, waiting: list[ScoredMatrix], found: list[ScoredMatrix], threshold: str
) -> list[ScoredMatrix]:
    """Take the best candidates off the end of `waiting`, passing over those that a better motif makes redundant."""
    batch: list[ScoredMatrix] = []
    while waiting and len(batch) < _BATCH:
        fit = waiting.pop()
        better = [other for other in found + batch if other.log_evalue <= fit.log_evalue]
        similar = (redundancy(other, fit, threshold, search_set.data.both_strands) for other in better)
        if not explained(fit, better, threshold) and not any(similar):
            batch.append(fit)
    return batch


def _search(search_set: SearchSet, motifs: MotifSet, settings: Settings) -> list[ScoredMatrix]:
    """Refine and merge the best candidates, a fixed number at a time so that threads change nothing.

    Past the first few, it goes on while the next candidate is significant, or the last ones added a motif that is.
    The paper merges all candidates first, and refines all that are left.
    """
    waiting = map_in_order(
        lambda m: fit_matrix(search_set, _starting_matrix(search_set, m)), motifs.motifs, settings.threads
    )
    waiting = sorted((fit for fit in waiting if len(fit.sites)), key=lambda fit: -fit.log_evalue)
    if search_set.published:
        refined = map_in_order(lambda fit: improve(search_set, fit), merge_all(search_set, waiting), settings.threads)
        return _converge(search_set, refined)
    found: list[ScoredMatrix] = []
    started, gained, wanted = 0, False, max(_DISTINCT, 2 * (settings.n_motifs or 0))
    while waiting and (started < _REFINED or len(found) < wanted or gained or significant(waiting[-1])):
        batch = _next_batch(search_set, waiting, found, search_set.merge_threshold)
        started += len(batch)
        refined = map_in_order(lambda fit: improve(search_set, fit), batch, settings.threads)
        before, found = found, _converge(search_set, found + refined)
        gained = sum(map(significant, found)) > sum(map(significant, before))
    return found


def _converge(search_set: SearchSet, fits: list[ScoredMatrix]) -> list[ScoredMatrix]:
    """Merge, and refine what merging has changed, until nothing merges."""
    while len(kept := merge_all(search_set, fits)) < len(fits):
        fits = [fit if fit in fits else improve(search_set, fit) for fit in kept]
    return kept


def _finish(
    data: Dataset, fits: list[ScoredMatrix], settings: Settings, sampled: bool
) -> tuple[SearchSet, list[ScoredMatrix]]:
    """The motifs on all of the data, under the model that was asked for."""
    search_set = SearchSet(data, settings, final=True)
    rounds = _FINAL_ROUNDS if sampled or search_set.model == "oops" else 0
    fits = map_in_order(
        lambda fit: improve(search_set, fit_matrix(search_set, fit.matrix), rounds), fits, settings.threads
    )
    fits = [filled(search_set, part) for fit in fits for part in unblended(search_set, fit)]
    return search_set, merge_all(search_set, fits)


def refine(data: Dataset, motifs: MotifSet, settings: Settings) -> MotifSet:
    """Merge and refine any words or matrices. Gives the significant motifs and a few near misses."""
    search_set = SearchSet.of_sample(data, settings)
    if not search_set.trials(search_set.min_width)[0]:
        return data.no_motifs("xxmotif")
    fits, searched = _search(search_set, motifs, settings), search_set.sequences
    if not search_set.published:
        search_set, fits = _finish(data, fits, settings, sampled=searched is not data.sequences)
    count = max(sum(map(significant, fits)) + NEAR_MISSES, settings.n_motifs or 0)
    found = [as_motif(search_set, fit) for fit in fits[:count]]
    return replace(data.no_motifs("xxmotif").numbered(found), notes=notes(data, searched, settings))
