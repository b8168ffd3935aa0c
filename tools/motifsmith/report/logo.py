"""Sequence logos."""

import math
from collections.abc import Iterator

from motifsmith.model.alphabet import letters
from motifsmith.model.motif import Motif, other_strand
from motifsmith.report.drawing import Drawing
from motifsmith.report.drawing.letters import FILL, stacked_letters
from motifsmith.report.drawing.shapes import Glyph, Shape, label, line, text_width, upright_label
from motifsmith.report.drawing.svg import letter_definitions as letter_definitions

_COLUMN, _WIDEST_COLUMN, _HEIGHT, _LEFT, _TOP, _BOTTOM = 26, 40, 96, 34, 6, 18
_SMALL_COLUMN, _SMALL_HEIGHT = 15, 38


def glyphs(motif: Motif, rna: bool, left: float, floor: float, column: float, height: float) -> Iterator[Glyph]:
    """Stack the letters on `floor`, where 2 bits are `height`."""
    for letter in stacked_letters(motif.probabilities, rna):
        x, y = left + column * (letter.column + (1 - FILL) / 2), floor - letter.top * height / 2
        yield Glyph(letter.symbol, x, y, column * FILL, letter.bits * height / 2)


def _on_strand(motif: Motif, reverse: bool) -> Motif:
    return Motif(probabilities=other_strand(motif.probabilities)) if reverse else motif


def logo(motif: Motif, rna: bool, reverse: bool = False, width: float = 0) -> Drawing:
    """Draw a logo with numbered columns and an axis of 0 to 2 bits. Its columns stretch to any given `width`."""
    motif = _on_strand(motif, reverse)
    column = min((width - _LEFT - 2) / motif.width, _WIDEST_COLUMN) if width else _COLUMN
    floor, axis = _TOP + _HEIGHT, _LEFT - 3
    shapes: list[Shape] = [line([(axis, _TOP), (axis, floor)], "axis"), upright_label(12, _TOP + _HEIGHT / 2, "bits")]
    for bits in range(3):
        y = floor - bits * _HEIGHT / 2
        shapes += [line([(axis - 3, y), (axis, y)], "axis"), label(axis - 6, y + 4, str(bits), "end")]
    step = 1 if column > text_width(str(motif.width)) + 1 else 5 * math.ceil(text_width("100") / (5 * column))
    shapes += (label(_LEFT + (i - 0.5) * column, floor + 14, str(i)) for i in range(step, motif.width + 1, step))
    shapes += glyphs(motif, rna, _LEFT, floor, column, _HEIGHT)
    columns = zip(motif.probabilities.tolist(), motif.information.tolist(), strict=True)
    numbers = [("position", *letters(rna), "bits"), *((i, *row, bits) for i, (row, bits) in enumerate(columns, 1))]
    return Drawing(_LEFT + motif.width * column, floor + _BOTTOM, f"logo of {motif.consensus(rna)}", shapes, numbers)


def small_logo(motif: Motif, rna: bool, reverse: bool = False, indent: int = 0, frame: int = 0) -> Drawing:
    """Draw a logo without axes, `indent` columns into a frame of `frame` columns, so that several line up."""
    motif = _on_strand(motif, reverse)
    left = indent * _SMALL_COLUMN
    floor = line([(left, _SMALL_HEIGHT + 1), (left + motif.width * _SMALL_COLUMN, _SMALL_HEIGHT + 1)], "grid")
    shapes: list[Shape] = [floor, *glyphs(motif, rna, left, _SMALL_HEIGHT, _SMALL_COLUMN, _SMALL_HEIGHT)]
    return Drawing((frame or motif.width) * _SMALL_COLUMN, _SMALL_HEIGHT + 2, f"logo of {motif.consensus(rna)}", shapes)
