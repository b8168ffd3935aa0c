"""A matrix's sites in a set of sequences: finding them with the scanner, thinning them and counting their bases."""

import numpy as np

from motifsmith.core.matrices.scan import find_hits
from motifsmith.core.matrices.sites import best_of_groups, count_columns, without_overlaps
from motifsmith.core.types import Floats
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites


def find_sites(
    sequences: Sequences, log_odds: Floats, threshold: float, both_strands: bool, span: tuple[int, int] | None = None
) -> Sites:
    """All windows that score at least `threshold`, by position, the forward strand first. They start in `span`."""
    return Sites(len(log_odds), *find_hits(sequences.codes, sequences.pairs, log_odds, threshold, both_strands, span))


def best_of_each_sequence(sequences: Sequences, sites: Sites) -> Sites:
    """The best of `sites` in each sequence that has any."""
    best = best_of_groups(sequences.sequence_of(sites.positions), sites.scores, len(sequences))
    return sites.take(best[best >= 0])


def best_scores(sequences: Sequences, log_odds: Floats, both_strands: bool) -> Floats:
    """Each sequence's best score; minus infinity for one that has no window."""
    scores = np.full(len(sequences), -np.inf)
    waiting, pending = np.arange(len(sequences)), sequences
    # Most sequences have a window above 0, so the filter can drop most windows in the first round.
    for threshold in (0.0, -float(len(log_odds)), -np.inf):
        best = best_of_each_sequence(pending, find_sites(pending, log_odds, threshold, both_strands))
        scores[waiting[pending.sequence_of(best.positions)]] = best.scores
        waiting = np.flatnonzero(scores == -np.inf)
        if not len(waiting):
            break
        pending = sequences.subset(waiting)
    return scores


def non_overlapping(sites: Sites) -> Sites:
    """Of sites in order of position, those that no better one overlaps, on either strand."""
    return sites.take(without_overlaps(sites.positions, sites.scores, sites.width))


def site_counts(sequences: Sequences, sites: Sites, weights: Floats | None = None, flank: int = 0) -> Floats:
    """Base counts in the sites' columns, and in `flank` more on either side."""
    weights = np.ones(len(sites)) if weights is None else weights
    return count_columns(sequences.codes, sites.positions - flank, sites.reverse, weights, sites.width + 2 * flank)
