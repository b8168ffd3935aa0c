"""Fitting one motif: EM on its matrix, then a choice of its columns and of where its sites lie."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.matrices.refit import FLANK, Guess, Penalties, Round, Rules, place_windows, refit
from motifsmith.core.matrices.rivals import free_chances, levels_of
from motifsmith.core.runtime.threads import idle_threads, map_in_order
from motifsmith.core.types import Codes, Flags, Floats
from motifsmith.finders.auto import placement
from motifsmith.finders.shared.mixture import SearchSet, Shortlist, column_prior, joined, shortlist, starting_matrix
from motifsmith.model.motif import Motif
from motifsmith.model.sites import Sites

# A column either demands one base or is mixed, equally often.
COLUMN_PRIOR = column_prior([*((0.125, (0.25 + 9.75 * row).tolist()) for row in np.eye(4)), (0.5, [0.8] * 4)])

PENALTIES = Penalties(
    # The prior against a run of columns that are left to the background.
    spacer=6.0,
    # No background is exact, and over many sites a slight excess adds up. So each base of each site pays this.
    per_base=0.02,
    # The factor that was pulled down is more often in many of its sequences than in few: the prior is rate^1.5.
    rarity=1.5,
    # One domain of a protein reads about six bases. Each nat of information in the best six counts this much.
    core=1.0,
)

# With fewer sites or a lower log likelihood than this, nothing is left of a seed.
LEAST_SITES, LEAST_LIKELIHOOD = 3, 4.0

# A seed starts with a site in this share of the sequences, or in this many if that is fewer.
RATE, FIRST_SITES = 0.1, 1000
STEPS = 8
_LIKELY = 0.2
SPACER_PSEUDOCOUNT = 4.0

# A scan is shared with one idle thread for each this many bases.
_BASES_IN_A_PIECE = 700_000


@dataclass(frozen=True, eq=False)
class SiteModel:
    """What a motif is fitted within.

    rank_shapes: the shapes that the rate of sites may take over the sequences.
    rivals: as in `core.matrices.rivals`; None while there are none.
    """

    search_set: SearchSet
    gc_classes: Codes
    rules: Rules
    threads: int = 1
    rivals: Codes | None = None
    _by_width: dict[int, Rules] = field(default_factory=dict)

    @classmethod
    def of(
        cls, search_set: SearchSet, ranks: Floats | None, widths: tuple[int, int], oops: bool = False, threads: int = 1
    ) -> Self:
        sequences = search_set.sequences
        classes, gc_shapes = placement.gc_shapes(sequences)
        shapes = placement.position_shapes(), gc_shapes, placement.rank_shapes(ranks, len(sequences))
        rules = Rules(COLUMN_PRIOR, *shapes, *widths, not oops, STEPS)
        return cls(search_set, classes, rules, threads)

    def rules_for(self, guess: Guess) -> Rules:
        if (width := int(guess.columns[-1]) + 1) not in self._by_width:
            shapes = placement.position_shapes_at(self.search_set.sequences, width)
            self._by_width[width] = self.rules._replace(positions=shapes)
        return self._by_width[width]

    @cached_property
    def explained(self) -> Flags | None:
        """The bases that are likelier than not to lie in a known site."""
        return None if self.rivals is None else self.rivals >= levels_of(np.ones(1))[0]

    @property
    def ranked(self) -> bool:
        return len(self.rules.rank_shapes) > 1


def first_guess(seed: Motif, n_sequences: int) -> Guess:
    return Guess(*starting_matrix(seed), min(RATE, FIRST_SITES / n_sequences))


@dataclass(frozen=True, eq=False)
class EmFit:
    """A guess after EM.

    frame: the base frequencies in all its columns, spacers too, and in FLANK more on either side.
    sites: its likelier windows, scored by their chance of being a site.
    evidence: ln of the Bayes factor against no motif; minus infinity if the motif has faded away.
    successor: the guess with the columns and shapes that suit these sites best.
    """

    guess: Guess
    frame: Floats
    n_sites: float
    sites: Sites
    evidence: float
    successor: Guess

    @property
    def matrix(self) -> Floats:
        return self.frame[FLANK:-FLANK]

    def widened(self, widest: int) -> Guess:
        """A guess that has every column of the frame.

        Most sites of a fragment are chance, so no one further column repays its cost. All at once, they single out
        the real sites.
        """
        cut = FLANK - min(max((widest - len(self.matrix)) // 2, 0), FLANK)
        probabilities = self.frame[cut : len(self.frame) - cut]
        return self.successor._replace(probabilities=probabilities, columns=np.arange(len(probabilities)))


def placed_shortlist(model: SiteModel, guess: Guess) -> tuple[Shortlist, Codes]:
    """The guess's windows, weighted by where its sites lie, and their bins from `place_windows`."""
    sequences, rules = model.search_set.sequences, model.rules_for(guess)

    def piece(span: tuple[int, int]) -> tuple[Shortlist, Codes]:
        found = shortlist(model.search_set, guess.probabilities, guess.columns, guess.rate, span)
        where = found.sites.positions, sequences.starts, sequences.ends, model.gc_classes
        bins = place_windows(found.windows, *where, guess, rules)
        if model.rivals is not None:
            found.windows.odds[:] *= free_chances(model.rivals, where[0], found.sites.reverse, guess.columns)
        return found, bins

    size = len(sequences.codes)
    count = 1 + min(idle_threads(model.threads), size // _BASES_IN_A_PIECE)
    spans = [(size * each // count, size * (each + 1) // count) for each in range(count)]
    found, bins = zip(*map_in_order(piece, spans, model.threads), strict=True)
    return joined(found), np.concatenate(bins, axis=1)


class _Trial(NamedTuple):
    evidence: float
    found: Shortlist
    outcome: Round


def _improve(model: SiteModel, guess: Guess) -> _Trial:
    """One scan, a few EM steps, and a look at the columns beside the motif."""
    found, bins = placed_shortlist(model, guess)
    sites, windows, sequence_priors = found
    codes, logs = model.search_set.sequences.codes, model.search_set.log_background
    rules = model.rules_for(guess)
    outcome = refit(
        codes, logs, sites.positions, sites.reverse, windows, bins, sequence_priors, guess, rules, PENALTIES
    )
    alive = outcome.n_sites >= LEAST_SITES and outcome.likelihood >= LEAST_LIKELIHOOD
    fitting = model.rules.min_width <= sites.width <= model.rules.max_width
    return _Trial(outcome.likelihood - outcome.penalty if alive and fitting else -math.inf, found, outcome)


def converge(model: SiteModel, guess: Guess, rounds: int) -> tuple[EmFit, Shortlist]:
    """The best fit of up to `rounds` rounds; they end when the evidence no longer grows."""
    best = last = _improve(model, guess)
    for _ in range(rounds - 1):
        last = _improve(model, last.outcome.successor)
        gain = last.evidence - best.evidence if best.evidence > -math.inf else math.inf
        best = last if gain > 0 else best
        if gain < 0.1 + 0.002 * abs(last.evidence):
            break
    evidence, found, outcome = best
    windows = found.sites
    frame = normalised(outcome.counts + SPACER_PSEUDOCOUNT * model.search_set.background.frequencies)
    frame[outcome.guess.columns + FLANK] = outcome.guess.probabilities
    likely = np.flatnonzero(outcome.posteriors > _LIKELY)
    sites = Sites(windows.width, windows.positions[likely], windows.reverse[likely], outcome.posteriors[likely])
    return EmFit(outcome.guess, frame, outcome.n_sites, sites, evidence, outcome.successor), found
