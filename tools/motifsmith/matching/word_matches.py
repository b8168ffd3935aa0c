"""Finding an IUPAC word on one strand or both: the way from `core.words.planes` to the methods."""

import numpy as np

from motifsmith.core.types import Bits, Codes
from motifsmith.core.words.planes import match_positions, match_word
from motifsmith.model.alphabet import reverse_complement_sets
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites


def strand_matches(sequences: Sequences, word: Codes, both_strands: bool) -> Bits:
    """A row of bits for each strand, which mark where the word starts."""
    matches = np.empty((1 + both_strands, sequences.planes.shape[1]), np.uint64)
    for strand, row in zip((word, reverse_complement_sets(word)), matches, strict=False):
        match_word(sequences.planes, np.ascontiguousarray(strand), row)
    return matches


def word_sites(sequences: Sequences, word: Codes, both_strands: bool) -> Sites:
    """All matches by position, the forward strand first. Their scores are 0."""
    found = [match_positions(row) for row in strand_matches(sequences, word, both_strands)]
    positions = np.concatenate(found)
    order = np.argsort(positions, kind="stable")
    return Sites(len(word), positions[order], order >= len(found[0]), np.zeros(len(order)))
