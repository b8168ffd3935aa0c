"""Which features of an annotation make up one gene, and which are only predictions beside the genes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from motifsmith.core.types import Flags, Ints
from motifsmith.model.regions import Regions
from motifsmith.prepare.regions import touching

# An annotation declares its genes if they are at least this share of the coding features that stand alone.
_LEAST_DECLARED = 0.1


@dataclass(slots=True)
class Feature:
    """A gene or a transcript. One without a `parent` is a gene; one without children is its own transcript.

    start, end: from 0, and both 0 until a line of its own gives them.
    source: in GFF3, the program or database that the line is from.
    """

    chromosome: str
    strand: int
    id: str
    symbol: str = ""
    kind: str = ""
    source: str = ""
    parent: int = -1
    start: int = 0
    end: int = 0
    is_gene: bool = False
    canonical: bool = False

    @property
    def is_declared(self) -> bool:
        """A gene is declared by a line of its own."""
        return self.is_gene and self.end > 0


def loci(features: Sequence[Feature], tops: Ints, places: Regions) -> tuple[Ints, Ints]:
    """Give the feature that describes each gene, and the gene of each transcript.

    The transcripts lie at `places`, below the features `tops`. Those on one strand of one top are one gene, and so
    are tops of one identifier that overlap there.
    """
    spans: dict[tuple[int, int], list[int]] = {}
    for top, (_, start, end, strand) in zip(tops.tolist(), places.rows(), strict=True):
        span = spans.setdefault((top, strand), [start, end])
        span[:] = min(span[0], start), max(span[1], end)
    runs: list[list[tuple[int, int]]] = []
    last, reach = None, 0
    for chromosome, name, strand, (start, end), top in sorted(
        (features[top].chromosome, features[top].id, strand, span, top) for (top, strand), span in spans.items()
    ):
        if (chromosome, name, strand) != last or start >= reach:
            runs.append([])
            last, reach = (chromosome, name, strand), 0
        runs[-1].append((top, strand))
        reach = max(reach, end)
    for run in runs:
        run.sort(key=lambda unit: (not features[unit[0]].is_declared, unit[0]))
    runs.sort(key=lambda run: (run[0][0], run[0][1] != features[run[0][0]].strand))
    gene_of = {unit: gene for gene, run in enumerate(runs) for unit in run}
    genes = [gene_of[unit] for unit in zip(tops.tolist(), places.strands.tolist(), strict=True)]
    return np.array([run[0][0] for run in runs], np.int64), np.array(genes, np.int64)


def predictions(heads: Sequence[Feature], places: Regions, coding: Flags) -> Flags:
    """Flag the coding features that belong to no gene, on contigs whose genes are declared.

    They are predictions if they come from another source than those genes, or if most of them lie on those genes.
    """
    declared = coding & np.array([head.is_declared for head in heads])
    alone = coding & ~declared & np.array([bool(head.source) for head in heads])
    alone &= np.isin(places.chromosomes, places.chromosomes[declared])
    if not alone.any() or declared.sum() < _LEAST_DECLARED * alone.sum():
        return np.zeros_like(alone)
    if touching(places.take(alone), places.take(declared)).mean() > 0.5:
        return alone
    sources = np.array([head.source for head in heads])
    return alone & ~np.isin(sources, sources[declared])
