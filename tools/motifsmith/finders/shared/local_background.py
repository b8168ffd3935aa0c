"""The background that EM sees: the Markov chain, tilted at each base by what lies around it.

How much each distance tells is learnt from the sequences, and tables then correct for the class of G-C and CpG content
and for tandem repeats. So the model predicts CpG islands, A-T runs and the period of three in coding sequence as
strongly as they occur, and under it every word is about as common as it really is.
"""

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.sequences.composition import CONTRASTS, REACH, Surroundings, tilt_moments, tilted_chances
from motifsmith.core.sequences.contexts import context_rows, corrected_logs, fit_tables
from motifsmith.core.statistics.regression import newton_step
from motifsmith.core.types import Codes, Floats, Logs
from motifsmith.finders.shared.division import spread
from motifsmith.model.background import Background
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

# An entry of the tables of classes and of repeats moves half way to what is seen once it expects this many bases.
PSEUDOCOUNTS = (100.0, 20.0)

_FITTED_BASES, _TABLED_BASES = 100_000, 400_000
_BASES_IN_A_TASK = 1 << 15


def _tasks(sequences: Sequences, chosen: np.ndarray) -> list[np.ndarray]:
    totals = np.cumsum(sequences.lengths[chosen])
    return np.split(chosen, np.flatnonzero(np.diff(totals // _BASES_IN_A_TASK)) + 1)


def tilt_weights(sequences: Sequences, around: Surroundings, threads: int = 1) -> Floats:
    """(contrasts, bands): the regression of each base on its surroundings."""
    parts = map_in_order(
        lambda part: tilt_moments(sequences.codes, sequences.starts[part], sequences.ends[part], around),
        _tasks(sequences, spread(sequences, _FITTED_BASES)),
        threads,
    )
    systems = np.sum(parts, axis=0) + np.column_stack([np.diag(_PRECISIONS), np.multiply(_PRECISIONS, _EXPECTED)])
    return np.array([newton_step(each[:, -1].copy(), each[:, :-1].copy())[0] for each in systems])


def _surroundings(background: Background, strong_share: float | None = None) -> Surroundings:
    """With the chain's odds of G and C moved to `strong_share`."""
    chain, frequencies = background.chain, background.frequencies
    if strong_share is not None:
        present = frequencies[1:3].sum()
        factors = np.where(CONTRASTS[0] > 0, strong_share / present, (1 - strong_share) / (1 - present))
        chain, frequencies = normalised(chain * factors), frequencies * factors
    excess = CONTRASTS - (CONTRASTS * frequencies).sum(axis=1, keepdims=True)
    return Surroundings(chain, background.order, excess, np.array([(1, -background.order, 0, 0, 0), *BANDS]))


def log_background(data: Dataset, threads: int = 1) -> Logs:
    """ln P(base) at each position of the sequences, and infinity at each N.

    Against controls, richness in U, in purines or in runs is what many RNA-binding proteins are after. So there the
    sequences teach only their content of G and C, and the controls teach the rest. No run is expected to
    go on, or a site would lose most of its evidence by being one.
    """
    sequences, control = data.sequences, None if data.both_strands else data.control
    around = _surroundings(data.background, sequences.composition[1:3].sum().clip(0.01, 0.99) if control else None)
    weights = tilt_weights(sequences, around, threads)
    if control:
        weights[1:] = 0.0

    def predicted(some: Sequences, chosen: np.ndarray, around: Surroundings) -> tuple[Codes, Logs, Codes]:
        codes, starts, ends = some.codes, some.starts[chosen], some.ends[chosen]
        chances = tilted_chances(codes, starts, ends, around, weights)
        return codes[starts[0] : ends[-1]], chances, context_rows(codes, starts, ends)

    taught = (control or sequences).subset(spread(control or sequences, _TABLED_BASES))
    expected = predicted(taught, np.arange(len(taught)), _surroundings(data.background))
    tables = fit_tables(*expected, np.array(PSEUDOCOUNTS))
    if control:
        tables[1] = 1.0
    logs = np.full(len(sequences.codes), np.inf, np.float32)
    map_in_order(
        lambda part: corrected_logs(*predicted(sequences, part, around), tables, logs[sequences.starts[part[0]] :]),
        _tasks(sequences, np.arange(len(sequences))),
        threads,
    )
    return logs
