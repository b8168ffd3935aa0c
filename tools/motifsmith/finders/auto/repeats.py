"""Telling a motif from a piece of a repeat, such as Alu, whose copies are too unlike for `mask` to catch."""

import numpy as np

from motifsmith.core.matrices.columns import column_posteriors
from motifsmith.core.types import Ints
from motifsmith.finders.auto.fit import COLUMN_PRIOR
from motifsmith.finders.shared.mixture import SearchSet
from motifsmith.matching.sites import site_counts
from motifsmith.model.sites import Sites

# Copies of a repeat go on agreeing beyond a protein's footprint: the motif with a margin, or a wide motif's width.
REACH, MARGIN, FOOTPRINT = 40, 4, 26
MOST_COLUMNS, LEAST_NATS = 12, 0.04


def is_repeat(search_set: SearchSet, sites: Sites) -> bool:
    """Whether the sites, scored by their posteriors, agree in too many of the columns around them."""
    counts = site_counts(search_set.sequences, sites, sites.scores, REACH)
    _, log_marginal = column_posteriors(counts, COLUMN_PRIOR)
    # Against the frame's own composition, so that surroundings that are merely rich in U do not count.
    totals = counts.sum(axis=0) + 1
    gains = log_marginal - (counts * np.log(totals / totals.sum())).sum(axis=1)
    outside = REACH - max(MARGIN, (FOOTPRINT + 1 - sites.width) // 2)
    beyond = np.concatenate([gains[:outside], gains[-outside:]])
    return int(np.count_nonzero(beyond > LEAST_NATS * sites.scores.sum())) > MOST_COLUMNS


def surroundings(sites: Sites) -> Ints:
    return (sites.positions[:, None] + np.arange(-REACH, sites.width + REACH)).ravel()
