"""Improving a matrix: its sites, its width and its gaps (XXmotif, 4.5)."""

import numpy as np

from motifsmith.core.matrices.order_statistics import GROWTH, PSEUDOCOUNTS, best_columns
from motifsmith.core.types import Floats, N
from motifsmith.core.words.extension import GAP_COST
from motifsmith.finders.shared.blends import blended_parts
from motifsmith.finders.xxmotif.enrichment import ScoredMatrix, column_cost, fit_matrix, gap_columns
from motifsmith.finders.xxmotif.search_set import SearchSet
from motifsmith.matching.sites import find_sites, site_counts
from motifsmith.model.sites import Sites

_SURROUNDINGS = 16
_ROUNDS = 10
_PROGRESS = 0.1
# Sites agree on a column if it has so many nats for each of them (one bit), and in all.
_AGREED, _SURE = 0.69, 10.0


def smoothed(search_set: SearchSet, counts: Floats) -> Floats:
    """Frequencies with 10% pseudocounts. A column without counts is a gap."""
    background, totals = search_set.data.background.frequencies, counts.sum(axis=1, keepdims=True)
    frequencies = (counts / np.maximum(totals, 1e-300) + PSEUDOCOUNTS * background) / (1 + PSEUDOCOUNTS)
    return np.where(totals > 0, frequencies, background)


def best_span(search_set: SearchSet, worth: Floats) -> slice:
    """The columns of an allowed width with the highest total worth."""
    sums = np.concatenate([[0.0], np.cumsum(worth)])
    widths = np.arange(len(sums)) - np.arange(len(sums))[:, None]
    totals = np.where(
        (search_set.min_width <= widths) & (widths <= search_set.max_width), sums - sums[:, None], -np.inf
    )
    return slice(*divmod(int(totals.argmax()), len(sums)))


def _gains(counts: Floats, bases: Floats) -> Floats:
    """Each column's log likelihood ratio against the composition of `bases`."""
    expected = counts.sum(axis=1, keepdims=True) * bases / bases.sum()
    return (counts * np.log(np.maximum(counts, 1e-300) / np.maximum(expected, 1e-300))).sum(axis=1)


def reshaped(search_set: SearchSet, sites: Sites) -> Floats:
    """The sites' matrix over the columns that promise to repay their cost in the E-value.

    A column promises the log likelihood ratio of its counts against the bases around the sites.
    """
    counts = site_counts(search_set.sequences, sites, flank=GROWTH + _SURROUNDINGS)
    around = counts[:_SURROUNDINGS].sum(axis=0) + counts[-_SURROUNDINGS:].sum(axis=0)
    around += _SURROUNDINGS * 4 * search_set.data.background.frequencies
    counts = counts[_SURROUNDINGS:-_SURROUNDINGS]
    gains = _gains(counts, around) - column_cost(len(sites))
    counts[gains < -GAP_COST] = 0
    return smoothed(search_set, counts[best_span(search_set, np.maximum(gains, -GAP_COST))])


def recounted(search_set: SearchSet, fit: ScoredMatrix, sites: Sites) -> Floats:
    """The matrix of `sites`, with the columns and gaps of `fit`."""
    return smoothed(
        search_set, site_counts(search_set.sequences, sites) * ~gap_columns(search_set, fit.matrix)[:, None]
    )


def filled(search_set: SearchSet, fit: ScoredMatrix) -> ScoredMatrix:
    """With the sites' bases in each gap that they agree on.

    Such a column adds no enrichment where shuffles keep it too, as those of short reads do, but it is no gap.
    """
    counts, gaps = site_counts(search_set.sequences, fit.sites), gap_columns(search_set, fit.matrix)
    agreed = gaps & (_gains(counts, search_set.data.background.frequencies) > max(len(fit.sites) * _AGREED, _SURE))
    if not agreed.any():
        return fit
    trial = fit_matrix(search_set, np.where(agreed[:, None], smoothed(search_set, counts), fit.matrix))
    return trial if len(trial.sites) else fit


def unblended(search_set: SearchSet, fit: ScoredMatrix) -> list[ScoredMatrix]:
    """The motifs whose sites the matrix has gathered. They are not improved further, which would blend them again."""
    parts = blended_parts(search_set.sequences, fit.sites, search_set.data.both_strands)
    rough = [fit_matrix(search_set, smoothed(search_set, matrix)) for matrix, _ in parts]
    fits = [fit_matrix(search_set, reshaped(search_set, each.sites)) for each in rough if len(each.sites)]
    if len(fits) < 2 or max(len(each.sites) for each in fits) >= len(fit.sites):
        return [fit]
    return [each for part in fits for each in unblended(search_set, part)]


def _best_of_all_widths(search_set: SearchSet, fit: ScoredMatrix) -> ScoredMatrix:
    """One round of the paper's refinement, on the windows that the present matrix scores above 0."""
    data, sequences = search_set.data, search_set.sequences
    found = find_sites(sequences, np.log2(fit.matrix / data.background.frequencies), 0.0, data.both_strands)
    frames = sequences.codes[found.positions[:, None] + np.arange(-GROWTH, found.width + GROWTH)]
    frames[found.reverse] = np.array([3, 2, 1, 0, N], np.uint8)[frames[found.reverse, ::-1]]
    counts, owners = site_counts(sequences, fit.sites, flank=GROWTH), sequences.sequence_of(found.positions)
    matrix = best_columns(frames, found.positions, owners, counts, search_set.by_width)
    return fit_matrix(search_set, matrix) if len(matrix) and not np.array_equal(matrix, fit.matrix) else fit


def improve(search_set: SearchSet, fit: ScoredMatrix, rounds: int = _ROUNDS) -> ScoredMatrix:
    """Rebuild the matrix from its sites for as long as the E-value falls.

    A new shape has two rounds to prove itself, as new columns choose new sites. If it fails, the old one goes on.
    """
    if search_set.published:
        while (trial := _best_of_all_widths(search_set, fit)).log_evalue < fit.log_evalue and len(trial.sites):
            fit = trial
        return fit
    for _ in range(rounds):
        if not len(fit.sites):
            break
        trial = fit_matrix(search_set, reshaped(search_set, fit.sites))
        if trial.log_evalue > fit.log_evalue - _PROGRESS and not np.array_equal(trial.matrix, fit.matrix):
            trials = [
                fit_matrix(search_set, recounted(search_set, each, each.sites))
                for each in (trial, fit)
                if len(each.sites)
            ]
            trial = min(trials, key=lambda each: each.log_evalue)
        if trial.log_evalue > fit.log_evalue - _PROGRESS or not len(trial.sites):
            break
        fit = trial
    return fit
