"""Merging motifs into named families."""

from collections.abc import Sequence
from typing import NamedTuple

from motifsmith.matching.families import Family, find_families, named_after
from motifsmith.model.motif import MotifSet


class Clustering(NamedTuple):
    """`sources` says where each of the motifs that were clustered came from."""

    families: Sequence[Family]
    motifs: MotifSet
    sources: Sequence[str]


def cluster(
    motifs: MotifSet, sources: Sequence[str], known: MotifSet | None, similarity: float, threads: int
) -> Clustering:
    families = find_families(motifs.motifs, motifs.both_strands, motifs.rna, similarity, threads)
    return Clustering(named_after(families, known.motifs) if known else families, motifs, sources)
