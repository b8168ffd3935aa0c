"""What the matrices should predict: scores, or labels from controls or shuffles."""

from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.finders.fitting.response import Response
from motifsmith.finders.shared.division import spread
from motifsmith.model.dataset import Dataset
from motifsmith.model.sequences import join
from motifsmith.prepare.control import shuffle
from motifsmith.prepare.evidence import rank_labels, rank_shares, varying
from motifsmith.prepare.flanks import without_flanks

# The fit sees no more than this of a ranked list, or of either side of a comparison.
RANKED_BASES, SIDE_BASES = 10_000_000, 600_000

FEWEST_SEQUENCES = 20


class Evidence(NamedTuple):
    """`observed` is what predictions are judged by: scores if `graded`, and else 1 for bound and 0 for unbound."""

    response: Response
    observed: Floats
    graded: bool
    description: str


def _ranked(data: Dataset, scores: Floats) -> Evidence:
    scored = np.flatnonzero(~np.isnan(scores))
    chosen = scored[spread(data.sequences.subset(scored), RANKED_BASES)]
    labels = rank_labels(scores[chosen])
    response = Response.of(without_flanks(data.sequences.subset(chosen)), data.both_strands, labels)
    return Evidence(response, scores[chosen], True, f"the scores of {len(chosen):,} sequences")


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
    response = Response.of(join([bound, unbound]), data.both_strands, labels)
    return Evidence(response, observed, False, f"{len(bound):,} sequences against {against}")
