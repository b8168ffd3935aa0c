"""Training one model after another, each on what the earlier ones leave."""

import functools
import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Floats, Ints
from motifsmith.finders.discrover.conditions import Conditions
from motifsmith.finders.discrover.hmm import SiteHmm
from motifsmith.finders.discrover.shaping import roughly
from motifsmith.finders.discrover.training import HmmFit, settle_rate, train
from motifsmith.finders.shared.blends import blended_parts
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.sites import Sites

# A model that finds nothing to learn from sinks back to the background.
_LEAST_BITS = 2.0

_TRIAL_ITERATIONS = 3
_LIKELY_SITE = 0.2
_ALIKE = 0.8
_SHARED_SITES = 0.4
# A part that training leads back to its blend would be split for ever.
_MOST_PARTS = 3


def _alike(first: SiteHmm, second: SiteHmm, conditions: Conditions) -> bool:
    return best_cosine(first.matrix(), second.matrix(), conditions.both_strands).value >= _ALIKE


class Candidate(NamedTuple):
    """What is kept of a fit to the whole data. `centres` and `covered` are positions of its likely sites."""

    model: SiteHmm
    merit: float
    held: Floats
    n_sites: float
    centres: Ints
    covered: Ints
    trained: bool = True

    @classmethod
    def of(cls, fit: HmmFit) -> "Candidate":
        """A weak motif has no likely site, and its best windows stand in: as many as it is expected to have."""
        windows, posteriors = fit.lattice.windows, fit.posteriors
        expected = math.floor(posteriors.sum())
        least = min(np.partition(posteriors, -expected)[-expected], _LIKELY_SITE) if expected else _LIKELY_SITE
        likely = posteriors >= least
        starts, widths = windows.starts[likely], fit.lattice.shapes[0].widths[windows.shapes[likely]]
        places = np.arange(widths.max(initial=0))
        covered = (starts[:, None] + places)[places < widths[:, None]]
        n_sites = float(posteriors[: np.searchsorted(windows.owners, fit.conditions.bounds[1])].sum())
        return cls(fit.model, fit.merit, fit.held, n_sites, starts + widths // 2, covered)

    def log_p(self, conditions: Conditions) -> float:
        return conditions.log_p(conditions.sums(self.held), self.model.size)

    def lies_on(self, other: "Candidate") -> bool:
        return int(np.isin(self.centres, other.covered, kind="table").sum()) > _SHARED_SITES * len(self.centres)

    def is_new(self, earlier: Sequence["Candidate"], conditions: Conditions) -> bool:
        """Whether it is a motif at all, and has neither the matrix nor the sites of an earlier one."""
        if self.model.bits.sum() < _LEAST_BITS or not self.held.any():
            return False
        return not any(_alike(self.model, other.model, conditions) or self.lies_on(other) for other in earlier)


def _without(conditions: Conditions, candidate: Candidate) -> Conditions:
    return conditions.with_sequences(conditions.sequences.erased(candidate.covered, 1))


def unexplained(conditions: Conditions, found: Sequence[Candidate]) -> Conditions:
    """Without the sites of these motifs."""
    return functools.reduce(_without, found, conditions)


def _parts(fit: HmmFit) -> list[SiteHmm]:
    """The two models that the chain's likely sites in the signal fall into, if they do."""
    model, conditions, windows = fit.model, fit.conditions, fit.lattice.windows
    reverse = fit.lattice.shapes[0].reverse[windows.shapes]
    sites = Sites(model.width, windows.starts, reverse, fit.posteriors)
    likely = sites.take((fit.posteriors > _LIKELY_SITE) & conditions.is_signal[windows.owners])
    parts = [] if model.inserts else blended_parts(conditions.sequences, likely, conditions.both_strands)
    return [replace(model, emissions=matrix, rate=model.rate * share) for matrix, share in parts]


def _unblended(fit: HmmFit, rivals: Sequence[SiteHmm], finish: Callable[[HmmFit], HmmFit]) -> SiteHmm:
    """One chain gains by blending two motifs that are somewhat alike. A rival that has one of them shows it:
    without the rival's sites the chain becomes another motif, and the two together are more significant.
    """
    conditions, whole = fit.conditions, Candidate.of(fit)
    for model in rivals:
        rival = Candidate.of(fit.of(model))
        if not rival.lies_on(whole):
            continue
        rest = roughly(HmmFit.scanned(fit.model, _without(conditions, rival), fit.objective))
        part = Candidate.of(fit.of(rest.model))
        either = conditions.sums(1 - (1 - part.held) * (1 - rival.held))
        better = conditions.log_p(either, fit.model.size + model.size) < whole.log_p(conditions)
        if better and rival.is_new([part], conditions):
            return finish(rest).model
    return fit.model


class _Waiting(NamedTuple):
    """A seed after a few iterations on the data as they were after `erasures`. The best sorts first."""

    loss: float
    place: int
    erasures: int
    model: SiteHmm


def candidates(
    conditions: Conditions,
    seeds: Sequence[SiteHmm],
    objective: str,
    finish: Callable[[HmmFit], HmmFit],
    threads: int,
    earlier: Sequence[Candidate] = (),
) -> Iterator[Candidate]:
    """Train the most promising seed with `finish`, erase its sites if it is significant, and go on to the next.

    Without the erasing, a strong motif draws the other seeds' models to itself. Erasing seldom helps a seed, so
    one is tried anew only when it comes to the top. The `earlier` motifs are erased from the start.
    """
    left, erasures, seeds = unexplained(conditions, earlier), 0, list(seeds)
    found, n_given = list(earlier), len(seeds)

    def tried(place: int) -> _Waiting:
        fit = train(settle_rate(HmmFit.scanned(seeds[place], left, objective)), _TRIAL_ITERATIONS)
        return _Waiting(-fit.merit if fit.model.bits.sum() >= _LEAST_BITS else math.inf, place, erasures, fit.model)

    queue = sorted(map_in_order(tried, range(len(seeds)), threads))
    while queue:
        best = heapq.heappop(queue)
        if best.erasures < erasures:
            heapq.heappush(queue, tried(best.place))
            continue
        fit = finish(HmmFit.scanned(best.model, left, objective))
        while len(seeds) < _MOST_PARTS * n_given and (parts := _parts(fit)):
            seeds.append(parts[1])
            heapq.heappush(queue, tried(len(seeds) - 1))
            fit = finish(HmmFit.scanned(parts[0], _without(fit.conditions, Candidate.of(fit.of(parts[1]))), objective))
        if fit.conditions is not left:
            fit = HmmFit.scanned(fit.model, left, objective)
        rivals = [each.model for each in sorted(queue) if each.loss < 0 and not _alike(each.model, fit.model, left)]
        model = _unblended(fit, rivals, finish) if rivals else fit.model
        candidate = Candidate.of(HmmFit.scanned(model, conditions, objective))
        if candidate.is_new(found, conditions):
            found.append(candidate)
            yield candidate
        if fit.merit > 0:
            left, erasures = _without(left, candidate), erasures + 1


def filled_up(
    found: Sequence[Candidate], count: int, conditions: Conditions, seeds: Sequence[SiteHmm], objective: str
) -> list[Candidate]:
    """Where training leaves fewer than `count` motifs, seeds stand in with the emissions that they came with."""
    kept = list(found)
    for seed in seeds:
        if len(kept) >= count:
            break
        candidate = Candidate.of(settle_rate(HmmFit.scanned(seed, conditions, objective)))
        if candidate.is_new(kept, conditions):
            kept.append(candidate._replace(trained=False))
    return kept
