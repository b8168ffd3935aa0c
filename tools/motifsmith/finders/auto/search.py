"""Rounds of seeds, each counted in what the motifs so far leave unexplained, until one brings nothing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.finders.auto.competition import REFIT_ROUNDS, Candidate, Competition
from motifsmith.finders.auto.fit import EXPLAINED, Fit, first_guess
from motifsmith.finders.auto.repeats import repeat_copies, surroundings
from motifsmith.finders.shared.seeding import seed_words
from motifsmith.finders.shared.word_census import ControlWords
from motifsmith.model.motif import Motif

FIRST_SEEDS, LATER_SEEDS = 48, 24

# Every seed gets a few rounds of fitting. The best share get more, and so do all that are significant.
FIRST_ROUNDS, LATER_ROUNDS, KEPT_SHARE = 2, 8, 0.3

# Two candidates with a higher cosine have met.
CONVERGED = 0.9


@dataclass(eq=False)
class Search:
    """A score above `level` is significant. `repeats` are the candidates that lay in a repeat, and its copies."""

    competition: Competition
    control_words: ControlWords | None
    level: float
    keep_repeats: bool
    pool: list[Candidate] = field(default_factory=list)
    repeats: list[tuple[Fit, int]] = field(default_factory=list)
    _tried: set[str | None] = field(default_factory=set)

    def _add(self, seeds: Sequence[Motif]) -> None:
        fitted, threads = self.competition.fitted, self.competition.threads

        def finish(early: Candidate) -> Candidate:
            late = fitted(early.fit.successor, LATER_ROUNDS)
            return late if late.fit.evidence > early.fit.evidence else early

        self._tried |= {seed.word for seed in seeds}
        begun = map_in_order(lambda seed: fitted(first_guess(seed), FIRST_ROUNDS), seeds, threads)
        kept: list[Candidate] = []
        for candidate in sorted(begun, key=lambda each: -each.score):
            if len(kept) >= max(KEPT_SHARE * len(seeds), 6) and candidate.score <= self.level:
                break
            if all(self.competition.cosine(candidate, each) <= CONVERGED for each in kept):
                kept.append(candidate)
        self.pool += map_in_order(finish, kept, threads)

    def new_seeds(self) -> list[Motif]:
        model = self.competition.model
        logs = np.where(model.rival_odds > EXPLAINED, np.float32(np.inf), model.search_set.log_background)
        unexplained = replace(model.search_set, log_background=logs)
        words = seed_words(unexplained, model.ranked, 2 * LATER_SEEDS, self.competition.threads, self.control_words)
        return [seed for seed in words if seed.word not in self._tried][:LATER_SEEDS]

    def take(self, least: float, most: float) -> bool:
        """Enter the best candidates above `least`, until there are `most` factors. Says whether any was.

        Rivals seldom raise a score, so a candidate is fitted again only when it comes to the top.
        """
        competition, turn = self.competition, self.competition.turn
        while self.pool and len(competition.factors) < most:
            place = max(range(len(self.pool)), key=lambda i: self.pool[i].score)
            if not self.pool[place].score > least:
                break
            best = self.pool.pop(place)
            if best.turn != competition.turn:
                self.pool.append(competition.fitted(best.fit.guess, REFIT_ROUNDS, competition.threads))
            elif not self.keep_repeats and (copies := repeat_copies(competition.model, best.fit.sites)):
                # Its other sites may yet be a motif.
                competition.model.search_set.erase(surroundings(copies))
                competition.turn += 1
                self.repeats.append((best.fit, len(copies)))
                self.pool.append(best)
            else:
                competition.enter(best)
        return competition.turn > turn

    def run(self, seeds: Sequence[Motif], most: float = math.inf) -> None:
        while seeds:
            self._add(seeds)
            seeds = self.new_seeds() if self.take(self.level, most) and len(self.competition.factors) < most else []
