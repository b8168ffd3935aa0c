"""Hybrid learning: the motif's emissions climb the objective, and Baum-Welch updates everything else."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.matrices.hmm import backward, forward
from motifsmith.core.runtime.threads import unshared_property
from motifsmith.core.types import Floats
from motifsmith.finders.discrover.association import COLUMN_COST, PSEUDOCOUNT, signed_mico
from motifsmith.finders.discrover.conditions import Conditions
from motifsmith.finders.discrover.hmm import SiteHmm
from motifsmith.finders.discrover.lattice import Lattice
from motifsmith.finders.discrover.linesearch import Trial, line_search
from motifsmith.finders.discrover.objectives import OBJECTIVES, occurrence

TOLERANCE = 1e-4
# The most that a model gets as published.
ITERATIONS = 1000
MAX_RATE = 0.1

# Training visits the windows with these odds of being a site, as long as that asks for a likelihood ratio within
# these bounds. It scans again once a window that was left out could have gained _DRIFT nats.
_LEAST_ODDS = 0.005
_LEAST_RATIO = (1.0, 8.0)
_DRIFT = 5.0
# The paper visits all windows. Those under this ratio hold about a hundredth of the expected sites, or less.
_PUBLISHED_RATIO = 0.05
_LEAST_SITES = 1e-6

# A weak Dirichlet prior on the emissions. Without it, a few sequences drive rare bases to zero.
_PRIOR_COUNT = 0.25

_LONGEST_STEP = 2.0
_CURVATURE = 0.9
_MEMORY = 6


@dataclass(frozen=True, eq=False)
class HmmFit:
    """A model on the data. Each quantity is worked out when it is first asked for."""

    model: SiteHmm
    conditions: Conditions
    objective: str
    lattice: Lattice

    @classmethod
    def scanned(cls, model: SiteHmm, conditions: Conditions, objective: str) -> Self:
        least = float(np.clip(_LEAST_ODDS * (1 + conditions.both_strands) / model.rate, *_LEAST_RATIO))
        least = _PUBLISHED_RATIO if conditions.published else least
        lattice = Lattice.scan(conditions.sequences, [model], conditions.both_strands, [least])
        return cls(model, conditions, objective, lattice)

    def of(self, model: SiteHmm) -> Self:
        """Any other model on the same data."""
        return self.scanned(model, self.conditions, self.objective)

    def near(self, model: SiteHmm) -> Self:
        """A model with the same columns and inserts, on the same windows."""
        return replace(self, model=model)

    @unshared_property
    def _forward(self) -> tuple[Floats, Floats]:
        return forward(self.lattice.windows, self.lattice.odds([self.model]), len(self.lattice.sequences))

    @unshared_property
    def _objective(self) -> tuple[float, Floats]:
        return OBJECTIVES[self.objective](self.conditions, self._forward[0])

    @unshared_property
    def posteriors(self) -> Floats:
        """For each window."""
        return backward(self.lattice.windows, self._forward[1])

    @unshared_property
    def held(self) -> Floats:
        """For each sequence, the probability that it has a site."""
        return occurrence(self._forward[0])

    @property
    def _prior_count(self) -> float:
        return 0.0 if self.conditions.published else _PRIOR_COUNT

    @unshared_property
    def value(self) -> float:
        """The objective, with the emissions' prior."""
        return self._objective[0] + self._prior_count * float(np.log(4 * self.model.emissions).sum())

    @unshared_property
    def gradient(self) -> Floats:
        """Of `value`, by the logits of the emissions (eq. 85)."""
        counts = self.lattice.by_column(self.lattice.counts(self.posteriors, self._objective[1])) + self._prior_count
        return counts - self.model.emissions * counts.sum(axis=1, keepdims=True)

    @unshared_property
    def evidence(self) -> float:
        """What models are ranked by before they pay for their columns, in nats.

        MMIE and Baum-Welch have their own gains in log probability, and the other objectives take MICO's -ln p.
        """
        if self.objective == "mmie" and self.promising:
            return self._objective[0]
        if self.objective != "baum-welch":
            return -self.conditions.log_p(self.conditions.sums(self.held), 0)
        bases = self.conditions.signal_bases
        steps = self.model.background * (1 - self.model.rate)
        return self._objective[0] + float((bases * np.log(steps * bases.sum() / np.maximum(bases, 1))).sum())

    @property
    def own_value(self) -> float:
        """What the objective itself makes of the model, with no charge for its columns."""
        return self.evidence if self.objective == "baum-welch" else self._objective[0]

    @property
    def promising(self) -> bool:
        """Training would only flatten a motif that is depleted in the signal."""
        present = self.conditions.sums(self.held)
        return self.objective == "baum-welch" or bool(self.conditions.summed(signed_mico, present) > 0)

    @property
    def merit(self) -> float:
        return self.evidence - COLUMN_COST * self.model.size

    def site_counts(self) -> Floats:
        """The expected (shape, place, base) emissions of the sites in the signal conditions."""
        return self.lattice.counts(self.posteriors, self.conditions.is_signal.astype(np.float64))

    def reestimated(self, emissions_too: bool = False) -> Self:
        """One Baum-Welch update of the transitions and the background, on the signal conditions."""
        model, shapes = self.model, self.lattice.shapes[0]
        counts = self.site_counts()
        sites, columns = counts[:, 0].sum(axis=1), self.lattice.by_column(counts)
        inside = (counts * (shapes.cells < model.emissions.size)[..., :1]).sum(axis=(0, 1))
        outside = np.maximum(self.conditions.signal_bases - inside, 0) + PSEUDOCOUNT
        steps = self.conditions.signal_bases.sum() - (sites * (shapes.widths - 1)).sum()
        emissions = normalised(columns + PSEUDOCOUNT) if emissions_too else model.emissions
        background = normalised(outside + outside[::-1] if self.conditions.both_strands else outside)
        # A model that expects next to no sites has no gradient to recover by. Chance alone gives a set √N more.
        fewest = math.sqrt(self.conditions.is_signal.sum())
        fewest = _LEAST_SITES if self.conditions.published else fewest
        rate = min(max(float(sites.sum()), fewest) / max(float(steps), 1.0), MAX_RATE)
        return self.near(
            replace(model.with_sites(sites, shapes), emissions=emissions, background=background, rate=rate)
        )


