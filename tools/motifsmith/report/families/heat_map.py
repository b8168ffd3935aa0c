"""Families by groups, score bins or samples, as cells of a table."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from motifsmith.model.enrichment import BinRow, FamilyRow
from motifsmith.model.motif import Motif, format_from_log
from motifsmith.report.numbers import percent

# A heat map shows about this many families, but some of every group.
_ROWS, _LEAST_EACH = 24, 2
_UP, _DOWN = (178, 24, 43), (33, 102, 172)
# The log2 ratio that gets the deepest colour, in groups and in score bins.
GROUP_SCALE, BIN_SCALE = 2.0, 1.0


class Cell(NamedTuple):
    """`depth` runs from -1, the deepest blue, to 1, the deepest red."""

    depth: float
    text: str
    tip: str

    @property
    def style(self) -> str:
        depth = min(abs(self.depth), 1.0)
        colour = "".join(f"{round(255 - (255 - part) * depth):02x}" for part in (_UP if self.depth > 0 else _DOWN))
        return f"background:#{colour}" + ";color:#fff" * (depth > 0.6)


class Row(NamedTuple):
    motif: Motif | None
    title: str
    subtitle: str
    cells: Sequence[Cell]
    rna: bool = False


class HeatMap(NamedTuple):
    columns: Sequence[str]
    rows: Sequence[Row]


def _row(best: FamilyRow, matrices: Mapping[str, Motif], cells: Sequence[Cell]) -> Row:
    return Row(matrices.get(best.motif), best.family, best.name, cells)


def _group_cell(row: FamilyRow) -> Cell:
    shares = f"in {percent(row.share)} against {percent(row.other_share)}"
    tip = f"{row.group}: {row.name or row.motif}, q = {format_from_log(row.log_q_value)}, {shares}"
    return Cell(row.effect / GROUP_SCALE, f"{row.effect:.1f}", tip) if row.significant else Cell(0.0, "", tip)


def of_groups(groups: Mapping[str, Sequence[FamilyRow]], matrices: Mapping[str, Motif], whole: bool) -> HeatMap:
    """Each group's leading families, or the `whole` table. A family stands with the first group that it leads best."""
    count = max(_ROWS // len(groups), _LEAST_EACH)
    ranked = [rows if whole else [r for r in rows if r.leads and r.effect > 0][:count] for rows in groups.values()]
    best: dict[str, tuple[int, int, FamilyRow]] = {}
    for column, rows in enumerate(ranked):
        for rank, row in enumerate(rows):
            if row.family not in best or (rank, -row.effect) < (best[row.family][1], -best[row.family][2].effect):
                best[row.family] = column, rank, row
    cells = {(row.family, row.group): row for rows in groups.values() for row in rows}
    shown = [row for _, _, row in sorted(best.values(), key=lambda each: each[:2])]
    return HeatMap(list(groups), [_row(r, matrices, [_group_cell(cells[r.family, g]) for g in groups]) for r in shown])


def of_bins(rows: Sequence[FamilyRow], bins: Sequence[BinRow], matrices: Mapping[str, Motif]) -> HeatMap:
    """The leading families at either end."""
    rising, falling = ([row for row in rows if row.leads and (row.effect > 0) == up] for up in (True, False))
    cells: dict[str, list[Cell]] = {row.family: [] for row in rows}
    for each in bins:
        tip = f"{percent(each.share)} of {each.sequences:,} sequences hold a site"
        cells[each.family].append(Cell(each.effect / BIN_SCALE, f"{round(each.effect, 1) + 0:.1f}", tip))
    shown = rising[: _ROWS // 2] + falling[-_ROWS // 2 :]
    return HeatMap(list(dict.fromkeys(each.bin for each in bins)), [_row(r, matrices, cells[r.family]) for r in shown])
