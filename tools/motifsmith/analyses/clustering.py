"""Merging motifs into named families."""

from collections.abc import Sequence
from typing import NamedTuple

from motifsmith.matching.families import Family, find_families
from motifsmith.matching.naming import Namer, named_after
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
    if known:
        theirs = find_families(known.motifs, motifs.both_strands, motifs.rna, similarity, threads)
        families = named_after(families, Namer(theirs, known.motifs, not motifs.rna), motifs.rna)
    return Clustering(families, motifs, sources)
