"""Motifs compete for the bases: a window is a site of one only if no site of another lies on it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.matrices.refit import Guess
from motifsmith.core.matrices.rivals import ODDS, add_rivals, free_chances, levels_of
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Codes, Flags, Ints
from motifsmith.finders.auto.contrast import UnboundSet
from motifsmith.finders.auto.fit import COLUMN_PRIOR, EmFit, SiteModel, converge, placed_shortlist
from motifsmith.finders.shared.blends import split_blend
from motifsmith.finders.shared.mixture import iterate
from motifsmith.matching.alignment import best_cosine

# Two matrices are the same motif if their cosine and the share of sites that one has on the other's add up to this.
# Where the sites are not at hand, the cosine must reach it alone.
SAME_MOTIF = 0.92

# A variant with this share of its motif's score may be another factor that it has blended in, or a better form.
STRONG_VARIANT = 0.1

REFIT_ROUNDS = 3

# The halves of a blend are worth trying if each has this many sites.
_FEWEST_IN_A_HALF = 20


class SiteOdds(NamedTuple):
    """A motif's windows and their odds of being sites, were there no other motif. A sequence may hold several."""

    positions: Ints
    reverse: Flags
    columns: Ints
    levels: Codes

    @classmethod
    def of(cls, model: SiteModel, guess: Guess) -> Self:
        found, _ = placed_shortlist(replace(model, rivals=None), guess)
        found = found._replace(sequence_priors=found.sequence_priors * model.rules.rank_shapes[guess.rank_shape])
        _, rate, posteriors, ratios = iterate(found, guess.probabilities, guess.rate, COLUMN_PRIOR, 0, False)
        levels = levels_of(posteriors * (1 + rate * found.sequence_priors * (ratios - 1))[found.windows.owners])
        sites = found.sites.take(levels > 0)
        return cls(sites.positions, sites.reverse, guess.columns, levels[levels > 0])

    def contested(self, rivals: Codes | None) -> float:
        """The share of these sites that lie on a rival's."""
        if rivals is None:
            return 0.0
        posteriors = (ODDS / (1 + ODDS))[self.levels]
        free = free_chances(rivals, self.positions, self.reverse, self.columns)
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


@dataclass(eq=False)
class Competition:
    """The sites of the `factors` found so far, and the `hidden` ones, are the model's rivals. `turn` counts changes."""

    model: SiteModel
    contrast: UnboundSet | None
    threads: int
    factors: list[Factor] = field(default_factory=list)
    hidden: list[SiteOdds] = field(default_factory=list)
    turn: int = 0

    def fitted(self, guess: Guess, rounds: int) -> Candidate:
        fit, found = converge(self.model, guess, rounds)
        return Candidate(self.contrast.score(fit, found) if self.contrast else fit.evidence, fit, self.turn)

    def scores_without_priors(self) -> list[float]:
        """Each factor's score if the two sets are compared alike. The unbound one has no priors.

        Otherwise a motif that is conserved in every promoter would seem commoner in the bound ones.
        """
        if self.contrast is None:
            return [factor.main.candidate.score for factor in self.factors]
        plain = replace(self.model, rivals=None, search_set=replace(self.model.search_set, priors=(), _by_width={}))
        fits = (factor.main.candidate.fit for factor in self.factors)
        return [self.contrast.score(fit, placed_shortlist(plain, fit.guess)[0]) for fit in fits]

    def cosine(self, one: Candidate, other: Candidate) -> float:
        return best_cosine(one.fit.matrix, other.fit.matrix, self.model.search_set.both_strands).value

    def form(self, candidate: Candidate) -> Form:
        return Form(candidate, SiteOdds.of(self.model, candidate.fit.guess))

    def _rivals(self, sites: Iterable[SiteOdds], before: Codes | None = None) -> Codes:
        rivals = np.zeros(len(self.model.gc_classes), np.uint8) if before is None else before.copy()
        for each in sites:
            add_rivals(rivals, *each)
        return rivals

    def _beside(self, *sites: SiteOdds) -> Self:
        """A copy to fit in, with these sites among the rivals too."""
        return replace(self, model=replace(self.model, rivals=self._rivals(sites, self.model.rivals)))

    def _among(self, factors: Iterable[Factor]) -> Self:
        """A copy to fit in, whose rivals are these factors."""
        sites = [*self.hidden, *(form.sites for factor in factors for form in factor.forms)]
        return replace(self, model=replace(self.model, rivals=self._rivals(sites)))

    def hide(self, sites: SiteOdds) -> None:
        self.hidden.append(sites)
        self.model, self.turn = self._beside(sites).model, self.turn + 1

    def _belongs(self, form: Form, other: Form, most_contested: float = 1.0) -> bool:
        needed = SAME_MOTIF - self.cosine(form.candidate, other.candidate)
        return needed <= most_contested and form.sites.contested(self._rivals([other.sites])) >= needed

    def _parted(self, one: Form, other: Form) -> tuple[Form, Form] | None:
        """Fit each form twice beside the other, and give both if they then are two factors."""

        def beside(pair: tuple[Form, Form]) -> Form:
            return self.form(self._beside(pair[1].sites).fitted(pair[0].candidate.fit.guess, REFIT_ROUNDS))

        for _ in range(2):
            one, other = map_in_order(beside, ((one, other), (other, one)), self.threads)
        same = self._belongs(other, one) or self._belongs(one, other)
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
        contested = form.sites.contested(self.model.rivals)
        owner = next((factor for factor in self.factors if self._belongs(form, factor.main, contested)), None)
        if owner and form.candidate.score > STRONG_VARIANT * owner.main.candidate.score > 0:
            others = self._among(factor for factor in self.factors if factor is not owner)
            if pair := others._parted(owner.main, form):
                (owner.main, form), owner = pair, None
                self.model = self._among(self.factors).model
        forms = (form,) if owner else self._unblended(form)
        if owner:
            owner.variants.append(form)
        else:
            self.factors += map(Factor, forms)
        self.model, self.turn = self._beside(*(each.sites for each in forms)).model, self.turn + 1

    def _refitted(self, factor: Factor) -> Factor:
        """Fit a factor again among the others. Its form with the most evidence and sites becomes the main one."""
        least = max(STRONG_VARIANT * factor.main.candidate.score, 0.0)
        forms = [factor.main, *(form for form in factor.variants if form.candidate.score > least)]
        others = self._among(each for each in self.factors if each is not factor)
        fits = [others.fitted(form.candidate.fit.guess, REFIT_ROUNDS) for form in forms]
        best = max(range(len(fits)), key=lambda i: fits[i].score * fits[i].fit.n_sites if fits[i].score > 0 else -i)
        return Factor(self.form(fits[best]), [form for form in factor.forms if form is not forms[best]])

    def settle(self, level: float) -> list[Candidate]:
        """Fit each factor again. Those that fall to `level` leave, and are given back."""
        fallen: list[Candidate] = []
        for old, early in zip(self.factors, map_in_order(self._refitted, self.factors, self.threads), strict=True):
            # Of two that explain the same sites, only one need leave.
            new = self._refitted(old) if fallen and not early.main.candidate.score > level else early
            stays = new.main.candidate.score > level
            fallen += [] if stays else [new.main.candidate]
            self.factors = [new if each is old else each for each in self.factors if stays or each is not old]
        self.model, self.turn = self._among(self.factors).model, self.turn + 1
        return fallen
