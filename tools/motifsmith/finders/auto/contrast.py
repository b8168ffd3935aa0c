"""Testing whether a motif is commoner in the bound sequences than where nothing binds."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from motifsmith.core.matrices.mixture import Windows, best_rate, log_likelihood
from motifsmith.core.types import Floats
from motifsmith.finders.auto.fit import COLUMN_PRIOR, EmFit, SiteModel, placed_shortlist
from motifsmith.finders.shared.mixture import Shortlist, iterate
from motifsmith.model.sequences import Sequences

# Two rates must beat one by this many nats. That is p = 0.0005, which allows for a hundred motifs being compared.
DIFFERENCE = 5.5

_POOLED_STEPS = 4


@dataclass(frozen=True, eq=False)
class UnboundSet:
    """The unbound sequences, and the `level` of a significant score.

    exposures: the relative chance of a site that is everywhere, in each of `n_bound` bound sequences and then in each
        unbound one. It follows the number of bases that are searched.
    """

    model: SiteModel
    exposures: Floats
    n_bound: int
    level: float

    @classmethod
    def of(cls, bound: Sequences, unbound: SiteModel, level: float) -> Self:
        bases = [each.window_counts(1) for each in (bound, unbound.search_set.sequences)]
        longest = max(1, *(min(2 * each.mean(), each.max()) for each in bases))
        return cls(unbound, np.minimum(np.concatenate(bases) / longest, 1.0), len(bound), level)

    def score(self, fit: EmFit, found: Shortlist) -> float:
        """The fit's evidence, or what a likelihood ratio test of the two sets' rates allows if that is less.

        `found` are its windows in the bound sequences. A matrix that was fitted to those favours them, so it is first
        fitted to both sets together, without regard to which is which.
        """
        if fit.evidence == -np.inf:
            return fit.evidence
        other = placed_shortlist(self.model, fit.guess)[0].windows
        other = other._replace(owners=other.owners + self.n_bound)
        windows = Windows(*(np.r_[own, theirs] for own, theirs in zip(found.windows, other, strict=True)))
        # Near a rate of 1, the steps are so short that they would pass for convergence.
        start, pooled = min(fit.guess.rate, 0.5), Shortlist(found.sites, windows, self.exposures)
        ratios = iterate(pooled, fit.guess.probabilities, start, COLUMN_PRIOR, _POOLED_STEPS).ratios

        def fitted(part: slice) -> tuple[float, float]:
            rate = best_rate(ratios[part], self.exposures[part], start)
            return rate, log_likelihood(ratios[part], self.exposures[part], rate)

        parts = slice(self.n_bound), slice(self.n_bound, None), slice(None)
        (here, own), (there, others), (_, joint) = map(fitted, parts)
        return min(fit.evidence, (own + others - joint) * np.sign(here - there) - DIFFERENCE + self.level)
