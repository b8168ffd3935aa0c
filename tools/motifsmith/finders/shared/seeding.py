"""The words that `auto` and EM start from."""

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.finders.shared.division import spread
from motifsmith.finders.shared.word_census import Stretches, WordCensus, best_words, middles
from motifsmith.model.background import Background
from motifsmith.model.motif import Motif
from motifsmith.model.sequences import Sequences

_COUNTED_BASES = 1_200_000
_TOPS = (20, 60, 180)


def sample(sequences: Sequences, ranked: bool, bases: int) -> Ints:
    """About `bases` of sequence: the most bound if they are ranked, and otherwise from all over."""
    chosen = spread(sequences, bases)
    return np.arange(len(chosen)) if ranked else chosen


def seed_words(
    sequences: Sequences, background: Background, both_strands: bool, ranked: bool, count: int, threads: int = 1
) -> list[Motif]:
    """Words are counted in the whole of the sequences, and again where sites may crowd."""
    chosen = sample(sequences, ranked, _COUNTED_BASES)
    counted = Stretches(sequences.starts[chosen], sequences.ends[chosen])
    if not (counted.ends > counted.starts).any():
        return []
    views = [counted]
    if ranked:
        views += [Stretches(counted.starts[:top], counted.ends[:top]) for top in _TOPS if top < len(chosen)]
    else:
        views.append(middles(counted))
    censuses = [WordCensus.of(sequences, view, background, both_strands) for view in views]
    return [Motif.from_word(word, score=score) for word, score in best_words(sequences, censuses, count, threads)]
