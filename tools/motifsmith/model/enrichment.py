"""The rows of the tables of enrichment. Their fields are the columns, which docs/groups.md describes."""

from typing import NamedTuple, TypeVar

from motifsmith.model.motif import SIGNIFICANT, Table

# The tables' names. MARKERS holds rows as FAMILIES does, for the motifs that `discover --groups` found.
FAMILIES, MOTIFS, BINS, MARKERS = "families", "enrichment", "score_bins", "motifs_by_group"


class FamilyRow(NamedTuple):
    """The figures are those of `motif`, the best member. P-values are text, as a float could not hold them all."""

    group: str
    family: str
    motif: str
    name: str
    effect: float
    p_value: str
    q_value: str
    share: float
    other_share: float
    central_share: float | None
    centred: str
    shared: float | None
    explained_by: str | None
    members: int

    @property
    def significant(self) -> bool:
        return float(self.q_value) < SIGNIFICANT

    @property
    def leads(self) -> bool:
        """Whether the family is significant by sites of its own."""
        return self.significant and self.explained_by is None


# The table of every motif lacks the columns that only a family has.
MOTIF_COLUMNS = FamilyRow._fields[: FamilyRow._fields.index("shared")]


class BinRow(NamedTuple):
    bin: str
    sequences: int
    family: str
    motif: str
    effect: float
    share: float


Row = TypeVar("Row", FamilyRow, BinRow)


def rows_of(table: Table, kind: type[Row]) -> list[Row]:
    """The rows of a table, which may come from a stored file; none unless it has the columns of this kind."""
    return [kind._make(row) for row in table.rows] if tuple(table.columns) == kind._fields else []
