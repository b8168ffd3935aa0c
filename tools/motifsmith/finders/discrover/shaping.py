"""Choosing a model's columns and its gap, by whether they pay for the larger space of motifs."""

from dataclasses import replace

import numpy as np

from motifsmith.finders.discrover.association import COLUMN_COST
from motifsmith.finders.discrover.hmm import SiteHmm
from motifsmith.finders.discrover.training import HmmFit, train

_FLANK = 4
_SPACER_BITS = 0.5


def roughly(fit: HmmFit) -> HmmFit:
    """Enough training to compare two shapes."""
    return train(fit, iterations=6, tolerance=3e-3)


def _with_only(fit: HmmFit, first: int, last: int) -> HmmFit:
    """The other columns emit background, which spares a scan."""
    return fit.near(
        replace(fit.model, emissions=fit.model.cut(first, last).cut(-first, fit.model.width - first).emissions)
    )


def _trimmed(fit: HmmFit, low: int, high: int) -> SiteHmm:
    """Drop the cheaper end column, again and again, and give the best model with `low` to `high` columns."""
    first, last, evidence = 0, fit.model.width, fit.evidence
    best = (-np.inf, first, last)
    while True:
        merit = evidence - COLUMN_COST * (last - first)
        if last - first <= high and merit > best[0]:
            best = (merit, first, last)
        if last - first <= low or merit < best[0] - 2 * COLUMN_COST:
            return fit.model.cut(*best[1:])
        shorter = ((first + 1, last), (first, last - 1))
        evidence, first, last = max((_with_only(fit, *span).evidence, *span) for span in shorter)


def resize(fit: HmmFit, low: int, high: int) -> HmmFit:
    """Train with flanks and trim, for as long as that helps. At a fixed width this shifts the motif."""
    while True:
        width = fit.model.width
        flank = max(_FLANK, (low - width + 1) // 2)
        wide = roughly(fit.of(fit.model.cut(-flank, width + flank)))
        trimmed = roughly(fit.of(_trimmed(wide, low, high)))
        if low <= width <= high and trimmed.merit < fit.merit + COLUMN_COST:
            return max(fit, trimmed, key=lambda each: each.merit)
        fit = trimmed


def _with_gap(model: SiteHmm, column: int, max_gap: int, low: int) -> SiteHmm:
    """An insert state before `column`, in place of the uninformative columns that begin there."""
    bits, end = model.bits, column
    while end < model.width - 2 and end - column < min(max_gap, model.width - low) and bits[end] < _SPACER_BITS:
        end += 1
    emissions = np.delete(model.emissions, np.s_[column:end], axis=0)
    return replace(model, emissions=emissions, inserts={column: np.full(max_gap + 1, 1 / (max_gap + 1))})


def open_gap(fit: HmmFit, max_gap: int, low: int, high: int) -> HmmFit:
    """The model with an insert state at the best place, if that is better than none.

    The search starts from a model with flanks, since the gap may have hidden all that lies beyond it.
    """
    wide = roughly(fit.of(fit.model.cut(-_FLANK, fit.model.width + _FLANK))).model
    places = range(_FLANK, wide.width - _FLANK + 1)
    trials = (roughly(fit.of(_with_gap(wide, column, max_gap, low))) for column in places)
    best = max(trials, key=lambda each: each.evidence)
    gapped = resize(roughly(fit.of(_trimmed(best, low, high))), low, high)
    return max(fit, gapped, key=lambda each: each.merit)
