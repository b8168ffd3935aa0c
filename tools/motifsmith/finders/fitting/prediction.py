"""How well the motifs predict sequences that were held out of the fit, as two tables."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from motifsmith.core.statistics.regression import newton_step, normal_equations
from motifsmith.core.types import Floats
from motifsmith.finders.fitting.evidence import Evidence
from motifsmith.finders.fitting.response import TERM_PRECISION, times
from motifsmith.finders.fitting.training import FOLDS
from motifsmith.model.motif import PREDICTION, PREDICTION_CURVE, Motif, MotifSet, Table, Value
from motifsmith.prepare.evidence import rank_shares

# Groups shrink towards the top, where the few bound sequences of an array are.
_EDGES = (0.0, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 1.0)
_SMALLEST_GROUP = 10


class Fitted(NamedTuple):
    """`kept` says that the motif has the fitted matrix. A sequence's `occupancy` is from a fit that did not see it."""

    motif: Motif
    kept: bool
    occupancy: Floats
    accuracy: float | None


def accuracy(evidence: Evidence, predicted: Floats) -> float | None:
    """Pearson's correlation with the scores, or the area under the ROC curve."""
    if evidence.graded:
        one, other = predicted - predicted.mean(), evidence.observed - evidence.observed.mean()
        scale = np.sqrt((one**2).sum() * (other**2).sum())
        return round(float((one * other).sum() / scale), 3) if scale else None
    above, bound = rank_shares(predicted), evidence.observed > 0
    return round(float(0.5 + above[~bound].mean() - above[bound].mean()), 3)


def _together(observed: Floats, occupancies: Floats) -> Floats:
    """The motifs' weighted sum, each fold under the weights that least squares gives in the others."""
    terms, values = occupancies - occupancies.mean(axis=0), observed - observed.mean()
    parts = [
        normal_equations(terms[fold::FOLDS].copy(), values[fold::FOLDS].copy(), np.ones(len(values)))
        for fold in range(FOLDS)
    ]
    predicted, ridge = np.empty(len(terms)), TERM_PRECISION * np.eye(terms.shape[1])
    for fold in range(FOLDS):
        gradient, information = (np.sum(each, axis=0) for each in zip(*parts[:fold], *parts[fold + 1 :], strict=True))
        predicted[fold::FOLDS] = times(terms[fold::FOLDS], newton_step(gradient, information + ridge)[0])
    return predicted


def _curve(evidence: Evidence, predicted: Floats) -> Table:
    above, rows, low = rank_shares(predicted), [], 0.0
    for high in _EDGES[1:]:
        group, n_lower = (low <= above) & (above < high), np.count_nonzero(above >= high)
        if group.sum() >= _SMALLEST_GROUP and not 0 < n_lower < _SMALLEST_GROUP:
            rows.append([int(group.sum()), float(f"{evidence.observed[group].mean():.4g}")])
            low = high
    columns = ["sequences", "mean_score" if evidence.graded else "share_bound"]
    return Table(PREDICTION_CURVE, columns, rows)


def with_prediction(motifs: MotifSet, evidence: Evidence, fits: Mapping[str, Fitted]) -> MotifSet:
    """`fits` are by the identifier of their motif."""
    rows: list[list[Value]] = [[name, fit.accuracy, "yes" if fit.kept else "no"] for name, fit in fits.items()]
    occupancies = np.column_stack([fit.occupancy for fit in fits.values()])
    predicted = _together(evidence.observed, occupancies) if len(fits) > 1 else occupancies[:, 0]
    rows.append(["together", accuracy(evidence, predicted), None])
    columns = ["motif", "correlation" if evidence.graded else "auroc", "fit_kept"]
    table = Table(PREDICTION, columns, rows, {"evidence": evidence.description, "folds": FOLDS})
    return motifs.with_table(table).with_table(_curve(evidence, predicted))
