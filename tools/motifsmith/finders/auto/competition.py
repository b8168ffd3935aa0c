"""Motifs compete for the bases: a window is a site of one only if no site of another lies on it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.matrices.refit import Guess, add_odds, free_chances
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.finders.auto.contrast import UnboundSet
from motifsmith.finders.auto.fit import COLUMN_PRIOR, EmFit, SiteModel, converge, placed_shortlist
from motifsmith.finders.shared.blends import split_blend
from motifsmith.finders.shared.mixture import iterate
from motifsmith.matching.alignment import best_cosine

# Two matrices are one factor's if their cosine and the share of sites that one has on the other's add up to this.
SAME_FACTOR = 0.92

# A variant with this share of its motif's score may be another factor that it has blended in, or a better form.
STRONG_VARIANT = 0.1

REFIT_ROUNDS = 3

# The halves of a blend are worth trying if each has this many sites.
_FEWEST_IN_A_HALF = 20

# Lower odds are left out. The ceiling keeps the sums exact enough that odds can be taken away again.
_LOWEST_ODDS, _HIGHEST_ODDS = 0.02, 1e9


class SiteOdds(NamedTuple):
    """A motif's windows and their odds of being sites, were there no other motif. A sequence may hold several."""

    positions: Ints
    reverse: Flags
    columns: Ints
    odds: Floats

    @classmethod
    def of(cls, model: SiteModel, guess: Guess) -> Self:
        found, _ = placed_shortlist(model, guess)
        found = found._replace(sequence_priors=found.sequence_priors * model.rules.rank_shapes[guess.rank_shape])
        _, rate, posteriors, ratios = iterate(found, guess.probabilities, guess.rate, COLUMN_PRIOR, 0, False)
        odds = posteriors * (1 + rate * found.sequence_priors * (ratios - 1))[found.windows.owners]
        kept = np.flatnonzero(odds > _LOWEST_ODDS)
        sites = found.sites.take(kept)
        return cls(sites.positions, sites.reverse, guess.columns, np.minimum(odds[kept], _HIGHEST_ODDS))

    def add_to(self, rival_odds: Floats, sign: float = 1.0) -> None:
        add_odds(rival_odds, self.positions, self.reverse, self.columns, sign * self.odds)

    def contested(self, rival_odds: Floats) -> float:
        """The share of these sites that lie on a rival's."""
        posteriors = self.odds / (1 + self.odds)
        free = free_chances(rival_odds, self.positions, self.reverse, self.columns)
        return float((posteriors * (1 - free)).sum() / max(posteriors.sum(), 1e-9))


class Candidate(NamedTuple):
    """`turn` is that of the competition when the score was taken."""

    score: float
    fit: EmFit
    turn: int


class Form(NamedTuple):
    candidate: Candidate
    sites: SiteOdds


@dataclass(eq=False)
class Factor:
    """A motif, and the variants that explain sites of the same factor better than its one matrix can."""

    main: Form
    variants: list[Form] = field(default_factory=list)

    @property
    def forms(self) -> list[Form]:
        return [self.main, *self.variants]

    def add_to(self, rival_odds: Floats, sign: float = 1.0) -> None:
        for form in self.forms:
            form.sites.add_to(rival_odds, sign)


