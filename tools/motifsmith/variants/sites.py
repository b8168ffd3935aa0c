"""The motif whose site a change alters most, and where that site lies."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from motifsmith.core.matrices.window_odds import Words, word_codes
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Floats, Ints, N
from motifsmith.formats.variants.records import CHANGES, Effects
from motifsmith.matching.occupancy import Panel, whole_tails
from motifsmith.matching.pvalues import TIE
from motifsmith.model.alphabet import encode
from motifsmith.model.background import Background
from motifsmith.model.motif import MotifSet
from motifsmith.variants.windows import Alleles, Change

_MAKES, _BREAKS, _STRENGTHENS, _WEAKENS = range(1, len(CHANGES))
_BEYOND_ANY_GAIN = 1000.0


class _Sites(NamedTuple):
    """Each motif that has a site in either allele of a change. `scores` and `p_values` have a row for each allele."""

    rows: Ints
    motifs: Ints
    scores: Floats
    p_values: Floats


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

    def _sites(self, index: int, words: Words, alleles: Alleles) -> _Sites:
        """Find one bank's. Over an allele without bases lie the windows that have a base on either side of it."""
        bank = self._panel.banks[index]
        starts = np.maximum(alleles.starts - bank.short, 0)
        odds = self._panel.of_bank(bank, self._tables[index], words, starts, alleles.ends, best=True)
        odds = odds.reshape(2, -1, len(bank.members))
        places, rows = np.nonzero((np.maximum(*odds) >= self._least_odds[bank.members]).T)
        odds = odds[:, rows, places]
        scores = np.log2(np.where(odds > 0, odds, np.nan))
        parts = np.split(scores, np.searchsorted(places, np.arange(1, len(bank.members))), axis=1)
        p_values = np.hstack([self._tails[i].p_value(part) for i, part in zip(bank.members, parts, strict=True)])
        return _Sites(rows, bank.members[places], scores, np.where(odds > 0, p_values, 1.0))

    def fill(self, alleles: Alleles, effects: Effects, directions: Floats) -> None:
        """Among the motifs with a site in either allele, enter the one whose p-value changes by the greatest factor.

        Where `directions` has 1 or -1, a site that grows stronger or weaker goes first.
        An allele that leaves no room for a window, as at the end of a contig, has no score and a p-value of 1.
        """
        if not self.matrices:
            return
        words = word_codes(alleles.sequences.codes)
        found = map_in_order(lambda index: self._sites(index, words, alleles), range(len(self._tables)), self._threads)
        rows, motifs, scores, p_values = (np.hstack(part) for part in zip(*found, strict=True))
        gains, greatest = np.log(p_values[0] / p_values[1]), np.zeros(len(effects))
        sizes = np.abs(gains) + _BEYOND_ANY_GAIN * (gains * directions[rows] > 0)
        np.maximum.at(greatest, rows, sizes)
        best = np.flatnonzero((sizes == greatest[rows]) & (sizes > 0))
        best = best[np.unique(rows[best], return_index=True)[1]]
        rows, motifs, scores = rows[best], motifs[best], scores[:, best]
        (had, has), rises = np.exp2(scores) >= self._least_odds[motifs], scores[1] > scores[0]
        effects["motif"][rows] = motifs + 1
        effects["change"][rows] = np.select([~had, ~has, rises], [_MAKES, _BREAKS, _STRENGTHENS], _WEAKENS)
        effects["ref_score"][rows], effects["alt_score"][rows] = scores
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
