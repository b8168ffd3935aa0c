"""Options for families of motifs, and for groups of sequences."""

from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.options.common import parse_share
from motifsmith.options.declare import Group, group, option

USUAL_SIMILARITY = 0.7


@group
class FamilyOptions(Group):
    """Families."""

    family_similarity: float = option(
        default=USUAL_SIMILARITY,
        low=0.3,
        high=1,
        help="the mean cosine between matrices from which they form a family; higher gives more families",
    )


@group
class GroupOptions(Group):
    """Evidence."""

    more_sequences: tuple[Path, ...] = option(
        default=(),
        metavar="FILE",
        help="a further input of the same kind. Each file is then a group, named after it. At the shell, further "
        "inputs may simply follow the first",
    )
    groups: Path | None = option(
        default=None,
        metavar="TSV",
        help="a table with a label for each sequence, by name, such as its cluster or cell type; or a table of "
        "markers, or GMT. Each group is set against the others",
    )
    group_column: str | None = option(
        default=None,
        metavar="NAME",
        help="the column that holds the labels, by its name or its number from 1: of the groups' table or, "
        "without one, of the input",
    )

    @property
    def has_groups(self) -> bool:
        return bool(self.groups or self.group_column or self.more_sequences)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.groups and self.more_sequences:
            raise UsageError("several inputs are a group each, so they do not go with --groups")


@group
class GroupShareOptions(Group):
    """Running."""

    group_share: str | None = option(
        default=None, metavar="I/N", help="search only the Ith of N shares of the groups, and write only share.json"
    )
    group_shares: tuple[Path, ...] = option(
        default=(), metavar="FILE", help="take the groups' motifs from the files that --group-share wrote"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        parse_share(self.group_share, "--group-share")
        if self.group_share and self.group_shares:
            raise UsageError("give --group-share or --group-shares, not both")