@dataclass(eq=False)
class Competition:
    """The factors found so far, whose sites are in `model.rival_odds`. `turn` counts the changes to those."""

    model: SiteModel
    contrast: UnboundSet | None
    threads: int
    factors: list[Factor] = field(default_factory=list)
    turn: int = 0
    _has_rivals: bool = False
    _spare_odds: list[Floats] = field(default_factory=list)

    def fitted(self, guess: Guess, rounds: int) -> Candidate:
        fit, found = converge(self.model, guess, rounds, self._has_rivals)
        return Candidate(self.contrast.score(fit, found) if self.contrast else fit.evidence, fit, self.turn)

    def scores_without_priors(self) -> list[float]:
        """Each factor's score if the two sets are compared alike. The unbound one has no priors.

        Otherwise a motif that is conserved in every promoter would seem commoner in the bound ones.
        """
        if self.contrast is None:
            return [factor.main.candidate.score for factor in self.factors]
        plain = replace(self.model, search_set=replace(self.model.search_set, priors=(), _by_width={}))
        fits = (factor.main.candidate.fit for factor in self.factors)
        return [self.contrast.score(fit, placed_shortlist(plain, fit.guess)[0]) for fit in fits]

    def cosine(self, one: Candidate, other: Candidate) -> float:
        return best_cosine(one.fit.matrix, other.fit.matrix, self.model.search_set.both_strands).value

    def form(self, candidate: Candidate) -> Form:
        return Form(candidate, SiteOdds.of(self.model, candidate.fit.guess))

    def _belongs(self, form: Form, factor: Factor, most_contested: float = 1.0) -> bool:
        needed = SAME_FACTOR - self.cosine(form.candidate, factor.main.candidate)
        if needed > most_contested:
            return False
        odds = np.zeros(len(self.model.rival_odds))
        factor.main.sites.add_to(odds)
        return form.sites.contested(odds) >= needed

    @contextmanager
    def _with_odds_of(self, forms: Sequence[Form], sign: float) -> Iterator[Self]:
        """A copy to fit in, with the sites of these forms among the rivals or, for a `sign` of -1, taken out."""
        try:
            odds = self._spare_odds.pop()
        except IndexError:
            odds = np.empty_like(self.model.rival_odds)
        odds[:] = self.model.rival_odds
        for form in forms:
            form.sites.add_to(odds, sign)
        yield replace(self, model=replace(self.model, rival_odds=odds), _has_rivals=True)
        self._spare_odds.append(odds)

    def _parted(self, one: Form, other: Form) -> tuple[Form, Form] | None:
        """Fit each form twice beside the other, and give both if they then are two factors."""

        def beside(pair: tuple[Form, Form]) -> Form:
            with self._with_odds_of(pair[1:], 1.0) as rivals:
                return self.form(rivals.fitted(pair[0].candidate.fit.guess, REFIT_ROUNDS))

        for _ in range(2):
            one, other = map_in_order(beside, ((one, other), (other, one)), self.threads)
        same = self._belongs(other, Factor(one)) or self._belongs(one, Factor(other))
        return None if same or min(one.candidate.score, other.candidate.score) <= 0 else (one, other)

    def _unblended(self, form: Form) -> tuple[Form, ...]:
        """A form gives way to its halves if they are two factors that explain more."""
        (score, fit, _), search_set = form.candidate, self.model.search_set
        guess, codes = fit.guess, search_set.sequences.codes
        blend = split_blend(codes, fit.sites, guess.columns, search_set.both_strands) if score > 0 else None
        if blend and blend.sizes.min() >= _FEWEST_IN_A_HALF:
            guesses = (
                guess._replace(probabilities=matrix, rate=guess.rate * size / blend.sizes.sum())
                for matrix, size in zip(blend.matrices, blend.sizes, strict=True)
            )
            pair = self._parted(
                *map_in_order(self.form, (Candidate(score, replace(fit, guess=g), -1) for g in guesses), self.threads)
            )
            if pair and sum(each.candidate.score for each in pair) > score:
                return pair
        return (form,)

    def enter(self, form: Form) -> None:
        """A form that enters becomes a factor, two factors, or a variant of one."""
        odds = self.model.rival_odds
        contested = form.sites.contested(odds)
        owner = next((factor for factor in self.factors if self._belongs(form, factor, contested)), None)
        if owner and form.candidate.score > STRONG_VARIANT * owner.main.candidate.score > 0:
            owner.add_to(odds, -1.0)
            pair = self._parted(owner.main, form)
            owner.main, form = pair or (owner.main, form)
            owner.add_to(odds)
            owner = None if pair else owner
        for each in (form,) if owner else self._unblended(form):
            each.sites.add_to(odds)
            if owner:
                owner.variants.append(each)
            else:
                self.factors.append(Factor(each))
        self.turn, self._has_rivals = self.turn + 1, True

    def _refitted(self, factor: Factor) -> Factor:
        """Fit a factor again among the others. Its form with the most evidence and sites becomes the main one."""
        least = max(STRONG_VARIANT * factor.main.candidate.score, 0.0)
        forms = [factor.main, *(form for form in factor.variants if form.candidate.score > least)]
        with self._with_odds_of(factor.forms, -1.0) as others:
            fits = [others.fitted(form.candidate.fit.guess, REFIT_ROUNDS) for form in forms]
        best = max(range(len(fits)), key=lambda i: fits[i].score * fits[i].fit.n_sites if fits[i].score > 0 else -i)
        return Factor(self.form(fits[best]), [form for form in factor.forms if form is not forms[best]])

    def settle(self, level: float) -> list[Candidate]:
        """Fit each factor again. Those that fall to `level` leave, and are given back."""
        before, self.factors = self.factors, []
        fallen: list[Candidate] = []
        for old, early in zip(before, map_in_order(self._refitted, before, self.threads), strict=True):
            # Of two that explain the same sites, only one need leave.
            new = self._refitted(old) if fallen and not early.main.candidate.score > level else early
            old.add_to(self.model.rival_odds, -1.0)
            if new.main.candidate.score > level:
                new.add_to(self.model.rival_odds)
                self.factors.append(new)
            else:
                fallen.append(new.main.candidate)
        self.turn += 1
        return fallen
