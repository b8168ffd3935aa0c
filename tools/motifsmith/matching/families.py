"""Motifs into families: average linkage on the cosine of `alignment.best_cosine`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.all_pairs import Singles, best_dot_products
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Ints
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


def similarities(motifs: Sequence[Motif], both_strands: bool, threads: int = 1) -> Singles:
    """The best cosine of each pair; 0 where none is above that."""
    order = np.argsort([-motif.width for motif in motifs], kind="stable")
    widths = np.array([motifs[i].width for i in order.tolist()], np.int64)
    columns = np.zeros((widths.max(initial=0), 4, len(motifs)), np.float32)
    for place, index in enumerate(order.tolist()):
        columns[: widths[place], :, place] = motifs[index].probabilities - 0.25
    columns /= np.maximum(np.sqrt((columns**2).sum(axis=(0, 1))), np.float32(1e-6))
    best = np.zeros((len(motifs), len(motifs)), np.float32)
    map_in_order(lambda i: best_dot_products(columns, widths, both_strands, i, best[i]), range(len(motifs)), threads)
    best += best.T
    np.fill_diagonal(best, 1.0)
    places = np.argsort(order)
    return best[np.ix_(places, places)]


def average_linkage(similarity: Singles, cut_off: float) -> list[list[int]]:
    """Join the two most similar clusters until no mean similarity reaches `cut_off`. Minus infinity forbids a pair.

    It follows chains of nearest neighbours, as scipy's `linkage` does, whose import takes longer than all of this.
    """
    means = similarity.copy()
    np.fill_diagonal(means, -np.inf)
    open_clusters, finished = {index: [index] for index in range(len(means))}, []
    chain: list[int] = []
    while open_clusters:
        chain = chain or [next(iter(open_clusters))]
        last = chain[-1]
        nearest = int(means[last].argmax())
        if means[last, nearest] < cut_off:
            finished.append(sorted(open_clusters.pop(chain.pop())))
        elif len(chain) > 1 and means[last, chain[-2]] == means[last, nearest]:
            other, chain = chain[-2], chain[:-2]
            ours, theirs = open_clusters[last], open_clusters.pop(other)
            joined = (len(ours) * means[last] + len(theirs) * means[other]) / (len(ours) + len(theirs))
            # Rounding must not lift a mean above both its parts, or a chain could turn back on itself.
            means[last] = means[:, last] = np.minimum(joined, np.maximum(means[last], means[other]))
            means[:, other] = -np.inf
            ours += theirs
        else:
            chain.append(nearest)
    return sorted(finished)


def _without_noise(motif: Motif) -> Motif:
    kept = np.flatnonzero(motif.information >= _NOISE_BITS)
    return Motif(probabilities=motif.probabilities[kept[0] : kept[-1] + 1]) if len(kept) else motif


def find_families(
    motifs: Sequence[Motif], both_strands: bool, rna: bool, cut_off: float = USUAL_SIMILARITY, threads: int = 1
) -> list[Family]:
    """The largest family comes first, and of equals that with the earliest member."""
    cosines = similarities(list(map(_without_noise, motifs)), both_strands, threads)
    clusters = average_linkage(np.where(cosines < _LEAST_SHARE * cut_off, -np.inf, cosines), cut_off)
    ranked = []
    for cluster in sorted(clusters, key=lambda cluster: -len(cluster)):
        closeness = cosines[np.ix_(cluster, cluster)].sum(axis=1, dtype=np.float64)
        ranked.append(np.array(cluster)[np.argsort(-closeness, kind="stable")])
    members = [[motifs[i] for i in indices.tolist()] for indices in ranked]
    typical = [each[0] for each in members]
    names = [factor_name(each) or _without_noise(each[0]).consensus(rna) for each in members]
    names = distinct(names, typical, rna)
    return [Family(*each, both_strands) for each in zip(names, ranked, members, strict=True)]
