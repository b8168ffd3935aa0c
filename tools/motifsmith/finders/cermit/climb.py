"""The greedy search: each word takes its best change of one column until none raises its score."""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Codes
from motifsmith.core.words.set_scores import allowed_moves, best_move
from motifsmith.core.words.sets import ANY_BASE, FLANK, SIZE_SHIFT, neighbour_weights
from motifsmith.finders.cermit.ranking import Ranking, ranking_of
from motifsmith.model.alphabet import word_sets, word_text
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.settings import Settings

_PART = 6


class Visit(NamedTuple):
    """A word, its set's weight, its score, and the most promising word one move away."""

    word: Codes
    weight: int
    score: float
    onward: Codes


def _trimmed(frame: Codes) -> Codes:
    columns = np.flatnonzero(frame != ANY_BASE)
    return frame[columns[0] : columns[-1] + 1].copy() if len(columns) else frame[:0]


def word_of(motif: Motif) -> Codes:
    """The motif's word, or else the one that allows each base with a quarter of its column's best probability."""
    if motif.word:
        return _trimmed(word_sets(motif.word))
    allowed = 4 * motif.probabilities >= motif.probabilities.max(axis=1, keepdims=True)
    return _trimmed((allowed << np.arange(4)).sum(axis=1).astype(np.uint8))


class Climber:
    """Paths from different seeds often meet, so each word is visited once."""

    def __init__(self, ranking: Ranking) -> None:
        self._ranking = ranking
        self._visited: dict[bytes, Visit] = {}

    def _too_common(self, word: Codes, weight: int) -> bool:
        """Most 5-mers are in more regions than the paper allows. Such a word grows, by J, until it is in bounds."""
        objective = self._ranking.objective
        return self._ranking.published and weight >> SIZE_SHIFT > objective.max_size and len(word) < objective.max_width

    def visit(self, word: Codes) -> Visit:
        ranking = self._ranking
        if (other := ranking.other_strand(word)) is not None and other.tobytes() < word.tobytes():
            word, other = other, word
        if word.tobytes() not in self._visited:
            sums = neighbour_weights(ranking.members, ranking.weights, word, other)
            frame = np.full(len(sums), ANY_BASE, np.uint8)
            frame[FLANK:-FLANK] = word
            allowed, weight = allowed_moves(frame, ranking.published), int(sums[FLANK, word[0]])
            column, symbol = best_move(frame, sums, allowed, ranking.objective)
            if not symbol and self._too_common(word, weight):
                allowed[FLANK:-FLANK] = False
                unbounded = ranking.objective._replace(max_size=(ranking.objective.total >> SIZE_SHIFT) - 1)
                column, symbol = best_move(frame, sums, allowed, unbounded)
            if symbol:
                frame[column] = symbol
            self._visited[word.tobytes()] = Visit(word, weight, ranking.score(word, weight), _trimmed(frame))
        return self._visited[word.tobytes()]

    def _start(self, word: Codes) -> Visit:
        """A motif from elsewhere may be too wide, or have too few exact matches: then its best part serves."""
        objective = self._ranking.objective
        if len(word) <= objective.max_width and self.visit(word).weight >> SIZE_SHIFT >= objective.min_size:
            return self.visit(word)
        parts = map(_trimmed, sliding_window_view(word, min(_PART, len(word), objective.max_width)))
        return max((self.visit(part) for part in parts if len(part)), key=lambda visit: visit.score)

    def climb(self, motif: Motif) -> Visit | None:
        """The best word that moves reach from a motif, if it keeps the bounds on size and width."""
        if not len(word := word_of(motif)):
            return None
        here = self._start(word)
        while len(here.onward):
            there = self.visit(here.onward)
            growing = self._too_common(here.word, here.weight) and len(there.word) > len(here.word)
            if not (there.score > here.score or growing):
                break
            here = there
        return here if here.score > -math.inf and len(here.word) >= self._ranking.objective.min_width else None


def extend(data: Dataset, motifs: MotifSet, settings: Settings) -> MotifSet:
    result, ranking = data.no_motifs("cermit"), ranking_of(data, settings)
    if ranking is None:
        return result
    tops = map_in_order(Climber(ranking).climb, motifs.motifs, settings.threads)
    distinct = {top.word.tobytes(): top for top in tops if top}
    return result.numbered(
        Motif.from_word(
            word_text(top.word, data.rna),
            score=top.score,
            n_sites=float(top.weight >> SIZE_SHIFT),
            log_evalue=ranking.log_evalue(top.word, top.weight),
        )
        for top in sorted(distinct.values(), key=lambda top: -top.score)
    )
