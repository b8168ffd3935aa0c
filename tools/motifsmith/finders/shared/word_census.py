"""Seeds for EM: exact words and spaced pairs that more sequences hold than the background explains."""

import functools
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Codes, Floats, Ints, Logs, N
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
    """Ranks words against the background that EM sees. `rarities[k]` is 1 / √P of the k bases from each position.

    Under any background, 1 / P(word) summed over a word's occurrences has the number of windows as its mean. So the
    harmonic mean of P over the occurrences estimates the word's chance, however much that varies from place to place.
    A few unlikely places would sway that mean, so it is taken of √P, which errs towards a higher chance.
    """

    codes: Codes
    rarities: dict[int, Logs]
    both_strands: bool
    control: ControlWords | None

    @classmethod
    def of(cls, log_background: Logs, codes: Codes, both_strands: bool, control: ControlWords | None) -> Self:
        """No word holds a base whose log is infinite."""
        usable = np.isfinite(log_background)
        single = np.exp(np.where(usable, log_background, np.float32(0)) / np.float32(-2))
        rarities = {1: single}
        for length in (2, 3, 4):
            rarities[length] = rarities[length - 1][:-1] * single[length - 1 :]
        return cls(np.where(usable, codes, np.uint8(N)), rarities, both_strands, control)

    def best(self, stretches: Stretches, shape: Shape, count: int) -> list[tuple[float, Shape, int]]:
        """The `count` most surprising words of a shape. Each leads with its loss: a charge for how many there are
        to choose from, less its surprise.
        """
        half, pattern = shape.length // 2, word_pattern(shape.length, self.both_strands, shape.gap)
        halves = self.rarities[half], self.rarities[shape.length - half][half + shape.gap :]
        where = _counted(self.codes, stretches, shape)
        tallies, n_windows, n_stretches = count_weighted_holders(*where, pattern, *halves)
        counts, n_stretches = tallies[:, 0], max(n_stretches, 1)
        chances = _spellings(shape.length, self.both_strands) * np.square(counts / np.maximum(tallies[:, 1], 1))
        if self.control:
            chances = self.control.raised(shape, chances)
        scores, codes = most_surprising(counts, chances, n_windows / n_stretches, float(n_stretches), count)
        charge = CHARGE * math.log(len(counts) * (MAX_GAP if shape.gap else 1))
        return list(zip((charge - scores).tolist(), itertools.repeat(shape), codes.tolist()))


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

    def rank(shape: Shape) -> list[tuple[float, Shape, int]]:
        wanted = count // 2 + 1 if shape.gap else 3 * count
        return [word for view in views for word in census.best(view, shape, wanted)]

    ranked = itertools.chain.from_iterable(map_in_order(rank, SHAPES, threads))
    chosen: list[tuple[str, float]] = []
    taken: set[str] = set()
    for loss, shape, code in sorted(ranked):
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