def _dot(first: Floats, second: Floats) -> float:
    return float((first * second).sum())


def _direction(fit: HmmFit, history: Sequence[tuple[Floats, Floats]]) -> Floats:
    """The gradient, turned by the curvature that recent steps have met (L-BFGS). A rare base takes longer steps."""
    if fit.conditions.published:
        # Steepest ascent, whose first trial is as long as the last step.
        length = float(abs(history[-1][0]).max()) if history else 0.5
        return fit.gradient * length / max(float(abs(fit.gradient).max()), 1e-300)
    reach = 1 / (fit.model.emissions + 0.05)
    direction, shares = fit.gradient, []
    for step, change in reversed(history):
        shares.append(_dot(step, direction) / _dot(step, change))
        direction = direction - shares[-1] * change
    direction = direction * reach
    if not history:
        return direction * 0.5 / max(float(abs(direction).max()), 1e-300)
    step, change = history[-1]
    direction *= _dot(step, change) / _dot(change, change * reach)
    for (step, change), share in zip(history, reversed(shares), strict=True):
        direction += step * (share - _dot(change, direction) / _dot(step, change))
    return direction


def _climb(fit: HmmFit, history: list[tuple[Floats, Floats]]) -> HmmFit:
    """One line-searched step on the emissions, which joins the `history`."""
    direction = _direction(fit, history)

    def trial(step: float) -> Trial:
        emissions = normalised(fit.model.emissions * np.exp(step * direction))
        moved = fit.near(replace(fit.model, emissions=emissions)) if step else fit
        return Trial(step, -moved.value, -_dot(moved.gradient, direction), moved)

    start = trial(0.0)
    if not start.slope < 0:
        return fit
    end = line_search(trial, start, 1.0, _LONGEST_STEP / float(abs(direction).max()), _CURVATURE)
    if end.slope > start.slope:
        history[:] = [*history[1 - _MEMORY :], (end.step * direction, fit.gradient - end.result.gradient)]
    return end.result


def settle_rate(fit: HmmFit) -> HmmFit:
    """Baum-Welch alone, until a seed's guess at the number of sites has stopped falling fast."""
    for _ in range(20):
        rate, fit = fit.model.rate, fit.reestimated()
        if fit.model.rate > 0.8 * rate:
            break
    return fit


def train(fit: HmmFit, iterations: int, tolerance: float = TOLERANCE) -> HmmFit:
    """Go on until an iteration gains less than `tolerance` of the objective. `fit` must be freshly scanned."""
    history: list[tuple[Floats, Floats]] = []
    scanned = fit.model
    for _ in range(iterations if fit.promising else 0):
        if fit.objective == "baum-welch":
            before, fit = fit.evidence, fit.reestimated(emissions_too=True)
            gain = abs(fit.evidence - before)
        else:
            before, climbed = fit.value, _climb(fit, history)
            gain, fit = climbed.value - before, climbed.reestimated()
        if gain < tolerance * max(abs(before), 1 if fit.conditions.published else 100):
            break
        if np.log(fit.model.ratios / scanned.ratios)[:-1].reshape(-1, 4).max(axis=1).sum() > _DRIFT:
            scanned, fit = fit.model, fit.of(fit.model)
    return fit.of(fit.model)
