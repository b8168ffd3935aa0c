"""The page's plots, as inline SVG: where sites lie, how they follow the score, and how well the motifs predict."""

import itertools
import math
from collections.abc import Sequence

from markupsafe import Markup

from motifsmith.analyses.findings import Finding, ScoreGroup
from motifsmith.model.motif import Table
from motifsmith.report import svg
from motifsmith.report.numbers import cell, percent

# The style sheet has a colour for each of these classes: set0, set1 and so on.
N_COLOURS = 7

_WIDTH, _HEIGHT = 440, 180
_LEFT, _RIGHT, _TOP, _FLOOR = 48, 428, 14, 142


def _round_step(span: float, most_steps: int) -> float:
    """The least of 1, 2 or 5 times a power of ten that covers `span` in `most_steps`."""
    power = 10.0 ** math.floor(math.log10(span / most_steps))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power * most_steps >= span)


def _x(share: float) -> float:
    return _LEFT + share * (_RIGHT - _LEFT)


def _y(share: float) -> float:
    return _FLOOR - share * (_FLOOR - _TOP)


def _axes(highest: float, x_title: str, y_title: str) -> tuple[float, list[str]]:
    """The value at the top of the plot, and its grid and titles."""
    step = _round_step(highest or 1.0, 5)
    n_steps = math.ceil((highest or 1.0) / step)
    parts = [svg.label(_x(0.5), _HEIGHT - 5, x_title), svg.upright_label(11, _y(0.5), y_title)]
    for i in range(n_steps + 1):
        y = _y(i / n_steps)
        parts += [svg.line([(_LEFT, y), (_RIGHT, y)], "grid"), svg.label(_LEFT - 5, y + 4, f"{i * step:g}", "end")]
    return step * n_steps, parts


def _position_ticks(length: int | None) -> list[tuple[float, str]]:
    if length is None:
        return [(0.0, "start"), (0.5, "centre"), (1.0, "end")]
    step = max(round(_round_step(length, 8)), 1)
    return [((position - 0.5) / length, f"{position:,}") for position in sorted({1, *range(step, length + 1, step)})]


def position_plot(finding: Finding, length: int | None) -> Markup:
    """Site density along the sequences, for every set. With `length`, only those of that length were counted."""
    title = f"the site's centre, in sequences of {length:,} nt" if length else "position, as a share of the length"
    top, parts = _axes(max(float(each.density.max()) for each in finding.occurrences), title, "sites per kb")
    # No site has its centre within half a motif of either end.
    margin = min((finding.motif.width - 1) / 2 / length, 0.5) if length else 0.0
    for number, occurrence in enumerate(finding.occurrences):
        n_bins = len(occurrence.density)
        edges = [_x(margin + (1 - 2 * margin) * i / n_bins) for i in range(n_bins + 1)]
        heights = [_y(density / top) for density in occurrence.density.tolist()]
        steps = [(x, y) for pair, y in zip(itertools.pairwise(edges), heights, strict=True) for x in pair]
        if number == 0:
            parts.append(svg.line([(edges[0], _FLOOR), *steps, (edges[-1], _FLOOR)], "area set0"))
        parts.append(svg.line(steps, f"curve set{number % N_COLOURS}"))
    parts.append(svg.line([(_x(0.5), _TOP), (_x(0.5), _FLOOR)], "guide"))
    for share, text in _position_ticks(length):
        parts += [
            svg.line([(_x(share), _FLOOR), (_x(share), _FLOOR + 4)], "axis"),
            svg.label(_x(share), _FLOOR + 16, text),
        ]
    return svg.figure(_WIDTH, _HEIGHT, "density of sites along the sequences", parts)


def _rank_percent(rank: int, n_ranked: int) -> str:
    value = 100 * rank / n_ranked
    return f"{value:.0f}" if value >= 1 else f"{value:.1g}"


def score_plot(groups: Sequence[ScoreGroup]) -> Markup:
    """The share of sequences with a site, from the least bound on the left to the most bound."""
    n_ranked = groups[-1].end
    x_title = "rank by score, as % from the top (most bound on the right)"
    top, parts = _axes(100 * max(group.share for group in groups), x_title, "% with a site")
    slot = 1 / len(groups)
    for i, group in enumerate(reversed(groups)):
        left, right, middle = (_x((i + part) * slot) for part in (0.12, 0.88, 0.5))
        y = _y(100 * group.share / top)
        first, end = _rank_percent(group.first, n_ranked), _rank_percent(group.end, n_ranked)
        bar = svg.line([(left, _FLOOR), (left, y), (right, y), (right, _FLOOR)], "bar set0")
        parts.append(f"<g><title>{group.n_with_site:,} of {group.end - group.first:,} sequences</title>{bar}</g>")
        parts.append(svg.label(middle, y - 4, percent(group.share)))
        parts.append(svg.label(middle, _FLOOR + 16, f"{first}–{end}" if group.first else f"top {end}%"))
    return svg.figure(_WIDTH, _HEIGHT, "share of sequences with a site, by rank of their score", parts)


def prediction_plot(curve: Table) -> Markup:
    """What was observed in each group of sequences, from the lowest prediction on the left to the highest."""
    sizes, values = ([float(row[column] or 0) for row in curve.rows] for column in (0, 1))
    graded = curve.columns[1] == "mean_score"
    values = values if graded else [100 * value for value in values]
    # Scores may be negative, so their bars rise from below the lowest.
    floor = min(0.0, min(values) - 0.1 * (max(values) - min(values)))
    top = max(values) + 0.12 * (max(values) - floor) or 1.0
    title = "rank by prediction, as % from the top (highest on the right)"
    parts = [
        svg.label(_x(0.5), _HEIGHT - 5, title),
        svg.upright_label(30, _y(0.5), "mean score" if graded else "% bound"),
    ]
    edges, slot = [0, *map(int, itertools.accumulate(sizes))], 1 / len(sizes)
    for i, value in enumerate(values):
        left, right, middle = (_x(1 - (i + part) * slot) for part in (0.12, 0.88, 0.5))
        y, (first, end) = (
            _y((value - floor) / (top - floor or 1.0)),
            (_rank_percent(edge, edges[-1]) for edge in edges[i : i + 2]),
        )
        parts.append(svg.line([(left, _FLOOR), (left, y), (right, y), (right, _FLOOR)], "bar set0"))
        parts.append(svg.label(middle, y - 4, cell(value) if graded else f"{value:.0f}%"))
        parts.append(svg.label(middle, _FLOOR + 16, f"{first}–{end}" if i else f"top {end}%"))
    return svg.figure(_WIDTH, _HEIGHT, "what was observed, by rank of the prediction", parts)
