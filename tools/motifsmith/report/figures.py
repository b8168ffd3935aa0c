"""The files of --figures: each drawing of a page by itself, with its numbers in a table beside it."""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from motifsmith.errors import DataError
from motifsmith.files.output import together
from motifsmith.formats.tables.table import read_table, write_table
from motifsmith.model.motif import Motif
from motifsmith.options.figures import FIGURE_INDEX
from motifsmith.report.drawing import COLUMN, Drawing
from motifsmith.report.drawing.files import width_in_mm, write_drawing
from motifsmith.report.drawing.shapes import INK, Line, Shape, Text
from motifsmith.report.logo import logo

log = logging.getLogger(__name__)

# A drawing, and the name that its files begin with.
Figure = tuple[str, Drawing]

_INDEX_COLUMNS = ("figure", "numbers", "width_mm", "shows")
_MOST_STACKED, _TITLE_HEIGHT, _SHEET_DPI = 20, 26, 200


def logos(motif: Motif, rna: bool, both_strands: bool) -> Iterator[Figure]:
    yield f"{motif.id}_logo", logo(motif, rna, width=COLUMN)
    if both_strands:
        yield f"{motif.id}_logo_reverse", logo(motif, rna, reverse=True, width=COLUMN)


def listed_figures(index: Path) -> list[Path]:
    """Only the files that an earlier index lists are ours to remove."""
    try:
        table = read_table(index, _INDEX_COLUMNS) if index.is_file() else None
    except DataError:
        return []
    if table is None or tuple(table.header or ()) != _INDEX_COLUMNS:
        return []
    return [
        index,
        *(index.with_name(name) for row in table.rows for name in row[:2] if re.fullmatch(r"\w[\w.-]*", name)),
    ]


def write_figures(folder: Path, figures: Iterable[Figure], format: str | None) -> None:
    """Replace the figures in a folder of results. Without a `format`, an earlier run's are only removed."""
    index, taken = folder / FIGURE_INDEX, {"index"}
    rows: list[tuple[str, str, int, str]] = []
    with together(outdated=listed_figures(index)):
        for given, drawing in figures if format else ():
            name = stem = re.sub(r"[^\w.-]+", "_", given, flags=re.ASCII).lstrip("_.-")[-100:]
            # Some file systems ignore case.
            if name.lower() in taken:
                name = f"{stem}_{len(rows) + 1}"
            taken.add(name.lower())
            titles, *numbers = drawing.numbers
            write_drawing(index.with_name(f"{name}.{format}"), drawing)
            write_table(index.with_name(f"{name}.tsv"), list(map(str, titles)), list(map(list, numbers)), 6)
            rows.append((f"{name}.{format}", f"{name}.tsv", width_in_mm(drawing), drawing.description))
        if format:
            write_table(index, _INDEX_COLUMNS, rows)
    if format:
        log.info("%d figure(s) are in %s", len(rows), index.parent)


def _lowered(shape: Shape, by: float) -> Shape:
    if isinstance(shape, Line):
        return shape._replace(points=[(x, y + by) for x, y in shape.points])
    return shape._replace(y=shape.y + by)


def write_logo_sheet(path: Path, titled: Sequence[tuple[str, Motif]], rna: bool) -> None:
    """Stack the first logos in one image, for Galaxy and other viewers that do not show HTML."""
    shapes: list[Shape] = [] if titled else [Text(COLUMN / 2, 30, "No motif was found")]
    height = 0.0
    for title, motif in titled[:_MOST_STACKED]:
        drawn = logo(motif, rna, width=COLUMN)
        shapes.append(Text(4, height + _TITLE_HEIGHT - 6, title, "start", colour=INK))
        shapes += (_lowered(shape, height + _TITLE_HEIGHT) for shape in drawn.shapes)
        height += _TITLE_HEIGHT + drawn.height
    write_drawing(path, Drawing(COLUMN, max(height, 52), "logos", shapes), _SHEET_DPI)
