"""The sequences that hold a pair, by its gap, as inline SVG."""

import math
from collections.abc import Collection

import numpy as np
from markupsafe import Markup

from motifsmith.model.spacing import HELICAL_TURN, OrientedPair, Periodicity
from motifsmith.report import svg

_WIDTH, _HEIGHT = 440, 170
_LEFT, _RIGHT, _TOP, _FLOOR = 48, 432, 10, 134


def histogram(pair: OrientedPair, marked: Collection[int] = ()) -> Markup:
    """The bars at the `marked` gaps between the cores are coloured. A periodic pair gets its wave."""
    counts, slot = pair.counts.tolist(), (_RIGHT - _LEFT) / len(pair.counts)
    power = 10 ** math.floor(math.log10(max(*counts, 2) / 2))
    top = 2 * power * math.ceil(max(*counts, 2) / (2 * power))

    def height(count: float) -> float:
        return _FLOOR - count / top * (_FLOOR - _TOP)

    parts = [svg.label((_LEFT + _RIGHT) / 2, _HEIGHT - 4, "bases between the two")]
    parts.append(svg.upright_label(11, height(top / 2), "sequences"))
    for count in (0, top // 2, top):
        y = height(count)
        parts += [svg.line([(_LEFT, y), (_RIGHT, y)], "grid"), svg.label(_LEFT - 5, y + 4, f"{count:,}", "end")]
    for gap, count in enumerate(counts):
        left, right, y = _LEFT + (gap + 0.1) * slot, _LEFT + (gap + 0.9) * slot, height(count)
        corners = [(left, _FLOOR), (left, y), (right, y), (right, _FLOOR)]
        bar = svg.line(corners, "bar set1" if gap in marked else "bar chance")
        parts += [f"<g><title>{gap} bases: {count:,}</title>{bar}</g>"] * (count > 0)
    for gap in range(0, len(counts), 10 * math.ceil(len(counts) / 101)):
        parts.append(svg.label(_LEFT + (gap + 0.5) * slot, _FLOOR + 14, str(gap)))
    if isinstance(pair, Periodicity):
        angles = 2 * np.pi * (np.arange(len(counts)) - pair.margin - pair.phase) / HELICAL_TURN
        wave = np.clip(pair.trend * (1 + pair.amplitude * np.cos(angles)), 0, top).tolist()
        parts.append(svg.line([(_LEFT + (gap + 0.5) * slot, height(y)) for gap, y in enumerate(wave)], "curve set0"))
    return svg.figure(_WIDTH, _HEIGHT, "sequences with the pair, by its gap", parts)
