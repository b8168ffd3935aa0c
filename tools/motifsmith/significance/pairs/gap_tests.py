"""Tests on the counts of a pair at each gap: one gap against those nearby, and a wave with the helical turn."""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.sequences.site_pairs import gap_bounds
from motifsmith.core.statistics.special import log_binomial_tail
from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.model.spacing import HELICAL_TURN

# A gap is compared with those up to this far from it.
NEARBY = 8
# The null hypothesis allows a gap this many times the count of those. Neighbouring bases depend on each other in any
# genome, and a large set would make that significant.
TOLERATED_FOLD = 1.5
# Two whole turns, so that the trend holds nothing of the wave.
_TREND_REACH = 10
_FEWEST_GAPS = 30
_LEAST_TREND = 0.5


class Wave(NamedTuple):
    """For each row of counts: ln p, the wave's height as a share of the trend, and the first gap of its crest."""

    log_p: Floats
    amplitudes: Floats
    phases: Floats


def sums_within(values: Floats | Ints | Flags, reach: int) -> Floats:
    """Along the last axis, the sum of the values up to `reach` from each."""
    size = values.shape[-1]
    running = np.zeros((*values.shape[:-1], size + 1))
    np.cumsum(values, axis=-1, out=running[..., 1:])
    places = np.arange(size)
    return running[..., np.minimum(places + reach + 1, size)] - running[..., np.maximum(places - reach, 0)]


def surprise(counts: Ints, compared: Flags | None = None) -> Floats:
    """Bound -ln p of each gap, along the last axis, against the `compared` gaps nearby, taken as equally likely."""
    compared = np.ones(counts.shape[-1], np.bool_) if compared is None else compared
    rows = np.ascontiguousarray(counts).reshape(-1, len(compared))
    return gap_bounds(rows, compared, NEARBY, TOLERATED_FOLD).reshape(counts.shape)


def gap_test(counts: Ints, exposure: Floats, gap: int, compared: Flags) -> tuple[float, float]:
    """ln p of the count at `gap`, and the count that is expected there.

    `exposure` is proportional to the counts that independent sites would give. The gap must stand out from the
    `compared` ones nearby, with and without the exposure, and from all of them.
    """
    places = np.arange(len(counts))
    everywhere = compared & (places != gap)
    near = everywhere & (np.abs(places - gap) <= NEARBY)
    log_p, expected = -math.inf, 0.0
    for others, weights in ((near, exposure), (near, np.ones(len(counts))), (everywhere, exposure)):
        own, rest, seen = float(weights[gap]), float(weights[others].sum()), float(counts[others].sum())
        share = TOLERATED_FOLD * own / max(TOLERATED_FOLD * own + rest, 1e-300)
        log_p = max(log_p, log_binomial_tail(float(counts[gap]), counts[gap] + seen, share) if own > 0 else 0.0)
        expected = max(expected, seen * own / max(rest, 1e-300))
    return log_p, expected


def level_of(counts: Floats | Ints, exposure: Floats) -> Floats:
    """The counts for each unit of exposure, within a turn on either side of each gap."""
    return sums_within(counts, _TREND_REACH) / np.maximum(sums_within(exposure, _TREND_REACH), 1e-300)


def helical_wave(counts: Floats | Ints, trend: Floats) -> Wave:
    """A wave must exceed both Poisson's noise and the scatter that it leaves, so that a few high gaps make none."""
    used = trend >= _LEAST_TREND
    n_used, angles = used.sum(axis=-1), 2 * np.pi * np.arange(counts.shape[-1]) / HELICAL_TURN
    excess = (counts - trend) * used
    weights = np.maximum((trend * used).sum(axis=-1), _LEAST_TREND)
    cosine, sine = (excess * np.cos(angles)).sum(axis=-1), (excess * np.sin(angles)).sum(axis=-1)
    explained = 2 * (cosine**2 + sine**2) / weights
    scatter = np.maximum((excess**2 / np.maximum(trend, _LEAST_TREND)).sum(axis=-1), 1e-9)
    # The gaps that the trend makes likely count for more, so fewer than all are free to vary.
    free = weights**2 / np.maximum((trend**2 * used).sum(axis=-1), _LEAST_TREND**2) * (1 - 1 / _TREND_REACH) - 2
    log_p = np.maximum(-explained / 2, free / 2 * np.log1p(-np.minimum(explained / scatter, 0.99)))
    phases = np.arctan2(sine, cosine) % (2 * np.pi) * HELICAL_TURN / (2 * np.pi)
    return Wave(np.minimum(log_p, 0) * (n_used >= _FEWEST_GAPS), 2 * np.hypot(cosine, sine) / weights, phases)
