"""Setting apart the repeats whose copies are too unlike for `mask`: simple ones, and interspersed ones such as Alu."""

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.sequences.families import aligned_stretches, connected, tandem_stretches
from motifsmith.core.sequences.repeat_words import WORD, word_codes
from motifsmith.core.types import MARGIN, Codes, Flags, Ints, N
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.flanks import without_flanks

# At +1 and -2 a base after the first unit. The background expects shorter tandem repeats, which may well be sites.
TANDEM_SCORE, _TANDEM_MISMATCH, LONGEST_UNIT = 16, 2, 6

# At +1 and -1 a base. Two sites of one protein score less, and so do two equal SELEX reads.
ALIGNMENT_SCORE = 41

# A piece that a sequence's end or masking has cut short needs less, if it aligns within a family of many copies that
# are longer than any site.
PIECE_SCORE, MANY_COPIES, LONG_COPY, PIECE_ROUNDS = 19, 5, 64, 2

# Such a family is joined by any alignments that chance gives this seldom.
CHANCE_ALIGNMENTS = 0.01

# A word marks a piece of such families, however short, if they hold it more often than all but this share of words
# by chance, and hold this share of its occurrences. A factor's site may lie in a repeat too, but mostly lies elsewhere.
CHANCE_WORDS, HELD_SHARE = 1e-4, 0.25

# In more sequence than this a family has many copies, and a share of the words is enough to align them.
_DENSE_BASES, _THINNEST = 1_000_000, 4

# More bases than this are searched in parts, which bounds the memory.
_MOST_BASES = 6_000_000

# Those words are tried in this many tasks.
_PARTS = 2


class Repeat(NamedTuple):
    """`bases` are a simple repeat's unit, or the copy of an interspersed one that aligns to most others."""

    simple: bool
    bases: Codes
    n_copies: int
    n_bases: int


class Repeats(NamedTuple):
    """What was `found` in `n_bases` of sequence, the most bases first."""

    found: list[Repeat]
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


def is_simple(bases: Ints) -> bool:
    """Whether these bases hold a simple repeat."""
    return bool(_hide_simple(np.pad(bases.astype(np.uint8), MARGIN, constant_values=N), False, 1))


