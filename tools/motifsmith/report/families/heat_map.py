"""Families by groups, score bins or samples."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from motifsmith.model.enrichment import BinRow, FamilyRow
from motifsmith.model.motif import Motif, Value, format_from_log
from motifsmith.report.drawing import DOUBLE_COLUMN, Drawing
from motifsmith.report.drawing.shapes import INK, WHITE, Shape, Text, box, label, text_width
from motifsmith.report.logo import glyphs
from motifsmith.report.numbers import percent

# A heat map shows about this many families, but some of every group.
_ROWS, _LEAST_EACH = 24, 2
_UP, _DOWN = (178, 24, 43), (33, 102, 172)
# The log2 ratio that gets the deepest colour, in groups and in score bins.
GROUP_SCALE, BIN_SCALE = 2.0, 1.0

_ROW, _LOGO, _LOGO_COLUMN, _GAP = 28, 130, 11, 8
_NARROWEST, _WIDEST = 12, 58
_KEY_STEPS, _KEY_STEP = 20, 6


class Cell(NamedTuple):
    """`depth` runs from -1, the deepest blue, to 1, the deepest red. A cell without `text` is blank."""

    depth: float
    text: str
    tip: str
    value: float | None = None


class Key(NamedTuple):
    """What the cells hold, and the values that the depths `lowest` and 1 stand for."""

    title: str
    low: str
    high: str
    lowest: float = -1.0


def _colour(depth: float) -> str:
    parts = (round(255 - (255 - part) * min(abs(depth), 1.0)) for part in (_UP if depth > 0 else _DOWN))
    return "cell #" + "".join(f"{part:02x}" for part in parts)


class Row(NamedTuple):
    motif: Motif | None
    title: str
    subtitle: str
    cells: Sequence[Cell]
    rna: bool = False


class HeatMap(NamedTuple):
    columns: Sequence[str]
    rows: Sequence[Row]
    key: Key

    def _titles(self, rna: bool, top: float, logo: float) -> Iterator[Shape]:
        for number, row in enumerate(self.rows):
            y, subtitle = top + number * _ROW, row.subtitle * (row.subtitle != row.title)
            if row.motif:
                column = min(_LOGO_COLUMN, logo / row.motif.width)
                yield from glyphs(row.motif, rna or row.rna, logo - column * row.motif.width, y + _ROW - 3, column, 23)
            yield Text(logo + _GAP, y + (12 if subtitle else 18), row.title, "start", colour=INK, bold=True)
            if subtitle:
                yield label(logo + _GAP, y + 24, subtitle, "start")

    def _cells(self, column: int, x: float, top: float, width: float, with_text: bool) -> Iterator[Shape]:
        for number, row in enumerate(self.rows):
            y, cell = top + number * _ROW, row.cells[column]
            yield box(x, y, x + width, y + _ROW, _colour(cell.depth), cell.tip)
            if cell.text and with_text:
                yield Text(x + width / 2, y + 18, cell.text, colour=WHITE if abs(cell.depth) > 0.6 else INK)

    def _key(self, top: float) -> Iterator[Shape]:
        title, low, high, lowest = self.key
        left = text_width(low) + 4
        for step in range(_KEY_STEPS + 1):
            colour = _colour(lowest + (1 - lowest) * step / _KEY_STEPS).replace("cell", "bar")
            yield box(left + step * _KEY_STEP, top, left + (step + 1) * _KEY_STEP + 0.3, top + 10, colour)
        yield label(left - 4, top + 9, low, "end")
        right = left + (_KEY_STEPS + 1) * _KEY_STEP + 4
        yield label(right, top + 9, high, "start")
        yield Text(right + text_width(high) + _GAP, top + 9, title, "start", colour=INK)

    def drawing(self, rna: bool, widest: float = DOUBLE_COLUMN) -> Drawing:
        """Columns that do not fit go on in further blocks below, so none is cut off."""
        logo = min(_LOGO, _LOGO_COLUMN * max((row.motif.width for row in self.rows if row.motif), default=0))
        left = logo + 2 * _GAP + max(text_width(text) for row in self.rows for text in (row.title, row.subtitle))
        room = max(widest - left - 2, 10 * _NARROWEST)
        # Columns that mostly go without a title need no room for one.
        narrowest = _NARROWEST if 2 * sum(map(bool, self.columns)) > len(self.columns) else _NARROWEST / 2
        in_block = math.ceil(len(self.columns) / math.ceil(len(self.columns) / (room // narrowest)))
        width, longest = min(room / in_block, _WIDEST), max(map(text_width, self.columns))
        with_text = max(text_width(cell.text) for row in self.rows for cell in row.cells) <= width + 2
        upright, top = longest > width + 2, 0.0
        shapes: list[Shape] = []
        for first in range(0, len(self.columns), in_block):
            top += longest + _GAP if upright else 20
            shapes += self._titles(rna, top, logo)
            for place, name in enumerate(self.columns[first : first + in_block]):
                x = left + (place + 0.5) * width
                shapes.append(Text(x + 4 * upright, top - 5, name, "start" if upright else "middle", upright, INK))
                shapes += self._cells(first + place, x - width / 2, top, width, with_text)
            top += len(self.rows) * _ROW + _GAP
        numbers: list[Sequence[Value]] = [("family", "place", "column", "value", "shown")]
        for row in self.rows:
            cells = enumerate(zip(self.columns, row.cells, strict=True), 1)
            numbers += [(row.title, i, name, cell.value, "yes" if cell.text else "no") for i, (name, cell) in cells]
        across = max(left + in_block * width + 2, (_KEY_STEPS + 4) * _KEY_STEP + text_width("".join(self.key[:3])))
        return Drawing(
            round(across), top + 16, f"heat map of {self.key.title}", [*shapes, *self._key(top + 2)], numbers
        )


def _ratio_key(scale: float, columns: str) -> Key:
    return Key(f"log2 ratio of sites, by {columns}", f"−{scale:g}", f"+{scale:g}")


def _row(best: FamilyRow, matrices: Mapping[str, Motif], cells: Sequence[Cell]) -> Row:
    return Row(matrices.get(best.motif), best.family, best.name, cells)


def _group_cell(row: FamilyRow) -> Cell:
    shares = f"in {percent(row.share)} against {percent(row.other_share)}"
    tip = f"{row.group}: {row.name or row.motif}, q = {format_from_log(row.log_q_value)}, {shares}"
    depth, text = (row.effect / GROUP_SCALE, f"{row.effect:.1f}") if row.significant else (0.0, "")
    return Cell(depth, text, tip, row.effect)


def of_groups(groups: Mapping[str, Sequence[FamilyRow]], matrices: Mapping[str, Motif], whole: bool) -> HeatMap:
    """Show each group's leading families, or the `whole` table. A family stands with the group that it leads best."""
    count = max(_ROWS // len(groups), _LEAST_EACH)
    ranked = [rows if whole else [r for r in rows if r.leads and r.effect > 0][:count] for rows in groups.values()]
    best: dict[str, tuple[int, int, FamilyRow]] = {}
    for column, rows in enumerate(ranked):
        for rank, row in enumerate(rows):
            if row.family not in best or (rank, -row.effect) < (best[row.family][1], -best[row.family][2].effect):
                best[row.family] = column, rank, row
    cells = {(row.family, row.group): row for rows in groups.values() for row in rows}
    shown = [row for _, _, row in sorted(best.values(), key=lambda each: each[:2])]
    return HeatMap(
        list(groups),
        [_row(r, matrices, [_group_cell(cells[r.family, g]) for g in groups]) for r in shown],
        _ratio_key(GROUP_SCALE, "group"),
    )


def of_bins(rows: Sequence[FamilyRow], bins: Sequence[BinRow], matrices: Mapping[str, Motif]) -> HeatMap:
    """Show the leading families at either end."""
    rising, falling = ([row for row in rows if row.leads and (row.effect > 0) == up] for up in (True, False))
    cells: dict[str, list[Cell]] = {row.family: [] for row in rows}
    for each in bins:
        tip = f"{percent(each.share)} of {each.sequences:,} sequences hold a site"
        cells[each.family].append(Cell(each.effect / BIN_SCALE, f"{round(each.effect, 1) + 0:.1f}", tip, each.effect))
    shown = rising[: _ROWS // 2] + falling[-_ROWS // 2 :]
    return HeatMap(
        list(dict.fromkeys(each.bin for each in bins)),
        [_row(r, matrices, cells[r.family]) for r in shown],
        _ratio_key(BIN_SCALE, "percentile of the score"),
    )
