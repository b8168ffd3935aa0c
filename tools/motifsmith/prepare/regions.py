"""Arithmetic on stretches of a genome."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from motifsmith.core.arrays import overlapping_pairs
from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.model.regions import NO_SUMMIT, Regions


def along_blocks(blocks: Sequence[tuple[int, int]], offset: int) -> int:
    """The position of the base `offset` of a spliced sequence. Beyond its ends, the genome goes on unspliced."""
    for start, end in blocks[:-1]:
        if offset < end - start:
            return start + offset
        offset -= end - start
    return blocks[-1][0] + offset


def centred(regions: Regions, width: int, which: Flags | bool = True) -> Regions:
    """`which` regions as `width` bases around their summit, or middle. They may pass a chromosome's ends."""
    centres = np.where(regions.summits == NO_SUMMIT, (regions.starts + regions.ends) // 2, regions.summits)
    starts = centres - width // 2
    ends = starts + width
    spliced = np.flatnonzero(regions.gaps.astype(bool))
    for index, blocks in zip(spliced.tolist(), regions.take(spliced).blocks(), strict=True):
        summit = regions.summits[index]
        before = sum(min(max(summit - start, 0), end - start) for start, end in blocks)
        first = (sum(end - start for start, end in blocks) // 2 if summit == NO_SUMMIT else before) - width // 2
        starts[index], ends[index] = along_blocks(blocks, first), along_blocks(blocks, first + width - 1) + 1
    return replace(regions, starts=np.where(which, starts, regions.starts), ends=np.where(which, ends, regions.ends))


def best_order(regions: Regions) -> Ints:
    """Ties go by place, so the order in a file does not matter."""
    return np.lexsort((regions.strands, regions.ends, regions.starts, regions.chromosomes, -regions.scores))


def best_first(regions: Regions, count: int | None = None) -> Regions:
    """The `count` regions with the highest scores."""
    return regions.take(best_order(regions)[:count])


def distinct(regions: Regions) -> Regions:
    """Best first, and of regions with the same coordinates only the best."""
    regions = best_first(regions)
    firsts = {name: index for index, name in reversed(list(enumerate(regions.names)))}
    return regions.take(np.array(sorted(firsts.values()), np.int64))


def _runs(blocks: Regions) -> tuple[Ints, Ints, Ints]:
    """Unspliced regions that share a base on one strand lie in one run: each one's run, and the runs' bounds."""
    runs, starts, ends, count = np.zeros(len(blocks), np.int64), [blocks.starts[:0]], [blocks.ends[:0]], 0
    for _, indices in blocks.by_chromosome():
        for strand in np.unique(blocks.strands[indices]):
            part = indices[blocks.strands[indices] == strand]
            reach = np.maximum.accumulate(blocks.ends[part])
            opens = np.append(True, blocks.starts[part][1:] >= reach[:-1])
            runs[part] = count + np.cumsum(opens) - 1
            count += int(opens.sum())
            starts.append(blocks.starts[part][opens])
            ends.append(reach[np.roll(opens, -1)])
    return runs, np.concatenate(starts), np.concatenate(ends)


def _lowest_linked(runs: Ints, owners: Ints, n_regions: int, n_runs: int) -> tuple[Ints, Ints]:
    """For each region and each run, the lowest run that any chain of blocks links it to."""
    of_run = np.arange(n_runs)
    while True:
        of_region, lowest = np.full(n_regions, n_runs), of_run.copy()
        np.minimum.at(of_region, owners, of_run[runs])
        np.minimum.at(lowest, runs, of_region[owners])
        if np.array_equal(lowest, of_run):
            return of_region, of_run
        of_run = lowest[lowest]


def merged_groups(regions: Regions, across_strands: bool = False) -> tuple[Regions, Ints]:
    """Regions that share a base on one strand become one, with the best one's score, summit and strand.

    Also gives the index of the merged region that each went into.
    """
    blocks, owners = regions.unspliced()
    runs, starts, ends = _runs(replace(blocks, strands=blocks.strands * (not across_strands)))
    of_region, of_run = _lowest_linked(runs, owners, len(regions), len(starts))
    firsts, groups = np.unique(of_region, return_inverse=True)
    order = np.lexsort((regions.strands, regions.starts, -regions.scores, groups))
    best = regions.take(order[np.searchsorted(groups[order], np.arange(len(firsts)))])
    gaps: list[list[tuple[int, int]]] = [[] for _ in firsts]
    reached = ends[firsts]
    for run in np.flatnonzero(of_run != np.arange(len(of_run))).tolist():
        group = np.searchsorted(firsts, of_run[run])
        gaps[group] += [(int(reached[group]), int(starts[run]))] * bool(reached[group] < starts[run])
        reached[group] = ends[run]
    return replace(best, starts=starts[firsts], ends=reached).with_gaps(map(tuple, gaps)), groups


def merged(regions: Regions) -> Regions:
    return merged_groups(regions)[0]


def best_overlapping(regions: Regions, others: Regions) -> Floats:
    """For each region, the highest score among the `others` that share a base with it; NaN without any.

    Regions on opposite strands do not overlap.
    """
    best = np.full(len(regions), np.nan)
    (blocks, owners), (others, _) = regions.unspliced(), others.unspliced()
    theirs = dict(others.by_chromosome())
    for chromosome, ours in blocks.by_chromosome():
        if chromosome not in theirs:
            continue
        near = others.take(theirs[chromosome])
        own, other = overlapping_pairs(blocks.starts[ours], blocks.ends[ours], near.starts, near.ends)
        same_strand = near.strands[other] * blocks.strands[ours[own]] >= 0
        np.fmax.at(best, owners[ours[own[same_strand]]], near.scores[other[same_strand]])
    return best


def touching(regions: Regions, others: Regions) -> Flags:
    """Which regions share a base with `others`."""
    return ~np.isnan(best_overlapping(regions, replace(others, scores=np.zeros(len(others)))))


def outside(regions: Regions, others: Regions) -> Regions:
    return regions.take(~touching(regions, others))


def scattered(lengths: Mapping[str, int], width: int, count: int, rng: np.random.Generator) -> Regions:
    """Up to `count` random regions of at most `width` bases, which do not overlap."""
    names = sorted(lengths)
    sizes = np.array([lengths[name] for name in names])
    tiles = -(-sizes // width)
    chosen = np.sort(rng.choice(tiles.sum(), min(count, tiles.sum()), replace=False))
    chromosome = np.searchsorted(np.cumsum(tiles), chosen, "right")
    starts = (chosen - (np.cumsum(tiles) - tiles)[chromosome]) * width
    return Regions.of(np.array(names)[chromosome], starts, np.minimum(starts + width, sizes[chromosome]))
