"""A matrix and its columns' groups as a Python caller holds them, and what `activity` gives back.

Neither pandas nor anndata is imported: a DataFrame is known by its `columns`, and an AnnData by its `obs_names`.
"""

import os
from collections.abc import Iterator
from typing import Any

import numpy as np

from motifsmith.api.arguments import held_table
from motifsmith.api.results import records
from motifsmith.errors import UsageError
from motifsmith.formats.signal.entries import VALUES_AT_ONCE, Entries, assembled
from motifsmith.model.held import Held
from motifsmith.model.motif import MotifSet
from motifsmith.model.signal.activity import Activities
from motifsmith.report import numbers
from motifsmith.report.activity.results import family_table
from motifsmith.report.notebook import logo_table


def _of_cells(values: Any) -> Iterator[Entries]:
    """Give the entries of an array of cells by features, which may be sparse, some cells at a time."""
    values = values.tocsr() if hasattr(values, "tocsr") else values
    step = max(VALUES_AT_ONCE * values.shape[0] // max(getattr(values, "nnz", 0) or int(np.prod(values.shape)), 1), 1)
    for first in range(0, values.shape[0], step):
        if hasattr(part := values[first : first + step], "tocoo"):
            part = part.tocoo()
            rows, cells, found = part.col, part.row, part.data.astype(np.float64)
        else:
            rows, cells, found = Entries.of_dense(np.asarray(part, np.float64).T)
        yield Entries(rows, cells + first, found)


def held_matrix(matrix: Any) -> Any:
    if isinstance(matrix, str | os.PathLike):
        return matrix
    if hasattr(matrix, "obs_names"):
        counted = "counts" in matrix.layers
        values, names = matrix.layers["counts"] if counted else matrix.X, (matrix.var_names, matrix.obs_names)
        kind = f"AnnData's {'layer of counts' if counted else 'X'}"
        if values is None:
            raise UsageError("matrix has neither X nor a layer 'counts'")
    elif hasattr(matrix, "columns"):
        if others := [title for title, each in matrix.dtypes.items() if each.kind not in "biuf"]:
            raise UsageError(f"the column {others[0]!r} of matrix holds no numbers; the rows' names go in the index")
        values, names, kind = matrix.to_numpy(np.float64, na_value=np.nan).T, (matrix.index, matrix.columns), "a table"
    else:
        raise UsageError(f"matrix is of type {type(matrix).__name__}; it must be a file's name, a DataFrame or AnnData")
    held, (rows, columns) = Held.of("matrix"), (list(map(str, each)) for each in names)
    held.value = assembled(held, _of_cells(values), rows, columns), kind
    return held


def held_labels(groups: Any, matrix: Any) -> Any:
    """Labels without names follow the columns of a matrix in memory."""
    if groups is None or isinstance(groups, str | os.PathLike) or hasattr(groups, "columns"):
        return groups
    if hasattr(groups, "items"):
        names, labels = [name for name, _ in groups.items()], [label for _, label in groups.items()]
    elif not isinstance(matrix, Held) or len(names := matrix.value[0].column_names) != len(labels := list(groups)):
        raise UsageError("groups must be a mapping from the columns' names, or one label for each column in memory")
    return held_table("groups", {"name": names, "group": labels})


class Activity:
    """z_scores[i, j] and effects[i, j] are those of the family that motifs[i] stands for, in columns[j]."""

    def __init__(self, analysis: Activities) -> None:
        self.motifs = MotifSet(motifs=tuple(each.motif for each in analysis.families), rna=analysis.rna)
        self.columns, self.z_scores, self.effects = list(analysis.columns), analysis.z_scores, analysis.effects
        self.families = records(family_table(analysis))

    @property
    def table(self) -> dict[str, Any]:
        return {"motif": [each.id for each in self.motifs], **dict(zip(self.columns, self.z_scores.T, strict=True))}

    def __repr__(self) -> str:
        return f"<Activity, {len(self.motifs):,} families × {numbers.counted(len(self.columns), 'column')}>"

    def _repr_html_(self) -> str:
        pairs = zip(self.motifs, self.families, strict=True)
        rows = [(motif, (row["family"], row["variability"])) for motif, row in pairs]
        return logo_table(("family", "variability"), rows, self.motifs.rna)
