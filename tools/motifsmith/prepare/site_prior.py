"""The one way in which position-specific priors reach EM, GRISOTTO and `scan`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Floats, Ints, N
from motifsmith.model.per_base import spread_over_positions, starts_inside, sums_by_sequence, window_sums
from motifsmith.model.prior import Prior
from motifsmith.model.sequences import Sequences

# No prior rules a place out: a start keeps this share of the prior's mean.
FLOOR = 1e-3

# A prior is flat if it varies by no more than numbers rounded to three digits do.
_ROUNDING = 0.01


class SitePrior(NamedTuple):
    """Where a site lies, and whether there is one. A flat prior gives ones.

    position_priors: for each position, how many times likelier a start is than its sequence's average start.
    sequence_priors: for each sequence, its chance of a site relative to the likeliest sequence's.
    """

    position_priors: Floats
    sequence_priors: Floats


def _n_starts(prior: Prior, sequences: Sequences) -> Ints:
    return np.maximum(sequences.lengths - prior.width + 1, 1)


def _relative(prior: Prior, sequences: Sequences) -> Floats:
    """The prior over a flat one that gives every sequence the mean chance of a site."""
    chance = prior.probabilities.sum() / max(np.count_nonzero(sequences.lengths >= prior.width), 1)
    if not chance:
        return np.ones(len(sequences.codes))
    relative = prior.probabilities * spread_over_positions(_n_starts(prior, sequences) / chance, sequences)
    relative[sequences.starts[sequences.lengths < prior.width]] = 1.0
    return relative


def is_flat(prior: Prior, sequences: Sequences) -> bool:
    return bool(np.all(np.abs(_relative(prior, sequences)[starts_inside(sequences, prior.width)] - 1) < _ROUNDING))


def _logs_at_width(prior: Prior, sequences: Sequences, width: int) -> Floats:
    """A wider site takes the mean over the windows that it contains, as in MEME; a narrower, the one around it."""
    logs = np.log(np.maximum(_relative(prior, sequences), FLOOR))
    if width >= prior.width:
        return window_sums(logs, width - prior.width + 1) / (width - prior.width + 1)
    first = spread_over_positions(sequences.starts, sequences)
    last = first + spread_over_positions(_n_starts(prior, sequences), sequences) - 1
    return logs[np.clip(np.arange(len(logs)) - (prior.width - width) // 2, first, last)]


def pooled_odds(priors: Sequence[Prior], sequences: Sequences, width: int, strength: float = 1.0) -> Floats:
    """Π_p (S_p / flat)^(strength · α_p) for a site of `width` bases at each position; the weights α sum to 1."""
    total = sum(prior.weight for prior in priors)
    return np.exp(sum(strength * p.weight / total * _logs_at_width(p, sequences, width) for p in priors))


def site_prior(priors: Sequence[Prior], sequences: Sequences, width: int, strength: float = 1.0) -> SitePrior:
    """The priors' weighted geometric mean, to the power `strength`, over the windows that hold no N."""
    usable = ~window_sums(sequences.codes == N, width)
    odds = np.where(usable, pooled_odds(priors, sequences, width, strength), 0.0)
    windows = sequences.window_counts(width)
    means = np.where(windows > 0, sums_by_sequence(odds, sequences) / np.maximum(windows, 1), np.nan)
    means = np.nan_to_num(means, nan=np.nanmax(means) if windows.any() else 1.0)
    return SitePrior(np.where(usable, odds / spread_over_positions(means, sequences), 1.0), means / means.max())
