"""Drawing controls from a genome: whole windows away from the input, with its lengths, G-C content and CpG."""

import logging
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motifsmith.core.arrays import equal_parts, overlapping_pairs
from motifsmith.core.sequences.matched_windows import CLOSE_ENOUGH, TAKEN, match_windows
from motifsmith.core.types import Codes, Flags, Floats, Ints
from motifsmith.errors import DataError
from motifsmith.formats.sequences.genome import Genome
from motifsmith.inputs.notes import told
from motifsmith.inputs.peaks.chooser import Chooser, cut
from motifsmith.model.regions import Regions
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.regions import merged, scattered

log = logging.getLogger(__name__)

# A small input gets several controls for each region, up to this many bases.
AMPLE_BASES, MOST_EACH = 1_000_000, 10

# A larger input than this gets them for a sample of this size, or of LEAST_SHARE if that is more.
MOST_BASES = 5_000_000

# Controls with less than this share of the input's bases, or of the ample ones, would hide more than they tell.
LEAST_SHARE = 0.25

# A longer region is matched in equal parts.
LONGEST = 5000

# Controls keep this far from the input, whose sites may lie beside the stretch that was cut. Those from its
# surroundings lie within REACH bases, and a region's length, beyond that.
DISTANCE, REACH = 100, 500

# Random pieces of the genome offer this many times the controls' bases to choose from, within these bounds.
_CHOICE, _LEAST_POOL, _MOST_POOL = 10, 2_000_000, 100_000_000


class _Wanted(NamedTuple):
    """The stretches of the input's codes that are to be matched, and the sequence that each lies in."""

    starts: Ints
    ends: Ints
    owners: Ints
    n_distinct: int


