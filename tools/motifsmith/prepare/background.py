"""Training the interpolated Markov background (XXmotif, section 3.1)."""

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.sequences.markov import count_words
from motifsmith.model.alphabet import reverse_complement_words
from motifsmith.model.background import Background
from motifsmith.model.sequences import Sequences

PSEUDOCOUNT = 10.0


def train_background(sequences: Sequences, order: int, both_strands: bool, threads: int = 1) -> Background:
    """P(x | context) = (n(context, x) + 4α P(x | shorter context)) / (n(context) + 4α), with α = PSEUDOCOUNT.

    Rare contexts thus fall back on the next lower order. Order 0 adds one to each base's count.
    """
    words = []
    joint, conditional = np.ones(1), np.full((1, 4), 0.25)
    tables = map_in_order(lambda length: count_words(sequences.codes, length), range(1, order + 2), threads)
    for length, table in enumerate(tables, 1):
        counts = table.astype(np.float64)
        if both_strands:
            counts = (counts + counts[reverse_complement_words(length)]) / 2
        lower = conditional if length == 1 else np.tile(conditional, (4, 1)) * PSEUDOCOUNT
        smoothed = counts.reshape(-1, 4) + 4 * lower
        conditional = normalised(smoothed)
        joint = (joint[:, None] * conditional).ravel()
        words.append(joint)
    return Background(tuple(words))
