"""The rows of an input, each with the sequence that it stands for."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from motifsmith.core.types import Floats, Ints
from motifsmith.formats.tables.table import TextTable
from motifsmith.model.regions import Regions
from motifsmith.model.sequences import Sequences


@dataclass(frozen=True, eq=False, kw_only=True)
class Rows:
    """These are the rows that have a sequence. Rows of equal `keys` have the same one.

    aliases: each way to name the rows.
    cut: gives the sequences of some rows, whose names may repeat.
    genes: the gene of each row, if the input holds genes.
    every_name, positions: a name for every row of the file, and where these rows are among them.
    """

    path: Path
    keys: Sequence[Hashable]
    aliases: Sequence[Sequence[str]]
    scores: Floats
    cut: Callable[[Ints], Sequences]
    table: TextTable | None = None
    regions: Regions | None = None
    genes: Ints | None = None
    every_name: Sequence[str]
    positions: Ints

    @classmethod
    def of_sequences(cls, path: Path, sequences: Sequences, scores: Floats | None = None) -> Self:
        """A sequence that another file holds too is the same one, while copies within a file stay apart."""
        keys, copies = [], dict[bytes, int]()
        for start, end in zip(sequences.starts.tolist(), sequences.ends.tolist(), strict=True):
            bases = sequences.codes[start:end].tobytes()
            copies[bases] = copies.get(bases, 0) + 1
            keys.append((bases, copies[bases]))
        scores = np.full(len(sequences), np.nan) if scores is None else scores
        names, positions = sequences.names, np.arange(len(sequences))
        return cls(
            path=path,
            keys=keys,
            aliases=[names],
            scores=scores,
            cut=sequences.subset,
            every_name=names,
            positions=positions,
        )
