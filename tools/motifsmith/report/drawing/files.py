"""A drawing as a file of SVG, PDF or PNG, at the width of a journal's column, with its text as text."""

import functools
import re
import warnings
from pathlib import Path
from typing import Any

from markupsafe import escape

from motifsmith.files.output import write_text
from motifsmith.files.png import figure_file
from motifsmith.report.drawing import COLUMN, Drawing, svg
from motifsmith.report.drawing.letters import COLOURS, OUTLINES, SIDE
from motifsmith.report.drawing.shapes import FONTS, TEXT_SIZE, Glyph, Line, Text

_COLUMN_MM, _DOUBLE_COLUMN_MM = 89, 183
# A drawing that is at most this much wider than a column shrinks to fit one.
_SHRINKS = 1.2
_MM_PER_INCH, _POINTS_PER_INCH, _DPI = 25.4, 72, 600
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


def width_in_mm(drawing: Drawing) -> int:
    return _COLUMN_MM if drawing.width <= _SHRINKS * COLUMN else _DOUBLE_COLUMN_MM


def _frame(drawing: Drawing) -> tuple[float, float, float]:
    """Give the left edge and the width of the paper in pixels, and the millimetres in each. Text never grows."""
    width = max(drawing.width, width_in_mm(drawing) * COLUMN / _COLUMN_MM)
    return (drawing.width - width) / 2, width, width_in_mm(drawing) / width


def _as_svg(drawing: Drawing) -> str:
    left, width, mm = _frame(drawing)
    size = f'width="{width * mm:.0f}mm" height="{drawing.height * mm:.2f}mm"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="{left:g} 0 {width:g} {drawing.height:g}">'
    return f"{head}\n<title>{escape(drawing.description)}</title>\n{svg.elements(drawing.shapes, False)}\n</svg>\n"


@functools.cache
def _outline(symbol: str) -> Any:
    from matplotlib.path import Path as Outline

    commands = {"M": Outline.MOVETO, "L": Outline.LINETO, "C": Outline.CURVE4, "Z": Outline.CLOSEPOLY}
    points, codes = [], []
    for command, text in re.findall(r"([MLCZ])([\d ]*)", OUTLINES[symbol]):
        numbers = [int(number) / SIDE for number in text.split()] or [0, 0]
        points += list(zip(numbers[::2], numbers[1::2], strict=True))
        codes += [commands[command]] * (len(numbers) // 2)
    return Outline(points, codes)


def _paint(figure: Any, drawing: Drawing) -> None:
    from matplotlib.font_manager import get_font_names
    from matplotlib.patches import PathPatch, Polygon
    from matplotlib.transforms import Affine2D

    left, width, mm = _frame(drawing)
    points = mm / _MM_PER_INCH * _POINTS_PER_INCH
    place = Affine2D().translate(-left, -drawing.height).scale(1 / width, -1 / drawing.height) + figure.transFigure
    fonts = [*(font for font in FONTS if font in get_font_names()), "DejaVu Sans"]
    for order, shape in enumerate(drawing.shapes):
        common = {"transform": place, "zorder": order}
        match shape:
            case Text():
                look = {"color": shape.colour, "size": TEXT_SIZE * points, "weight": "bold" if shape.bold else "normal"}
                turn = {"ha": _ALIGNMENTS[shape.anchor], "rotation": 90 * shape.upright, "rotation_mode": "anchor"}
                figure.text(shape.x, shape.y, shape.text, family=fonts, parse_math=False, **look, **turn, **common)
            case Line():
                look = {"fc": shape.fill or "none", "ec": shape.stroke or "none", "lw": shape.thickness * points}
                dashes = "--" if shape.dashed else "-"
                alpha = shape.opacity if shape.opacity < 1 else None
                figure.add_artist(Polygon(shape.points, closed=False, ls=dashes, alpha=alpha, **look, **common))
            case Glyph():
                stretch = Affine2D().scale(shape.width, shape.height).translate(shape.x, shape.y)
                outline = _outline(shape.symbol).transformed(stretch)
                figure.add_artist(PathPatch(outline, fc=COLOURS[shape.symbol], lw=0, **common))


def write_drawing(path: Path, drawing: Drawing, dpi: int = _DPI) -> None:
    """The format is the name's ending. SVG needs no matplotlib."""
    if path.suffix == ".svg":
        write_text(path, _as_svg(drawing))
        return
    _, width, mm = _frame(drawing)
    inches = width * mm / _MM_PER_INCH, drawing.height * mm / _MM_PER_INCH
    with warnings.catch_warnings():
        # A letter that the fonts lack shows as a box, which the figure itself makes plain.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        with figure_file(path, inches, "none", dpi) as figure:
            _paint(figure, drawing)
