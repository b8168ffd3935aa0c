"""What a drawing is made of. Lengths are pixels of the page, and y runs downwards."""

from collections.abc import Iterable
from typing import NamedTuple

INK, QUIET, WHITE = "#1d2733", "#4d5966", "#ffffff"
# The colours of set0, set1 and so on, which the page's style sheet has too.
SET_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333")
_COLOURS = {"chance": "#aab3bd"} | {f"set{number}": colour for number, colour in enumerate(SET_COLOURS)}
_RULE = "#dfe4ea"
TEXT_SIZE = 11
FONTS = ("Arial", "Helvetica", "Liberation Sans")


class Text(NamedTuple):
    """`anchor` says whether (x, y) is the start, middle or end of the baseline. `upright` text reads upwards."""

    x: float
    y: float
    text: str
    anchor: str = "middle"
    upright: bool = False
    colour: str = QUIET
    bold: bool = False


class Line(NamedTuple):
    """Straight pieces through `points`, which are stroked, filled or both. A pointer over them shows `tip`."""

    points: list[tuple[float, float]]
    stroke: str | None = None
    thickness: float = 1.0
    dashed: bool = False
    fill: str | None = None
    opacity: float = 1.0
    tip: str = ""


class Glyph(NamedTuple):
    """A letter of a logo, stretched to fill the box whose top left corner is (x, y)."""

    symbol: str
    x: float
    y: float
    width: float
    height: float


Shape = Text | Line | Glyph


def label(x: float, y: float, text: str, anchor: str = "middle") -> Text:
    return Text(x, y, text, anchor)


def upright_label(x: float, y: float, text: str) -> Text:
    return Text(x, y, text, upright=True)


def line(points: Iterable[tuple[float, float]], style: str, tip: str = "") -> Line:
    """`style` is axis, grid or guide; or curve, area, bar or cell with a colour, as in "bar set0" or "cell #ff8800"."""
    kind, _, name = style.partition(" ")
    colour, plain = _COLOURS.get(name, name), Line(list(points), tip=tip)
    return {
        "axis": plain._replace(stroke=QUIET),
        "grid": plain._replace(stroke=_RULE),
        "guide": plain._replace(stroke=QUIET, dashed=True),
        "curve": plain._replace(stroke=colour, thickness=1.6),
        "area": plain._replace(fill=colour, opacity=0.2),
        "bar": plain._replace(fill=colour),
        "cell": plain._replace(fill=colour, stroke=_RULE, thickness=0.6),
    }[kind]


def box(left: float, top: float, right: float, bottom: float, style: str, tip: str = "") -> Line:
    return line([(left, bottom), (left, top), (right, top), (right, bottom), (left, bottom)], style, tip)


def text_width(text: str) -> float:
    """No font is at hand to measure with, so this errs on the wide side."""
    return TEXT_SIZE * sum(0.66 if letter.islower() or letter in " 0123456789/().,-" else 0.8 for letter in text)
