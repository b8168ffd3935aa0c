"""The Markov model of sequence without motifs."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.types import Floats


@dataclass(frozen=True, eq=False)
class Background:
    """`words[k]` holds the frequency of every word of k + 1 bases, by code, as a MEME background file does."""

    words: tuple[Floats, ...]

    @classmethod
    def of_frequencies(cls, frequencies: Floats) -> Self:
        return cls((np.asarray(frequencies, np.float64),))

    @classmethod
    def uniform(cls) -> Self:
        return cls.of_frequencies(np.full(4, 0.25))

    @property
    def order(self) -> int:
        return len(self.words) - 1

    @property
    def frequencies(self) -> Floats:
        """Of A, C, G and T."""
        return self.chain[0]

    @cached_property
    def chain(self) -> Floats:
        """P(base | context) for every order up to ours, laid out as `core.sequences.markov` describes."""
        rows = np.concatenate(self.words).reshape(-1, 4)
        return normalised(rows)

    def truncated(self, order: int) -> Self:
        return self if order >= self.order else type(self)(self.words[: order + 1])
