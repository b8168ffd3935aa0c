"""Setting apart the repeats whose copies are too unlike for `mask`: simple ones, and interspersed ones such as Alu."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.sequences.families import aligned_stretches, connected, tandem_stretches
from motifsmith.core.types import Codes, Flags, Ints, N
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.flanks import without_flanks

# At +1 and -2 a base after the first unit. The background expects shorter tandem repeats, which may well be sites.
TANDEM_SCORE, _TANDEM_MISMATCH, LONGEST_UNIT = 16, 2, 6

# At +1 and -1 a base. Two sites of one protein score less, and so do two equal SELEX reads.
ALIGNMENT_SCORE = 41

# A piece that a sequence's end or masking has cut short needs less, if it aligns within a family of many copies that
# are longer than any site.
PIECE_SCORE, MANY_COPIES, LONG_COPY, PIECE_ROUNDS = 19, 10, 64, 2

# In more sequence than this a family has many copies, and a share of the words is enough to align them.
_DENSE_BASES, _THINNEST = 1_000_000, 4

# Those words are tried in this many tasks.
_PARTS = 2


class Repeat(NamedTuple):
    """`bases` are a simple repeat's unit, or the copy of an interspersed one that aligns to most others."""

    simple: bool
    bases: Codes
    n_copies: int
    n_bases: int


def _covered(size: int, starts: Ints, ends: Ints) -> Flags:
    steps = np.zeros(size + 1, np.int32)
    np.add.at(steps, starts, 1)
    np.add.at(steps, ends, -1)
    return steps.cumsum(dtype=np.int32)[:-1] > 0


def _unit(bases: Codes, period: int, both_strands: bool) -> bytes:
    """The commonest base at each place of the period, in the first of its rotations and strands."""
    unit = bytes(int(np.bincount(bases[place::period], minlength=N)[:N].argmax()) for place in range(period))
    strands = [unit, bytes(3 - base for base in unit[::-1])][: 1 + both_strands]
    unit = min(strand[shift:] + strand[:shift] for strand in strands for shift in range(period))
    return unit[: (unit + unit).index(unit, 1)]


def _hide_simple(codes: Codes, both_strands: bool, threads: int) -> list[Repeat]:
    periods = range(1, LONGEST_UNIT + 1)
    found = map_in_order(lambda p: tandem_stretches(codes, p, _TANDEM_MISMATCH, TANDEM_SCORE), periods, threads)
    sizes = defaultdict(list)
    for period, stretches in zip(periods, found, strict=True):
        for start, end in stretches.tolist():
            stretch = codes[start:end]
            known = int(np.count_nonzero(stretch < N))
            if 2 * known > end - start:
                sizes[_unit(stretch, period, both_strands)].append(known)
                stretch[:] = N
    return [Repeat(True, np.frombuffer(unit, np.uint8), len(each), sum(each)) for unit, each in sizes.items()]


def _families(size: int, starts: Ints, ends: Ints, others: Ints) -> tuple[Ints, Ints, list[Ints]]:
    """The starts and ends of the stretches that the alignments cover, and each family's, the best linked first."""
    covered = _covered(size, np.r_[starts, others], np.r_[ends, others + ends - starts])
    edges = np.flatnonzero(covered[1:] != covered[:-1]) + 1
    one, other = (np.searchsorted(edges[::2], each, "right") - 1 for each in (starts, others))
    families = connected(len(edges) // 2, one, other)
    order = np.lexsort((-np.bincount(np.r_[one, other]), families))
    return edges[::2], edges[1::2], np.split(order, np.flatnonzero(np.diff(families[order])) + 1)


def _hide_interspersed(codes: Codes, both_strands: bool, threads: int) -> list[Repeat]:
    thinning = min(1 << (len(codes) // _DENSE_BASES).bit_length(), _THINNEST)
    parts = range(1 if thinning == 1 else _PARTS)
    aligned = np.concatenate(
        map_in_order(
            lambda part: aligned_stretches(codes, both_strands, PIECE_SCORE, thinning * len(parts), part),
            parts,
            threads,
        )
    )
    starts, ends, others, scores = aligned.astype(np.int64).T
    linked = scores >= ALIGNMENT_SCORE
    if not linked.any():
        return []
    for _ in range(PIECE_ROUNDS):
        firsts, lasts, families = _families(len(codes), starts[linked], ends[linked], others[linked])
        long = lasts - firsts >= LONG_COPY
        common = np.concatenate([each[: len(each) * (long[each].sum() >= MANY_COPIES)] for each in families])
        known = _covered(len(codes), firsts[common], lasts[common])
        linked |= (known[starts] & known[ends - 1]) | (known[others] & known[others + ends - starts - 1])
    firsts, lasts, families = _families(len(codes), starts[linked], ends[linked], others[linked])
    repeats = [
        Repeat(False, codes[firsts[each[0]] : lasts[each[0]]].copy(), len(each), int((lasts - firsts)[each].sum()))
        for each in families
    ]
    later = np.concatenate([each[1:] for each in families])
    codes[_covered(len(codes), firsts[later], lasts[later])] = N
    return repeats


def set_apart(sequences: Sequences, both_strands: bool, threads: int = 1) -> tuple[Sequences, list[Repeat]]:
    """The sequences with N over the repeats, and those, the most bases first. One copy of each family stays."""
    codes = without_flanks(sequences).codes.copy()
    repeats = _hide_simple(codes, both_strands, threads) + _hide_interspersed(codes, both_strands, threads)
    return sequences.with_codes(codes), sorted(repeats, key=lambda repeat: -repeat.n_bases)
