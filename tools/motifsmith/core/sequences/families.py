"""Finding diverged repeats without a library: tandem repeats of short units, and stretches that align to each other."""

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.sequences.repeats import SCRAMBLE, extend_alignment
from motifsmith.core.types import MARGIN, Codes, Ints, N

SEED = 11

# An alignment runs this far to either side at most, which bounds the time. It ends this far below its best score.
_REACH, _DROP = 200, 8


@kernel
def tandem_stretches(codes: Codes, period: int, mismatch: int, needed: int) -> Ints:
    """Rows (start, end) that score `needed`, at +1 for a base like the one `period` before it, and else -`mismatch`."""
    found, count = np.empty((len(codes) // needed + 1, 2), np.int64), 0
    score = best = 0
    start = end = MARGIN
    for i in range(MARGIN, len(codes)):
        same = codes[i] == codes[i - period]
        score = max(score + same * (1 + mismatch) - mismatch, 0) * ((codes[i] | codes[i - period]) < N)
        if best >= needed and (score == 0 or score < best - needed):
            found[count, 0], found[count, 1] = start - period, end
            count, score = count + 1, 0
        start, best = (start, best) if score else (i + 1, 0)
        end, best = (i + 1, score) if score > best else (end, best)
    return found[:count]


@inner
def _root(parents: Ints, member: int) -> int:
    while parents[member] != member:
        parents[member] = parents[parents[member]]
        member = parents[member]
    return member


@kernel
def aligned_stretches(codes: Codes, both_strands: bool, needed: int, thinning: int, part: int) -> NDArray[np.int32]:
    """Rows (start, end, the other's start, score) of gapless alignments that score `needed`, at +1 and -1 a base.

    One word of SEED bases in `thinning`, a power of two, is tried against its last occurrence. A copy has many words,
    and so meets many others. Each `part` below `thinning` tries other words.
    """
    bits = 10
    while thinning << bits < len(codes):
        bits += 1
    table, found, count = np.zeros(1 << bits, np.int64), np.empty((len(codes) // 2, 4), np.int32), 0
    forward = backward = known = reached = diagonal = 0
    for i in range(MARGIN, len(codes) - MARGIN):
        base = codes[np.uint64(i)]
        known = known + 1 if base < N else 0
        forward = (forward << 2 | base & 3) & (4**SEED - 1)
        backward = backward >> 2 | (3 - (base & 3)) << (2 * SEED - 2)
        flipped, here = both_strands & (backward < forward), i + 1 - SEED
        word = backward if flipped else forward
        scrambled = np.uint64(word) * SCRAMBLE
        if (known < SEED) | (np.int64(scrambled >> np.uint64(24)) & (thinning - 1) != part):
            continue
        slot = scrambled >> np.uint64(64 - bits)
        earlier, table[slot] = table[slot], (word + 1) << 40 | here << 1 | flipped
        if earlier >> 40 != word + 1:
            continue
        reverse = (earlier & 1) != flipped
        there = ((earlier & (1 << 40) - 1) >> 1) + (SEED - 1) * reverse
        line = -here - there if reverse else here - there
        if here < reached and line == diagonal:
            continue
        right, after = extend_alignment(codes, here, there, 1, reverse, _REACH, 1, _DROP)
        left, before = extend_alignment(codes, here - 1, there + 2 * reverse - 1, -1, reverse, _REACH, 1, _DROP)
        if left + right >= needed and count < len(found):
            found[count, 0], found[count, 1] = here - before, here + after
            found[count, 2] = there + 1 - after if reverse else there - before
            found[count, 3] = left + right
            count, reached, diagonal = count + 1, here + after, line
    return found[:count]


@kernel
def connected(n_members: int, first: Ints, second: Ints) -> Ints:
    """For each member, the lowest member that the links (first[i], second[i]) join it to."""
    parents = np.empty(n_members, np.int64)
    for member in range(n_members):
        parents[member] = member
    for link in range(len(first)):
        one, other = _root(parents, first[link]), _root(parents, second[link])
        parents[max(one, other)] = min(one, other)
    for member in range(n_members):
        parents[member] = parents[parents[member]]
    return parents