def _wanted(sequences: Sequences, rng: np.random.Generator) -> _Wanted:
    """The last stretches have the least choice, so the order is random."""
    parts = equal_parts(sequences.starts, sequences.lengths, -(-sequences.lengths // LONGEST))
    bases, count = max(int(sequences.lengths.sum()), 1), len(parts[0])
    order = np.concatenate([rng.permutation(count) for _ in range(min(max(AMPLE_BASES // bases, 1), MOST_EACH))])
    order = order[: int(count * max(MOST_BASES / bases, LEAST_SHARE))]
    starts, ends, owners = (each[order] for each in parts)
    return _Wanted(starts, ends, owners, count)


def _well_matched(mismatches: Floats, n_distinct: int) -> int:
    """How many controls to keep. Each round matches every stretch once, and rounds end when good matches run out."""
    if len(mismatches) <= n_distinct:
        return len(mismatches)
    means = mismatches.reshape(-1, n_distinct).mean(axis=1)
    worse = np.flatnonzero(~(means[1:] < means[0] + CLOSE_ENOUGH))
    return n_distinct * (1 + int(worse[0])) if len(worse) else len(mismatches)


def _widened(regions: Regions, by: Ints | int, genome: Genome) -> Regions:
    lengths = np.array([genome.lengths.get(name, 0) for name in regions.chromosomes.tolist()], np.int64)
    starts, ends = np.maximum(regions.starts - by, 0), np.minimum(regions.ends + by, lengths)
    return Regions.of(regions.chromosomes, starts, ends, regions.strands).take(starts < ends)


def _free_bases(pool: Sequences, pieces: Regions, avoided: Regions) -> Codes:
    """The codes of `pool`, which was cut from `pieces`, with all that is not theirs or is `avoided` marked as taken."""
    free = np.full(len(pool.codes), TAKEN, np.uint8)
    for start, end in zip(pool.starts.tolist(), pool.ends.tolist(), strict=True):
        free[start:end] = pool.codes[start:end]
    theirs = dict(avoided.by_chromosome())
    for chromosome, ours in pieces.by_chromosome():
        near = avoided.take(theirs.get(chromosome, ours[:0]))
        own, other = overlapping_pairs(pieces.starts[ours], pieces.ends[ours], near.starts, near.ends)
        own = ours[own]
        first, last = (
            (edge[other] - pieces.starts[own]).clip(0, pool.lengths[own]) for edge in (near.starts, near.ends)
        )
        starts = np.where(pieces.strands[own] < 0, pool.ends[own] - last, pool.starts[own] + first)
        for start, length in zip(starts.tolist(), (last - first).tolist(), strict=True):
            free[start : start + length] = TAKEN
    return free


def _located(pool: Sequences, pieces: Regions, places: Ints, lengths: Ints) -> Regions:
    owners = pool.sequence_of(places)
    within, offsets = pieces.take(owners), places - pool.starts[owners]
    starts = np.where(within.strands < 0, within.ends - offsets - lengths, within.starts + offsets)
    return replace(within, starts=starts, ends=starts + lengths)


class Drawn(NamedTuple):
    """`n_wanted` controls were looked for. `nearby` marks those from the input's surroundings."""

    regions: Regions
    nearby: Flags
    n_wanted: int


def draw_controls(
    sequences: Sequences, regions: Regions, blacklist: Regions, genome: Genome, transcribed: bool, seed: int
) -> Drawn:
    """No base is drawn twice, so a crowded genome gives fewer controls than were wanted.

    They come from anywhere in the genome. Where that has no close match, as for CpG islands, they come from the
    surroundings of the `regions`, on their strands. If those are `transcribed`, the surroundings are tried first.
    """
    rng = np.random.default_rng(seed)
    wanted = _wanted(sequences, rng)
    lengths = wanted.ends - wanted.starts
    mismatches, nearby = np.full(len(lengths), np.inf), np.zeros(len(lengths), bool)
    avoided, chosen = Regions.joined([_widened(regions, DISTANCE, genome), blacklist]), Regions.joined([])

    def pieces_of(surroundings: bool, open_: Ints) -> Regions:
        if surroundings:
            near = regions.take(np.unique(wanted.owners[open_])) if len(regions) else regions
            return merged(_widened(near, DISTANCE + REACH + np.minimum(near.ends - near.starts, LONGEST), genome))
        width = max(4 * int(lengths.max(initial=0)), 2000)
        bases = int(np.clip(_CHOICE * lengths[open_].sum(), _LEAST_POOL, _MOST_POOL))
        return scattered(genome.lengths, width, bases // width, rng)

    owners = np.arange(0)
    for surroundings in (transcribed, not transcribed):
        # Outside a transcript, even a close match is a poor control.
        open_ = np.flatnonzero(np.isinf(mismatches) if transcribed else mismatches > CLOSE_ENOUGH)
        if not (len(open_) and len(pieces := pieces_of(surroundings, open_))):
            continue
        pool = cut(pieces, genome, names=[""] * len(pieces))
        free = _free_bases(pool, pieces, Regions.joined([avoided, chosen]))
        places, least = np.full(len(open_), -1), mismatches[open_]
        first_tries = rng.integers(len(free), size=len(open_))
        match_windows(sequences.codes, wanted.starts[open_], wanted.ends[open_], free, first_tries, least, places)
        better = open_[places >= 0]
        mismatches[open_], nearby[better], kept = least, surroundings, ~np.isin(owners, better)
        chosen = Regions.joined([chosen.take(kept), _located(pool, pieces, places[places >= 0], lengths[better])])
        owners = np.r_[owners[kept], better]
    count = _well_matched(mismatches, wanted.n_distinct)
    order = np.argsort(owners)[: np.count_nonzero(owners < count)]
    return Drawn(chosen.take(order), nearby[owners[order]], count)


def genome_control(chooser: Chooser, sequences: Sequences, regions: Regions) -> list[Sequences]:
    """Draw a set of controls and say what it holds. Too few give none, or an error if they were asked for."""
    options, genome = chooser.options, chooser.genome
    drawn = draw_controls(sequences, regions, chooser.blacklist, genome, options.rna, options.seed)
    if (drawn.regions.ends - drawn.regions.starts).sum() < LEAST_SHARE * min(sequences.lengths.sum(), AMPLE_BASES):
        cause = "too little of it lies outside the regions to draw controls from"
        if options.genome_controls:
            raise DataError(cause, genome.path)
        log.warning("%s: %s, so there are none; give --control, or --no-genome-controls", genome.path, cause)
        chooser.understood.append("Too little of the genome lies outside the regions to draw controls from.")
        return []
    count, nearby = len(drawn.regions), int(drawn.nearby.sum())
    words = [f"{count:,} control windows with the regions' lengths, G-C content and CpG"]
    words += [f"{nearby:,} lie beside the regions"] * bool(nearby)
    words += [f"it has no room for {drawn.n_wanted - count:,} more"] * (count < drawn.n_wanted)
    chooser.understood.append(told(genome.path, "The genome gave", "; ".join(words)))
    return [cut(drawn.regions, genome, "control")]
