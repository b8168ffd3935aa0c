"""The promoter, a UTR or the spliced transcript of each gene, and the gene nearest to a place."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motifsmith.core.arrays import overlapping_pairs
from motifsmith.core.types import Flags, Ints
from motifsmith.model.genes import Annotation, Exons
from motifsmith.model.regions import Regions

_FAR = 1 << 40
# No promoter fits between genes that are closer than this.
OPERON_GAP = 30


class Bounds(NamedTuple):
    """Bases before and after a point, along the gene."""

    upstream: int
    downstream: int


# By the median distance from one gene's start to the next: as in bacteria, as in yeasts, and any other.
BACTERIAL = Bounds(300, 0)
_PROMOTERS = ((1300, BACTERIAL), (2600, Bounds(800, 0)), (_FAR, Bounds(500, 100)))


def is_coding(annotation: Annotation) -> Flags:
    transcripts = annotation.transcripts
    return np.bincount(transcripts.genes, transcripts.coding_ends > 0, len(annotation.genes)) > 0


def _major(annotation: Annotation) -> Flags:
    return ~np.array([gene.minor for gene in annotation.genes])


def usual_promoter(annotation: Annotation) -> Bounds:
    places = annotation.places.take(_major(annotation))
    steps = [np.diff(places.starts[indices]) for _, indices in places.by_chromosome()]
    spacing = np.median(np.concatenate(steps)) if any(map(len, steps)) else _FAR
    return next(bounds for widest, bounds in _PROMOTERS if spacing <= widest)


def _clipped_exons(annotation: Annotation, part: str) -> Exons:
    """The exons of every transcript, cut to `part`."""
    transcripts, (owners, starts, ends) = annotation.transcripts, annotation.exons
    low, high = np.zeros(len(transcripts.genes), np.int64), np.full(len(transcripts.genes), _FAR)
    if part == "cds":
        low, high = transcripts.coding_starts, transcripts.coding_ends
    elif part != "transcript":
        on_right = (annotation.places.strands[transcripts.genes] > 0) == (part == "3utr")
        low = np.where(on_right, np.where(transcripts.coding_ends > 0, transcripts.coding_ends, _FAR), 0)
        high = np.where(on_right, _FAR, transcripts.coding_starts)
    starts, ends = np.maximum(starts, low[owners]), np.minimum(ends, high[owners])
    kept = starts < ends
    return Exons(owners[kept], starts[kept], ends[kept])


def _representatives(annotation: Annotation, exons: Exons) -> Ints:
    """One transcript for each gene: of those with such exons the canonical one, else a coding one, and the longest."""
    transcripts = annotation.transcripts
    lengths = np.bincount(exons.transcripts, exons.ends - exons.starts, len(transcripts.genes))
    keys = (transcripts.ends, transcripts.starts, -lengths, transcripts.coding_ends == 0, ~transcripts.canonical)
    order = np.lexsort((*keys, lengths == 0, transcripts.genes))
    return order[np.searchsorted(transcripts.genes[order], np.arange(len(annotation.genes)))]


def spliced_parts(annotation: Annotation, part: str) -> Regions:
    """For each gene its 5utr, 3utr or transcript; an empty region where it has none."""
    exons = _clipped_exons(annotation, part)
    chosen = _representatives(annotation, exons)
    starts, ends, gaps = [], [], []
    for first, last in zip(
        *(np.searchsorted(exons.transcripts, chosen + step).tolist() for step in (0, 1)), strict=True
    ):
        lefts, rights = exons.starts[first:last].tolist() or [0], exons.ends[first:last].tolist() or [0]
        starts.append(lefts[0])
        ends.append(rights[-1])
        gaps.append(tuple(zip(rights[:-1], lefts[1:], strict=True)))
    return replace(annotation.places, starts=np.array(starts), ends=np.array(ends)).with_gaps(gaps)


def anchors(annotation: Annotation, where: str = "start") -> Ints:
    """For each gene, the edge at its transcript's start, or at its start_codon or past its stop_codon."""
    transcripts, forward = annotation.transcripts, annotation.places.strands > 0
    chosen = _representatives(annotation, annotation.exons if where == "start" else _clipped_exons(annotation, "cds"))
    if where == "start":
        return np.where(forward, transcripts.starts[chosen], transcripts.ends[chosen])
    at_left = forward == (where == "start_codon")
    return np.where(at_left, transcripts.coding_starts[chosen], transcripts.coding_ends[chosen])


