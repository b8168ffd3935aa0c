"""The most variable families by samples, by groups, or by runs of like cells."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Floats, Ints
from motifsmith.model.signal.activity import Activities
from motifsmith.report.families.heat_map import Cell, HeatMap, Key, Row
from motifsmith.report.numbers import evalue

_ROWS, _COLUMNS = 24, 60
# The deepest colour stands for no smaller z-score than this, so that noise stays pale.
_LEAST_SCALE = 4.0


class Shown(NamedTuple):
    """`pooled` is the columns of the matrix in each of the map's."""

    heat: HeatMap
    pooled: int


def _shown(
    result: Activities,
    rows: Sequence[int],
    notes: Sequence[str],
    titles: Sequence[str],
    values: Floats,
    pooled: int = 1,
) -> Shown:
    scale = max(_LEAST_SCALE, round(float(np.quantile(np.abs(values), 0.97))))
    heat = []
    for index, note, row in zip(rows, notes, values.tolist(), strict=True):
        family = result.families[index]
        cells = [
            Cell(z / scale, f"{round(z, 1) + 0:.1f}", f"{title}: {z:.2f}", z)
            for title, z in zip(titles, row, strict=True)
        ]
        heat.append(Row(family.motif, family.name, f"{family.motif.name or family.motif.id} · {note}", cells))
    return Shown(HeatMap(titles, heat, Key("z-score", f"−{scale:g}", f"+{scale:g}")), pooled)


def of_groups(result: Activities, differing: Sequence[int]) -> Shown | None:
    """Each family stands with the group in which it is highest."""
    test = result.groups
    if not differing or test is None or test.log_q is None or len(test.names) > _COLUMNS:
        return None
    rows = sorted(differing[:_ROWS], key=lambda index: test.means[index].argmax())
    return _shown(result, rows, [f"q = {evalue(test.log_q[index])}" for index in rows], test.names, test.means[rows])


def _by_likeness(z_scores: Floats) -> Ints:
    """The columns by the family that is highest in each, and then by how high that is."""
    return np.lexsort((-z_scores.max(axis=0), z_scores.argmax(axis=0)))


def of_columns(result: Activities) -> Shown | None:
    """Too many columns are sorted, by any groups and then by likeness, and shown as the means of equal runs."""
    if not (rows := range(min(len(result.families), _ROWS))):
        return None
    notes = [f"variability {result.families[index].variability:.1f}" for index in rows]
    order = np.flatnonzero(~np.isnan(result.z_scores[0]))
    z_scores, many = result.z_scores[: len(rows)].astype(np.float64), len(order) > _COLUMNS
    # Sorting by noise would draw a pattern.
    if many and result.n_varying:
        order = order[_by_likeness(z_scores[: result.n_varying, order])]
    test = result.groups
    if test:
        order = order[np.argsort(test.members[order] % (len(test.names) + 1), kind="stable")]
    if not many:
        return _shown(result, rows, notes, [result.columns[i] for i in order.tolist()], z_scores[:, order])
    runs = np.array_split(order, _COLUMNS)
    names = [[*test.names, ""][test.members[run[len(run) // 2]]] if test else "" for run in runs]
    titles = [name * (name != before) for name, before in zip(names, ["", *names], strict=False)]
    means = np.column_stack([z_scores[:, run].mean(axis=1) for run in runs])
    return _shown(result, rows, notes, titles, means, len(runs[0]))
