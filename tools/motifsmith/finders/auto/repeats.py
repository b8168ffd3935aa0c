"""Telling a motif from a piece of a repeat whose copies are too unlike to align to each other."""

import numpy as np

from motifsmith.core.types import Ints, N
from motifsmith.finders.auto.competition import SiteOdds
from motifsmith.finders.auto.fit import EmFit, SiteModel
from motifsmith.model.sites import Sites
from motifsmith.prepare.repeats import is_simple

# Copies of a repeat go on agreeing beyond a protein's footprint: the motif with a margin, or a wide motif's width.
REACH, MARGIN, FOOTPRINT = 40, 4, 26

# A site is a copy if the other sites predict its flanks by this many nats. A repeat has this share of such sites.
COPY_NATS, LEAST_SHARE = 8.0, 0.3
_PSEUDOCOUNT, _JUDGED_SITES = 1.0, 2000


def repeat_copies(model: SiteModel, fit: EmFit) -> Sites | None:
    """The sites that lie in copies of one repeat, if many do. Agreement within another motif's sites is no sign."""
    search_set, sites = model.search_set, fit.sites
    # The background expects a tandem repeat to go on, so its flanks show nothing.
    if is_simple(fit.matrix.argmax(axis=1)):
        return sites if len(sites) else None
    outside = np.arange(max(MARGIN, (FOOTPRINT + 1 - sites.width) // 2), REACH)
    offsets = np.r_[-1 - outside, sites.width + outside]

    def flanks(some: Sites) -> tuple[Ints, Ints]:
        """Cells of a table (offsets, bases and N), and the positions that they come from."""
        positions = some.positions[:, None] + np.where(some.reverse[:, None], sites.width - 1 - offsets, offsets)
        bases = search_set.sequences.codes[positions] ^ (3 * some.reverse[:, None])
        hidden = np.isinf(search_set.log_background[positions])
        hidden |= model.explained is not None and model.explained[positions]
        return np.where(hidden, N, bases) + (N + 1) * np.arange(len(offsets)), positions

    judged = sites.take(np.arange(0, len(sites), len(sites) // _JUDGED_SITES + 1))
    counts = np.bincount(flanks(judged)[0].ravel(), minlength=(N + 1) * len(offsets)).reshape(-1, N + 1) * 1.0
    # Each site is left out of the counts that predict it.
    logs = np.log(np.maximum(counts - 1, 0) + _PSEUDOCOUNT)
    logs -= np.log(np.maximum(counts[:, :N].sum(axis=1, keepdims=True) - 1, 0) + N * _PSEUDOCOUNT)

    def are_copies(some: Sites) -> Ints:
        cells, positions = flanks(some)
        gains = np.where(cells % (N + 1) < N, logs.ravel()[cells] - search_set.log_background[positions], 0.0)
        # A copy may end anywhere, so each flank counts as far as it agrees best.
        agreement = gains.reshape(len(some), 2, len(outside)).cumsum(axis=2).max(axis=2, initial=0.0)
        return np.flatnonzero(agreement.sum(axis=1) > COPY_NATS)

    return sites.take(are_copies(sites)) if len(are_copies(judged)) > LEAST_SHARE * len(judged) else None


def surroundings(sites: Sites) -> SiteOdds:
    """A rival that nothing can beat, over the sites and their flanks."""
    return SiteOdds(
        sites.positions - REACH, sites.reverse, np.arange(sites.width + 2 * REACH), np.full(len(sites), 255, np.uint8)
    )
