"""The test of each known motif. A large input is scanned for a few families at a time, which bounds the memory."""

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.matching.families import Family
from motifsmith.matching.presence import Presence, presence
from motifsmith.messages import STATUS
from motifsmith.model.motif import Motif
from motifsmith.model.sequences import Sequences
from motifsmith.significance import covariates
from motifsmith.significance.association import associate
from motifsmith.significance.designs import score_bins

log = logging.getLogger(__name__)

# Added to both sides of a ratio of sites, so that a few sites make no large effect.
_PSEUDO_SITES = 1.0
# A batch has at most so many sequences times motifs, unless it is one family.
BATCH_CELLS = 50_000_000


class Measures(NamedTuple):
    """Each array has a value for each motif. `holders` have a site, and `central` ones have it in the middle."""

    z: Floats
    log_p: Floats
    effects: Floats
    holders: Floats
    other_shares: Floats
    central: Floats


class Leaders(NamedTuple):
    """The sites of the motifs that are their family's best in some group. `columns` has their places in `found`."""

    found: Presence
    columns: Ints
    basis: Floats


class Tested(NamedTuple):
    """The tests of one group, or of the score. The holders are counted among the `size` sequences inside."""

    leaders: Leaders
    outcome: covariates.Outcome
    measures: Measures
    size: int


def log_ratio(observed: Floats, expected: Floats) -> Floats:
    return np.log2((observed + _PSEUDO_SITES) / (np.maximum(expected, 0) + _PSEUDO_SITES))


def best_members(z: Floats, families: Sequence[Family]) -> Ints:
    """From z-scores (groups, motifs), give the strongest motif (groups, families)."""
    return np.column_stack([each.indices[np.abs(z[:, each.indices]).argmax(axis=1)] for each in families])


@dataclass(frozen=True, eq=False)
class MotifTests:
    sequences: Sequences
    motifs: Sequence[Motif]
    families: Sequence[Family]
    both_strands: bool
    threads: int

    @cached_property
    def _basis(self) -> Floats:
        return covariates.composition_basis(self.sequences, self.both_strands)

    def _batches(self) -> Iterator[list[Family]]:
        batch: list[Family] = []
        count = 0
        for family in self.families:
            if batch and (count + len(family.indices)) * len(self.sequences) > BATCH_CELLS:
                yield batch
                batch, count = [], 0
            batch.append(family)
            count += len(family.indices)
        yield batch

    def _measured(self, n_groups: int, measure: Callable[[Presence], list[Floats]]) -> tuple[Leaders, list[Measures]]:
        """`measure` gives the rows of `Measures` for each group. Only the leaders' sites outlive their batch."""
        measures = np.zeros((n_groups, len(Measures._fields), len(self.motifs)))
        kept = Presence.empty(self.sequences, sum(min(len(each.indices), n_groups) for each in self.families), "F")
        columns, n_kept, n_tested = np.full(len(self.motifs), -1), 0, 0
        for batch in self._batches():
            log.log(STATUS, "%d of %d motifs tested", n_tested, len(self.motifs))
            indices = np.sort(np.concatenate([family.indices for family in batch]))
            found = presence(self.sequences, [self.motifs[i] for i in indices], self.both_strands, self.threads)
            measures[:, :, indices] = measure(found)
            best = np.unique(best_members(measures[:, 0], batch))
            places, chosen = slice(n_kept, n_kept + len(best)), np.searchsorted(indices, best)
            for name in Presence._fields[:3]:
                getattr(kept, name)[..., places] = getattr(found, name).take(chosen, -1)
            columns[best] = np.arange(places.start, places.stop)
            n_kept, n_tested = places.stop, n_tested + len(indices)
            del found
        return Leaders(kept, columns, self._basis), [Measures(*each) for each in measures]

    def of_groups(self, groups: Sequence[Flags]) -> list[Tested]:
        """The effect is log2 of the sites in the group over those in the others.

        Each sequence weighs by its chance of being on the other side, which gives both sides the same composition.
        """
        basis = self._basis
        outcomes = map_in_order(lambda inside: covariates.membership(inside, basis), groups, self.threads)

        def measure(found: Presence) -> list[Floats]:
            everywhere, rows = found.counts(np.ones(len(basis), np.bool_)), []
            for inside, tests in zip(groups, associate(found.levels, basis, outcomes, self.threads), strict=True):
                counts = found.counts(inside)
                others = (everywhere.holders - counts.holders) / np.count_nonzero(~inside)
                both_sides = np.maximum(tests.sites, np.abs(tests.totals))
                effects = log_ratio((both_sides + tests.totals) / 2, (both_sides - tests.totals) / 2)
                rows.append(np.array([tests.z, tests.log_p, effects, counts.holders, others, counts.central]))
            return rows

        leaders, measures = self._measured(len(groups), measure)
        sizes = [int(inside.sum()) for inside in groups]
        return [Tested(leaders, *each) for each in zip(outcomes, measures, sizes, strict=True)]

    def along(self, scores: Floats) -> Tested:
        """The effect is what a site adds to the score's rank, in standard deviations. Shares are of the outer bins."""
        bins, outcome = score_bins(scores), covariates.graded(scores, self._basis)

        def measure(found: Presence) -> list[Floats]:
            (tests,) = associate(found.levels, self._basis, [outcome], self.threads)
            top, others = found.counts(bins[-1]), found.counts(bins[0]).holders / bins[0].sum()
            effects = tests.totals / (tests.spread + _PSEUDO_SITES)
            return [np.array([tests.z, tests.log_p, effects, top.holders, others, top.central])]

        leaders, (measures,) = self._measured(1, measure)
        return Tested(leaders, outcome, measures, int(bins[-1].sum()))
