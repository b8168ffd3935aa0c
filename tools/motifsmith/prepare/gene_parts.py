"""The promoter, a UTR or the spliced transcript of each gene, and the gene nearest to a place."""

from collections.abc import Mapping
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


def _major(annotation: Annotation) -> Flags:
    return ~np.array([gene.minor for gene in annotation.genes])


def is_coding(annotation: Annotation) -> Flags:
    """Flag the genes that code for a protein, and are neither pseudogenes nor dubious."""
    return np.array([gene.coding for gene in annotation.genes]) & _major(annotation)


def has_cds(annotation: Annotation) -> Flags:
    transcripts = annotation.transcripts
    return np.bincount(transcripts.genes, transcripts.coding_ends > 0, len(annotation.genes)) > 0


def gene_spacing(annotation: Annotation) -> float:
    """Give the median distance from one coding gene's start to the next.

    Small RNAs lie in clusters that say nothing of promoters. They count only where no gene is known to code.
    """
    coding = is_coding(annotation)
    places = annotation.places.take(coding if coding.any() else _major(annotation))
    steps = [np.diff(places.starts[indices]) for _, indices in places.by_chromosome()]
    return float(np.median(np.concatenate(steps))) if any(map(len, steps)) else np.inf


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


def _transcripts(annotation: Annotation, exons: Exons, targets: Ints) -> Ints:
    """A gene stands for a transcript with such exons: its canonical one, else a coding one, and the longest."""
    transcripts = annotation.transcripts
    lengths = np.bincount(exons.transcripts, exons.ends - exons.starts, len(transcripts.genes))
    keys = (transcripts.ends, transcripts.starts, -lengths, transcripts.coding_ends == 0, ~transcripts.canonical)
    order = np.lexsort((*keys, lengths == 0, transcripts.genes))
    of_genes = order[np.searchsorted(transcripts.genes[order], np.arange(len(annotation.genes)))]
    return np.append(of_genes, np.arange(len(order)))[targets]


def _places(annotation: Annotation, targets: Ints) -> Regions:
    return annotation.places.take(annotation.gene_of[targets])


def spliced_parts(annotation: Annotation, part: str, targets: Ints) -> Regions:
    """Give each target's 5utr, 3utr or transcript; an empty region where it has none."""
    exons = _clipped_exons(annotation, part)
    chosen = _transcripts(annotation, exons, targets)
    starts, ends, gaps = [], [], []
    for first, last in zip(
        *(np.searchsorted(exons.transcripts, chosen + step).tolist() for step in (0, 1)), strict=True
    ):
        lefts, rights = exons.starts[first:last].tolist() or [0], exons.ends[first:last].tolist() or [0]
        starts.append(lefts[0])
        ends.append(rights[-1])
        gaps.append(tuple(zip(rights[:-1], lefts[1:], strict=True)))
    return replace(_places(annotation, targets), starts=np.array(starts), ends=np.array(ends)).with_gaps(gaps)


def anchors(annotation: Annotation, where: str = "start", targets: Ints | None = None) -> Ints:
    """Give the edge at the start of each target, or else of each gene; or at its start_codon or past its stop_codon."""
    targets = np.arange(len(annotation.genes)) if targets is None else targets
    transcripts, forward = annotation.transcripts, annotation.places.strands[annotation.gene_of[targets]] > 0
    exons = annotation.exons if where == "start" else _clipped_exons(annotation, "cds")
    chosen = _transcripts(annotation, exons, targets)
    if where == "start":
        return np.where(forward, transcripts.starts[chosen], transcripts.ends[chosen])
    at_left = forward == (where == "start_codon")
    return np.where(at_left, transcripts.coding_starts[chosen], transcripts.coding_ends[chosen])


def around(annotation: Annotation, targets: Ints, edges: Ints, bounds: Bounds) -> Regions:
    places = _places(annotation, targets)
    starts = edges - np.where(places.strands > 0, bounds.upstream, bounds.downstream)
    return replace(places, starts=starts, ends=starts + sum(bounds))


def within_circles(regions: Regions, circles: Mapping[str, int]) -> Regions:
    """On the contigs whose lengths `circles` gives, move each region to the side of the origin with most of it."""
    lengths = _circumferences(regions, circles)
    shifts = np.where(lengths > 0, (regions.starts + regions.ends) // 2 // np.maximum(lengths, 1) * lengths, 0)
    return replace(regions, starts=regions.starts - shifts, ends=regions.ends - shifts)


def _circumferences(regions: Regions, circles: Mapping[str, int]) -> Ints:
    return np.array([circles.get(name, 0) for name in regions.chromosomes.tolist()], np.int64)


def _pairs(ours: Regions, theirs: Regions) -> tuple[Ints, Ints]:
    """The indices of all that share a base, on either strand."""
    on, pairs = dict(theirs.by_chromosome()), [np.zeros((2, 0), np.int64)]
    for chromosome, own in ours.by_chromosome():
        if (near := on.get(chromosome)) is not None:
            left, right = overlapping_pairs(ours.starts[own], ours.ends[own], theirs.starts[near], theirs.ends[near])
            pairs.append(np.array([own[left], near[right]]))
    own, near = np.hstack(pairs)
    return own, near


def short_of_neighbours(
    annotation: Annotation, genes: Ints, flanks: Regions, edges: Ints, outwards: int, circles: Mapping[str, int]
) -> Regions:
    """Stop each of the genes' flanks at the next gene on the side `outwards` (-1 is upstream) of its edge.

    A gene that spans the edge, such as the host of an intronic gene, stops it only at its coding exons.
    Minor genes stop nothing. On the contigs of `circles`, the next gene may lie across the origin.
    """
    places, major = annotation.places, _major(annotation)
    coding = _clipped_exons(annotation, "cds")
    owners = np.append(np.arange(len(places)), annotation.transcripts.genes[coding.transcripts])
    # Millions of exons need no copy of their chromosome's name: only those of genes that span an edge can matter.
    own, spanning = _pairs(replace(flanks, starts=edges - 1, ends=edges + 1), places)
    kept = major[owners] & (np.isin(owners, spanning[genes[own] != spanning]) | (np.arange(len(owners)) < len(places)))
    starts, ends = np.append(places.starts, coding.starts)[kept], np.append(places.ends, coding.ends)[kept]
    is_whole, owners = np.flatnonzero(kept) < len(places), owners[kept]
    lengths = _circumferences(places, circles)[owners]
    again = np.flatnonzero(lengths)
    rows, shifts = np.r_[: len(owners), again, again], np.r_[0 * lengths, lengths[again], -lengths[again]]
    starts, ends, is_whole, owners = starts[rows] + shifts, ends[rows] + shifts, is_whole[rows], owners[rows]
    own, near = _pairs(flanks, Regions.of(places.chromosomes[owners], starts, ends))
    spans_edge = (starts[near] < edges[own]) & (edges[own] < ends[near])
    stops = (owners[near] != genes[own]) & ~(is_whole[near] & spans_edge)
    leftwards = flanks.strands[own] * outwards < 0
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
