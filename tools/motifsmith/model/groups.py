"""Labels that gather sequences into groups."""

from collections.abc import Mapping
from typing import NamedTuple

from motifsmith.core.types import Flags


class Groups(NamedTuple):
    """`members` flags the sequences of each group. A sequence may be in several groups.

    labelled: the sequences that are in some group, if only in one that is too small to test.
    """

    members: Mapping[str, Flags]
    labelled: Flags

    @property
    def names(self) -> list[str]:
        return list(self.members)

    def inside(self, name: str) -> Flags:
        return self.members[name]

    def others(self, name: str) -> Flags:
        """Flag the sequences that a group is set against."""
        return self.labelled & ~self.members[name]
