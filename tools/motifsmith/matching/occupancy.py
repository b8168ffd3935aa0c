"""One number for each sequence and motif, from the odds of all of its windows."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.matrices.window_odds import LANES, WORD, Words, odds_tables, window_odds, word_codes
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Floats, Ints, N
from motifsmith.matching.pvalues import ScoreTail, score_tail
from motifsmith.matching.scan import Scanner
from motifsmith.model.background import Background
from motifsmith.model.motif import MotifSet
from motifsmith.model.sequences import Sequences

_EXACT_WORDS, _GRID_STEPS = 1 << 12, 1 << 13
_LEAST_ODDS = np.finfo(np.float64).tiny


def occupancy(odds: Floats, levels: Floats | float) -> Floats:
    """Give ln(1 + level × odds), which grows as the odds do for weak sites, and as the score does for strong ones."""
    return np.log1p(levels * odds)


def whole_tails(matrices: Sequence[Floats], background: Background, threads: int) -> list[ScoreTail]:
    """Give the p-value of every score of each matrix."""
    return map_in_order(lambda each: score_tail(each, background, 1.0, _EXACT_WORDS, _GRID_STEPS), matrices, threads)


class Windows(NamedTuple):
    """Sequences as a `Panel` reads them. `counts` (sequences, matrices) has the windows that count, on all strands."""

    words: Words
    starts: Ints
    ends: Ints
    counts: Floats

    def of_rows(self, rows: Ints) -> Self:
        return self._replace(starts=self.starts[rows], ends=self.ends[rows], counts=self.counts[rows])


class Bank(NamedTuple):
    """Matrices that are read together, one or two lanes for each.

    cells: (columns, bases and N, LANES), the index of each of the odds in what `Panel.flat` gives.
    before, short: the windows start from so many bases before a sequence's start, to so many short of its end.
    """

    members: Ints
    cells: Ints
    before: int
    short: int


class Panel:
    """Lays matrices of given widths out for the kernel. Their odds come with each call, as training changes them.

    With `overhang`, a quarter of a matrix at either end may lie over Ns or beyond the sequence, at odds of 1, as sites
    do in short reads. With `by_width`, only matrices of one width share a bank.
    """

    def __init__(
        self, widths: Sequence[int], both_strands: bool, overhang: bool = False, by_width: bool = False
    ) -> None:
        self.widths, self.strands = np.array(widths, np.int64), 1 + both_strands
        self.hanging, self.firsts = self.widths // 4 * overhang, np.cumsum(self.widths) - self.widths
        order, size = np.argsort(self.widths, kind="stable"), LANES // self.strands
        runs = np.split(order, np.flatnonzero(np.diff(self.widths[order])) + 1) if by_width else [order]
        self.banks = [self._bank(run[first : first + size]) for run in runs for first in range(0, len(run), size)]

    def _bank(self, members: Ints) -> Bank:
        widths, hanging = self.widths[members], self.hanging[members]
        zero = N * self.widths.sum()
        cells = np.full((widths.max() + -widths.max() % WORD, N + 1, LANES), zero + 1)
        for place, (first, width, free) in enumerate(zip(self.firsts[members], widths, hanging, strict=True)):
            own = np.arange(N * first, N * (first + width)).reshape(width, N)
            for lane, strand in enumerate((own, own[::-1, ::-1])[: self.strands], place * self.strands):
                cells[:width, :N, lane], cells[free : width - free, N, lane] = strand, zero
        return Bank(members, cells, int(hanging.max()), int((widths - hanging).min()) - 1)

    @staticmethod
    def flat(odds: Floats) -> Floats:
        """Follow the odds (columns of all the matrices in turn, 4) by a 0 and a 1."""
        return np.concatenate([odds.ravel(), [0.0, 1.0]])

    def tables(self, odds: Floats) -> list[Floats]:
        flat = self.flat(odds)
        return [odds_tables(flat[bank.cells]) for bank in self.banks]

    def windows(self, sequences: Sequences) -> Windows:
        """Sequences are moved apart, so that no window hangs from one into the next."""
        cores, places = np.unique(self.widths - 2 * self.hanging, return_inverse=True)
        counts = np.array([sequences.window_counts(core) for core in cores.tolist()], np.float64)
        gap = int(self.hanging.max(initial=0))
        codes = np.insert(sequences.codes, np.repeat(sequences.ends, gap), N) if gap else sequences.codes
        shifts = gap * np.arange(len(sequences))
        counts = np.ascontiguousarray(counts.reshape(len(cores), len(sequences))[places].T) * self.strands
        return Windows(word_codes(codes), sequences.starts + shifts, sequences.ends + shifts, counts)

    def of_bank(self, bank: Bank, table: Floats, words: Words, starts: Ints, ends: Ints, best: bool) -> Floats:
        """Give the sum or the `best` of the odds of the windows that start in each [start, end), by member."""
        lanes = window_odds(words, starts, ends, table)[int(best), :, : len(bank.members) * self.strands]
        return (np.maximum if best else np.add)(lanes[:, ::2], lanes[:, 1::2]) if self.strands > 1 else lanes

    def odds(self, windows: Windows, tables: Sequence[Floats], best: bool = False, threads: int = 1) -> Floats:
        """Give the sum of the windows' odds, or the `best`, as (sequences, matrices)."""
        (words, starts, ends, _), result = windows, np.empty((len(windows.starts), len(self.widths)))

        def fill(index: int) -> None:
            members, _, before, short = bank = self.banks[index]
            result[:, members] = self.of_bank(bank, tables[index], words, starts - before, ends - short, best)

        map_in_order(fill, range(len(tables)), threads)
        return result

    def mean_odds(self, windows: Windows, tables: Sequence[Floats], threads: int = 1) -> Floats:
        """Give the mean of the windows' odds as (sequences, matrices), with 0 where there is no window."""
        return self.odds(windows, tables, threads=threads) / np.maximum(windows.counts, 1)


