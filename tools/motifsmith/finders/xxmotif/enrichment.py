"""A matrix's most significant set of sites, by order statistics (XXmotif, 3.3 and 3.5)."""

import math
from dataclasses import dataclass, replace

import numpy as np

from motifsmith.core.matrices.order_statistics import COLUMN_COST, COLUMN_MARGIN, tail_by_parts
from motifsmith.core.matrices.sites import best_of_groups, most_surprising_count, without_overlaps
from motifsmith.core.statistics.evidence import (
    WEIGHT,
    densest_window,
    log_combined,
    log_localisation,
    most_conserved_count,
)
from motifsmith.core.statistics.special import log_binomial_tail, log_gamma_tail
from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.core.words.chance import composition_factor
from motifsmith.core.words.extension import GAP_COST
from motifsmith.finders.xxmotif.localisation import position_factors
from motifsmith.finders.xxmotif.search_set import SearchSet
from motifsmith.matching.pvalues import TIE, score_tail
from motifsmith.matching.sites import best_of_each_sequence, find_sites, non_overlapping
from motifsmith.model.sites import Sites

# A site is a match that chance gives to at most this share of the sequences.
_COMMONEST = 0.4
_LOOSEST_MATCH = 0.03
_GRID_STEPS = 1024
# The highest order that the grid of `score_tail` follows.
_GRID_ORDER = 4
LOCALISED = math.log(1e-3)


@dataclass(frozen=True, eq=False)
class ScoredMatrix:
    """A matrix and its sites. A gap is a column that equals the background.

    matches: all windows as good as the sites, several in a sequence and overlapping ones too.
    log_p: of the sites' enrichment, joined to any further evidence.
    site_p_value: the match p-value of the weakest site, when position is ignored.
    window: ln of the localisation p-value, and the bounds of the places that the sites prefer.
    """

    matrix: Floats
    sites: Sites
    matches: Sites
    log_p: float
    log_search: float
    site_p_value: float | None
    window: tuple[float, float, float] | None = None

    @property
    def log_evalue(self) -> float:
        """Eq. 20, before calibration."""
        return self.log_p + self.log_search


@dataclass(frozen=True, eq=False)
class _Matches:
    """Windows in order of position, with their match p-values and the chance of such a match in this input."""

    sites: Sites
    p_values: Floats
    chances: Floats


def _matches(search_set: SearchSet, matrix: Floats, max_chance: float) -> _Matches:
    """The chance is the p-value rescaled to local composition, or the rate in negative sets if that is higher.

    As published, it is the p-value with a margin for each column, and every window that scores above 0 is a match.
    """
    background, both_strands = search_set.data.background, search_set.data.both_strands
    log_odds = np.log2(matrix / background.frequencies)
    if search_set.published:
        sites = find_sites(search_set.sequences, log_odds, TIE, both_strands)
        p_values = tail_by_parts(log_odds, background.chain, background.order, sites.scores)
        return _Matches(sites, p_values, p_values * COLUMN_MARGIN ** len(matrix))
    factor = composition_factor(matrix, search_set.chances)
    max_p = min(max_chance / factor, 1.0 if search_set.model == "oops" else _LOOSEST_MATCH)
    tail = score_tail(log_odds, background, max_p, exact_words=256, grid_steps=_GRID_STEPS)
    threshold = tail.threshold(max(max_p, float(tail.p_values[0])))
    sites = find_sites(search_set.sequences, log_odds, threshold, both_strands)
    # Rounding may move a common word down the grid, past its own score, and the search would seek out such matrices.
    slack = 2 * (tail.scores[0] - tail.scores[-1]) / _GRID_STEPS
    p_values = tail.p_value(sites.scores - slack)
    if background.order > _GRID_ORDER:
        p_values = tail_by_parts(log_odds, background.chain, background.order, sites.scores)
    chances = p_values * factor
    for negatives, windows in zip(search_set.negatives, search_set.negative_windows(len(matrix)), strict=True):
        scores = np.sort(non_overlapping(find_sites(negatives, log_odds, threshold, both_strands)).scores)
        chances = np.maximum(chances, (len(scores) - np.searchsorted(scores, sites.scores - TIE)) / windows)
    return _Matches(sites, p_values, chances)


