"""What is known about where sites lie."""

from dataclasses import dataclass, replace
from typing import Self

from motifsmith.core.types import Floats, Ints


@dataclass(frozen=True, eq=False)
class Prior:
    """P(a site of `width` bases starts here), parallel to the sequences' codes; one number for both strands.

    A sequence's numbers sum to at most 1; the rest is the chance that it has no site. `weight` counts where
    several priors are combined.
    """

    probabilities: Floats
    width: int
    label: str = "prior"
    weight: float = 1.0

    def at(self, source: Ints) -> Self:
        """For a subset of the sequences, given its `source_positions`."""
        return replace(self, probabilities=self.probabilities[source])
