"""What speaks for a motif beyond its being common: the controls, the scores, or sites that gather at the centre.

Any DNA holds words that no background model expects. These tests use nothing but the data's own contrasts.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.core.statistics.special import log_binomial_tail, log_normal_tail
from motifsmith.core.types import Floats, Ints
from motifsmith.matching.presence import presence
from motifsmith.matching.sites import best_of_each_sequence
from motifsmith.model.motif import Motif
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites
from motifsmith.significance import covariates
from motifsmith.significance.association import associate
from motifsmith.significance.designs import of_scores

# The middle parts of a sequence that are tried, and the shares of the sites, from the best down.
_MIDDLES = 0.6 ** np.arange(1, 9)
_BEST_SHARES = (1.0, 1 / 3)

# The share of the level that goes to those tests. The rest goes to the mean distance, which sees a broad bump better.
_FOR_MIDDLES = 0.2

# Sites at one place are copies of each other if so many bases agree on either side of them too.
_COPY_FLANK = 12


class Centring(NamedTuple):
    """`middle` is the share of a sequence in which the sites gather most clearly."""

    log_p: float
    middle: float


def _shares_as_central(sequences: Sequences, positions: Ints, width: int) -> Floats:
    """For each window, the share of its sequence's windows without an N that lie as near the centre."""
    starts, lengths = sequences.known_runs
    windows = np.maximum(lengths - width + 1, 0)
    totals = np.cumsum(windows) - windows

    def windows_before(places: Ints) -> Ints:
        runs = np.maximum(np.searchsorted(starts, places, "right") - 1, 0)
        return totals[runs] + (places - starts[runs]).clip(0, windows[runs])

    owners = sequences.sequence_of(positions)
    mirrored = sequences.starts[owners] + sequences.ends[owners] - width - positions
    inner = windows_before(np.maximum(positions, mirrored) + 1) - windows_before(np.minimum(positions, mirrored))
    return inner / sequences.window_counts(width)[owners]


def _without_copies(sequences: Sequences, sites: Sites) -> Sites:
    around = sites.positions[:, None] + np.arange(-_COPY_FLANK, sites.width + _COPY_FLANK)
    factors = np.random.default_rng(0).integers(1 << 56, size=around.shape[1])
    offsets = sites.positions - sequences.starts[sequences.sequence_of(sites.positions)]
    keys = (sequences.codes[around] * factors).sum(axis=1) + offsets
    return sites.take(np.sort(np.unique(keys, return_index=True)[1]))


def centring(sequences: Sequences, sites: Sites) -> Centring:
    """Test whether each sequence's best site lies nearer to its centre than a window drawn at random would."""
    # Equal sites would otherwise be taken from the left.
    scores = sites.scores + 1e-6 * np.random.default_rng(0).random(len(sites))
    best = best_of_each_sequence(sequences, Sites(sites.width, sites.positions, sites.reverse, scores))
    if not len(best):
        return Centring(0.0, 1.0)
    best = _without_copies(sequences, best)
    shares = _shares_as_central(sequences, best.positions[np.argsort(-best.scores, kind="stable")], sites.width)
    tests = [
        (log_binomial_tail(float((some <= middle).sum()), float(len(some)), middle), middle)
        for some in (shares[: math.ceil(each * len(shares))] for each in _BEST_SHARES)
        for middle in _MIDDLES.tolist()
    ]
    log_p, middle = min(tests)
    log_p_of_mean = log_normal_tail((0.5 - float(shares.mean())) * math.sqrt(12 * len(shares)))
    either = log_p + math.log(len(tests) / _FOR_MIDDLES), log_p_of_mean - math.log(1 - _FOR_MIDDLES)
    return Centring(min(*either, 0.0), middle)


def _one_sided(
    sequences: Sequences, motifs: Sequence[Motif], basis: Floats, outcome: covariates.Outcome, both_strands: bool
) -> Floats:
    (tests,) = associate(presence(sequences, motifs, both_strands).levels, basis, [outcome])
    return np.where(tests.z > 0, tests.log_p - math.log(2), 0.0)


def log_p_along_scores(sequences: Sequences, scores: Floats, motifs: Sequence[Motif], both_strands: bool) -> Floats:
    """Whether each motif goes with high scores, once length and composition are allowed for."""
    design = of_scores(sequences, scores)
    assert design.scores is not None
    basis = covariates.composition_basis(design.sequences, both_strands)
    return _one_sided(design.sequences, motifs, basis, covariates.graded(design.scores, basis), both_strands)


def log_p_against_controls(pooled: Sequences, n_bound: int, motifs: Sequence[Motif], both_strands: bool) -> Floats:
    """Whether each motif is commoner in the first `n_bound` sequences, once length and composition are allowed for."""
    basis = covariates.composition_basis(pooled, both_strands)
    outcome = covariates.membership(np.arange(len(pooled)) < n_bound, basis)
    return _one_sided(pooled, motifs, basis, outcome, both_strands)
