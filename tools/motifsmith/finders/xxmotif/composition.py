"""How the base composition varies along the input, which a Markov chain of low order cannot know."""

import functools
import itertools

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.types import Floats, N
from motifsmith.core.words.chance import Chances
from motifsmith.model.alphabet import ALLOWED
from motifsmith.model.background import Background
from motifsmith.model.sequences import Sequences

# Strong against weak, purine against pyrimidine, and amino against keto bases.
_CONTRASTS = np.array([[-1, 1, 1, -1], [1, -1, 1, -1], [1, 1, -1, -1]])
# Gauss-Hermite quadrature: three points that have the first five moments of a standard normal.
_POINTS, _WEIGHTS = (-(3**0.5), 0.0, 3**0.5), (1 / 6, 2 / 3, 1 / 6)
_NEAREST, _FARTHEST = 4, 30
_RAREST = 0.01


def _local_variances(sequences: Sequences) -> Floats:
    """The variance of each contrast's local mean, which is the covariance of bases some way apart."""

    def sum_of_pairs(values: Floats) -> float:
        sums = np.cumsum(values)
        return float((values[:-_FARTHEST] * (sums[_FARTHEST:] - sums[_NEAREST - 1 : _NEAREST - 1 - _FARTHEST])).sum())

    pairs = max(sum_of_pairs((sequences.codes != N).astype(np.float64)), 1.0)
    centred = _CONTRASTS - (_CONTRASTS * sequences.composition).sum(axis=1, keepdims=True)
    return np.array([max(sum_of_pairs(np.append(row, 0.0)[sequences.codes]), 0.0) / pairs for row in centred])


@functools.lru_cache(maxsize=2)
def _gapped_chain(background: Background) -> Floats:
    """`Chances.chain`: a gap in a context sums the words over that place."""
    rows = []
    for order, words in enumerate(background.words):
        joint = words.reshape((4,) * (order + 1))
        for axis in range(order):
            joint = np.concatenate([joint, joint.sum(axis=axis, keepdims=True)], axis=axis)
        rows.append(joint.reshape(-1, 4))
    return normalised(np.concatenate(rows))


def plain_chances(background: Background) -> Chances:
    """The chain alone."""
    return Chances(_gapped_chain(background), background.order, np.ones((4, 1)), np.ones(1), *np.zeros((2, 4, 4)))


def local_chances(sequences: Sequences, background: Background, both_strands: bool) -> Chances:
    """The background, with 27 kinds of place that have the mean and the variance of the input's composition."""
    mean = (sequences.composition + sequences.composition[::-1]) / 2 if both_strands else sequences.composition
    steps = np.array(list(itertools.product(_POINTS, repeat=3))) * np.sqrt(_local_variances(sequences))
    shares = np.array(list(itertools.product(_WEIGHTS, repeat=3))).prod(axis=1)
    kinds = np.maximum(mean + (steps[:, :, None] * _CONTRASTS).sum(axis=1) / 4, _RAREST)
    tilts = np.ascontiguousarray((kinds / kinds.sum(axis=1, keepdims=True) / background.frequencies).T)
    deviations = tilts / (tilts * shares).sum(axis=1, keepdims=True) - 1
    covariance = (deviations[:, None] * deviations * shares).sum(axis=2)
    symbols = ALLOWED * background.frequencies
    symbols /= np.maximum(symbols.sum(axis=1, keepdims=True), 1e-300)
    return Chances(_gapped_chain(background), background.order, tilts, shares, covariance, symbols)
