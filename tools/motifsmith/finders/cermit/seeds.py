"""Starting words: the best exact words of 5 to 8 bases, and pairs of three bases with a gap between."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from motifsmith.core.arrays import highest
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Codes, Ints
from motifsmith.core.words.lanes import word_pattern
from motifsmith.core.words.set_scores import surprises, word_cost
from motifsmith.core.words.sets import ANY_BASE, pattern_weights
from motifsmith.finders.cermit.ranking import Ranking, ranking_of
from motifsmith.model.alphabet import (
    canonical_words,
    reverse_complement_sets,
    sets_of_codes,
    word_text,
)
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import SIGNIFICANT, Motif, MotifSet
from motifsmith.options.settings import Settings

_CORE, _LONGEST = 5, 8
_HALF, _WIDEST_GAP = 3, 11
_PLAIN_SEEDS, _GAPPED_SEEDS = 30, 6


class Scored(NamedTuple):
    score: float
    word: Codes
    significant: bool


def _best_of_pattern(ranking: Ranking, length: int, gap: int, count: int) -> list[Scored]:
    """The `count` best words, or as many as are significant."""
    pattern = word_pattern(length, ranking.both_strands, gap, known_gap=True)
    weights = pattern_weights(ranking.members, ranking.weights, pattern)
    values = surprises(weights, ranking.objective)
    enriched = np.flatnonzero(values > 0)

    def spelled(codes: Ints) -> Codes:
        return np.ascontiguousarray(np.insert(sets_of_codes(codes, length), [length // 2] * gap, ANY_BASE, axis=1))

    # All words of a pattern cost the same. One that is still too short will grow, so only its complexity counts.
    cost = word_cost(spelled(np.zeros(1, np.int64))[0])[0]
    significant = surprises(weights[enriched], ranking.bound) > cost - math.log(SIGNIFICANT)
    best = highest(values[enriched], max(count, int(significant.sum())))
    scores = values[enriched[best]] - ranking.objective.penalty * cost
    return list(map(Scored, scores.tolist(), spelled(enriched[best]), significant[best].tolist()))


def _best_first(groups: Iterable[list[Scored]]) -> list[Scored]:
    return sorted((each for group in groups for each in group), key=lambda each: -each.score)


def _unlike(words: list[Scored], both_strands: bool, count: int) -> list[Scored]:
    """Passes over a word if better ones hold most of its 5-mers, since it would climb to where they do.

    After `count` words, only significant ones follow.
    """
    claimed: set[bytes] = set()
    chosen: list[Scored] = []
    for each in words:
        if len(chosen) >= count and not each.significant:
            break
        strands = [each.word, reverse_complement_sets(each.word)] if both_strands else [each.word]
        starts = range(max(len(each.word) - _CORE, 0) + 1)
        cores = [[text[i : i + _CORE] for i in starts] for text in map(np.ndarray.tobytes, strands)]
        if 2 * sum(core in claimed for core in cores[0]) <= len(starts):
            chosen.append(each)
            claimed.update(*cores)
    return chosen


def seed(data: Dataset, settings: Settings) -> MotifSet:
    result, ranking = data.no_motifs("cermit"), ranking_of(data, settings)
    if ranking is None:
        return result
    widest = ranking.objective.max_width
    if ranking.published:
        length = min(_CORE, widest)
        every = sets_of_codes(np.unique(canonical_words(length, data.both_strands)), length)
        return result.numbered(Motif.from_word(word_text(word, data.rna)) for word in every)
    n_plain = max(_PLAIN_SEEDS, 3 * (settings.n_motifs or 0))
    plain = [(length, 0, 10 * n_plain) for length in range(min(_CORE, widest), min(_LONGEST, widest) + 1)]
    gapped = [(2 * _HALF, gap, _GAPPED_SEEDS) for gap in range(1, min(_WIDEST_GAP, widest - 2 * _HALF) + 1)]
    found = map_in_order(lambda pattern: _best_of_pattern(ranking, *pattern), plain + gapped, settings.threads)
    words, pairs = _best_first(found[: len(plain)]), _best_first(found[len(plain) :])
    seeds = _best_first([_unlike(words, data.both_strands, n_plain), pairs[:_GAPPED_SEEDS]])
    return result.numbered(Motif.from_word(word_text(each.word, data.rna), score=each.score) for each in seeds)