def around(annotation: Annotation, edges: Ints, bounds: Bounds) -> Regions:
    forward = annotation.places.strands > 0
    starts = edges - np.where(forward, bounds.upstream, bounds.downstream)
    return replace(annotation.places, starts=starts, ends=starts + sum(bounds))


def _pairs(ours: Regions, theirs: Regions) -> tuple[Ints, Ints]:
    """The indices of all that share a base, on either strand."""
    on, pairs = dict(theirs.by_chromosome()), [np.zeros((2, 0), np.int64)]
    for chromosome, own in ours.by_chromosome():
        if (near := on.get(chromosome)) is not None:
            left, right = overlapping_pairs(ours.starts[own], ours.ends[own], theirs.starts[near], theirs.ends[near])
            pairs.append(np.array([own[left], near[right]]))
    own, near = np.hstack(pairs)
    return own, near


def short_of_neighbours(annotation: Annotation, flanks: Regions, edges: Ints, outwards: int) -> Regions:
    """Each gene's flank, stopped at the next gene on the side `outwards` (-1 is upstream) of its edge.

    A gene that spans the edge, such as the host of an intronic gene, stops it only at its coding exons.
    Minor genes stop nothing.
    """
    places, major = annotation.places, _major(annotation)
    coding = _clipped_exons(annotation, "cds")
    owners = np.append(np.arange(len(places)), annotation.transcripts.genes[coding.transcripts])
    # Millions of exons need no copy of their chromosome's name: only those of genes that span an edge can matter.
    own, spanning = _pairs(replace(places, starts=edges - 1, ends=edges + 1), places)
    kept = major[owners] & (np.isin(owners, spanning[own != spanning]) | (np.arange(len(owners)) < len(places)))
    starts, ends = np.append(places.starts, coding.starts)[kept], np.append(places.ends, coding.ends)[kept]
    is_whole, owners = np.flatnonzero(kept) < len(places), owners[kept]
    own, near = _pairs(flanks, Regions.of(places.chromosomes[owners], starts, ends))
    spans_edge = (starts[near] < edges[own]) & (edges[own] < ends[near])
    stops = (owners[near] != own) & ~(is_whole[near] & spans_edge)
    leftwards = places.strands[own] * outwards < 0
    left, right = stops & leftwards & (starts[near] < edges[own]), stops & ~leftwards & (ends[near] > edges[own])
    lows, highs = flanks.starts.copy(), flanks.ends.copy()
    np.maximum.at(lows, own[left], np.minimum(ends[near], edges[own])[left])
    np.minimum.at(highs, own[right], np.maximum(starts[near], edges[own])[right])
    return replace(flanks, starts=lows, ends=highs)


def operon_heads(annotation: Annotation) -> Ints:
    """For each gene, the first of the run of genes that follow each other on its strand with little between."""
    places, heads = annotation.places, np.arange(len(annotation.genes))
    for _, genes in places.by_chromosome():
        strands = places.strands[genes]
        follows = (strands[1:] == strands[:-1]) & (places.starts[genes[1:]] - places.ends[genes[:-1]] < OPERON_GAP)
        opens = np.append(True, ~follows)
        runs = np.cumsum(opens) - 1
        heads[genes] = np.where(strands > 0, genes[opens][runs], genes[np.roll(opens, -1)][runs])
    return heads


def nearest_genes(places: Regions, edges: Ints, sites: Regions) -> Ints:
    """For each site, the gene whose edge is nearest to its middle; -1 on a chromosome without genes."""
    nearest, on = np.full(len(sites), -1), dict(replace(places, starts=edges).by_chromosome())
    for chromosome, own in sites.by_chromosome():
        if (genes := on.get(chromosome)) is not None:
            middles = (sites.starts[own] + sites.ends[own]) / 2
            after = np.minimum(np.searchsorted(edges[genes], middles), len(genes) - 1)
            left, right = genes[np.maximum(after - 1, 0)], genes[after]
            nearest[own] = np.where(np.abs(edges[left] - middles) <= np.abs(edges[right] - middles), left, right)
    return nearest
