"""Which score picks the planted motif among EM's candidates: the MAYO and MAYZ design of Tanaka et al.

Each motif's sets are first made hard enough that EM, told the width and the number of sites, finds it about half
the time. Every further set is searched once, and each score then picks its best candidate.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from motifsmith.accuracy.ranking import sign_test
from motifsmith.accuracy.simulate import Implant, plant
from motifsmith.benchmarks.experiments.significance._promoters import Promoters
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.errors import UsageError
from motifsmith.finders import em
from motifsmith.finders.em.candidates import find_candidates
from motifsmith.finders.shared.mixture import SearchSet
from motifsmith.inputs.motifs import load_known
from motifsmith.matching.alignment import best_cosine
from motifsmith.matching.compare import match_p_value
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, Table, Value
from motifsmith.options.em import EM_SCORES
from motifsmith.options.settings import Settings
from motifsmith.prepare.background import train_background
from motifsmith.significance.tier_one import Comparison

# How the sites are planted, and the model that searches for them.
DESIGNS = {"MAYO": ("oops", "oops"), "MAYZ": ("zoops", "zoops"), "MAYZ as oops": ("zoops", "oops")}

_MATCH = 0.05
_ALIKE = 0.7
_WIDTHS = range(6, 24)

# A staircase: after a success the ease falls by the next step, and after a failure it rises.
_STEPS = (1.2, 1.0, 0.8, 0.6, 0.5, 0.4, 0.3, 0.3)
_EASE = (-2.0, 3.0)


@dataclass(frozen=True)
class Parameters:
    promoters: Path
    known: tuple[Path, ...] = (Path("jaspar:fungi"), Path("jaspar:vertebrates"))
    motifs: int = 100
    sets_per_motif: int = 3
    seed: int = 1


class _Outcome(NamedTuple):
    """Of one search: the set's size, and whether each of EM_SCORES picked a match."""

    n_sequences: int
    length: float
    right: list[bool]


def _spanning(known: Sequence[Motif], count: int, rng: np.random.Generator) -> list[Motif]:
    """Up to `count` motifs, no two alike."""
    chosen: list[Motif] = []
    for motif in (known[index] for index in rng.permutation(len(known))):
        alike = (best_cosine(motif.probabilities, other.probabilities, True).value > _ALIKE for other in chosen)
        if len(chosen) < count and motif.width in _WIDTHS and not any(alike):
            chosen.append(motif)
    return chosen


@dataclass(frozen=True, eq=False)
class Trial:
    """One motif's sets. `empty` has the control and the background that all sets share."""

    promoters: Promoters
    empty: Dataset
    motif: Motif
    share: float
    rng: np.random.Generator

    def planted(self, ease: float) -> Dataset:
        """Each step of ease halves the length and adds half as many sequences again."""
        lengths = self.rng.uniform(0.4, 1.6, round(18 * 1.5**ease)) * 500 / 2**ease
        null_sequence = self.promoters.draw(self.rng, np.maximum(lengths, 30).astype(np.int64))
        return replace(
            self.empty, sequences=plant(self.rng, null_sequence, [Implant(self.motif, self.share)]).sequences
        )

    def matches(self, found: Motif) -> bool:
        return match_p_value(found, self.motif) <= _MATCH

    def borderline_ease(self, model: str) -> float:
        """No score takes part, since there is one width and one number of sites."""
        ease = 0.0
        for step in _STEPS:
            data = self.planted(ease)
            seeds, n_sites = em.seed(data, Settings()).motifs, self.share * len(data.sequences)
            found = find_candidates(SearchSet.of(data), seeds, (self.motif.width, self.motif.width), model)
            nearest = min(found, key=lambda candidate: abs(len(candidate.sites) - n_sites), default=None)
            ease = float(np.clip(ease + (-step if nearest and self.matches(nearest.motif) else step), *_EASE))
        return ease

    def search(self, data: Dataset, model: str) -> _Outcome:
        settings = Settings(method="em", model=model, threads=1)
        comparison = Comparison.of(data, int(self.rng.integers(1 << 31)))
        scored = em.scored_candidates(data, em.seed(data, settings), settings, EM_SCORES, comparison)
        picks = [em.best_first(scored, name)[0][0] for name in EM_SCORES] if scored else []
        verdicts = {pick: self.matches(pick.motif) for pick in set(picks)}
        right = [verdicts[pick] for pick in picks] or [False] * len(EM_SCORES)
        return _Outcome(len(data.sequences), float(data.sequences.lengths.mean()), right)


def _outcomes(trial: Trial, n_sets: int) -> dict[str, list[_Outcome]]:
    sets = {}
    for model, each in (("oops", replace(trial, share=1.0)), ("zoops", trial)):
        ease = each.borderline_ease(model)
        sets[model] = [each.planted(ease) for _ in range(n_sets)]
    return {name: [trial.search(data, model) for data in sets[planted]] for name, (planted, model) in DESIGNS.items()}


def _tables(outcomes: dict[str, list[_Outcome]]) -> list[Table]:
    right = {name: np.array([each.right for each in found]).T for name, found in outcomes.items()}
    rates: list[list[Value]] = [
        [score, *(round(100 * float(table[row].mean()), 1) for table in right.values())]
        for row, score in enumerate(EM_SCORES)
    ]
    tests: list[list[Value]] = [
        [name, EM_SCORES[first], EM_SCORES[second], *sign_test(table[first], table[second])]
        for name, table in right.items()
        for first, second in itertools.combinations(range(len(EM_SCORES)), 2)
    ]
    sizes: list[list[Value]] = [
        [name, len(found), *np.median([each[:2] for each in found], axis=0).round().tolist()]
        for name, found in outcomes.items()
    ]
    return [
        # success: sets in which the pick matches the planted motif, in %.
        Table("success", ["score", *right], rates),
        # sign_tests: two-sided.
        Table("sign_tests", ["design", "score", "other", "wins", "losses", "p"], tests),
        # sets: medians.
        Table("sets", ["design", "sets", "sequences", "length"], sizes),
    ]


def trials_of(path: Path, known: Sequence[Path], count: int, seed: int) -> list[Trial]:
    """For up to `count` unlike motifs, in the promoters of `path`."""
    rng = np.random.default_rng(seed)
    if not (motifs := _spanning([m for each in known for m in load_known(each).motifs], count, rng)):
        raise UsageError("the experiment needs at least one set, and a known motif of 6 to 23 columns")
    promoters = Promoters.read(path, rng)
    empty = Dataset(sequences=promoters.source, controls=[promoters.control])
    empty = replace(empty, background=train_background(promoters.control, em.background_order(empty), True))
    streams = rng.spawn(len(motifs))
    return [Trial(promoters, empty, m, rng.uniform(0.5, 0.8), own) for m, own in zip(motifs, streams, strict=True)]


def run(parameters: Parameters, threads: int) -> Sequence[Table]:
    count = parameters.motifs if parameters.sets_per_motif > 0 else 0
    trials = trials_of(parameters.promoters, parameters.known, count, parameters.seed)
    results = map_in_order(lambda trial: _outcomes(trial, parameters.sets_per_motif), trials, threads)
    return _tables({name: [outcome for result in results for outcome in result[name]] for name in DESIGNS})


def plot(tables: Sequence[Table], figure: Any) -> None:
    success = tables[0]
    for column, axes in enumerate(figure.subplots(1, len(DESIGNS), sharex=True, sharey=True), 1):
        axes.barh([row[0] for row in success.rows], [row[column] for row in success.rows])
        axes.set(title=success.columns[column], xlabel="right picks (%)")
