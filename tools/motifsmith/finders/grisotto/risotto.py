"""RISOTTO's words, and the tuning of its quorum and mismatches (GRISOTTO, supplement, algorithm 1)."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.core.words.lanes import word_pattern
from motifsmith.core.words.tally import count_near_holders
from motifsmith.model.alphabet import canonical_words
from motifsmith.model.sequences import Sequences

FEWEST_WORDS, MOST_WORDS = 50, 80
_STEP = 5
_REFINEMENTS = 3


class Census(NamedTuple):
    """The `words` that `quorum` per cent of the sequences hold within `mismatches`; `holders` is by word code."""

    words: Ints
    holders: Ints
    quorum: float
    mismatches: int


def mismatch_patterns(width: int, mismatches: int) -> Ints:
    """The numbers whose exclusive or with a word's code changes at most `mismatches` of its bases."""
    patterns, changed = np.zeros(1, np.int64), np.zeros(1, np.int64)
    for _ in range(width):
        patterns, changed = (
            (patterns[:, None] * 4 + np.arange(4)).ravel(),
            (changed[:, None] + (np.arange(4) > 0)).ravel(),
        )
        patterns, changed = patterns[changed <= mismatches], changed[changed <= mismatches]
    return patterns


def _needed(quorum: float, n_sequences: int) -> int:
    return max(math.ceil(quorum * n_sequences / 100 - 1e-9), 2)


def tuned_quorum(n_words: Callable[[float], int]) -> float:
    """The highest quorum that gives 50 to 80 words, or else the one tried that comes nearest."""
    quorum = next((float(q) for q in range(100, 0, -_STEP) if n_words(q) >= FEWEST_WORDS), float(_STEP))
    if n_words(quorum) <= MOST_WORDS or quorum == 100:
        return quorum
    tried = [quorum]
    for halving in range(1, _REFINEMENTS + 1):
        if FEWEST_WORDS <= (count := n_words(tried[-1])) <= MOST_WORDS:
            break
        tried.append(tried[-1] + (_STEP if count > MOST_WORDS else -_STEP) / 2**halving)
    return min(tried, key=lambda q: max(FEWEST_WORDS - n_words(q), n_words(q) - MOST_WORDS))


def risotto(
    sequences: Sequences, width: int, both_strands: bool, quorum: float | None = None, mismatches: int | None = None
) -> Census:
    """What is not given is tuned: the quorum falls to 5% before another mismatch is allowed.

    The sequences are counted once for each number of mismatches, and every quorum is read from those counts.
    """
    pattern, canonical = word_pattern(width, both_strands), canonical_words(width, both_strands)
    for allowed in range(max(width // 4, 1) + 1) if mismatches is None else [mismatches]:
        changes = mismatch_patterns(width, allowed)
        holders = count_near_holders(sequences.codes, sequences.starts, sequences.ends, pattern, changes, canonical)
        reaching = np.bincount(holders, minlength=len(sequences) + 3)[::-1].cumsum()[::-1]

        def n_words(percentage: float, reaching: Ints = reaching) -> int:
            return int(reaching[_needed(percentage, len(sequences))])

        if n_words(_STEP if quorum is None else quorum) >= FEWEST_WORDS:
            break
    quorum = tuned_quorum(n_words) if quorum is None else quorum
    return Census(np.flatnonzero(holders >= _needed(quorum, len(sequences))), holders, quorum, allowed)
