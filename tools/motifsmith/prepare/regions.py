"""Arithmetic on stretches of a genome."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from motifsmith.core.arrays import overlapping_pairs
from motifsmith.core.types import Flags, Floats
from motifsmith.model.regions import NO_SUMMIT, Regions


def centred(regions: Regions, width: int, which: Flags | bool = True) -> Regions:
    """`which` regions as `width` bases around their summit, or middle. They may pass a chromosome's ends."""
    centres = np.where(regions.summits == NO_SUMMIT, (regions.starts + regions.ends) // 2, regions.summits)
    starts = centres - width // 2
    return replace(
        regions, starts=np.where(which, starts, regions.starts), ends=np.where(which, starts + width, regions.ends)
    )


def best_first(regions: Regions, count: int | None = None) -> Regions:
    """The `count` regions with the highest scores. Ties go by place, so the order in a file does not matter."""
    keys = (regions.strands, regions.ends, regions.starts, regions.chromosomes, -regions.scores)
    return regions.take(np.lexsort(keys)[:count])


def distinct(regions: Regions) -> Regions:
    """Best first, and of regions with the same coordinates only the best."""
    regions = best_first(regions)
    return regions.take(np.sort(np.unique(regions.names, return_index=True)[1]))


def merged(regions: Regions) -> Regions:
    """Regions that share a base on one strand become one, with the best one's score and summit."""
    parts = []
    for _, indices in regions.by_chromosome():
        for strand in np.unique(regions.strands[indices]):
            part = regions.take(indices[regions.strands[indices] == strand])
            reach = np.maximum.accumulate(part.ends)
            opens = np.append(True, part.starts[1:] >= reach[:-1])
            firsts = np.flatnonzero(opens)
            best = np.lexsort((-part.scores, np.cumsum(opens)))[firsts]
            parts.append(replace(part.take(best), starts=part.starts[firsts], ends=reach[np.roll(opens, -1)]))
    return Regions.joined(parts)


def best_overlapping(regions: Regions, others: Regions) -> Floats:
    """For each region, the highest score among the `others` that share a base with it; NaN without any.

    Regions on opposite strands do not overlap.
    """
    best = np.full(len(regions), np.nan)
    theirs = dict(others.by_chromosome())
    for chromosome, ours in regions.by_chromosome():
        if chromosome not in theirs:
            continue
        near = others.take(theirs[chromosome])
        own, other = overlapping_pairs(regions.starts[ours], regions.ends[ours], near.starts, near.ends)
        same_strand = near.strands[other] * regions.strands[ours[own]] >= 0
        np.fmax.at(best, ours[own[same_strand]], near.scores[other[same_strand]])
    return best


def outside(regions: Regions, others: Regions) -> Regions:
    """The regions that share no base with `others`."""
    return regions.take(np.isnan(best_overlapping(regions, replace(others, scores=np.zeros(len(others))))))


def scattered(lengths: Mapping[str, int], width: int, count: int, rng: np.random.Generator) -> Regions:
    """Up to `count` random regions of at most `width` bases, which do not overlap."""
    names = sorted(lengths)
    sizes = np.array([lengths[name] for name in names])
    tiles = -(-sizes // width)
    chosen = np.sort(rng.choice(tiles.sum(), min(count, tiles.sum()), replace=False))
    chromosome = np.searchsorted(np.cumsum(tiles), chosen, "right")
    starts = (chosen - (np.cumsum(tiles) - tiles)[chromosome]) * width
    return Regions.of(np.array(names)[chromosome], starts, np.minimum(starts + width, sizes[chromosome]))
