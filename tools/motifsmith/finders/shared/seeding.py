"""The words that `auto` and EM start from."""

import numpy as np

from motifsmith.core.types import Flags, Ints
from motifsmith.finders.shared.division import spread
from motifsmith.finders.shared.mixture import SearchSet
from motifsmith.finders.shared.word_census import ControlWords, Stretches, WordCensus, best_words, middles
from motifsmith.model.motif import Motif
from motifsmith.model.sequences import Sequences

_TOPS = (20, 60, 180)


def sample(sequences: Sequences, ranked: bool, bases: int) -> Ints:
    """About `bases` of sequence: the most bound if they are ranked, and otherwise from all over."""
    chosen = spread(sequences, bases)
    return np.arange(len(chosen)) if ranked else chosen


def seed_words(
    search_set: SearchSet,
    ranked: bool,
    count: int,
    threads: int = 1,
    control: ControlWords | None = None,
    hidden: Flags | None = None,
) -> list[Motif]:
    """Words are counted in the whole of the sequences, and again where sites may crowd."""
    sequences = search_set.sequences
    whole = Stretches(sequences.starts, sequences.ends)
    if ranked:
        views = [whole, *(Stretches(whole.starts[:top], whole.ends[:top]) for top in _TOPS if top < len(sequences))]
    else:
        views = [whole, middles(whole)]
    census = WordCensus(sequences.codes, search_set.log_background, search_set.both_strands, control, hidden)
    return [Motif.from_word(word, score=score) for word, score in best_words(census, views, count, threads)]
