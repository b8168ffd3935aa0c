"""Discounting a motif that is as common where nothing binds."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from motifsmith.core.matrices.mixture import best_rate, log_likelihood
from motifsmith.core.types import Floats
from motifsmith.finders.auto.fit import COLUMN_PRIOR, Arena, Fit, placed_shortlist
from motifsmith.finders.shared.mixture import SearchSet, iterate
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.background import train_background
from motifsmith.prepare.control import markov_sample

# Genomes favour some words of three bases, such as CAG, which would pass for motifs. So without controls, random
# sequence with the input's preferences shows how common a candidate is anyway. The preferences take this many bases to
# learn, and the imitation is made this long so that its own chance matters little.
IMITATED_FROM, IMITATED_BASES = 5_000, 300_000

# The imitation judges only candidates that could be significant, and have less than this evidence for each site.
HOPELESS, FAINT = -3.0, 0.3


def imitation(sequences: Sequences, both_strands: bool, rng: np.random.Generator) -> Sequences:
    copies = max(IMITATED_BASES // sequences.lengths.sum(), 1)
    template = sequences.subset(np.tile(np.arange(len(sequences)), copies))
    return markov_sample(template, train_background(sequences, 2, both_strands), rng)


@dataclass(frozen=True, eq=False)
class Contrast:
    """A motif that is everywhere is likelier in a long sequence: `here` and `there` say how much, in either set.

    `imitated` says that `unbound` is random sequence with the sample's words of three.
    """

    unbound: SearchSet
    imitated: bool
    here: Floats
    there: Floats

    @classmethod
    def of(cls, arena: Arena, unbound: SearchSet, imitated: bool) -> Self:
        lengths = [search_set.sequences.lengths for search_set in (arena.search_set, unbound)]
        longest = max(min(2 * each.mean(), each.max()) for each in lengths)
        here, there = (np.minimum(each / longest, 1.0) for each in lengths)
        return cls(unbound, imitated, here, there)

    def score(self, fit: Fit) -> float:
        """The fit's evidence, less the likelihood that the motif gains just by being as common as in `unbound`."""
        if fit.evidence == -np.inf or (self.imitated and not HOPELESS < fit.evidence < FAINT * fit.n_sites):
            return fit.evidence
        found, _ = placed_shortlist(self.unbound, fit.guess)
        ratios = iterate(found, fit.guess.probabilities, fit.guess.rate, COLUMN_PRIOR, 0).ratios
        rate = min(best_rate(ratios, self.there, fit.guess.rate), best_rate(fit.ratios, self.here, fit.guess.rate))
        score = fit.evidence - max(log_likelihood(fit.ratios, self.here, rate), 0.0)
        # An imitation has learnt pieces of a real motif too, so it only stops one that it explains in full.
        return fit.evidence if self.imitated and score > 0 else score
