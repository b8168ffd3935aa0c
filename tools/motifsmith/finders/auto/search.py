"""Rounds of seeds, each counted in what the motifs so far leave unexplained, until one brings nothing."""

import logging
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from motifsmith.core.matrices.refit import Guess
from motifsmith.core.runtime.threads import both, map_in_order
from motifsmith.finders.auto.competition import REFIT_ROUNDS, SAME_MOTIF, Candidate, Competition, Form
from motifsmith.finders.auto.fit import RATE, EmFit, first_guess
from motifsmith.finders.auto.repeats import repeat_copies, surroundings
from motifsmith.finders.shared.mixture import softened
from motifsmith.finders.shared.seeding import seed_words
from motifsmith.finders.shared.word_census import ControlWords
from motifsmith.messages import STATUS
from motifsmith.model.motif import Motif
from motifsmith.model.sites import Sites

log = logging.getLogger(__name__)

FIRST_SEEDS, LATER_SEEDS = 48, 24

# Every seed gets a few rounds of fitting. The best share get more, and so do all that are significant.
FIRST_ROUNDS, LATER_ROUNDS, KEPT_SHARE = 2, 8, 0.3

# So many candidates are fitted at once. One need not be fitted again if the others take less than this of its sites.
BATCH, LITTLE_CONTESTED = 4, 0.05


class _Ready(NamedTuple):
    """`form` is None if the score has fallen too low. `copies` are its sites in a repeat, if it is a piece of one."""

    candidate: Candidate
    form: Form | None
    copies: Sites | None
    contested: float


@dataclass(eq=False)
class Search:
    """A score above `level` is significant. `repeats` are the candidates that lay in a repeat, and its copies."""

    competition: Competition
    control_words: ControlWords | None
    level: float
    keep_repeats: bool
    pool: list[Candidate] = field(default_factory=list)
    repeats: list[tuple[EmFit, int]] = field(default_factory=list)
    _tried: set[str | None] = field(default_factory=set)

    def _add(self, seeds: Sequence[Motif]) -> None:
        fitted, threads = self.competition.fitted, self.competition.threads

        def begin(seed: Motif) -> Candidate:
            narrow = fitted(first_guess(seed, count), FIRST_ROUNDS)
            if narrow.fit.guess.rate >= RATE:
                return narrow
            wide = fitted(narrow.fit.widened(self.competition.model.rules.max_width), 1)
            # An old repeat such as MIR grows in the same way. Only controls, or where its sites lie, tell it apart.
            told = self.competition.contrast or wide.fit.successor.position_shape or wide.fit.successor.rank_shape
            return wide if told and wide.fit.evidence > narrow.fit.evidence else narrow

        def finish(early: Candidate) -> Candidate:
            late = fitted(early.fit.successor, LATER_ROUNDS)
            return late if late.fit.evidence > early.fit.evidence else early

        count = len(self.competition.model.search_set.sequences)
        self._tried |= {seed.word for seed in seeds}
        begun = map_in_order(begin, seeds, threads)
        kept: list[Candidate] = []
        for candidate in sorted(begun, key=lambda each: -each.score):
            if len(kept) >= max(KEPT_SHARE * len(seeds), 6) and candidate.score <= self.level:
                break
            if all(self.competition.cosine(candidate, each) < SAME_MOTIF for each in kept):
                kept.append(candidate)
        self.pool += map_in_order(finish, kept, threads)

    def new_seeds(self) -> list[Motif]:
        model = self.competition.model
        words = seed_words(
            model.search_set, model.ranked, 2 * LATER_SEEDS, model.threads, self.control_words, model.explained
        )
        return [seed for seed in words if seed.word not in self._tried][:LATER_SEEDS]

    def _ready(self, least: float, count: int) -> list[_Ready]:
        """The best `count` candidates above `least` leave the pool, and are fitted among today's rivals."""
        competition = self.competition

        def prepared(candidate: Candidate) -> _Ready:
            if candidate.turn != competition.turn:
                candidate = competition.fitted(candidate.fit.guess, REFIT_ROUNDS)
            if not candidate.score > least:
                return _Ready(candidate, None, None, 0.0)
            form, copies = both(
                lambda: competition.form(candidate),
                lambda: None if self.keep_repeats else repeat_copies(competition.model, candidate.fit),
                competition.threads,
            )
            return _Ready(candidate, form, copies, form.sites.contested(competition.model.rivals))

        self.pool.sort(key=lambda each: -each.score)
        best = [each for each in self.pool[:count] if each.score > least]
        del self.pool[: len(best)]
        return sorted(map_in_order(prepared, best, competition.threads), key=lambda each: -each.candidate.score)

    def take(self, least: float, most: float) -> bool:
        """Enter the best candidates above `least`, until there are `most` factors. Says whether any was.

        Rivals seldom raise a score, so candidates are fitted again only when they come to the top, a few side by side.
        """
        competition, turn = self.competition, self.competition.turn
        while batch := self._ready(least, int(min(BATCH, most - len(competition.factors)))):
            erased = False
            for candidate, form, copies, contested in batch:
                overtaken = any(each.score > candidate.score for each in self.pool)
                if (
                    not form
                    or erased
                    or overtaken
                    or form.sites.contested(competition.model.rivals) > contested + LITTLE_CONTESTED
                ):
                    self.pool.append(candidate)
                elif copies:
                    # Its other sites may yet be a motif.
                    competition.hide(surroundings(copies))
                    erased = True
                    self.repeats.append((candidate.fit, len(copies)))
                    self.pool.append(candidate)
                else:
                    competition.enter(form)
        return competition.turn > turn

    def resume(self, known: Sequence[Guess], most: float) -> None:
        """Start from what a sample gave. Its few sites lack the rarer bases."""
        guesses = [each._replace(probabilities=softened(each.probabilities)) for each in known]
        self.pool = map_in_order(
            lambda each: self.competition.fitted(each, LATER_ROUNDS), guesses, self.competition.threads
        )
        self.take(self.level, most)

    def run(self, seeds: Sequence[Motif], most: float = math.inf) -> None:
        while seeds:
            log.log(STATUS, "searching; motifs so far: %d", len(self.competition.factors))
            self._add(seeds)
            seeds = self.new_seeds() if self.take(self.level, most) and len(self.competition.factors) < most else []
