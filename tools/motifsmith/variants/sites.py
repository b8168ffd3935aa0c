"""The motif whose site a change alters most, and where that site lies."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from motifsmith.core.matrices.window_odds import word_codes
from motifsmith.core.types import Floats, Ints, N
from motifsmith.formats.variants.records import CHANGES, Effects
from motifsmith.matching.occupancy import Panel, whole_tails
from motifsmith.matching.pvalues import TIE
from motifsmith.model.alphabet import encode
from motifsmith.model.background import Background
from motifsmith.model.motif import MotifSet
from motifsmith.variants.windows import Alleles, Change

_MAKES, _BREAKS, _STRENGTHENS, _WEAKENS = range(1, len(CHANGES))


class SiteChanges:
    """An allele's score is that of the best window over its changed bases, as `scan` gives it.

    A site has at most `p_value`, or is the best word of a motif that is too short to reach that.
    """

    def __init__(self, motifs: MotifSet, background: Background, p_value: float, threads: int) -> None:
        self.motifs, self._threads = motifs, threads
        self.matrices = [motif.log_odds(background.frequencies) for motif in motifs.motifs]
        self._panel = Panel([len(matrix) for matrix in self.matrices], motifs.both_strands, by_width=True)
        self._tables = self._panel.tables(np.exp2(np.concatenate([np.empty((0, N)), *self.matrices])))
        self._tails = whole_tails(self.matrices, background, threads)
        self._least_odds = np.exp2([min(tail.threshold(p_value), tail.scores[0] - TIE) for tail in self._tails])

    def _p_values(self, motifs: Ints, scores: Floats) -> Floats:
        """`motifs` are in order, and `scores` has a column for each of them."""
        p_values, edges = np.empty_like(scores), np.searchsorted(motifs, np.arange(len(self._tails) + 1)).tolist()
        for tail, first, end in zip(self._tails, edges, edges[1:], strict=False):
            if first < end:
                p_values[:, first:end] = tail.p_value(scores[:, first:end])
        return p_values

    def fill(self, alleles: Alleles, effects: Effects) -> None:
        """Among the motifs with a site in either allele, enter the one whose p-value changes by the greatest factor.

        An allele that leaves no room for a window, as at the end of a contig, has no score and a p-value of 1.
        """
        if not self.matrices:
            return
        words = word_codes(alleles.sequences.codes)
        odds = self._panel.best_over(words, alleles.starts, alleles.ends, self._tables, self._threads)
        odds = odds.reshape(2, len(effects), -1)
        motifs, rows = np.nonzero((np.maximum(*odds) >= self._least_odds).T)
        odds = odds[:, rows, motifs]
        scores = np.log2(np.where(odds > 0, odds, np.nan))
        p_values = np.where(odds > 0, self._p_values(motifs, scores), 1.0)
        sizes = np.abs(np.log(p_values[1] / p_values[0]))
        order = np.lexsort((-sizes, rows))
        best = order[(np.diff(rows[order], prepend=-1) > 0) & (sizes[order] > 0)]
        rows, motifs, odds = rows[best], motifs[best], odds[:, best]
        had, has = odds >= self._least_odds[motifs]
        effects["motif"][rows] = motifs + 1
        effects["change"][rows] = np.select([~had, ~has, odds[1] > odds[0]], [_MAKES, _BREAKS, _STRENGTHENS], _WEAKENS)
        effects["ref_score"][rows], effects["alt_score"][rows] = scores[:, best]
        effects["ref_p_value"][rows], effects["alt_p_value"][rows] = p_values[:, best]


class Placed(NamedTuple):
    """A change on the strand of its site, and where the matrix begins in the window of either allele."""

    change: Change
    reverse: bool
    offsets: tuple[int, int]


def placed(change: Change, matrix: Floats, both_strands: bool) -> Placed:
    """Lay a matrix on the better allele's site. The other allele keeps whichever flank in place fits better."""
    width, table = len(matrix), np.column_stack([matrix, np.full(len(matrix), -1e6)])
    options = []
    for reverse in (False, True)[: 1 + both_strands]:
        own = change.on_other_strand() if reverse else change
        margin = b"N" * (width + len(own.ref) + len(own.alt))
        texts = (encode(margin + own.left + allele + own.right + margin) for allele in (own.ref, own.alt))
        scores = [table[np.arange(width), sliding_window_view(text, width)].sum(axis=1) for text in texts]
        first, lengths = len(margin) + len(own.left), (len(own.ref), len(own.alt))
        for better in (0, 1):
            for start in range(first - width + 1, first + lengths[better]):
                other = max(start, start + lengths[1 - better] - lengths[better], key=scores[1 - better].__getitem__)
                offsets = (start - len(margin), other - len(margin))
                options.append((scores[better][start], Placed(own, reverse, offsets[::-1] if better else offsets)))
    return max(options, key=lambda option: option[0])[1]
