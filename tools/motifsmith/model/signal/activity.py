"""The activity of each family of motifs in each column."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.types import Floats, Ints
from motifsmith.model.motif import Motif


class FamilyActivity(NamedTuple):
    """`motif` is the member that varies most. `variability` is the standard deviation of its z-scores."""

    name: str
    motif: Motif
    factors: Sequence[str]
    n_members: int
    variability: float
    n_holders: int


class GroupTest(NamedTuple):
    """Whether the families differ among groups of columns. `means` is (families, groups), of z-scores.

    members: for each column, the index of its group, or -1.
    log_p, log_q: ln of each family's p-value and q-value; None without two groups.
    """

    names: Sequence[str]
    members: Ints
    means: Floats
    log_p: Floats | None
    log_q: Floats | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Activities:
    """`z_scores` and `effects` are (families, columns), the most variable family first; NaN in an empty column.

    effects: log2 of the signal with a site over that without, against the same ratio in the mean column.
    logarithms: the matrix was taken to hold logarithms, and not counts.
    n_rows: the rows that had a sequence and some signal.
    n_varying: the first families, whose z-scores vary more than chance would make any family's.
    n_rare: the families that were left out, as too few or too many of those hold a site.
    """

    families: Sequence[FamilyActivity]
    columns: Sequence[str]
    z_scores: NDArray[np.float32]
    effects: NDArray[np.float32]
    groups: GroupTest | None
    logarithms: bool
    n_rows: int
    n_varying: int
    n_rare: int
    rna: bool
    understood: Sequence[str] = ()