class Scorer:
    """Scores are those of `scan`. Each method gives (sequences, motifs), with NaN where a sequence has no window."""

    def __init__(self, motifs: MotifSet, background: Background, p_value: float, threads: int = 1) -> None:
        self._motifs, self._background, self._p_value, self._threads = motifs, background, p_value, threads
        self._matrices = [motif.log_odds(background.frequencies) for motif in motifs.motifs]
        self._panel = Panel([motif.width for motif in motifs.motifs], motifs.both_strands)

    @cached_property
    def _tables(self) -> list[Floats]:
        return self._panel.tables(np.exp2(np.concatenate([np.empty((0, N)), *self._matrices])))

    @cached_property
    def _tails(self) -> list[ScoreTail]:
        return whole_tails(self._matrices, self._background, self._threads)

    @cached_property
    def _scanner(self) -> Scanner:
        return Scanner(self._motifs, self._background, self._p_value, self._motifs.both_strands, self._threads)

    def _odds(self, sequences: Sequences, best: bool) -> Floats:
        windows = self._panel.windows(sequences)
        odds = np.maximum(self._panel.odds(windows, self._tables, best, self._threads), _LEAST_ODDS)
        return odds / np.where(windows.counts > 0, 1.0 if best else windows.counts, np.nan)

    def occupancy(self, sequences: Sequences) -> Floats:
        """Give ln of the mean odds of the windows without N, on the strands scanned."""
        return np.log(self._odds(sequences, best=False))

    def best_score(self, sequences: Sequences) -> Floats:
        return np.log2(self._odds(sequences, best=True))

    def best_p_value(self, sequences: Sequences) -> Floats:
        scores = self.best_score(sequences)
        for column, tail in zip(scores.T, self._tails, strict=True):
            column[:] = np.where(np.isnan(column), np.nan, tail.p_value(column))
        return scores

    def sites(self, sequences: Sequences) -> Floats:
        """How many rows `scan` would write; 0 without a window."""
        counts = np.zeros((len(sequences), len(self._matrices)))
        for found in self._scanner.scan(sequences):
            np.add.at(counts, (sequences.sequence_of(found.positions), found.motifs), 1.0)
        return counts
