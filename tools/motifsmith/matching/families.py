"""Motifs into families: average linkage on the cosine of `alignment.best_cosine`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.all_pairs import Singles, best_dot_products
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.statistics.linkage import average_linkage
from motifsmith.core.types import Floats, Ints
from motifsmith.matching.alignment import best_cosine
from motifsmith.matching.family_names import distinct, factor_name
from motifsmith.model.motif import ASSUMED_SITES, Motif, column_bits, other_strand
from motifsmith.options.families import USUAL_SIMILARITY

# No two members are less alike than this share of the cut-off. A dimer resembles both its halves, and would
# otherwise join their families.
_LEAST_SHARE = 0.7
_FLANK_BITS = 0.25
# Outer columns under this many bits are noise, of which TF-MoDISco's matrices have dozens.
_NOISE_BITS = 0.05
# The motifs that a thread compares with one other at a time.
_PIECE = 4096


class Member(NamedTuple):
    """The motif (its other strand if `reverse`) starts at column `offset` of the family's matrix."""

    motif: Motif
    offset: int
    reverse: bool
    similarity: float


@dataclass(frozen=True, eq=False)
class Family:
    """`indices` are the places of `motifs` in the list that was clustered. The most typical comes first.

    `factors` are those of the known motifs like it, where it was compared with any.
    """

    name: str
    indices: Ints
    motifs: Sequence[Motif]
    both_strands: bool
    factors: Sequence[str] | None = None

    @cached_property
    def matrix(self) -> Motif:
        """Average the members, each laid over the most typical, without flanks that say little."""
        placed = self._laid_over(self.motifs[0])
        first = min(each.offset for each in placed)
        total = np.full((max(each.offset + each.motif.width for each in placed) - first, 4), 0.25 * len(placed))
        for motif, offset, reverse, _ in placed:
            strand = other_strand(motif.probabilities) if reverse else motif.probabilities
            total[offset - first : offset - first + motif.width] += strand - 0.25
        mean = np.maximum(total, 0) / len(placed)
        bits = column_bits(mean)
        kept = np.flatnonzero(bits >= min(_FLANK_BITS, bits.max() / 2))
        n_sites = float(np.median([motif.n_sites or ASSUMED_SITES for motif in self.motifs]))
        return Motif(probabilities=mean[kept[0] : kept[-1] + 1] if len(kept) else mean, id=self.name, n_sites=n_sites)

    @cached_property
    def members(self) -> list[Member]:
        return self._laid_over(self.matrix)

    def _laid_over(self, frame: Motif) -> list[Member]:
        overlays = (best_cosine(frame.probabilities, each.probabilities, self.both_strands) for each in self.motifs)
        return [Member(motif, o.offset, o.reverse, o.value) for motif, o in zip(self.motifs, overlays, strict=True)]


class Cosines:
    """The best cosine of pairs of motifs, or 0 where none is above that. No table of all the pairs is held."""

    def __init__(self, motifs: Sequence[Motif], both_strands: bool, threads: int = 1) -> None:
        order = np.argsort([-motif.width for motif in motifs], kind="stable")
        widths = np.array([motifs[i].width for i in order.tolist()], np.int64)
        columns = np.zeros((widths.max(initial=0), 4, len(motifs)), np.float32)
        for place, index in enumerate(order.tolist()):
            columns[: widths[place], :, place] = motifs[index].probabilities - 0.25
        columns /= np.maximum(np.sqrt((columns**2).sum(axis=(0, 1))), np.float32(1e-6))
        self._columns, self._widths, self._places = columns, widths, np.argsort(order)
        self._both_strands, self._threads = both_strands, threads if len(motifs) > _PIECE else 1

    def row(self, index: int) -> Singles:
        """Compare one motif with all."""
        place, count = int(self._places[index]), len(self._places)
        best = np.zeros(count, np.float32)
        best[place] = 1.0
        sides = (0, place), (place + 1, count)
        pieces = [(first, min(first + _PIECE, end)) for start, end in sides for first in range(start, end, _PIECE)]
        compare = partial(best_dot_products, self._columns, self._widths, self._both_strands, place)
        map_in_order(lambda piece: compare(piece[0], piece[1], best), pieces, self._threads)
        return best[self._places]

    def totals(self, indices: Sequence[int]) -> Floats:
        """For each of these motifs, sum its cosines with the others among them."""
        places = np.sort(self._places[indices])
        columns, widths, totals = self._columns.take(places, 2), self._widths[places], np.zeros(len(places))
        for query in range(1, len(places)):
            best = np.zeros(query, np.float32)
            best_dot_products(columns, widths, self._both_strands, query, 0, query, best)
            totals[:query] += best
            totals[query] += best.sum(dtype=np.float64)
        return totals[np.searchsorted(places, self._places[indices])]


def _without_noise(motif: Motif) -> Motif:
    kept = np.flatnonzero(motif.information >= _NOISE_BITS)
    return Motif(probabilities=motif.probabilities[kept[0] : kept[-1] + 1]) if len(kept) else motif


def find_families(
    motifs: Sequence[Motif], both_strands: bool, rna: bool, cut_off: float = USUAL_SIMILARITY, threads: int = 1
) -> list[Family]:
    """The largest family comes first, and of equals that with the earliest member."""
    cosines = Cosines(list(map(_without_noise, motifs)), both_strands, threads)
    clusters = average_linkage(cosines.row, len(motifs), cut_off, _LEAST_SHARE * cut_off)
    clusters.sort(key=lambda cluster: -len(cluster))
    ranked = [np.array(cluster)[np.argsort(-cosines.totals(cluster), kind="stable")] for cluster in clusters]
    members = [[motifs[i] for i in indices.tolist()] for indices in ranked]
    typical = [each[0] for each in members]
    names = [factor_name(each) or _without_noise(each[0]).consensus(rna) for each in members]
    names = distinct(names, typical, rna)
    return [Family(*each, both_strands) for each in zip(names, ranked, members, strict=True)]
