"""Scanning sequences with a set of motifs: every window up to a p-value, and q-values over all that was scanned."""

import logging
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.scan_many import PanelHits, count_windows, find_panel_hits, make_panel, rows_of_scores
from motifsmith.core.runtime.threads import map_in_order, usable_threads
from motifsmith.core.types import MARGIN, Flags, Floats, Ints
from motifsmith.matching.pvalues import TIE, ScoreTail, q_values, score_tail
from motifsmith.model.background import Background
from motifsmith.model.motif import MotifSet, strands_of
from motifsmith.model.sequences import Sequences

log = logging.getLogger(__name__)

# Sites that a thread holds at once, and the most positions that it takes at once.
_CAPACITY = 1 << 17
_SPAN = 1 << 20

_ALL_WORDS = 1 << 16
_BEST_WORDS = 1 << 12


class Matches(NamedTuple):
    """Sites of several motifs, by position, then motif, then strand. `levels` index the scanner's `p_values`."""

    motifs: Ints
    positions: Ints
    reverse: Flags
    scores: Floats
    levels: Ints


def _tail(log_odds: Floats, background: Background, p_value: float) -> ScoreTail:
    """The scores down to `p_value`: word by word where few words pass, and otherwise for the best words."""
    few = 4.0 ** len(log_odds) * p_value <= _ALL_WORDS
    tail = score_tail(log_odds, background, p_value, exact_words=_ALL_WORDS if few else _BEST_WORDS)
    passing = tail.scores >= tail.threshold(p_value)
    return ScoreTail(tail.scores[passing], tail.p_values[passing])


class Scanner:
    """Finds sites in one set of sequences after another, and counts them for the q-values.

    Each motif's distinct p-values are a run of "levels" in `p_values`, so the counts take no more memory for a
    genome than for a promoter. A site on the reverse strand is scored as it reads on that strand.
    """

    def __init__(
        self, motifs: MotifSet, background: Background, p_value: float, both_strands: bool, threads: int = 1
    ) -> None:
        matrices = [motif.log_odds(background.frequencies) for motif in motifs.motifs]
        tails = map_in_order(lambda matrix: _tail(matrix, background, p_value), matrices, threads)
        self.p_values = np.concatenate([np.empty(0), *(tail.p_values for tail in tails)])
        self._scores = np.concatenate([np.empty(0), *(tail.scores + TIE for tail in tails)])
        self._bounds = np.cumsum([0, *(len(tail.scores) for tail in tails)])
        self._widths = [len(matrix) for matrix in matrices]
        self.widest = max(self._widths, default=1)
        self._strands = 1 + both_strands
        self._threads = usable_threads(threads)

        able = [index for index, tail in enumerate(tails) if len(tail.scores)]
        if len(able) < len(tails):
            cause = "%d of the %d motifs can have no site: even their best word has a p-value above %g"
            log.warning(cause, len(tails) - len(able), len(tails), p_value)
        self._motif_of = np.repeat(np.array(able, np.int64), self._strands)
        oriented = [each for i in able for each in strands_of(matrices[i], both_strands)]
        self._panel = make_panel(oriented, [tails[i].threshold(p_value) for i in self._motif_of.tolist()])
        self._span = int(np.clip(_CAPACITY / 2 / (p_value * max(len(oriented), 1)), 1, _SPAN))

        self._windows = np.zeros(self.widest + 1, np.int64)
        self._counts = np.zeros(len(self.p_values), np.int64)

    def _matches(self, hits: PanelHits) -> Matches:
        motifs = self._motif_of[hits.matrices]
        levels = rows_of_scores(hits.scores, motifs, self._scores, self._bounds)
        return Matches(motifs, hits.positions, hits.matrices % self._strands == 1, hits.scores, levels)

    def scan(self, sequences: Sequences, stop: int | None = None) -> Iterator[Matches]:
        """The sites that start before the position `stop`, in batches of bounded size."""
        codes, pairs = sequences.codes, sequences.pairs
        stop = min(len(codes) if stop is None else stop, len(codes) - MARGIN)
        self._windows += count_windows(codes, stop, self.widest)

        def find(span: tuple[int, int]) -> tuple[Matches, int]:
            hits, reached = find_panel_hits(codes, pairs, self._panel, *span, _CAPACITY)
            return self._matches(hits), reached

        size = max(min(self._span, -(-(stop - MARGIN) // self._threads)), 1)
        for begin in range(MARGIN, stop, size * self._threads):
            spans = [(first, min(first + size, stop)) for first in range(begin, stop, size)[: self._threads]]
            for (_, last), (matches, reached) in zip(spans, map_in_order(find, spans, self._threads), strict=True):
                yield self._counted(matches)
                # Repeats can hold far more sites than chance gives, and so fill a batch early.
                while reached < last:
                    matches, reached = find((reached, last))
                    yield self._counted(matches)

    def _counted(self, matches: Matches) -> Matches:
        np.add.at(self._counts, matches.levels, 1)
        return matches

    def q_values(self) -> Floats:
        """For each level, Benjamini and Hochberg's q-value among its motif's windows in all that was scanned."""
        result = np.ones(len(self.p_values))
        for index, width in enumerate(self._widths):
            first, last = self._bounds[index : index + 2]
            seen = first + np.flatnonzero(self._counts[first:last])
            tests = float(self._windows[width] * self._strands)
            result[seen] = q_values(self.p_values[seen], tests, self._counts[seen])
        return result
