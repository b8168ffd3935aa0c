"""The folder that `activity` writes."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from motifsmith.files import columns
from motifsmith.files.output import open_output, together, write_text
from motifsmith.formats.tables.table import render_table, text_cell
from motifsmith.model.motif import SIGNIFICANT, Table, Value
from motifsmith.model.signal.activity import Activities
from motifsmith.report.activity import heat_maps
from motifsmith.report.families.pages import render
from motifsmith.report.figures import Figure
from motifsmith.report.methods import of_tool
from motifsmith.report.tables import write_result_table

_TEMPLATES = Path(__file__).with_name("templates")
_DECIMALS = 3


def differing(result: Activities) -> list[int]:
    """The families that differ among the groups, by how far their groups lie apart."""
    if result.groups is None or result.groups.log_q is None:
        return []
    order = np.argsort(-np.ptp(result.groups.means, axis=1), kind="stable").tolist()
    return [index for index in order if result.groups.log_q[index] < math.log(SIGNIFICANT)]


def headline(result: Activities) -> str:
    if not result.families:
        return "No family has enough sites to be followed"
    if result.groups is not None and result.groups.log_q is not None:
        if not (found := differing(result)):
            return "No family differs among the groups"
        first = result.families[found[0]].name
        return (
            f"{len(found)} families differ among the groups, led by {first}"
            if found[1:]
            else f"{first} differs among the groups"
        )
    if not result.n_varying:
        return "No family varies more than chance"
    return f"{result.families[0].name} varies most over the {len(result.columns):,} columns"


def _write_matrix(path: Path, result: Activities, values: NDArray[np.float32]) -> None:
    """Nothing but the identifiers and the numbers, as Scanpy and Seurat read a matrix."""
    with open_output(path) as stream:
        stream.write(render_table(["motif", *result.columns], []).encode(errors="replace"))
        for family, row in zip(result.families, values, strict=True):
            texts = columns.fixed(np.nan_to_num(row).astype(np.float64), _DECIMALS)
            texts[np.isnan(row)] = np.frombuffer(b"NA".ljust(texts.shape[1], b"\0"), np.uint8)
            cells = columns.side_by_side([b"\t", texts]).reshape(1, -1)
            stream.write(columns.lines([text_cell(family.motif.id).encode(errors="replace"), cells]))


def family_table(result: Activities) -> Table:
    test = result.groups if result.groups and result.groups.names else None
    titles, rows = ["motif", "name", "family", "factors", "members", "rows_with_site", "variability"], []
    if test:
        titles += ["log_p_value", "log_q_value", "highest", "lowest", *(f"z_{each}" for each in test.names)]
    for index, (name, motif, factors, n_members, variability, n_holders) in enumerate(result.families):
        row: list[Value] = [motif.id, motif.name, name, ", ".join(factors), n_members, n_holders, variability]
        if test:
            means = test.means[index]
            row += [None if each is None else float(each[index]) for each in (test.log_p, test.log_q)]
            row += [test.names[means.argmax()], test.names[means.argmin()], *means.tolist()]
        rows.append(row)
    return Table("family_activity", titles, rows)


def _maps(result: Activities) -> dict[str, heat_maps.Shown | None]:
    return {"by_group": heat_maps.of_groups(result, differing(result)), "by_column": heat_maps.of_columns(result)}


def activity_figures(result: Activities) -> Iterator[Figure]:
    for name, shown in _maps(result).items():
        if shown:
            yield f"activity_{name}", shown.heat.drawing(result.rna)


def write_activities(folder: Path, result: Activities, options: Any) -> None:
    with together(outdated=[folder / "report.html"]):
        _write_matrix(folder / "activity.tsv", result, result.z_scores)
        _write_matrix(folder / "effects.tsv", result, result.effects)
        write_result_table(folder / "families.tsv", family_table(result))
    deed = (
        f"The activity of each family of known motifs [source] was estimated from {result.n_rows:,} regions in "
        f"{len(result.columns):,} columns, allowing for depth, G-C content, CpG, length and mean signal,"
    )
    values = {"result": result, "headline": headline(result), "n_differing": len(differing(result)), **_maps(result)}
    page = render("activity.html", _TEMPLATES, methods=of_tool("activity", deed, options), **values)
    write_text(folder / "report.html", page)
