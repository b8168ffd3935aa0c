"""Seeds for EM: exact words and spaced pairs that more sequences hold than the background explains."""

import functools
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Floats, Ints, N
from motifsmith.core.words.lanes import word_pattern
from motifsmith.core.words.surprise import most_surprising
from motifsmith.core.words.tally import count_holders
from motifsmith.model.alphabet import canonical_words
from motifsmith.model.background import Background
from motifsmith.model.sequences import Sequences

MAX_GAP = 14

# The share of ln(number of words of a shape) that a word's score pays. Neighbouring words are not independent.
CHARGE = 0.7

# Composition is sampled at this many places, this far to either side, and this many average bases steady it.
_COMPOSITION_SAMPLES, RADIUS, STEADINESS = 200, 50, 60.0
_COMPLEMENT = str.maketrans("ACGT", "TGCA")
_BASES_OF_BYTE = ["".join(bases) for bases in itertools.product("ACGT", repeat=4)]


class Shape(NamedTuple):
    """A word of `length` bases with `gap` free positions in its middle."""

    length: int
    gap: int = 0

    def text(self, code: int) -> str:
        word = "".join([_BASES_OF_BYTE[byte] for byte in code.to_bytes(4)])[-self.length :]
        return word[: self.length // 2] + "N" * self.gap + word[self.length // 2 :]


# The shapes of a group expect the same of a word, and are one thread's task. The longest tasks come first.
_SHAPE_GROUPS = (
    [Shape(8, gap) for gap in range(1, 7)],
    *([Shape(6, gap) for gap in range(first, MAX_GAP + 1, 3)] for first in (1, 2, 3)),
    *([Shape(length)] for length in (8, 7, 6, 5)),
)


class Stretches(NamedTuple):
    """Where to count: the positions [starts[i], ends[i]), each within one sequence."""

    starts: Ints
    ends: Ints


@functools.cache
def _compositions(length: int) -> tuple[Floats, Ints]:
    """The distinct base counts of words of `length` bases, (n, 4), and the row of each word."""
    digits = (length + 1) ** np.arange(4)
    keys = np.zeros(1, np.int64)
    for _ in range(length):
        keys = (digits[:, None] + keys).ravel()
    present = np.bincount(keys) > 0
    compositions = np.flatnonzero(present)[:, None] // digits % (length + 1)
    return compositions.astype(np.float64), (present.cumsum() - 1)[keys]


def word_probabilities(background: Background, length: int) -> Floats:
    """The background's probability of every word of `length` bases, by code."""
    chances = np.ones(1)
    for known in range(length):
        contexts = 4 ** min(known, background.order)
        rows = background.chain[(contexts - 1) // 3 :][:contexts]
        chances = (chances.reshape(-1, contexts, 1) * rows).ravel()
    return chances


def _local_tilts(sequences: Sequences, stretches: Stretches, frequencies: Floats) -> Floats:
    """(samples, 4): local over overall base frequencies, at evenly spaced places in the stretches."""
    reach = np.cumsum(stretches.ends - stretches.starts)
    offsets = ((np.arange(_COMPOSITION_SAMPLES) + 0.5) * reach[-1] / _COMPOSITION_SAMPLES).astype(np.int64)
    which = np.searchsorted(reach, offsets, "right")
    centres = stretches.ends[which] - (reach[which] - offsets)
    around = centres[:, None] + np.arange(-RADIUS, RADIUS + 1)
    owners = sequences.sequence_of(centres)[:, None]
    inside = (around >= sequences.starts[owners]) & (around < sequences.ends[owners])
    cells = np.where(inside, sequences.codes[around], N) + (N + 1) * np.arange(len(around))[:, None]
    counts = np.bincount(cells.ravel(), minlength=(N + 1) * len(around)).reshape(-1, N + 1)[:, :N]
    return (counts / frequencies + STEADINESS) / (counts.sum(axis=1, keepdims=True) + STEADINESS)


@dataclass(frozen=True, eq=False)
class WordCensus:
    """Ranks the words of some stretches."""

    stretches: Stretches
    background: Background
    both_strands: bool
    log_tilts: Floats

    @classmethod
    def of(cls, sequences: Sequences, stretches: Stretches, background: Background, both_strands: bool) -> "WordCensus":
        tilts = _local_tilts(sequences, stretches, background.frequencies)
        return cls(stretches, background, both_strands, np.log(tilts))

    def chances(self, shape: Shape) -> Floats:
        """The probability of each word in one window. It is the same for any gap but 0."""
        chance = word_probabilities(self.background, shape.length // 2 if shape.gap else shape.length)
        chance = np.multiply.outer(chance, chance).ravel() if shape.gap else chance
        compositions, rows = _compositions(shape.length)
        chance *= np.exp(np.einsum("cb,sb->cs", compositions, self.log_tilts)).mean(axis=1)[rows]
        return np.bincount(canonical_words(shape.length, self.both_strands), chance, len(chance)) / chance.sum()

    def best(self, sequences: Sequences, shape: Shape, chances: Floats, count: int) -> list[tuple[float, Shape, int]]:
        """The `count` most surprising words of a shape. Each leads with its loss: a charge for how many there are
        to choose from, less its surprise.
        """
        starts, ends = self.stretches
        ends = ends - (shape.length // 2 + shape.gap) if shape.gap else ends
        pattern = word_pattern(shape.length, self.both_strands, shape.gap)
        counts, n_windows, n_stretches = count_holders(sequences.codes, starts, ends, pattern)
        n_stretches = max(n_stretches, 1)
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


def best_words(
    sequences: Sequences, censuses: Sequence[WordCensus], count: int, threads: int = 1
) -> list[tuple[str, float]]:
    """Up to `count` unlike words with their scores, best first, each under the census that suits it best."""

    def rank(task: tuple[WordCensus, list[Shape]]) -> list[tuple[float, Shape, int]]:
        census, shapes = task
        chances, wanted = census.chances(shapes[0]), count // 2 + 1 if shapes[0].gap else 3 * count
        return [word for shape in shapes for word in census.best(sequences, shape, chances, wanted)]

    ranked = itertools.chain.from_iterable(map_in_order(rank, itertools.product(censuses, _SHAPE_GROUPS), threads))
    chosen: list[tuple[str, float]] = []
    taken: set[str] = set()
    for loss, shape, code in sorted(ranked):
        family = _family(word := shape.text(code), censuses[0].both_strands)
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
