"""What is to be predicted: sequences with a label each, from scores, controls or shuffles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motifsmith.core.learning.word_weights import minimisers
from motifsmith.core.types import Floats, Ints
from motifsmith.matching.prediction import composition_shares
from motifsmith.model.binding_model import Target
from motifsmith.model.dataset import Dataset
from motifsmith.model.sequences import Sequences, join
from motifsmith.prepare.control import shuffle
from motifsmith.prepare.evidence import rank_shares, varying
from motifsmith.prepare.flanks import without_flanks
from motifsmith.prepare.sample import evenly_spread

# Training sees no more than this of a ranked list, or of either side of a comparison.
RANKED_BASES, SIDE_BASES = 10_000_000, 2_500_000

# There must be this many sequences on either side, or twice as many with scores.
FEWEST_SEQUENCES = 10

FOLDS = 5

# This share of the highest scores, and of the lowest, count as the next one, so that no sequence decides alone.
OUTLIERS = 0.001

# Sequences whose least word of this length is the same are taken for copies, and stay in one fold.
_COPY_LENGTH = 20


@dataclass(frozen=True, eq=False)
class Examples:
    """Sequences without their constant flanks, the bound ones first.

    labels: what is trained on, from 0 to 1.
    observed: what predictions are judged by, which is the scores, or else 1 for bound and 0 for unbound.
    """

    sequences: Sequences
    both_strands: bool
    labels: Floats
    observed: Floats
    target: Target
    n_unbound: int

    @cached_property
    def composition(self) -> Floats:
        """On two strands, a base and its complement have one share."""
        shares = composition_shares(self.sequences)
        return (shares + shares[:, [3, 2, 1, 0, 4]]) / 2 if self.both_strands else shares

    @cached_property
    def folds(self) -> Ints:
        """Labels are dealt evenly. Copies, most overlapping sequences, and a shuffle and its source stay together."""
        sequences = self.sequences
        keys = minimisers(sequences.codes, sequences.starts, sequences.ends, _COPY_LENGTH)
        if self.target == "shuffles":
            keys[self.n_unbound :] = keys[: self.n_unbound]
        _, firsts, kinds, sizes = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
        turns = np.argsort(np.argsort(self.observed[firsts], kind="stable"), kind="stable")
        # A library of one sequence's variants would else be all in one fold.
        crowded = sizes[kinds] > max(len(keys) / (2 * FOLDS), 2)
        return np.where(crowded, np.arange(len(keys)), turns[kinds]) % FOLDS


def _sample(sequences: Sequences, among: Ints, bases: int) -> Ints:
    return among[evenly_spread(sequences.lengths[among], bases)] if len(among) else among


def _readable(sequences: Sequences) -> Ints:
    return np.flatnonzero(sequences.window_counts(1))


def _graded(data: Dataset, scores: Floats) -> Examples | None:
    readable = _readable(data.sequences)
    chosen = _sample(data.sequences, readable[~np.isnan(scores[readable])], RANKED_BASES)
    if len(chosen) < 2 * FEWEST_SEQUENCES or not varying(scores[chosen]):
        return None
    ordered, count = np.sort(scores[chosen]), int(OUTLIERS * len(chosen))
    low, high = (ordered[count], ordered[-1 - count]) if ordered[count] < ordered[-1 - count] else ordered[[0, -1]]
    sequences, observed = without_flanks(data.sequences.subset(chosen)), scores[chosen].clip(low, high)
    return Examples(sequences, data.both_strands, (observed - low) / (high - low), observed, "scores", 0)


def examples_of(data: Dataset, seed: int) -> Examples | None:
    """Label the data, or give None where there are too few sequences."""
    if data.scores is not None and data.only_scores_tell and varying(data.scores):
        return _graded(data, data.scores)
    chosen = _sample(data.sequences, _readable(data.sequences), SIDE_BASES)
    others = _sample(data.control, _readable(data.control), SIDE_BASES) if data.control else chosen
    if min(len(chosen), len(others)) < FEWEST_SEQUENCES:
        return None
    bound = without_flanks(data.sequences.subset(chosen))
    unbound = (
        without_flanks(data.control.subset(others)) if data.control else shuffle(bound, 2, np.random.default_rng(seed))
    )
    observed = np.repeat([1.0, 0.0], [len(bound), len(unbound)])
    labels = observed.copy()
    if data.scores is not None and varying(data.scores):
        # The weakest peak counts half as much as the strongest.
        labels[: len(bound)] -= rank_shares(np.nan_to_num(data.scores[chosen], nan=-np.inf)) / 2
    target: Target = "controls" if data.control else "shuffles"
    return Examples(join([bound, unbound]), data.both_strands, labels, observed, target, len(unbound))
