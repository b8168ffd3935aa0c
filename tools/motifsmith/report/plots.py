"""The plots of a report: where sites lie, how they follow the score, and how well the motifs predict."""

import itertools
import math
from collections.abc import Sequence

from motifsmith.analyses.findings import Finding, ScoreGroup
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Table, Value
from motifsmith.report.drawing import COLUMN, Drawing
from motifsmith.report.drawing.shapes import SET_COLOURS, Shape, box, label, line, text_width, upright_label
from motifsmith.report.numbers import cell, evalue, percent

N_COLOURS = len(SET_COLOURS)

_HEIGHT, _KEY_HEIGHT = 180, 15
_LEFT, _RIGHT, _TOP, _FLOOR = 48, 424, 18, 142


def _round_step(span: float, most_steps: int) -> float:
    """Find the least of 1, 2 or 5 times a power of ten that covers `span` in `most_steps`."""
    power = 10.0 ** math.floor(math.log10(span / most_steps))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power * most_steps >= span)


def _x(share: float) -> float:
    return _LEFT + share * (_RIGHT - _LEFT)


def _y(share: float) -> float:
    return _FLOOR - share * (_FLOOR - _TOP)


def _axes(highest: float, x_title: str, y_title: str) -> tuple[float, list[Shape]]:
    """Give the value at the top of the plot, and its grid and titles."""
    step = _round_step(highest or 1.0, 5)
    n_steps = math.ceil((highest or 1.0) / step)
    parts: list[Shape] = [label(_x(0.5), _HEIGHT - 5, x_title), upright_label(11, _y(0.5), y_title)]
    for i in range(n_steps + 1):
        y = _y(i / n_steps)
        parts += [line([(_LEFT, y), (_RIGHT, y)], "grid"), label(_LEFT - 5, y + 4, f"{i * step:g}", "end")]
    return step * n_steps, parts


def _position_ticks(length: int | None) -> list[tuple[float, str]]:
    if length is None:
        return [(0.0, "start"), (0.5, "centre"), (1.0, "end")]
    step = max(round(_round_step(length, 10)), 1)
    reach = length // 2 // step * step
    return [(0.5 + distance / length, f"{distance:,}".replace("-", "−")) for distance in range(-reach, reach + 1, step)]


def _key(labels: Sequence[str]) -> tuple[list[Shape], float]:
    """Give a line and a label for each set, in rows under the plot, and the height that they take."""
    shapes: list[Shape] = []
    x, y = float(_LEFT), float(_HEIGHT + 9)
    for number, text in enumerate(labels):
        if x > _LEFT and x + 19 + text_width(text) > COLUMN:
            x, y = _LEFT, y + _KEY_HEIGHT
        shapes += [
            line([(x, y - 4), (x + 14, y - 4)], f"curve set{number % N_COLOURS}"),
            label(x + 19, y, text, "start"),
        ]
        x += 28 + text_width(text)
    return shapes, y + 5


def position_plot(finding: Finding, length: int | None, data: Dataset) -> Drawing:
    """Draw the density of sites along the sequences of every set. With `length`, only those that long were counted."""
    origin = "summit" if data.genomic_names and data.all_bound else "centre"
    title = f"distance from the {origin} (nt)" if length else "position, as a share of the length"
    top, parts = _axes(max(float(each.density.max()) for each in finding.occurrences), title, "sites per kb")
    # No site has its centre within half a motif of either end.
    margin = min((finding.motif.width - 1) / 2 / length, 0.5) if length else 0.0
    n_bins, log_p = len(finding.occurrences[0].density), finding.support.log_p_centred
    shares = [margin + (1 - 2 * margin) * i / n_bins for i in range(n_bins + 1)]
    places = [round((share - 0.5) * length, 2) + 0.0 if length else share for share in shares]
    p_value = None if log_p is None else evalue(log_p)
    numbers: list[Sequence[Value]] = [("set", "from", "to", "sites_per_kb", "centring_p_value")]
    for number, occurrence in enumerate(finding.occurrences):
        bins = list(
            zip(itertools.pairwise(shares), itertools.pairwise(places), occurrence.density.tolist(), strict=True)
        )
        steps = [(_x(share), _y(density / top)) for pair, _, density in bins for share in pair]
        if number == 0:
            parts.append(line([(steps[0][0], _FLOOR), *steps, (steps[-1][0], _FLOOR)], "area set0"))
        parts.append(line(steps, f"curve set{number % N_COLOURS}"))
        numbers += [(occurrence.label, *pair, density, None if number else p_value) for _, pair, density in bins]
    parts.append(line([(_x(0.5), _TOP), (_x(0.5), _FLOOR)], "guide"))
    for share, text in _position_ticks(length):
        parts += [line([(_x(share), _FLOOR), (_x(share), _FLOOR + 4)], "axis"), label(_x(share), _FLOOR + 16, text)]
    if p_value:
        parts.append(label(_RIGHT, _TOP - 6, f"gathering at the {origin}: p = {p_value}", "end"))
    key, height = _key([each.label for each in finding.occurrences]) if finding.occurrences[1:] else ([], _HEIGHT)
    return Drawing(COLUMN, height, "density of sites along the sequences", [*parts, *key], numbers)


