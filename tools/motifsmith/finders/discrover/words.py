"""Where exact and IUPAC words occur in the conditions."""

import itertools

import numpy as np

from motifsmith.core.sequences.markov import word_codes
from motifsmith.core.types import Bits, Codes, Floats, Ints
from motifsmith.core.words.holders import count_matched
from motifsmith.core.words.lanes import word_pattern
from motifsmith.core.words.planes import match_positions
from motifsmith.core.words.tally import count_holders
from motifsmith.finders.discrover.conditions import Conditions
from motifsmith.matching.word_matches import strand_matches
from motifsmith.model.alphabet import reverse_complement


def exact_holders(conditions: Conditions, width: int, among: Ints | None = None) -> Ints:
    """(condition, code): the sequences that hold each word, of all or of those `among`, which rises.

    On two strands a word and its reverse complement are counted under the lower code.
    """
    sequences = conditions.sequences
    among = np.arange(len(sequences)) if among is None else among
    parts = (among[first:last] for first, last in itertools.pairwise(np.searchsorted(among, conditions.bounds)))
    starts, ends, pattern = sequences.starts, sequences.ends, word_pattern(width, conditions.both_strands)
    return np.array([count_holders(sequences.codes, starts[part], ends[part], pattern)[0] for part in parts])


def held_words(conditions: Conditions, width: int) -> tuple[Ints, Ints]:
    """The codes of the exact words that occur, and (condition, word) their holders, without a table of all words."""
    sequences = conditions.sequences
    codes = word_codes(sequences.codes, width)
    if conditions.both_strands:
        codes = np.minimum(codes, np.roll(word_codes(reverse_complement(sequences.codes), width)[::-1], 1 - width))
    starts = np.flatnonzero(codes >= 0)
    distinct, which = np.unique(codes[starts], return_inverse=True)
    owners, which = np.divmod(np.unique(sequences.sequence_of(starts) * len(distinct) + which), max(len(distinct), 1))
    edges = itertools.pairwise(np.searchsorted(owners, conditions.bounds))
    return distinct, np.array([np.bincount(which[first:last], minlength=len(distinct)) for first, last in edges])


def _matches(conditions: Conditions, word: Codes) -> Bits:
    matches = strand_matches(conditions.sequences, word, conditions.both_strands)
    return matches[0] | matches[1] if conditions.both_strands else matches[0]


def word_positions(conditions: Conditions, word: Codes) -> Ints:
    """Where an IUPAC word starts, on either strand."""
    return match_positions(_matches(conditions, word))


def holders(conditions: Conditions, words: Codes) -> Floats:
    """(condition, word): the sequences that hold each IUPAC word."""
    starts, ends = conditions.sequences.starts, conditions.sequences.ends
    counts = [count_matched(_matches(conditions, word), starts, ends, conditions.bounds) for word in words]
    return np.array(counts, np.float64).T
