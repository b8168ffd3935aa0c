"""Telling whether a matrix's sites are those of two motifs. A score that counts sequences gains by such a blend."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.types import Codes, Floats, Ints
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.motif import COLUMN_RANKINGS
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites

_JUDGED_SITES, _STEPS, _PSEUDOCOUNT = 600, 12, 0.5
# Each part has this share of the sites at least, and the two matrices no higher a cosine than _UNLIKE.
_LEAST_SHARE, _UNLIKE = 0.2, 0.8
# Nats for each site. The columns of one real motif depend on each other too, but less.
_LEAST_GAIN = 0.4


class Blend(NamedTuple):
    """`sizes` count the sites that were judged. `gain` is the log likelihood that two matrices add to one."""

    matrices: list[Floats]
    sizes: Floats
    gain: float


def split_blend(codes: Codes, sites: Sites, columns: Ints, both_strands: bool) -> Blend | None:
    """Fit a mixture of two matrices to the `columns` of the sites, which weigh by their scores.

    EM starts from the base that goes most closely with those of other columns. Alike or lopsided parts give None.
    """
    sites = sites.take(np.arange(0, len(sites), len(sites) // _JUDGED_SITES + 1))
    if len(sites) < 2:
        return None
    reverse = sites.reverse[:, None]
    bases = codes[sites.positions[:, None] + np.where(reverse, sites.width - 1 - columns, columns)]
    held = ((bases ^ 3 * reverse)[:, :, None] == np.arange(4)).reshape(len(sites), -1) * 1.0

    def matrix_of(weights: Floats) -> Floats:
        return normalised(np.einsum("i,ij->j", weights, held).reshape(-1, 4) + _PSEUDOCOUNT)

    def log_products(matrix: Floats) -> Floats:
        return np.einsum("ij,j->i", held, np.log(matrix).ravel())

    centred = held - held.mean(axis=0)
    together = np.einsum("ij,ik->jk", centred, centred) * (1 - np.kron(np.eye(len(columns)), np.ones((4, 4))))
    first = 0.1 + 0.8 * held[:, (together**2).sum(axis=1).argmax()]
    for _ in range(_STEPS):
        shares = np.array([first, 1 - first]) * sites.scores
        matrices, sizes = list(map(matrix_of, shares)), shares.sum(axis=1) + _PSEUDOCOUNT
        odds = np.exp(log_products(matrices[0] / matrices[1])) * sizes[0] / sizes[1]
        first = odds / (1 + odds)
    if sizes.min() < _LEAST_SHARE * sizes.sum() or best_cosine(matrices[0], matrices[1], both_strands).value > _UNLIKE:
        return None
    gains = log_products(matrices[1] / matrix_of(sites.scores)) + np.log((1 + odds) * sizes[1] / sizes.sum())
    return Blend(matrices, sizes, float((gains * sites.scores).sum()))


def blended_parts(sequences: Sequences, sites: Sites, both_strands: bool) -> list[tuple[Floats, float]]:
    """Give a blend's two matrices and their shares, the commoner first, if their mixture repays its columns."""
    equal = replace(sites, scores=np.ones(len(sites)))
    blend = split_blend(sequences.codes, equal, np.arange(sites.width), both_strands)
    if not blend or blend.gain < max(math.log(COLUMN_RANKINGS) * sites.width, _LEAST_GAIN * blend.sizes.sum()):
        return []
    shares = blend.sizes / blend.sizes.sum()
    return [(blend.matrices[part], float(shares[part])) for part in np.argsort(-shares, kind="stable")]