def _rank_percent(rank: int, n_ranked: int) -> str:
    value = 100 * rank / n_ranked
    return f"{value:.0f}" if value >= 1 else f"{value:.1g}"


def score_plot(groups: Sequence[ScoreGroup]) -> Drawing:
    """Draw the share of sequences with a site, from the least bound on the left to the most bound."""
    n_ranked = groups[-1].end
    x_title = "rank by score, as % from the top (most bound on the right)"
    top, parts = _axes(100 * max(group.share for group in groups), x_title, "% with a site")
    slot = 1 / len(groups)
    for i, group in enumerate(reversed(groups)):
        left, right, middle = (_x((i + part) * slot) for part in (0.12, 0.88, 0.5))
        y = _y(100 * group.share / top)
        first, end = _rank_percent(group.first, n_ranked), _rank_percent(group.end, n_ranked)
        tip = f"{group.n_with_site:,} of {group.end - group.first:,} sequences"
        parts.append(box(left, y, right, _FLOOR, "bar set0", tip))
        parts.append(label(middle, y - 4, percent(group.share)))
        parts.append(label(middle, _FLOOR + 16, f"{first}–{end}" if group.first else f"top {end}%"))
    rows = ((group.first + 1, group.end, group.n_with_site, group.share) for group in groups)
    numbers: list[Sequence[Value]] = [("first_rank", "last_rank", "with_site", "share"), *rows]
    return Drawing(COLUMN, _HEIGHT, "share of sequences with a site, by rank of their score", parts, numbers)


def prediction_plot(curve: Table) -> Drawing:
    """Draw what was observed in each group of sequences, from the lowest prediction on the left to the highest."""
    sizes, values = ([float(row[column] or 0) for row in curve.rows] for column in (0, 1))
    graded = curve.columns[1] == "mean_score"
    values = values if graded else [100 * value for value in values]
    # Scores may be negative, so their bars rise from below the lowest.
    floor = min(0.0, min(values) - 0.1 * (max(values) - min(values)))
    top = max(values) + 0.12 * (max(values) - floor) or 1.0
    title = "rank by prediction, as % from the top (highest on the right)"
    parts: list[Shape] = [
        label(_x(0.5), _HEIGHT - 5, title),
        upright_label(30, _y(0.5), "mean score" if graded else "% bound"),
    ]
    edges, slot = [0, *map(int, itertools.accumulate(sizes))], 1 / len(sizes)
    for i, value in enumerate(values):
        left, right, middle = (_x(1 - (i + part) * slot) for part in (0.12, 0.88, 0.5))
        y, (first, end) = (
            _y((value - floor) / (top - floor or 1.0)),
            (_rank_percent(edge, edges[-1]) for edge in edges[i : i + 2]),
        )
        parts.append(box(left, y, right, _FLOOR, "bar set0"))
        parts.append(label(middle, y - 4, cell(value) if graded else f"{value:.0f}%"))
        parts.append(label(middle, _FLOOR + 16, f"{first}–{end}" if i else f"top {end}%"))
    return Drawing(COLUMN, _HEIGHT, "what was observed, by rank of the prediction", parts, [curve.columns, *curve.rows])