def _order_statistics(search_set: SearchSet, matches: _Matches, chances: Floats) -> tuple[Ints, float]:
    """The indices of the best K matches, best first, for the K that is least likely; and ln of that p-value."""
    sites = matches.sites
    trials, windows = search_set.trials(sites.width)
    if search_set.model == "mops":
        eligible = np.flatnonzero(without_overlaps(sites.positions, -chances, sites.width))
    else:
        eligible = best_of_groups(
            search_set.sequences.sequence_of(sites.positions), -chances, len(search_set.sequences)
        )
        eligible = eligible[eligible >= 0]
    ranked = eligible[np.argsort(chances[eligible], kind="stable")]
    p_values = -np.expm1(windows * search_set.strands * np.log1p(-np.minimum(chances[ranked], 0.999)))
    if search_set.model == "oops":
        log_p = log_binomial_tail(float(len(ranked)), trials, float(p_values.max(initial=0.0))) if len(ranked) else 0.0
        if search_set.conservation:
            log_p = log_combined(log_p, log_conservation(search_set, sites.take(ranked)), WEIGHT)
        return ranked, log_p
    if search_set.conservation:
        count, log_p = most_conserved_count(
            p_values, search_set.surprises(sites.width)[sites.positions[ranked]], trials
        )
    else:
        count, log_p = most_surprising_count(p_values, trials)
    return ranked[:count], log_p


def log_conservation(search_set: SearchSet, sites: Sites) -> float:
    """Eq. 22: the chance of so small a product of the sites' conservation p-values."""
    return log_gamma_tail(float(len(sites)), float(search_set.surprises(sites.width)[sites.positions].sum()))


def localise(search_set: SearchSet, sites: Sites) -> tuple[float, float, float]:
    """ln of the sites' localisation p-value, and the bounds of their window."""
    assert search_set.localisation
    log_tail, low, high = densest_window(
        search_set.places(sites.width)[sites.positions], search_set.localisation.n_cells
    )
    if search_set.published:
        return log_tail, low, high
    return log_localisation(log_tail, len(sites), search_set.localisation.n_cells), low, high


def column_cost(n_sites: int) -> float:
    """ln of the effective number of different columns: the paper's 10, and more as more sites tell them apart."""
    return math.log(10 * math.sqrt(1 + n_sites / 10))


def gap_columns(search_set: SearchSet, matrix: Floats) -> Flags:
    return (matrix == search_set.data.background.frequencies).all(axis=1)


def _log_search(search_set: SearchSet, matrix: Floats, n_sites: int) -> float:
    """ln of the effective number of matrices of this shape (eq. 20)."""
    if search_set.published:
        return len(matrix) * COLUMN_COST
    gaps = int(gap_columns(search_set, matrix).sum())
    return gaps * GAP_COST + (len(matrix) - gaps) * column_cost(n_sites)


def _best_sites(search_set: SearchSet, matrix: Floats, matches: _Matches, chances: Floats) -> ScoredMatrix:
    chosen, log_p = _order_statistics(search_set, matches, chances)
    as_good = matches.sites.take(chances <= chances[chosen].max(initial=0.0))
    weakest = float(matches.p_values[chosen].max()) if len(chosen) else None
    return ScoredMatrix(
        matrix, matches.sites.take(chosen), as_good, log_p, _log_search(search_set, matrix, len(chosen)), weakest
    )


def _with_position(search_set: SearchSet, fit: ScoredMatrix, matches: _Matches, common: float) -> ScoredMatrix:
    """Join the localisation p-value to the fit's, or choose the sites anew with their window if that does better."""
    window = localise(search_set, fit.sites)
    log_p = fit.log_p if search_set.published else log_combined(fit.log_p, window[0], WEIGHT)
    fit = replace(fit, log_p=log_p, window=window)
    if window[0] >= LOCALISED and not search_set.published:
        # Position may reveal a motif that is hardly enriched, and so has too few sites yet.
        window = localise(
            search_set, best_of_each_sequence(search_set.sequences, matches.sites.take(matches.chances <= common))
        )
    log_position, low, high = window
    if log_position >= LOCALISED:
        return fit
    factors = position_factors(search_set.places(fit.sites.width)[matches.sites.positions], low, high)
    local = _best_sites(search_set, fit.matrix, matches, matches.chances * factors)
    # The window is one of about two for each cell.
    assert search_set.localisation
    log_p = local.log_p + (0.0 if search_set.published else math.log(2 * search_set.localisation.n_cells))
    return replace(local, log_p=log_p, site_p_value=fit.site_p_value, window=window) if log_p < fit.log_p else fit


def fit_matrix(search_set: SearchSet, matrix: Floats) -> ScoredMatrix:
    """Score a matrix without zeros."""
    trials, windows = search_set.trials(len(matrix))
    per_sequence = max(trials * windows * search_set.strands / len(search_set.sequences), 1.0)
    common = -math.log1p(-_COMMONEST) / per_sequence
    # A weak match can be a site if it lies in a narrow window, and under oops every sequence needs one.
    reach = 30 if search_set.model == "oops" else 4 if search_set.localisation else 1
    matches = _matches(search_set, matrix, common * reach)
    fit = _best_sites(search_set, matrix, matches, matches.chances)
    return _with_position(search_set, fit, matches, common) if search_set.localisation else fit
