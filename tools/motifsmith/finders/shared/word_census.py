"""Seeds for EM: exact words and spaced pairs that more sequences hold than the background explains."""

import functools
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import MARGIN, Codes, Flags, Floats, Ints, Logs, N
from motifsmith.core.words.lanes import word_pattern
from motifsmith.core.words.surprise import most_surprising
from motifsmith.core.words.tally import count_holders, count_weighted_holders
from motifsmith.model.alphabet import canonical_words
from motifsmith.model.background import Background
from motifsmith.model.sequences import Sequences

MAX_GAP = 14

# The share of ln(number of words of a shape) that a word's score pays. Neighbouring words are not independent.
CHARGE = 0.7

# A word's count in the controls is steadied by this many occurrences at the background's rate.
_PSEUDOCOUNT = 4.0

# Words are counted in blocks of this many bases, which bounds the memory.
_BLOCK = 1 << 21

# For each word its holders and their weight; then the windows, and the stretches that have any.
_Tally = tuple[Logs, int, int]

_COMPLEMENT = str.maketrans("ACGT", "TGCA")
_BASES_OF_BYTE = ["".join(bases) for bases in itertools.product("ACGT", repeat=4)]


class Shape(NamedTuple):
    """A word of `length` bases with `gap` free positions in its middle."""

    length: int
    gap: int = 0

    def text(self, code: int) -> str:
        word = "".join([_BASES_OF_BYTE[byte] for byte in code.to_bytes(4)])[-self.length :]
        return word[: self.length // 2] + "N" * self.gap + word[self.length // 2 :]


# The longest tasks come first.
SHAPES = (
    *(Shape(8, gap) for gap in range(1, 7)),
    *(Shape(length) for length in (8, 7, 6, 5)),
    *(Shape(6, gap) for gap in range(1, MAX_GAP + 1)),
)


class Stretches(NamedTuple):
    """Where to count: the positions [starts[i], ends[i]), each within one sequence."""

    starts: Ints
    ends: Ints


@functools.cache
def _spellings(length: int, both_strands: bool) -> Logs:
    """For each code, how many words are counted under it."""
    return np.bincount(canonical_words(length, both_strands), minlength=4**length).astype(np.float32)


def word_probabilities(background: Background, length: int) -> Floats:
    """The background's probability of every word of `length` bases, by code."""
    chances = np.ones(1)
    for known in range(length):
        contexts = 4 ** min(known, background.order)
        rows = background.chain[(contexts - 1) // 3 :][:contexts]
        chances = (chances.reshape(-1, contexts, 1) * rows).ravel()
    return chances


def _counted(codes: Codes, stretches: Stretches, shape: Shape) -> tuple[Codes, Ints, Ints]:
    return codes, stretches.starts, stretches.ends - (shape.length // 2 + shape.gap if shape.gap else 0)


class ControlWords:
    """How common each word is where nothing binds. Shapes are counted when first asked for."""

    def __init__(self, control: Sequences, both_strands: bool) -> None:
        self._control, self._both_strands = control, both_strands
        self._counts: dict[Shape, tuple[Logs, int]] = {}

    def raised(self, shape: Shape, chances: Logs) -> Logs:
        """The chances of words in one window, or their rates here if those are higher."""
        if shape not in self._counts:
            control, pattern = self._control, word_pattern(shape.length, self._both_strands, shape.gap)
            where = _counted(control.codes, Stretches(control.starts, control.ends), shape)
            holders, n_windows, _ = count_holders(*where, pattern)
            self._counts[shape] = holders.astype(np.float32), n_windows
        counts, n_windows = self._counts[shape]
        return chances * np.maximum((counts + _PSEUDOCOUNT) / (chances * n_windows + _PSEUDOCOUNT), 1)


@dataclass(frozen=True, eq=False)
class WordCensus:
    """Ranks words against the background that EM sees. No word holds a `hidden` base, or one whose log is infinite.

    Under any background, 1 / P(word) summed over a word's occurrences has the number of windows as its mean. So the
    harmonic mean of P over the occurrences estimates the word's chance, however much that varies from place to place.
    A few unlikely places would sway that mean, so it is taken of √P, which errs towards a higher chance.
    """

    codes: Codes
    log_background: Logs
    both_strands: bool
    control: ControlWords | None
    hidden: Flags | None

    def _tallies(self, views: Sequence[Stretches], first: int, threads: int) -> list[list[_Tally]]:
        """Count each shape in each view's stretches that start in the block at `first`."""
        views = [
            Stretches(*(each[slice(*np.searchsorted(view.starts, [first, first + _BLOCK]))] - first for each in view))
            for view in views
        ]
        block = slice(first, first + max(int(view.ends.max(initial=0)) for view in views) + MARGIN)
        usable = np.isfinite(self.log_background[block])
        usable &= self.hidden is None or ~self.hidden[block]
        codes = np.where(usable, self.codes[block], np.uint8(N))
        # 1 / √P of the k bases from each position.
        rarities = {1: np.exp(np.where(usable, self.log_background[block], np.float32(0)) / np.float32(-2))}
        for length in (2, 3, 4):
            rarities[length] = rarities[length - 1][:-1] * rarities[1][length - 1 :]

        def of_shape(shape: Shape) -> list[_Tally]:
            half, pattern = shape.length // 2, word_pattern(shape.length, self.both_strands, shape.gap)
            halves = rarities[half], rarities[shape.length - half][half + shape.gap :]
            return [count_weighted_holders(*_counted(codes, view, shape), pattern, *halves) for view in views]

        return map_in_order(of_shape, SHAPES, threads)

    def _best(self, shape: Shape, tally: _Tally, count: int) -> list[tuple[float, Shape, int]]:
        counts, n_stretches = tally[0][:, 0], max(tally[2], 1)
        chances = _spellings(shape.length, self.both_strands) * np.square(counts / np.maximum(tally[0][:, 1], 1))
        if self.control:
            chances = self.control.raised(shape, chances)
        scores, codes = most_surprising(counts, chances, tally[1] / n_stretches, float(n_stretches), count)
        charge = CHARGE * math.log(len(counts) * (MAX_GAP if shape.gap else 1))
        return list(zip((charge - scores).tolist(), itertools.repeat(shape), codes.tolist()))

    def ranked(self, views: Sequence[Stretches], count: int, threads: int) -> list[tuple[float, Shape, int]]:
        """The most surprising words of each shape and view, each after its loss: a charge for how many there are to
        choose from, less its surprise.
        """
        totals = self._tallies(views, 0, threads)
        for first in range(_BLOCK, len(self.codes) - MARGIN, _BLOCK):
            pairs = zip(totals, self._tallies(views, first, threads), strict=True)
            totals = [[(a[0] + b[0], a[1] + b[1], a[2] + b[2]) for a, b in zip(*pair, strict=True)] for pair in pairs]

        def of_shape(task: tuple[Shape, list[_Tally]]) -> list[tuple[float, Shape, int]]:
            shape, tallies = task
            return [
                word for each in tallies for word in self._best(shape, each, count // 2 + 1 if shape.gap else 3 * count)
            ]

        return sorted(itertools.chain.from_iterable(map_in_order(of_shape, zip(SHAPES, totals, strict=True), threads)))


def _family(word: str, both_strands: bool) -> set[str]:
    """The stretches of a word that hold five of its bases, or six of a longer word's. Like words share one."""
    keys = set()
    for strand in (word, word[::-1].translate(_COMPLEMENT))[: 1 + both_strands]:
        fixed = [place for place, base in enumerate(strand) if base != "N"]
        size = 6 if len(fixed) > 6 else 5
        keys |= {strand[fixed[i] : fixed[i + size - 1] + 1] for i in range(len(fixed) - size + 1)}
    return keys


def best_words(census: WordCensus, views: Sequence[Stretches], count: int, threads: int = 1) -> list[tuple[str, float]]:
    """Up to `count` unlike words with their scores, best first, each in the view that suits it best."""
    chosen: list[tuple[str, float]] = []
    taken: set[str] = set()
    for loss, shape, code in census.ranked(views, count, threads):
        family = _family(word := shape.text(code), census.both_strands)
        if not family & taken:
            chosen.append((word, -loss))
            taken |= family
            if len(chosen) == count:
                break
    return chosen


def middles(sequences: Stretches) -> Stretches:
    """The middle third of each sequence, moved back by half a word since words are counted where they start."""
    third = (sequences.ends - sequences.starts) // 3
    return Stretches(sequences.starts + np.maximum(third - 4, 0), sequences.ends - third)
