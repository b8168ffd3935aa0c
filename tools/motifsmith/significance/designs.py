"""What is set against what: groups against each other, a score along its range, or sequences against a null."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from motifsmith.core.types import MARGIN, Flags, Floats, N
from motifsmith.model.dataset import Dataset
from motifsmith.model.groups import Groups
from motifsmith.model.sequences import Sequences, join
from motifsmith.significance.null_sets import local_shuffle
from motifsmith.significance.rank_bins import BOTH_ENDS, rank_bins

ALL = "all"

# A small input gets several shuffles of each sequence.
_SHUFFLES, _MOST_COPIES = 2000, 8
_SMALLEST_BIN = 50


@dataclass(frozen=True, eq=False)
class Design:
    """Each of `groups` is set against the rest of the sequences, which `others` names; or `scores` grade them all."""

    sequences: Sequences
    others: str
    groups: Mapping[str, Flags] = field(default_factory=dict)
    scores: Floats | None = None


def of_groups(data: Dataset, groups: Groups) -> Design:
    """Sequences without a label are left out, and controls join the others."""
    labelled = np.flatnonzero(groups.labelled)
    sequences = join([data.sequences.subset(labelled), *data.controls])
    inside = {name: np.pad(groups.inside(name)[labelled], (0, len(sequences) - len(labelled))) for name in groups.names}
    return Design(sequences, "the other groups" + " and the controls" * bool(data.controls), inside)


def of_scores(sequences: Sequences, scores: Floats) -> Design:
    scored = np.flatnonzero(~np.isnan(scores))
    return Design(sequences.subset(scored), "those with other scores", scores=scores[scored])


def against_null(data: Dataset, seed: int) -> Design:
    """The controls, or else shuffles that keep each sequence's local composition and short words."""
    count = len(data.sequences)
    copies = np.tile(np.arange(count), min(math.ceil(_SHUFFLES / count), _MOST_COPIES))
    null = data.control or local_shuffle(data.sequences.subset(copies), np.random.default_rng(seed))
    inside = np.arange(count + len(null)) < count
    return Design(join([data.sequences, null]), "the controls" if data.controls else "their shuffles", {ALL: inside})


def choose_design(data: Dataset, groups: Groups | None, by_score: bool, seed: int) -> Design:
    if groups:
        return of_groups(data, groups)
    return of_scores(data.sequences, data.scores) if by_score and data.scores is not None else against_null(data, seed)


def score_bins(scores: Floats) -> Sequence[Flags]:
    """Mark the sequences of each bin, from the lowest scores to the highest."""
    bins = rank_bins(scores, BOTH_ENDS, _SMALLEST_BIN) or rank_bins(scores, [0.5], 1)
    return [np.bincount(each, minlength=len(scores)) > 0 for each in bins]


def middles(sequences: Sequences, length: int) -> Sequences:
    """Each sequence's middle `length` bases, or all of a shorter one."""
    lengths = np.minimum(sequences.lengths, length)
    starts = sequences.starts + (sequences.lengths - lengths) // 2
    cut = Sequences(sequences.names, sequences.codes, starts, starts + lengths).subset(np.arange(len(sequences)))
    cut.codes[cut.ends], cut.codes[:MARGIN] = N, N
    return cut
