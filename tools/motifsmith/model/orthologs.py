"""The same regions in other species."""

from collections.abc import Sequence
from dataclasses import dataclass

from motifsmith.core.types import Codes
from motifsmith.model.sequences import Sequences


@dataclass(frozen=True, eq=False)
class Orthologs:
    """For each species, the orthologue of every input sequence.

    sequences: a set for each species, in the input's order, without gaps; empty where there is no orthologue.
    aligned: (species, positions), the base aligned to each position of the input's codes, N at a gap.
        None if the orthologues came unaligned.
    of_control: the orthologues of all controls as one set, where they were given.
    """

    species: Sequence[str]
    sequences: Sequence[Sequences]
    aligned: Codes | None = None
    of_control: "Orthologs | None" = None
