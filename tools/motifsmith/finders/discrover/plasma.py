"""Plasma: the IUPAC words that best tell the conditions apart.

The search runs in the counts of exact words. If those occur independently, a sequence lacks them all with
probability Π (1 - share), so -ln(1 - share) adds over the exact words within an IUPAC word. The leaders of
each generation are then counted exactly, on bit planes.
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from motifsmith.core.arrays import highest
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Codes, Floats, Ints
from motifsmith.core.words.holders import sum_over_words
from motifsmith.core.words.sets import Members, neighbour_counts
from motifsmith.finders.discrover import association
from motifsmith.finders.discrover.conditions import Conditions
from motifsmith.finders.discrover.words import exact_holders, held_words, holders, word_positions
from motifsmith.model.alphabet import (
    ALLOWED,
    SET_SIZES,
    reverse_complement_sets,
    reverse_complement_words,
    sets_of_codes,
)
from motifsmith.model.motif import SIGNIFICANT

_BEAM = 100
_COUNTED_EXACTLY = 4
_MOST_MEMBERS = 128
_WIDEST_TABLE = 10

# Frequency alone would always choose a word of all N.
_FREQUENCY_GENERATIONS = 2

_MEASURES = {
    "mcc": association.mcc,
    "dfreq": association.dfreq,
    "baum-welch": lambda present, totals: present[0] / totals[0],
}


class Seed(NamedTuple):
    word: Codes
    score: float


def _keys(words: Codes) -> Ints:
    """A word's digits in base 16, or a hash of them where they would not fit."""
    base = np.uint64(16 if words.shape[1] < 16 else 1_000_003)
    return (words * base ** np.arange(words.shape[1], dtype=np.uint64)).sum(axis=1).astype(np.int64)


