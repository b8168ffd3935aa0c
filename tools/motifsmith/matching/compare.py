"""The known motifs nearest to a query, with a p-value for each.

Two columns p and q, each less 1/4, score cos(p, q) · min(|p|, |q|): they agree as far as the weaker one says
anything. A column under FLAT_BITS scores 0 against every other. An overlay scores the sum over its columns, and a
target its best overlay. The p-value is the chance that a random target of that width does as well,

    p = 1 − Π over offsets and strands (1 − P(the overlay there scores at least as much)),

where a random target's columns are drawn from those of the known motifs, each with its bases in random order.
Every factor is exact. Shuffling the bases makes the p-value meaningful even against a single known motif.
"""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.similarity import STEPS, best_overlays, column_distributions, log_chance_of_less
from motifsmith.core.types import Floats
from motifsmith.model.motif import FLAT_BITS, Motif, column_bits, other_strand

_ORDERS = np.array(list(itertools.permutations(range(4))))
_PURE_NORM = 0.75**0.5


class Match(NamedTuple):
    """The target (its other strand if `reverse`) starts at column `offset` of the query, counted from 0.

    e_value: how many of the known motifs would match this well by chance.
    similarity: the score over the geometric mean of each motif's score with itself; 1 for equal motifs.
    overlap: how many columns lie over each other.
    """

    target: Motif
    p_value: float
    e_value: float
    similarity: float
    offset: int
    reverse: bool
    overlap: int


def _columns(probabilities: Floats) -> Floats:
    """The columns as `core.matrices.similarity` takes them."""
    centred = probabilities - 0.25
    norms = np.sqrt((centred**2).sum(axis=1))
    informative = column_bits(probabilities) >= FLAT_BITS
    strengths = np.minimum(norms / _PURE_NORM, 1.0) * STEPS * informative
    return np.column_stack([centred / np.maximum(norms, 1e-12)[:, None], strengths])


class KnownMotifs:
    """One or more motifs, made ready to compare many queries with."""

    def __init__(self, motifs: Sequence[Motif], both_strands: bool = True) -> None:
        self.motifs = motifs
        self._widths = np.array([motif.width for motif in motifs], np.int64)
        self._bounds = np.concatenate([[0], np.cumsum(self._widths)])
        strands = [[motif.probabilities for motif in motifs]]
        if both_strands:
            strands.append([other_strand(matrix) for matrix in strands[0]])
        self._strands = [_columns(np.concatenate(matrices)) for matrices in strands]
        self._own_scores = np.add.reduceat(np.rint(self._strands[0][:, 4]), self._bounds[:-1])

    def nearest(self, query: Motif, count: int) -> list[Match]:
        """Up to `count` matches, the smallest p-value first. A target with nothing in common is no match."""
        columns = _columns(query.probabilities)
        overlays = np.array([best_overlays(columns, strand, self._bounds) for strand in self._strands])
        reverse = overlays[:, :, 0].argmax(axis=0)
        scores, offsets = overlays[reverse, np.arange(len(reverse))].T.copy()
        distributions = column_distributions(columns, self._strands[0], _ORDERS)
        p_values = -np.expm1(len(self._strands) * log_chance_of_less(distributions, self._widths, scores))
        similarity = scores / np.sqrt(np.maximum(self._own_scores * np.rint(columns[:, 4]).sum(), 1.0))
        overlaps = np.minimum(offsets + self._widths, query.width) - np.maximum(offsets, 0)
        ranked = np.lexsort((-similarity, p_values))
        return [
            Match(
                self.motifs[i],
                float(p_values[i]),
                float(p_values[i]) * len(self.motifs),
                float(similarity[i]),
                int(offsets[i]),
                bool(reverse[i]),
                int(overlaps[i]),
            )
            for i in ranked[scores[ranked] > 0][:count].tolist()
        ]


def match_p_value(query: Motif, target: Motif, both_strands: bool = True) -> float:
    """The p-value of `query` against `target` alone; 1 if they have nothing in common."""
    matches = KnownMotifs([target], both_strands).nearest(query, 1)
    return matches[0].p_value if matches else 1.0
