"""From many seeds to a few distinct motifs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.refit import Guess
from motifsmith.core.runtime.threads import both, map_in_order
from motifsmith.core.types import Floats, Ints, N
from motifsmith.finders.auto.contrast import Contrast
from motifsmith.finders.auto.fit import Arena, Fit, converge, first_guess
from motifsmith.finders.auto.repeats import is_repeat, surroundings
from motifsmith.finders.shared.seeding import seed_words
from motifsmith.matching.alignment import best_cosine, least_distance
from motifsmith.model.motif import Motif

SEEDS = 48

# Every seed gets a few rounds, and the best unlike third get more.
FIRST_ROUNDS, LATER_ROUNDS = 2, 8
KEPT_SHARE = 0.3

# Cosines above which two seeds have met, and a motif is a copy of one that is already reported.
CONVERGED, COPY = 0.9, 0.75

# A motif that matches part of one with five times its evidence is made of the weak sites that erasing left.
OVERLAPPING, LEFTOVER = 0.25, 0.2

# So is one whose matches lie on erased bases for over this share, however unlike its matrix looks.
SHARED_BASES = 1 / 3

# A motif with this much evidence has drawn many of the seeds, so new ones are sought once it is erased.
DOMINANT, NEW_SEEDS = 50.0, 12


class Candidate(NamedTuple):
    """`erasures` is how many motifs had been erased when the score was taken."""

    score: float
    fit: Fit
    erasures: int


@dataclass
class Search:
    """Candidates compete in `sample`; each winner is finished in `whole`, which may be the same, and erased."""

    whole: Arena
    sample: Arena
    contrasts: dict[Arena, Contrast]
    threads: int
    pool: list[Candidate] = field(default_factory=list)
    taken: list[Candidate] = field(default_factory=list)
    repeats: list[Floats] = field(default_factory=list)
    _erasures: int = 0

    def _advanced(self, arena: Arena, guess: Guess, rounds: int, threads: int = 1) -> Candidate:
        fit = converge(arena, guess, rounds, threads)
        return Candidate(self.contrasts[arena].score(fit) if self.contrasts else fit.evidence, fit, self._erasures)

    def _resembles(self, fit: Fit, others: Sequence[Floats], cosine: float) -> bool:
        both_strands = self.sample.search_set.both_strands
        return any(best_cosine(fit.matrix, other, both_strands).value > cosine for other in others)

    def _outweighing(self, candidate: Candidate) -> list[Floats]:
        return [each.fit.matrix for each in self.taken if 0 < candidate.score < LEFTOVER * each.score]

    def _is_copy(self, candidate: Candidate) -> bool:
        both_strands, matrix = self.sample.search_set.both_strands, candidate.fit.matrix
        return self._resembles(candidate.fit, [each.fit.matrix for each in self.taken], COPY) or any(
            least_distance(matrix, other, both_strands).value < OVERLAPPING for other in self._outweighing(candidate)
        )

    def _is_leftover(self, candidate: Candidate) -> bool:
        return bool(self._outweighing(candidate)) and candidate.fit.erased_share(self.sample.search_set) > SHARED_BASES

    def add(self, seeds: Sequence[Motif]) -> None:
        def begin(seed: Motif) -> Candidate:
            return self._advanced(self.sample, first_guess(seed), FIRST_ROUNDS)

        def finish(early: Candidate) -> Candidate:
            late = self._advanced(self.sample, early.fit.successor, LATER_ROUNDS)
            return late if late.score > early.score else early

        kept: list[Candidate] = []
        for candidate in sorted(map_in_order(begin, seeds, self.threads), key=lambda each: -each.score):
            if len(kept) >= max(KEPT_SHARE * len(seeds), 6):
                break
            if not self._resembles(candidate.fit, [each.fit.matrix for each in kept], CONVERGED):
                kept.append(candidate)
        self.pool += map_in_order(finish, kept, self.threads)

    def _erase(self, positions: Ints, score: float) -> None:
        search_set = self.sample.search_set
        search_set.erase(positions)
        self._erasures += 1
        if score < DOMINANT:
            return
        codes = np.where(np.isfinite(search_set.log_background), search_set.sequences.codes, np.uint8(N))
        ranked = len(self.sample.rank_shapes) > 1
        left = search_set.sequences.with_codes(codes)
        self.add(seed_words(left, search_set.background, search_set.both_strands, ranked, NEW_SEEDS, self.threads))

    def _finished(self, best: Candidate) -> Candidate:
        if self.whole is self.sample:
            return best
        final = self._advanced(self.whole, best.fit.guess, 2, self.threads)
        self.whole.search_set.erase(final.fit.covered_positions())
        return final

    def winners(self, most: int) -> Iterator[Candidate]:
        """The best candidate, then the best once its sites are erased, and so on.

        Erasing seldom raises a score, so a candidate is fitted again only when it comes to the top.
        """
        while self.pool and most:
            best = self.pool.pop(max(range(len(self.pool)), key=lambda i: self.pool[i].score))
            if best.score == -math.inf or self._is_copy(best):
                continue
            if best.erasures < self._erasures:
                self.pool.append(self._advanced(self.sample, best.fit.guess, 3))
                continue
            if self._is_leftover(best):
                self._erase(best.fit.covered_positions(), 0.0)
                continue
            if is_repeat(self.sample.search_set, best.fit.sites):
                self.repeats.append(best.fit.matrix)
                self._erase(surroundings(best.fit.sites), best.score)
                continue
            self.taken.append(best)
            # After the last winner, new seeds would be wasted.
            erase = partial(self._erase, best.fit.covered_positions(), best.score if most > 1 else 0.0)
            final, _ = both(partial(self._finished, best), erase, self.threads)
            if final.score > -math.inf:
                most -= 1
                yield final
