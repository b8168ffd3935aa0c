"""A word's matrix, from its sites in the regions with high evidence."""

import numpy as np

from motifsmith.core.types import Flags, Floats
from motifsmith.core.words.sets import FLANK
from motifsmith.finders.cermit.ranking import Ranking
from motifsmith.matching.sites import site_counts
from motifsmith.model.sites import Sites

_PSEUDOCOUNT = 0.1

# A flanking column is kept if it has this many bits against the sequences' composition, and its G statistic
# exceeds the 99th percentile of χ² with three degrees of freedom.
_FLANK_BITS = 0.2
_FLANK_G = 11.3


def word_counts(ranking: Ranking, sites: Sites, holders: Flags) -> Floats:
    """Counts in the word's columns and FLANK more on either side, scaled to the effective number of regions.

    A region counts by how far its evidence lies above the mean, and shares that among its sites. The paper
    counts every site in the regions that hold the word alike.
    """
    region = ranking.pool.sequence_of(sites.positions)
    sites, region = sites.take(own := region < len(holders)), region[own]
    if ranking.published:
        return site_counts(ranking.pool, sites, holders[region].astype(np.float64), FLANK) + 1e-9
    shares = np.maximum(ranking.excess, 0.0) * holders
    shares = shares if shares.any() else holders * 1.0
    shares *= shares.sum() / (shares * shares).sum()
    return site_counts(ranking.pool, sites, shares[region] / np.bincount(region)[region], FLANK) + _PSEUDOCOUNT


def informative_span(matrix: Floats, counts: Floats, composition: Floats, widths: tuple[int, int]) -> slice:
    """The word's columns, and of the flanks those that differ from the composition, within the bounds on width."""
    nats = (matrix * np.log(matrix / np.maximum(composition, 0.01))).sum(axis=1)
    telling = (nats >= _FLANK_BITS * np.log(2)) & (2 * counts.sum(axis=1) * nats >= _FLANK_G)
    first, last = FLANK, len(matrix) - FLANK
    while last - first < widths[1]:
        sides = [c for c in (first - 1, last) if 0 <= c < len(matrix) and (telling[c] or last - first < widths[0])]
        if not sides:
            break
        column = max(sides, key=lambda c: nats[c])
        first, last = min(first, column), max(last, column + 1)
    return slice(first, last)