@dataclass(frozen=True, eq=False)
class _Search:
    conditions: Conditions
    objective: str

    def score(self, present: Floats) -> Floats:
        return self.conditions.summed(_MEASURES.get(self.objective, association.signed_mico), present)

    def best_of(self, words: Codes) -> Seed:
        scores = self.score(holders(self.conditions, words))
        return Seed(words[scores.argmax()], float(scores.max()))

    def hazards(self, counts: Ints, width: int) -> Floats:
        """-ln(1 - share) of each exact word; on two strands under both its codes, and doubled for a palindrome."""
        hazards = -np.log1p(-counts / (self.conditions.totals[:, None] + 1e-6))
        return hazards + hazards[:, reverse_complement_words(width)] if self.conditions.both_strands else hazards

    def estimate(self, words: Codes, hazards: Floats) -> Floats:
        """The scores of IUPAC words. An exact word whose reverse complement is there too must count only once."""
        sums = sum_over_words(words, hazards, _MOST_MEMBERS)
        if self.conditions.both_strands:
            shared = words & reverse_complement_sets(words)
            twice = np.flatnonzero(shared.all(axis=1))
            sums[:, twice] -= sum_over_words(shared[twice], hazards, _MOST_MEMBERS) / 2
        return self.score(-np.expm1(-sums) * self.conditions.totals[:, None])

    def children(self, words: Codes, most_members: int) -> tuple[Codes, Ints, Ints]:
        """The distinct words that allow one more base at one place, each with its best parent and that place."""
        sizes = SET_SIZES[words]
        fits = sizes.prod(axis=1, keepdims=True) // sizes * (sizes + 1) <= most_members
        parents, columns, bases = np.nonzero(~ALLOWED[words] & fits[..., None])
        children = words[parents]
        children[np.arange(len(children)), columns] |= (1 << bases).astype(np.uint8)
        keys = _keys(children)
        if self.conditions.both_strands:
            keys = np.minimum(keys, _keys(reverse_complement_sets(children)))
        # Parents come best first.
        firsts = np.unique(keys, return_index=True)[1]
        return children[firsts], parents[firsts], columns[firsts]

    def generalised(self, width: int) -> Seed | None:
        counts = exact_holders(self.conditions, width)
        codes = np.flatnonzero(counts[[contrast.start for contrast in self.conditions.contrasts]].any(axis=0))
        if not len(codes):
            return None
        scores = self.score(counts[:, codes].astype(np.float64))
        kept = highest(scores, _BEAM)
        words, scores, hazards = sets_of_codes(codes[kept], width), scores[kept], self.hazards(counts, width)
        leaders = [words[:1]]
        for _ in range(_FREQUENCY_GENERATIONS if self.objective == "baum-welch" else 3 * width):
            words, parents, _ = self.children(words, _MOST_MEMBERS)
            to_reach, scores = scores[parents], self.estimate(words, hazards)
            surviving = np.flatnonzero(scores >= to_reach)
            if not len(surviving):
                break
            kept = surviving[highest(scores[surviving], _BEAM)]
            words, scores = words[kept], scores[kept]
            leaders.append(words[:_COUNTED_EXACTLY])
        return self.best_of(np.concatenate(leaders))

    def counted(self, width: int) -> Seed | None:
        """The paper's search, which counts every word of every generation, at any width and degeneracy."""
        conditions, sequences = self.conditions, self.conditions.sequences
        codes, counts = held_words(conditions, width)
        if not len(codes):
            return None
        alone = np.arange(len(sequences)).reshape(-1, 1)
        members = Members(sequences.codes, sequences.planes, sequences.starts, sequences.ends, alone)
        scores = self.score(counts.astype(np.float64))
        kept = highest(scores, _BEAM)
        words, scores = sets_of_codes(codes[kept], width), scores[kept]
        best = Seed(words[0], float(scores[0]))
        for _ in range(_FREQUENCY_GENERATIONS if self.objective == "baum-welch" else 3 * width):
            others = reverse_complement_sets(words) if conditions.both_strands else [None] * len(words)
            pairs = zip(words, others, strict=True)
            tables = np.array([neighbour_counts(members, conditions.bounds, *pair) for pair in pairs])
            children, parents, columns = self.children(words, 4**width)
            if not len(children):
                break
            present = tables[parents, :, columns, children[np.arange(len(children)), columns]]
            values = self.score(present.T.astype(np.float64))
            surviving = np.flatnonzero(values >= scores[parents])
            if not len(surviving):
                break
            kept = surviving[highest(values[surviving], _BEAM)]
            words, scores = children[kept], values[kept]
            best = Seed(words[0], float(scores[0])) if scores[0] > best.score else best
        return best if best.score > 0 else None

    def best_word(self, width: int) -> Seed | None:
        """Beyond the widest table of exact words, a seed grows by the best symbol at either end."""
        seed = self.generalised(min(width, _WIDEST_TABLE))
        symbols = np.arange(15, 0, -1, dtype=np.uint8)[:, None]
        while seed and len(seed.word) < width:
            cores = np.tile(seed.word, (len(symbols), 1))
            seed = self.best_of(np.vstack([np.hstack([cores, symbols]), np.hstack([symbols, cores])]))
        return seed if seed and seed.score > 0 else None


def _significant(conditions: Conditions, word: Codes) -> bool:
    """After a correction for all the IUPAC words of its width."""
    log_p = conditions.log_p(holders(conditions, word[None])[:, 0], 0)
    return log_p + len(word) * math.log(15) < math.log(SIGNIFICANT)


def find_seeds(
    conditions: Conditions,
    widths: Sequence[int],
    rounds: int,
    objective: str,
    threads: int,
    go_on: bool = False,
    counted: bool = False,
) -> list[Seed]:
    """Each round gives the best word of each width, and masks the occurrences of all of them for the next.

    With `go_on`, a further round follows any that found a significant word. `counted` spares no word its count.
    """
    seeds: list[Seed] = []
    for done in itertools.count(1):
        search = _Search(conditions, objective)
        found = [
            seed for seed in map_in_order(search.counted if counted else search.best_word, widths, threads) if seed
        ]
        seeds += found
        if not found or (done >= rounds and not (go_on and any(_significant(conditions, s.word) for s in found))):
            break
        sequences = conditions.sequences
        for seed in found:
            sequences = sequences.erased(word_positions(conditions, seed.word), len(seed.word))
        conditions = conditions.with_sequences(sequences)
    return seeds
