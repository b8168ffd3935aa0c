"""The background that EM sees: the Markov chain, tilted at each base by what lies around it.

How much each distance tells is learnt from the sequences. So the model predicts G-C islands, A-T runs and the period
of three in coding sequence as strongly as they occur, and under it every word is about as common as it really is.
"""

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.sequences.composition import CONTRASTS, REACH, Surroundings, local_log_background, tilt_moments
from motifsmith.core.types import Floats, Logs
from motifsmith.finders.shared.division import spread
from motifsmith.model.dataset import Dataset
from motifsmith.model.sequences import Sequences

# The next bases are left out. Otherwise the bases of a word would vouch for each other both ways, and a word of few
# different bases would seem far less surprising than it is.
_BLIND = 12

# After the chain's own context, whose weight takes back what the chain has counted already: near, around, far, and
# in the same codon position.
BANDS = ((1, -10, 0, 0, 0), (1, -50, 0, _BLIND, 50), (1, -REACH, -50, 50, REACH), (3, -51, 0, _BLIND, 51))

# The normal prior on the weights, which matters for a few kilobases: means and precisions.
_EXPECTED, _PRECISIONS = (0.0, 0.0, 0.5, 0.0, 0.0), (0.1, 4.0, 4.0, 4.0, 4.0)

_FITTED_BASES = 100_000
_BASES_IN_A_TASK = 1 << 15


def _tasks(sequences: Sequences, chosen: np.ndarray) -> list[np.ndarray]:
    totals = np.cumsum(sequences.lengths[chosen])
    return np.split(chosen, np.flatnonzero(np.diff(totals // _BASES_IN_A_TASK)) + 1)


def _solved(equations: Floats) -> Floats:
    """Gauss-Jordan elimination of positive definite systems (n, k, k + 1). LAPACK's last digits vary with the CPU."""
    for row in range(equations.shape[1]):
        pivot = equations[:, row] / equations[:, row, row, None]
        equations = equations - equations[:, :, row, None] * pivot[:, None]
        equations[:, row] = pivot
    return equations[:, :, -1].copy()


def tilt_weights(sequences: Sequences, around: Surroundings, threads: int = 1) -> Floats:
    """(contrasts, bands): the regression of each base on its surroundings."""
    parts = map_in_order(
        lambda part: tilt_moments(sequences.codes, sequences.starts[part], sequences.ends[part], around),
        _tasks(sequences, spread(sequences, _FITTED_BASES)),
        threads,
    )
    return _solved(sum(parts, np.column_stack([np.diag(_PRECISIONS), np.multiply(_PRECISIONS, _EXPECTED)])))


def log_background(data: Dataset, threads: int = 1) -> Logs:
    """ln P(base) at each position of the sequences, and infinity at each N."""
    sequences, background = data.sequences, data.background
    excess = CONTRASTS - (CONTRASTS * background.frequencies).sum(axis=1, keepdims=True)
    around = Surroundings(
        background.chain, background.order, excess, np.array([(1, -background.order, 0, 0, 0), *BANDS])
    )
    weights = tilt_weights(sequences, around, threads)
    if data.controls and not data.both_strands:
        # Against controls, richness in U or in purines is what many RNA-binding proteins are after.
        weights[1:] = 0.0
    logs = np.full(len(sequences.codes), np.inf, np.float32)
    map_in_order(
        lambda part: local_log_background(
            sequences.codes, sequences.starts[part], sequences.ends[part], around, weights, logs
        ),
        _tasks(sequences, np.arange(len(sequences))),
        threads,
    )
    return logs
