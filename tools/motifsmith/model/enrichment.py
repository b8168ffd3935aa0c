"""The rows of the tables of enrichment. Their fields are the columns, which docs/groups.md describes."""

import math
from typing import Any, NamedTuple, TypeVar

from motifsmith.model.motif import SIGNIFICANT, Table, Value

# The tables' names. MARKERS holds rows as FAMILIES does, for the motifs that `discover --groups` found.
FAMILIES, MOTIFS, BINS, MARKERS = "families", "enrichment", "score_bins", "motifs_by_group"


class FamilyRow(NamedTuple):
    """The figures are those of `motif`, the best member. A float could not hold the p-values themselves."""

    group: str
    family: str
    motif: str
    name: str
    effect: float
    log_p_value: float
    log_q_value: float
    share: float
    other_share: float
    central_share: float | None
    centred: str
    shared: float | None
    explained_by: str | None
    members: int
    factors: str | None = None

    @property
    def significant(self) -> bool:
        return self.log_q_value < math.log(SIGNIFICANT)

    @property
    def leads(self) -> bool:
        """A family leads if it is significant by sites of its own."""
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


def _log_of(text: Value) -> float:
    mantissa, _, exponent = str(text).partition("e")
    return math.log(float(mantissa)) + int(exponent) * math.log(10)


def rows_of(table: Table, kind: type[Row]) -> list[Row]:
    """Type a table's rows, if it has the columns of this kind. Earlier ones had p-values as text, and no factors."""
    as_text = [column in ("p_value", "q_value") for column in table.columns]
    columns = tuple("log_" * text + column for text, column in zip(as_text, table.columns, strict=True))
    if columns not in (kind._fields, tuple(name for name in kind._fields if name not in kind._field_defaults)):
        return []
    rows: Any = (
        [_log_of(cell) if text else cell for text, cell in zip(as_text, row, strict=True)] for row in table.rows
    )
    return [kind(*row) for row in rows]
