"""Discounting a motif that is as common where nothing binds."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from motifsmith.core.matrices.mixture import best_rate, log_likelihood
from motifsmith.core.matrices.refit import Guess
from motifsmith.core.types import Floats
from motifsmith.finders.auto.fit import COLUMN_PRIOR, EmFit, SiteModel, placed_shortlist
from motifsmith.finders.shared.mixture import iterate
from motifsmith.model.sequences import Sequences

# The two rates must differ by this many nats of likelihood, which allows for the number of motifs that are compared.
DIFFERENCE = 6.0


def sequence_ratios(model: SiteModel, guess: Guess) -> Floats:
    found, _ = placed_shortlist(model, guess)
    return iterate(found, guess.probabilities, guess.rate, COLUMN_PRIOR, 0).ratios


@dataclass(frozen=True, eq=False)
class UnboundSet:
    """A motif that is everywhere is likelier in a long sequence: `here` and `there` say how much, in either set."""

    unbound: SiteModel
    here: Floats
    there: Floats

    @classmethod
    def of(cls, bound: Sequences, unbound: SiteModel) -> Self:
        lengths = bound.lengths, unbound.search_set.sequences.lengths
        longest = max(min(2 * each.mean(), each.max()) for each in lengths)
        return cls(unbound, *(np.minimum(each / longest, 1.0) for each in lengths))

    def score(self, fit: EmFit) -> float:
        """The fit's evidence, less the likelihood that the motif gains just by being as common as in `unbound`.

        That takes the rate there as known, so the score is no more than a test of the two rates allows.
        """
        if fit.evidence == -np.inf:
            return fit.evidence
        ratios = sequence_ratios(self.unbound, fit.guess)
        # Near a rate of 1, the steps are so short that they would pass for convergence.
        start = min(fit.guess.rate, 0.5)

        def fitted(ratios: Floats, priors: Floats) -> tuple[float, float]:
            rate = best_rate(ratios, priors, start)
            return rate, log_likelihood(ratios, priors, rate)

        (here, own), (there, other) = fitted(fit.ratios, self.here), fitted(ratios, self.there)
        _, joint = fitted(np.r_[fit.ratios, ratios], np.r_[self.here, self.there])
        score = fit.evidence - max(log_likelihood(fit.ratios, self.here, min(here, there)), 0.0)
        return min(score, (own + other - joint) * (here > there) - DIFFERENCE)
