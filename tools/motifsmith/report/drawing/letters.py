"""The letters of a logo as outlines, so that no font is needed, and how they stack."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.model.alphabet import letters
from motifsmith.model.motif import column_bits

# SVG paths that fill a square of this side, y downwards. They use only M, L, C and Z, as matplotlib does.
SIDE = 100
OUTLINES = {
    "A": "M0 100 L38 0 L62 0 L100 100 L77 100 L69 77 L31 77 L23 100 Z M37 60 L63 60 L50 22 Z",
    "C": "M100 66 C94 88 77 100 52 100 C20 100 0 80 0 50 C0 20 20 0 52 0 C77 0 94 11 100 32 L77 36 "
    "C73 24 65 18 52 18 C33 18 23 30 23 50 C23 70 33 82 52 82 C65 82 73 75 77 62 Z",
    "G": "M100 45 L100 84 C88 94 72 100 52 100 C20 100 0 80 0 50 C0 20 20 0 52 0 C77 0 93 10 98 29 L76 33 "
    "C72 23 64 18 52 18 C33 18 23 30 23 50 C23 70 33 82 52 82 C62 82 71 79 78 74 L78 62 L53 62 L53 45 Z",
    "T": "M0 0 L100 0 L100 18 L62 18 L62 100 L38 100 L38 18 L0 18 Z",
    "U": "M2 0 L25 0 L25 58 C25 75 33 82 50 82 C67 82 75 75 75 58 L75 0 L98 0 L98 58 C98 87 81 100 50 100 "
    "C19 100 2 87 2 58 Z",
}
COLOURS = {"A": "#109648", "C": "#255c99", "G": "#f2a81d", "T": "#d62839", "U": "#d62839"}

# The share of a column's width that its letters fill.
FILL = 0.94
_LEAST_BITS = 0.01


class Letter(NamedTuple):
    """A letter that reaches from `top` - `bits` up to `top`."""

    symbol: str
    column: int
    top: float
    bits: float


def stacked_letters(probabilities: Floats, rna: bool) -> Iterator[Letter]:
    """Each base is as tall as its share of the column's information, and the commonest is on top."""
    heights = probabilities * column_bits(probabilities)[:, None]
    for column, (bits, order) in enumerate(zip(heights.tolist(), np.argsort(heights, kind="stable"), strict=True)):
        top = 0.0
        for base in order.tolist():
            top += bits[base]
            if bits[base] >= _LEAST_BITS:
                yield Letter(letters(rna)[base], column, top, bits[base])
