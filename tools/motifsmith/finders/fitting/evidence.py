"""What the matrices should predict: scores, or labels from controls or shuffles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motifsmith.core.matrices.occupancy import Stretches
from motifsmith.core.statistics.regression import logistic_likelihood
from motifsmith.core.types import Floats
from motifsmith.finders.fitting.energies import stretches_of
from motifsmith.finders.fitting.response import Linear, composition_terms, regress
from motifsmith.finders.shared.division import spread
from motifsmith.model.dataset import Dataset
from motifsmith.model.sequences import Sequences, join
from motifsmith.prepare.control import shuffle
from motifsmith.prepare.evidence import rank_shares, varying
from motifsmith.prepare.flanks import without_flanks

# The fit sees no more than this of a ranked list, or of either side of a comparison.
RANKED_BASES, SIDE_BASES = 10_000_000, 600_000

FEWEST_SEQUENCES = 20

# Down a ranking, the chance of being bound has fallen to a half after this share.
BOUND_SHARE = 0.01


# A regression ends when a step promises fewer nats than this.
ENOUGH = 1.0


@dataclass(frozen=True, eq=False)
class Evidence:
    """`labels` say how likely each sequence is bound.

    `observed` is what predictions are judged by: scores if `graded`, and else 1 for bound and 0 for unbound.
    """

    stretches: Stretches
    composition: Floats
    labels: Floats
    observed: Floats
    graded: bool
    description: str
    has_controls: bool = False

    @cached_property
    def size(self) -> float:
        """The labels' sum of squares, which lies between half and all of the sequences on the smaller side."""
        return float(((self.labels - self.labels.mean()) ** 2).sum())

    def regress(self, terms: Floats, start: Floats, held: Floats | float = 0.0) -> Linear:
        """Logistic regression on the terms, whose prediction is added to `held`."""
        weights = np.ones(len(terms))
        return regress(lambda own: logistic_likelihood(own + held, self.labels, weights), terms, start, ENOUGH)


def _features(sequences: Sequences, data: Dataset) -> tuple[Stretches, Floats]:
    return stretches_of(sequences, data.both_strands), composition_terms(sequences)


def _ranked(data: Dataset, scores: Floats) -> Evidence:
    scored = np.flatnonzero(~np.isnan(scores))
    chosen = scored[spread(data.sequences.subset(scored), RANKED_BASES)]
    labels = 1 / (1 + (rank_shares(scores[chosen]) / BOUND_SHARE) ** 2)
    sequences = without_flanks(data.sequences.subset(chosen))
    return Evidence(
        *_features(sequences, data), labels, scores[chosen], True, f"the scores of {len(chosen):,} sequences"
    )


def evidence_of(data: Dataset, seed: int) -> Evidence | None:
    """None where there are too few sequences."""
    if data.scores is not None and data.only_scores_tell and varying(data.scores):
        return _ranked(data, data.scores) if np.count_nonzero(~np.isnan(data.scores)) >= FEWEST_SEQUENCES else None
    chosen = spread(data.sequences, SIDE_BASES)
    bound = without_flanks(data.sequences.subset(chosen))
    control = data.control and without_flanks(data.control.subset(spread(data.control, SIDE_BASES)))
    unbound = control or shuffle(bound, 2, np.random.default_rng(seed))
    if len(bound) + len(unbound) < FEWEST_SEQUENCES:
        return None
    observed = np.repeat([1.0, 0.0], [len(bound), len(unbound)])
    labels = observed.copy()
    if data.scores is not None:
        # The weakest peak counts half as much as the strongest.
        labels[: len(bound)] -= rank_shares(np.nan_to_num(data.scores[chosen], nan=-np.inf)) / 2
    against = f"{len(unbound):,} controls" if data.control else "their shuffles"
    description = f"{len(bound):,} sequences against {against}"
    return Evidence(*_features(join([bound, unbound]), data), labels, observed, False, description, bool(control))
