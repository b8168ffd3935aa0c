"""Labels that divide a set of sequences into groups."""

from collections.abc import Sequence
from typing import NamedTuple

from motifsmith.core.types import Ints

NO_GROUP = -1


class Groups(NamedTuple):
    """Sequence i is in the group names[indices[i]], in NO_GROUP, or, past the names, in one too small to test."""

    names: Sequence[str]
    indices: Ints
