"""The sequences that hold a pair, by its gap."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from motifsmith.model.motif import Value
from motifsmith.model.spacing import HELICAL_TURN, OrientedPair, Periodicity
from motifsmith.report.drawing import COLUMN, Drawing
from motifsmith.report.drawing.shapes import Shape, box, label, line, upright_label

_HEIGHT = 170
_LEFT, _RIGHT, _TOP, _FLOOR = 48, 428, 10, 134


def histogram(pair: OrientedPair, marked: Collection[int] = ()) -> Drawing:
    """The bars at the `marked` gaps between the cores are coloured. A periodic pair gets its wave."""
    counts, slot = pair.counts.tolist(), (_RIGHT - _LEFT) / len(pair.counts)
    power = 10 ** math.floor(math.log10(max(*counts, 2) / 2))
    top = 2 * power * math.ceil(max(*counts, 2) / (2 * power))

    def height(count: float) -> float:
        return _FLOOR - count / top * (_FLOOR - _TOP)

    parts: list[Shape] = [label((_LEFT + _RIGHT) / 2, _HEIGHT - 4, "bases between the two")]
    parts.append(upright_label(11, height(top / 2), "sequences"))
    for count in (0, top // 2, top):
        y = height(count)
        parts += [line([(_LEFT, y), (_RIGHT, y)], "grid"), label(_LEFT - 5, y + 4, f"{count:,}", "end")]
    for gap, count in enumerate(counts):
        left, right, y = _LEFT + (gap + 0.1) * slot, _LEFT + (gap + 0.9) * slot, height(count)
        style = "bar set1" if gap in marked else "bar chance"
        parts += [box(left, y, right, _FLOOR, style, f"{gap} bases: {count:,}")] * (count > 0)
    for gap in range(0, len(counts), 10 * math.ceil(len(counts) / 101)):
        parts.append(label(_LEFT + (gap + 0.5) * slot, _FLOOR + 14, str(gap)))
    if isinstance(pair, Periodicity):
        angles = 2 * np.pi * (np.arange(len(counts)) - pair.margin - pair.phase) / HELICAL_TURN
        wave = np.clip(pair.trend * (1 + pair.amplitude * np.cos(angles)), 0, top).tolist()
        parts.append(line([(_LEFT + (gap + 0.5) * slot, height(y)) for gap, y in enumerate(wave)], "curve set0"))
    numbers: list[Sequence[Value]] = [("bases_between", "sequences", "significant")]
    numbers += [(gap, count, "yes" if gap in marked else "no") for gap, count in enumerate(counts)]
    return Drawing(COLUMN, _HEIGHT, "sequences with the pair, by its gap", parts, numbers)
