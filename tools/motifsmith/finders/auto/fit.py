"""Fitting one motif: EM on its matrix, then a choice of its columns and of where its sites lie."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.matrices.refit import Charges, Guess, Round, Rules, place_windows, refit
from motifsmith.core.types import Codes, Floats, Ints
from motifsmith.finders.auto import placement
from motifsmith.finders.shared.mixture import SearchSet, Shortlist, column_prior, shortlist, starting_matrix
from motifsmith.matching.sites import find_sites
from motifsmith.model.motif import Motif
from motifsmith.model.sites import Sites

# A column either demands one base or is mixed, equally often.
COLUMN_PRIOR = column_prior([*((0.125, (0.25 + 9.75 * row).tolist()) for row in np.eye(4)), (0.5, [0.8] * 4)])

CHARGES = Charges(
    # The prior on which columns count, as costs in nats: each column, opening a spacer, and lengthening one.
    column=0.25,
    gap_open=5.0,
    gap_extend=0.3,
    # A column must add this many nats for each site. Otherwise large inputs make every faint flank significant.
    least_information=0.08,
    # No background is exact, and over many sites a slight excess of a common word adds up. Each site is charged this
    # many nats, or half of it at this number of sites, below which chance outweighs the background's faults.
    doubt=0.15,
    doubted_sites=300.0,
    # Faint motifs cost little and gain little, so they would crowd out better ones. The first nats of cost weigh less.
    eased_cost=30.0,
    easing=0.4,
    # The factor that was pulled down is more often in many of its sequences than in few: the prior is rate^1.5.
    rarity=1.5,
    # One domain of a protein reads about six bases. Each nat of information in the best six counts this much.
    core=1.0,
)

# With fewer sites or a lower log likelihood than this, nothing is left of a seed.
LEAST_SITES, LEAST_LIKELIHOOD = 3, 4.0

STEPS = 8
_LIKELY = 0.2
SPACER_PSEUDOCOUNT = 4.0


@dataclass(frozen=True, eq=False)
class Arena:
    """Where a motif is fitted: the sequences, the shapes that the rate may take over them, and bounds on width."""

    search_set: SearchSet
    rank_shapes: Floats
    widths: tuple[int, int]
    oops: bool = False

    def subset(self, indices: Ints) -> Self:
        shapes = np.ascontiguousarray(self.rank_shapes[:, indices])
        return replace(self, search_set=self.search_set.subset(indices), rank_shapes=shapes)

    @cached_property
    def rules(self) -> Rules:
        _, log_densities, log_priors = placement.position_shapes()
        return Rules(COLUMN_PRIOR, log_densities, log_priors, self.rank_shapes, *self.widths, not self.oops, STEPS)


def first_guess(seed: Motif) -> Guess:
    return Guess(*starting_matrix(seed))


@dataclass(frozen=True, eq=False)
class Fit:
    """A guess after EM.

    matrix: all its columns, spacers too.
    sites: its likelier windows, scored by their chance of being a site.
    ratios: each sequence's likelihood ratio, had it a site for certain.
    evidence: ln of the Bayes factor against no motif; minus infinity if the motif has faded away.
    successor: the guess with the columns and shapes that suit these sites best.
    """

    guess: Guess
    matrix: Floats
    n_sites: float
    sites: Sites
    ratios: Floats
    evidence: float
    successor: Guess

    def covered_positions(self) -> Ints:
        """The bases under the informative columns of the sites."""
        columns = self.guess.columns
        offsets = np.where(self.sites.reverse[:, None], self.sites.width - 1 - columns, columns)
        return (self.sites.positions[:, None] + offsets).ravel()

    def erased_share(self, search_set: SearchSet) -> float:
        """Of the bases under all matches that score as well as an average site, the share that has been erased."""
        log_odds = np.log2(self.matrix / search_set.background.frequencies)
        average = float((self.matrix * log_odds).sum())
        matches = find_sites(search_set.sequences, log_odds, average, search_set.both_strands)
        logs = search_set.log_background[replace(self, sites=matches).covered_positions()]
        return np.count_nonzero(np.isinf(logs)) / max(len(logs), 1)


def placed_shortlist(search_set: SearchSet, guess: Guess, threads: int = 1) -> tuple[Shortlist, Codes]:
    """The guess's windows, weighted by where its sites lie, and the position bin of each."""
    found, sequences = shortlist(search_set, guess.probabilities, guess.columns, threads), search_set.sequences
    shape = placement.position_shapes().densities[guess.position_shape]
    sites = found.sites
    return found, place_windows(found.windows, sites.positions, sequences.starts, sequences.ends, sites.width, shape)


class _Trial(NamedTuple):
    evidence: float
    windows: Sites
    outcome: Round


def _improve(arena: Arena, guess: Guess, threads: int) -> _Trial:
    """One scan, a few EM steps, and a look at the columns beside the motif."""
    (sites, windows, sequence_priors), bins = placed_shortlist(arena.search_set, guess, threads)
    codes, logs = arena.search_set.sequences.codes, arena.search_set.log_background
    outcome = refit(
        codes, logs, sites.positions, sites.reverse, windows, bins, sequence_priors, guess, arena.rules, CHARGES
    )
    alive = outcome.n_sites >= LEAST_SITES and outcome.likelihood >= LEAST_LIKELIHOOD
    fitting = arena.widths[0] <= sites.width <= arena.widths[1]
    return _Trial(outcome.likelihood - outcome.cost if alive and fitting else -math.inf, sites, outcome)


def converge(arena: Arena, guess: Guess, rounds: int, threads: int = 1) -> Fit:
    """The best fit of up to `rounds` rounds; they end when the evidence no longer grows."""
    best = last = _improve(arena, guess, threads)
    for _ in range(rounds - 1):
        last = _improve(arena, last.outcome.successor, threads)
        gain = last.evidence - best.evidence if best.evidence > -math.inf else math.inf
        best = last if gain > 0 else best
        if gain < 0.1 + 0.002 * abs(last.evidence):
            break
    evidence, windows, outcome = best
    matrix = normalised(outcome.counts + SPACER_PSEUDOCOUNT * arena.search_set.background.frequencies)
    matrix[outcome.guess.columns] = outcome.guess.probabilities
    likely = np.flatnonzero(outcome.posteriors > _LIKELY)
    sites = Sites(windows.width, windows.positions[likely], windows.reverse[likely], outcome.posteriors[likely])
    return Fit(outcome.guess, matrix, outcome.n_sites, sites, outcome.ratios, evidence, outcome.successor)
