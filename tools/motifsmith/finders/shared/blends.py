"""Telling whether a matrix's sites are those of two motifs. A score that counts sequences gains by such a blend."""

import math

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.types import Floats
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.motif import COLUMN_RANKINGS
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites

_STEPS = 8
_PSEUDOCOUNT = 0.5
_MOST_SITES = 2000
# Each part has this share of the sites at least, and the two matrices a cosine under _UNLIKE.
_LEAST_SHARE = 0.2
_UNLIKE = 0.8
# Nats for each site. The columns of one real motif depend on each other too, but less.
_LEAST_GAIN = 0.4


def _mixture(bases: Floats, members: Floats) -> tuple[float, Floats, Floats]:
    """EM from the (site, part) `members`: the log likelihood, the parts' matrices and their shares."""
    for _ in range(_STEPS):
        matrices = normalised(np.einsum("sp,scb->pcb", members, bases) + _PSEUDOCOUNT)
        shares = members.mean(axis=0)
        joint = np.exp(np.einsum("scb,pcb->sp", bases, np.log(matrices))) * shares
        members = normalised(joint)
    return float(np.log(joint.sum(axis=1)).sum()), matrices, shares


def blended_parts(sequences: Sequences, sites: Sites, both_strands: bool) -> list[tuple[Floats, float]]:
    """Two unlike matrices with their shares, the commoner first, if their mixture repays its columns; or else none."""
    if len(sites) < 2:
        return []
    sites = sites.take(np.arange(0, len(sites), math.ceil(len(sites) / _MOST_SITES)))
    codes = sequences.codes[sites.positions[:, None] + np.arange(sites.width)]
    bases = np.eye(4)[np.where(sites.reverse[:, None], 3 - codes[:, ::-1], codes)]
    # The parts start from the base that goes most closely with those of the other columns.
    flat = bases.reshape(len(bases), -1)
    centred = flat - flat.mean(axis=0)
    covariance = np.einsum("si,sj->ij", centred, centred) * np.kron(1 - np.eye(sites.width), np.ones((4, 4)))
    first = flat[:, (covariance**2).sum(axis=1).argmax()]
    together = _mixture(bases, np.ones((len(bases), 1)))[0]
    apart, matrices, shares = _mixture(bases, np.column_stack([first, 1 - first]))
    needed = max(math.log(COLUMN_RANKINGS) * sites.width, _LEAST_GAIN * len(sites))
    if apart - together < needed or shares.min() < _LEAST_SHARE:
        return []
    if best_cosine(matrices[0], matrices[1], both_strands).value >= _UNLIKE:
        return []
    return [(matrices[part], float(shares[part])) for part in np.argsort(-shares, kind="stable")]
