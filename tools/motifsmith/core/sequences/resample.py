"""Making null sequences: shuffles, Markov samples and pieces of real sequence.

Random numbers come from SplitMix64, whose state is one uint64 in an array, so calls share nothing.
"""

import numpy as np

from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.sequences.markov import first_row
from motifsmith.core.types import Bits, Codes, Floats, Ints, N

_TRIES = 200
_CLOSE_ENOUGH = 0.02
_EXHAUSTED = 0.05


@inner
def _below(state: Bits, bound: int) -> int:
    """A random whole number in [0, bound)."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = (state[0] ^ (state[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(int((bits ^ (bits >> np.uint64(31))) >> np.uint64(12)) * 2.0**-52 * bound)


@inner
def _draw_base(state: Bits, followers: Ints, context: int) -> int:
    """A base, in proportion to how often it follows `context`; -1 if none does."""
    a = followers[context, 0]
    c = a + followers[context, 1]
    g = c + followers[context, 2]
    total = g + followers[context, 3]
    ticket = _below(state, total)
    return int(ticket >= a) + int(ticket >= c) + int(ticket >= g) if total else -1


@kernel
def shuffle_pieces(codes: Codes, starts: Ints, ends: Ints, k: int, state: Bits) -> None:
    """Replace each piece, which holds no N, by a uniform draw from the texts with its first bases and k-mer counts.

    Such a text is an Euler path through the piece's (k-1)-mers. Each one's last exit comes from a random tree
    towards the final (k-1)-mer (Wilson's loop-erased walks), and its other exits come in random order.
    """
    mask = (1 << (2 * k - 2)) - 1
    followers = np.zeros((mask + 1, 4), np.int64)
    last_exit = np.zeros(mask + 1, np.int64)
    in_tree_of = np.zeros(mask + 1, np.int64)
    for piece in range(len(starts)):
        body, end = starts[piece] + k - 1, ends[piece]
        first = 0
        for i in range(starts[piece], min(body, end)):
            first = first << 2 | codes[i]
        context = first
        for i in range(body, end):
            followers[context, codes[i]] += 1
            context = (context << 2 | codes[i]) & mask
        in_tree_of[context] = piece + 1
        root, context = context, first
        for i in range(body, end):
            walker = context
            while in_tree_of[walker] != piece + 1:
                last_exit[walker] = _draw_base(state, followers, walker)
                walker = (walker << 2 | last_exit[walker]) & mask
            walker = context
            while in_tree_of[walker] != piece + 1:
                in_tree_of[walker] = piece + 1
                followers[walker, last_exit[walker]] -= 1
                walker = (walker << 2 | last_exit[walker]) & mask
            context = (context << 2 | codes[i]) & mask
        context = first
        for i in range(body, end):
            base = _draw_base(state, followers, context)
            if base < 0 and context != root:
                base = last_exit[context]
            else:
                followers[context, base] -= 1
            codes[i] = base
            context = (context << 2 | base) & mask


@kernel
def sample_chain(codes: Codes, chain: Floats, order: int, uniforms: Floats) -> None:
    """Replace every known base by a draw from a Markov chain, whose context starts afresh after an N."""
    context = known = 0
    for i in range(len(codes)):
        if codes[i] >= N:
            context = known = 0
            continue
        row = first_row(known) + context
        base, passed = 0, chain[row, 0]
        while base < 3 and uniforms[i] >= passed:
            base += 1
            passed += chain[row, base]
        codes[i] = base
        known = min(known + 1, order)
        context = (context << 2 | base) & ((1 << (2 * known)) - 1)


@inner
def _free_window(free: Codes, length: int, state: Bits) -> tuple[int, int]:
    """`length` bases without N around a random known one, or its whole run if that is shorter."""
    low = _below(state, len(free))
    while free[low] >= N:
        low = _below(state, len(free))
    high = low + 1
    ahead = high + _below(state, length)
    while high < ahead and free[high] < N:
        high += 1
    while high - low < length and free[low - 1] < N:
        low -= 1
    while high - low < length and free[high] < N:
        high += 1
    return low, high - low


@inner
def _count_gc(codes: Codes, start: int, length: int) -> int:
    total = 0
    for i in range(start, start + length):
        total += (codes[np.uint64(i)] + 1) >> 1 & 1
    return total


@kernel
def match_pieces(codes: Codes, starts: Ints, ends: Ints, source: Codes, state: Bits, origins: Ints) -> None:
    """For each position of the pieces, put into `origins` a position of `source`, which has a known base.

    A piece gets the first random window whose A-T content is close enough, or else the best of many tries. A
    base that is missing from a window counts as a mismatch, and further windows make up for it. No base of the
    source is used again until nearly all have been used.
    """
    free = source.copy()
    known = 0
    for i in range(len(source)):
        known += source[i] < N
    left = known
    for piece in range(len(starts)):
        start = starts[piece]
        while start < ends[piece]:
            if left <= _EXHAUSTED * known:
                free, left = source.copy(), known
            length = ends[piece] - start
            wanted = _count_gc(codes, start, length) / length
            chosen, taken, least = 0, 0, np.inf
            for _ in range(_TRIES):
                low, size = _free_window(free, length, state)
                mismatch = abs(_count_gc(free, low, size) - wanted * size) + length - size
                if mismatch < least:
                    chosen, taken, least = low, size, mismatch
                if least <= _CLOSE_ENOUGH * length + 0.5:
                    break
            for i in range(taken):
                origins[start + i] = chosen + i
                free[chosen + i] = N
            start += taken
            left -= taken
