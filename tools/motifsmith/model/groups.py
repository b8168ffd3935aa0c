"""Labels that divide a set of sequences into groups."""

from collections.abc import Sequence
from typing import NamedTuple

from motifsmith.core.types import Flags, Ints

NO_GROUP = -1


class Groups(NamedTuple):
    """Sequence i is in the group names[indices[i]], in NO_GROUP, or, past the names, in one too small to test."""

    names: Sequence[str]
    indices: Ints

    def inside(self, name: str) -> Flags:
        """Flag the sequences of one group."""
        return self.indices == self.names.index(name)

    @property
    def labelled(self) -> Flags:
        """These sequences are in some group, if only in one that is too small to test."""
        return self.indices != NO_GROUP
