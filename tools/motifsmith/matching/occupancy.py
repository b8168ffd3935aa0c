"""One number for each sequence and motif."""

from functools import cached_property

import numpy as np

from motifsmith.core.matrices.window_odds import LANES, odds_tables, window_odds, word_codes
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Floats
from motifsmith.matching.pvalues import ScoreTail, score_tail
from motifsmith.matching.scan import Scanner
from motifsmith.model.background import Background
from motifsmith.model.motif import MotifSet, strands_of
from motifsmith.model.sequences import Sequences

_EXACT_WORDS, _GRID_STEPS = 1 << 12, 1 << 13
_LEAST_ODDS = np.finfo(np.float64).tiny


class Scorer:
    """Scores are those of `scan`. Each method gives (sequences, motifs), with NaN where a sequence has no window."""

    def __init__(self, motifs: MotifSet, background: Background, p_value: float, threads: int = 1) -> None:
        self._motifs, self._background, self._p_value, self._threads = motifs, background, p_value, threads
        self._matrices = [motif.log_odds(background.frequencies) for motif in motifs.motifs]
        self._widths = np.array([motif.width for motif in motifs.motifs], np.int64)
        self._strands = 1 + motifs.both_strands
        # Motifs of like width share a table.
        self._order, size = np.argsort(self._widths, kind="stable"), LANES // self._strands
        self._batches = [self._order[first : first + size] for first in range(0, len(self._order), size)]

    @cached_property
    def _tables(self) -> list[Floats]:
        both = self._motifs.both_strands
        return [odds_tables([m for i in batch for m in strands_of(self._matrices[i], both)]) for batch in self._batches]

    @cached_property
    def _tails(self) -> list[ScoreTail]:
        def tail(matrix: Floats) -> ScoreTail:
            return score_tail(matrix, self._background, 1.0, _EXACT_WORDS, _GRID_STEPS)

        return map_in_order(tail, self._matrices, self._threads)

    @cached_property
    def _scanner(self) -> Scanner:
        return Scanner(self._motifs, self._background, self._p_value, self._motifs.both_strands, self._threads)

    def _windows(self, sequences: Sequences) -> Floats:
        widths, places = np.unique(self._widths, return_inverse=True)
        counts = np.array([sequences.window_counts(width) for width in widths.tolist()]).reshape(-1, len(sequences))
        return np.where(counts > 0, counts * self._strands, np.nan)[places].T

    def _odds(self, sequences: Sequences, best: bool) -> Floats:
        words, tables = word_codes(sequences.codes), self._tables
        result = np.empty((len(self._widths), len(sequences)))

        def fill(index: int) -> None:
            batch = self._batches[index]
            ends = sequences.ends - self._widths[batch[0]] + 1
            odds = window_odds(words, sequences.starts, ends, tables[index])[int(best)].T[: len(batch) * self._strands]
            result[batch] = (np.maximum if best else np.add).reduce(odds.reshape(len(batch), self._strands, -1), axis=1)

        map_in_order(fill, range(len(tables)), self._threads)
        return np.maximum(result, _LEAST_ODDS).T

    def occupancy(self, sequences: Sequences) -> Floats:
        """ln of the mean odds of the windows without N, on the strands scanned."""
        return np.log(self._odds(sequences, best=False) / self._windows(sequences))

    def best_score(self, sequences: Sequences) -> Floats:
        return np.log2(self._odds(sequences, best=True)) + 0 * self._windows(sequences)

    def best_p_value(self, sequences: Sequences) -> Floats:
        scores = self.best_score(sequences)
        for column, tail in zip(scores.T, self._tails, strict=True):
            column[:] = np.where(np.isnan(column), np.nan, tail.p_value(column))
        return scores

    def sites(self, sequences: Sequences) -> Floats:
        """How many rows `scan` would write; 0 without a window."""
        counts = np.zeros((len(sequences), len(self._widths)))
        for found in self._scanner.scan(sequences):
            np.add.at(counts, (sequences.sequence_of(found.positions), found.motifs), 1.0)
        return counts
