"""Real sequence for the experiments on significance: one half to draw inputs from, the other as their control."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from motifsmith.accuracy.null_sequences import real_sequences
from motifsmith.core.types import Ints, N
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.model.alphabet import decode
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.mask import mask


@dataclass(frozen=True, eq=False)
class Promoters:
    """`source` is one long sequence, so that an input's may be longer than any promoter."""

    source: Sequences
    control: Sequences

    @classmethod
    def read(cls, path: Path, rng: np.random.Generator) -> Self:
        promoters = mask(read_sequences(path), both_strands=True)
        first, second = (promoters.subset(half) for half in np.array_split(rng.permutation(len(promoters)), 2))
        return cls(Sequences.from_texts(["all"], [decode(first.codes[first.codes != N]).encode()], "promoters"), second)

    def draw(self, rng: np.random.Generator, lengths: Ints) -> Sequences:
        return real_sequences(rng, lengths, self.source)
