"""Hiding repeated sequence. Each kernel reads `codes` and writes N into `masked`, so their order does not matter."""

from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.runtime.prefetch import prefetch
from motifsmith.core.types import Codes, Ints, N

_SEED = 16
_MISMATCH = 2
_DROP = 20
SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)
_AHEAD = 48


class CopySearch(NamedTuple):
    """A copy needs a score of `needed`, at +1 and -2 a base.

    table: a slot holds one seed's place (40 bits) and a part of its hash, and newer seeds push older ones out. That
        bounds time and memory, and a copy has many seeds to be found by. A place is twice the position, plus one
        for the other strand.
    progress: the sequence that has been reached, and the end of the last copy.
    """

    codes: Codes
    starts: Ints
    ends: Ints
    needed: int
    table: Ints
    progress: Ints

    @classmethod
    def begin(cls, codes: Codes, starts: Ints, ends: Ints, needed: int) -> Self:
        return cls(codes, starts, ends, needed, np.zeros(len(codes) // 3 + (1 << 17), np.int64), np.zeros(2, np.int64))


@kernel
def mask_two_letter_stretches(codes: Codes, shortest: int, masked: Codes) -> None:
    """Any stretch of `shortest` bases holds one of the probes, which stand that far apart."""
    for pair in (3, 5, 6, 9, 10, 12):
        probe = shortest
        while probe < len(codes):
            start = end = probe
            while pair >> codes[end] & 1:
                end += 1
            while pair >> codes[start - 1] & 1 and end > probe:
                start -= 1
            if end - start >= shortest:
                masked[start:end] = N
            probe = end + shortest


@kernel
def mask_tandem_repeats(codes: Codes, period: int, shortest: int, masked: Codes) -> None:
    """Stretches of at least `shortest` bases in which each base equals the one `period` before it."""
    probe = shortest
    while probe < len(codes):
        start = end = probe
        while codes[end] == codes[end - period] and codes[end] < N:
            end += 1
        while codes[start - 1] == codes[start - 1 - period] and codes[start - 1] < N and end > probe:
            start -= 1
        if end - start + period >= shortest:
            masked[start - period : end] = N
        probe = end + shortest - period


@inner
def extend_alignment(
    codes: Codes, here: int, there: int, step: int, reverse: bool, room: int, mismatch: int, drop: int
) -> tuple[int, int]:
    """The best score of a gapless alignment that runs on from two positions, and its length, at most `room`."""
    other_step, complement = (-step, 3) if reverse else (step, 0)
    score = best = length = 0
    for taken in range(room):
        base, other = codes[np.uint64(here + step * taken)], codes[np.uint64(there + other_step * taken)]
        if (base | other) & N or score < best - drop:
            break
        # Arithmetic, since a branch on each base would often be mispredicted.
        score += (base ^ other == complement) * (1 + mismatch) - mismatch
        length = max(length, (taken + 1) & (best - score) >> 63)
        best = max(best, score)
    return best, length


@inner
def _scrambled(seed: int) -> int:
    return int(np.int64(np.uint64((seed & (4**_SEED - 1)) + 1) * SCRAMBLE))


@inner
def _slot(seed: int, n_slots: int) -> int:
    """The two highest bits of a sampled seed's hash are 0."""
    return (_scrambled(seed) >> 32) * n_slots >> 30


@kernel
def sample_seeds(codes: Codes, first: int, last: int, both_strands: bool, seeds: Ints) -> int:
    """One in four of the seeds that start in [first, last), chosen by content so that copies choose alike.

    Fills `seeds` and gives their number. The low half of each is its code. The high half is twice its distance
    from `first`, plus one if it was read on the other strand.
    """
    forward = backward = known = count = 0
    for i in range(first, last + _SEED - 1):
        base = codes[np.uint64(i)]
        known = known + 1 if base < N else 0
        forward = (forward << 2 | base & 3) & (4**_SEED - 1)
        backward = backward >> 2 | (3 - (base & 3)) << (2 * _SEED - 2)
        flipped = both_strands & (backward < forward)
        code = backward if flipped else forward
        seeds[np.uint64(count)] = (2 * (i + 1 - _SEED - first) + flipped) << 32 | code
        count += (known >= _SEED) & (_scrambled(code) >> 62 == 0)
    return count


@inner
def _copy_around(codes: Codes, place: int, earlier: int, covered: int, end: int, needed: int) -> tuple[int, int]:
    """The stretch that aligns from two like seeds, given by their places; an empty one if it scores too little."""
    reverse = (earlier ^ place) & 1 == 1
    here, there = place >> 1, (earlier >> 1) + (_SEED - 1) * reverse
    right, after = extend_alignment(codes, here, there, 1, reverse, end - here, _MISMATCH, _DROP)
    left, before = extend_alignment(
        codes, here - 1, there + 2 * reverse - 1, -1, reverse, here - covered + needed, _MISMATCH, _DROP
    )
    return (here - before, here + after) if left + right >= needed else (0, 0)


@kernel
def mask_copies(search: CopySearch, first: int, seeds: Ints, masked: Codes) -> None:
    """Stretches that align to an earlier sequence. The `seeds` from `first` must follow those of the last call."""
    codes, starts, ends, needed, table, progress = search
    sequence, covered = progress[0], progress[1]
    for i in range(len(seeds)):
        prefetch(table, _slot(seeds[np.uint64(min(i + _AHEAD, len(seeds) - 1))], len(table)))
        place, slot = 2 * first + (seeds[i] >> 32), np.uint64(_slot(seeds[i], len(table)))
        check = _scrambled(seeds[i]) >> 9 & (1 << 23) - 1
        if table[slot] >> 40 == check:
            while ends[sequence] <= place >> 1:
                sequence += 1
            earlier, covered = table[slot] & (1 << 40) - 1, max(covered, starts[sequence])
            if 0 < earlier >> 1 < starts[sequence]:
                if place >> 1 < covered:
                    continue
                start, end = _copy_around(codes, place, earlier, covered, ends[sequence], needed)
                if end:
                    masked[start:end] = N
                    covered = end
                    continue
        table[slot] = check << 40 | place
    progress[0], progress[1] = sequence, covered
