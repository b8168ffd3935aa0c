"""Shapes as SVG, for a page and for a file."""

from collections.abc import Iterable

from markupsafe import Markup, escape

from motifsmith.report.drawing.letters import COLOURS, OUTLINES, SIDE
from motifsmith.report.drawing.shapes import FONTS, TEXT_SIZE, Glyph, Line, Shape, Text


def letter_definitions() -> Markup:
    """Every logo of a page refers to these outlines."""
    paths = (f'<path id="base-{base}" fill="{COLOURS[base]}" d="{outline}"/>' for base, outline in OUTLINES.items())
    return Markup(
        f'<svg width="0" height="0" class="definitions" aria-hidden="true"><defs>{"".join(paths)}</defs></svg>'
    )


def _text(text: Text) -> str:
    x, y = f"{text.x:.1f}", f"{text.y:.1f}"
    look = f' transform="rotate(-90 {x} {y})"' * text.upright + ' font-weight="bold"' * text.bold
    words = escape("".join(letter if letter.isprintable() else " " for letter in text.text))
    return f'<text x="{x}" y="{y}" text-anchor="{text.anchor}" fill="{text.colour}"{look}>{words}</text>'


def _line(line: Line, on_page: bool) -> str:
    look = f'fill="{line.fill or "none"}"' + f' opacity="{line.opacity:g}"' * (line.opacity < 1)
    if line.stroke:
        look += f' stroke="{line.stroke}" stroke-width="{line.thickness:g}"' + ' stroke-dasharray="3 3"' * line.dashed
    head = f'<polyline {look} points="{" ".join(f"{x:.1f},{y:.1f}" for x, y in line.points)}"'
    return f"{head}><title>{escape(line.tip)}</title></polyline>" if line.tip and on_page else f"{head}/>"


def _glyph(glyph: Glyph, on_page: bool) -> str:
    place = f'transform="matrix({glyph.width / SIDE:.3f} 0 0 {glyph.height / SIDE:.4f} {glyph.x:.2f} {glyph.y:.2f})"'
    if on_page:
        return f'<use href="#base-{glyph.symbol}" {place}/>'
    return f'<path fill="{COLOURS[glyph.symbol]}" d="{OUTLINES[glyph.symbol]}" {place}/>'


def elements(shapes: Iterable[Shape], on_page: bool) -> str:
    """In a file each letter has its own outline, as drawing programs lose track of references."""
    parts = (
        _text(each)
        if isinstance(each, Text)
        else _line(each, on_page)
        if isinstance(each, Line)
        else _glyph(each, on_page)
        for each in shapes
    )
    font = f'font-family="{", ".join(FONTS)}, sans-serif" font-size="{TEXT_SIZE}"'
    return f"<g {font}>" + ("" if on_page else "\n").join(parts) + "</g>"