def _families(size: int, starts: Ints, ends: Ints, others: Ints) -> tuple[Ints, Ints, list[Ints]]:
    """The starts and ends of the stretches that the alignments cover, and each family's, the best linked first."""
    covered = _covered(size, np.r_[starts, others], np.r_[ends, others + ends - starts])
    edges = np.flatnonzero(covered[1:] != covered[:-1]) + 1
    one, other = (np.searchsorted(edges[::2], each, "right") - 1 for each in (starts, others))
    families = connected(len(edges) // 2, one, other)
    order = np.lexsort((-np.bincount(np.r_[one, other]), families))
    return edges[::2], edges[1::2], np.split(order, np.flatnonzero(np.diff(families[order])) + 1)


def _of_many(firsts: Ints, lasts: Ints, families: Sequence[Ints]) -> tuple[Ints, Ints]:
    """The starts and ends of the copies in families of many long ones."""
    long = lasts - firsts >= LONG_COPY
    common = np.concatenate([each[: len(each) * (long[each].sum() >= MANY_COPIES)] for each in families])
    return firsts[common], lasts[common]


def _hide_interspersed(codes: Codes, both_strands: bool, threads: int) -> tuple[list[Repeat], Ints, Ints]:
    """Also gives the starts and ends of the copies in large families."""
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
        return [], starts[:0], ends[:0]
    # A score s has a chance of about 3^-s for each pair of positions.
    beyond_chance = scores >= math.log(len(codes) ** 2 / CHANCE_ALIGNMENTS, 3)
    for _ in range(PIECE_ROUNDS):
        sure = linked | beyond_chance
        known = _covered(len(codes), *_of_many(*_families(len(codes), starts[sure], ends[sure], others[sure])))
        linked |= (known[starts] & known[ends - 1]) | (known[others] & known[others + ends - starts - 1])
    firsts, lasts, families = _families(len(codes), starts[linked], ends[linked], others[linked])
    repeats = [
        Repeat(False, codes[firsts[each[0]] : lasts[each[0]]].copy(), len(each), int((lasts - firsts)[each].sum()))
        for each in families
    ]
    later = np.concatenate([each[1:] for each in families])
    codes[_covered(len(codes), firsts[later], lasts[later])] = N
    return repeats, *_of_many(firsts, lasts, families)


def _beside_hidden(sequences: Sequences) -> Flags:
    """Flag the bases near a stretch that may be a masked copy. What is left of its repeat there is too short a word."""
    starts, lengths = sequences.known_runs
    owners, ends = sequences.sequence_of(starts), starts + lengths
    after = starts - np.maximum(np.r_[0, ends[:-1]], sequences.starts[owners]) >= ALIGNMENT_SCORE
    before = np.minimum(np.r_[starts[1:], len(sequences.codes)], sequences.ends[owners]) - ends >= ALIGNMENT_SCORE
    reach = np.minimum(lengths, WORD)
    firsts = np.r_[starts[after], (ends - reach)[before]]
    return _covered(len(sequences.codes), firsts, firsts + np.r_[reach[after], reach[before]])


class _Part(NamedTuple):
    """Sequences as given and with N over their repeats; those; and the starts and ends of large families' copies."""

    given: Sequences
    left: Codes
    repeats: list[Repeat]
    starts: Ints
    ends: Ints


def _marking_words(parts: Sequence[_Part], both_strands: bool, simple: bool) -> Flags:
    """Flag the words that mark the large families.

    Unless `simple` repeats are hidden too, no word counts that is all but made of two bases.
    """
    words = [word_codes(part.given.codes, both_strands) for part in parts]
    # Alignments stop short of a repeat's ends.
    held = np.concatenate(
        [each[_covered(len(each), part.starts - WORD, part.ends)] for each, part in zip(words, parts, strict=True)]
    )
    kinds, counts = np.unique(held[held < 4**WORD], return_counts=True)
    mean = len(held) * (1 + both_strands) / 4**WORD
    least = next(count for count in itertools.count(2) if mean**count < CHANCE_WORDS * math.factorial(count))
    kinds, counts = kinds[counts >= least], counts[counts >= least]
    if not simple:
        bases = ((kinds[:, None, None] >> 2 * np.arange(WORD)) & 3 == np.arange(4)[:, None]).sum(axis=2)
        varied = np.sort(bases, axis=1)[:, :2].sum(axis=1) > 1
        kinds, counts = kinds[varied], counts[varied]
    marks = np.zeros(4**WORD + 1, bool)
    marks[kinds] = True
    met = np.searchsorted(kinds, np.concatenate([each[marks[each]] for each in words]))
    marks[kinds] = counts >= HELD_SHARE * np.bincount(met, minlength=len(kinds))
    return marks


def set_apart_alike(
    sets: Sequence[Sequences], both_strands: bool, threads: int = 1, simple: bool = True
) -> tuple[list[Sequences], Repeats]:
    """Each set with N over its repeats, and those of the first. One copy of each small family stays.

    A large family in any set is hidden in all, so that a small set keeps no more of it than its controls do. A large
    set is dealt into parts, of which the first speaks for all.
    """
    sets = [without_flanks(each) for each in sets]
    hands = [
        [np.arange(i, len(each), count) for i in range(count)]
        for each in sets
        for count in [min(len(each.codes) // _MOST_BASES, len(each)) + 1]
    ]

    def part_of(sequences: Sequences, hand: Ints) -> _Part:
        given = sequences if len(hand) == len(sequences) else sequences.subset(hand)
        left = given.codes.copy()
        tandem = _hide_simple(left, both_strands, threads) if simple else []
        interspersed, starts, ends = _hide_interspersed(left, both_strands, threads)
        return _Part(given, left, sorted(tandem + interspersed, key=lambda each: -each.n_bases), starts, ends)

    firsts = map_in_order(lambda i: part_of(sets[i], hands[i][0]), range(len(sets)), threads)
    marks = _marking_words(firsts, both_strands, simple) if any(len(part.starts) for part in firsts) else None
    results = [each.with_codes(np.full(len(each.codes), N, np.uint8)) for each in sets]

    def finish(task: tuple[int, int]) -> None:
        sequences, hand = sets[task[0]], hands[task[0]][task[1]]
        given, left, *_ = part_of(sequences, hand) if task[1] else firsts[task[0]]
        if marks is not None:
            places = np.flatnonzero(marks[word_codes(given.codes, both_strands)])
            left[_covered(len(left), places, places + WORD) | _beside_hidden(given)] = N
        results[task[0]].codes[slice(None) if given is sequences else sequences.source_positions(hand)] = left

    map_in_order(finish, [(i, j) for i, some in enumerate(hands) for j in range(len(some))], threads)
    return results, Repeats(firsts[0].repeats, int(firsts[0].given.lengths.sum()))


def set_apart(sequences: Sequences, both_strands: bool, threads: int = 1) -> tuple[Sequences, list[Repeat]]:
    """The sequences with N over their repeats, and those, the most bases first."""
    (left,), repeats = set_apart_alike([sequences], both_strands, threads)
    return left, repeats.found
