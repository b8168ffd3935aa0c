"""The words that the greedy search starts from."""

from collections.abc import Iterator

import numpy as np

from motifsmith.core.arrays import highest
from motifsmith.core.types import Floats, Ints
from motifsmith.core.words.lanes import word_pattern
from motifsmith.core.words.surprise import surprise
from motifsmith.core.words.tally import count_holders
from motifsmith.finders.grisotto.prior_set import PriorSet
from motifsmith.finders.grisotto.risotto import Census, mismatch_patterns
from motifsmith.finders.shared.word_census import word_probabilities
from motifsmith.model.alphabet import canonical_words, sets_of_codes, word_text
from motifsmith.model.motif import Motif
from motifsmith.model.per_base import spread_over_positions
from motifsmith.prepare.background import train_background
from motifsmith.prepare.priors.scores import words_at

# Favoured words are sought among this many of the best.
_CANDIDATES = 1000


def _surprise(prior_set: PriorSet, words: Ints, holders: Ints, mismatches: int) -> Floats:
    """Of each word's count of holders, under the background."""
    data, width = prior_set.data, prior_set.width
    # The paper shuffles the input's words of six, whose counts a chain of order 5 keeps.
    background = train_background(data.sequences, 5, data.both_strands) if prior_set.published else data.background
    exact = word_probabilities(background, width)
    canonical = canonical_words(width, data.both_strands)
    either_strand = np.bincount(canonical, exact, len(exact))[canonical]
    chances = np.zeros(len(words))
    for pattern in mismatch_patterns(width, mismatches):
        chances += either_strand[words ^ pattern]
    return surprise(holders[words], chances, data.sequences.window_counts(width).mean(), float(len(data.sequences)))


def _seed(prior_set: PriorSet, code: int, holders: Ints, score: float, source: str) -> Motif:
    word = word_text(sets_of_codes(np.array(code), prior_set.width))
    return Motif.from_word(word, n_sites=float(holders[code]), score=float(score), statistics={"Source": source})


def quorum_seeds(prior_set: PriorSet, census: Census) -> Iterator[Motif]:
    """RISOTTO's words, the most over-represented first."""
    scores = _surprise(prior_set, census.words, census.holders, census.mismatches)
    for index in np.argsort(-scores, kind="stable").tolist():
        yield _seed(prior_set, int(census.words[index]), census.holders, scores[index], "RISOTTO")


def favoured_seeds(prior_set: PriorSet) -> Iterator[Motif]:
    """Exact words by their over-representation plus ln of the prior at their sites, whatever their quorum.

    A word is skipped if it overlaps a better one in all but one base, or one motif would fill the list.
    """
    sequences, width, both_strands = prior_set.data.sequences, prior_set.width, prior_set.data.both_strands
    holders = count_holders(sequences.codes, sequences.starts, sequences.ends, word_pattern(width, both_strands))[0]
    words, repeated = words_at(sequences, width, both_strands), np.flatnonzero(holders > 1)
    priors = prior_set.position_priors * spread_over_positions(
        prior_set.sequence_priors / prior_set.sequence_priors.mean(), sequences
    )
    log_priors, occurrences = (
        np.bincount(words[words >= 0], weights, len(holders))[repeated]
        for weights in (np.log(priors[words >= 0]), None)
    )
    scores = _surprise(prior_set, repeated, holders, 0) + holders[repeated] * log_priors / occurrences
    shorter, taken = canonical_words(width - 1, both_strands), set[int]()
    for index in highest(scores, _CANDIDATES).tolist():
        code = int(repeated[index])
        halves = {int(shorter[code >> 2]), int(shorter[code % len(shorter)])}
        if not halves & taken:
            yield _seed(prior_set, code, holders, scores[index], "favoured")
        taken |= halves
