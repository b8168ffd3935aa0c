"""Position-specific priors: from evidence to scores (`scores`), and from scores to the chance of each start."""

from collections.abc import Sequence

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.model.dataset import Dataset
from motifsmith.model.per_base import spread_over_positions, starts_inside, sums_by_sequence
from motifsmith.model.prior import Prior
from motifsmith.model.sequences import Sequences
from motifsmith.options.priors import WORD_WIDTH
from motifsmith.prepare.priors import scores
from motifsmith.prepare.site_prior import pooled_odds

# Scores are squeezed into this range, so that one start is at most 81 times as likely as another.
LOWEST, HIGHEST = 0.1, 0.9

# This share of sites lies anywhere, however well the place is conserved.
UNCONSERVED_SITES = 0.1


def stretched(values: Floats) -> Floats:
    """Scores whose size depends on the sizes of two sets, spread from 0 to 1."""
    if np.isnan(values).all():
        return values
    low, high = np.nanmin(values), np.nanmax(values)
    return (values - low) / (high - low or 1.0)


def _of_odds(odds: Floats, sequences: Sequences, width: int, label: str) -> Prior:
    return Prior(odds / spread_over_positions(1 + sums_by_sequence(odds, sequences), sequences), width, label)


def prior_from_scores(values: Floats, sequences: Sequences, width: int, label: str) -> Prior:
    """P(site at j) = r_j / (1 + Σ r), r = S / (1 - S), after the scores from 0 to 1 are squeezed to give S.

    A start without a score takes the mean r of all that have one.
    """
    inside = starts_inside(sequences, width)
    squeezed = LOWEST + (HIGHEST - LOWEST) * values
    odds = squeezed / (1 - squeezed)
    known = inside & ~np.isnan(odds)
    odds = np.where(known, odds, inside * (odds[known].mean() if known.any() else 1.0))
    return _of_odds(odds, sequences, width, label)


def control_prior(sequences: Sequences, control: Sequences, width: int, both_strands: bool) -> Prior:
    """The D prior."""
    values = stretched(scores.discriminative(sequences, control, width, both_strands))
    return prior_from_scores(values, sequences, width, "words that are rarer in unbound sequences")


def conservation_prior(data: Dataset, width: int = WORD_WIDTH) -> Prior:
    """The C prior, from `data.orthologs`, aligned or not."""
    if data.orthologs is None:
        raise ValueError("a conservation prior needs orthologues")
    values = scores.conservation(data.sequences, data.orthologs, width, data.both_strands)
    return prior_from_scores(values, data.sequences, width, "conservation in the orthologues")


def alignment_prior(data: Dataset, width: int = WORD_WIDTH) -> Prior:
    """From the columns of an alignment; the C prior where the orthologues came unaligned."""
    if data.orthologs is None or data.orthologs.aligned is None:
        return conservation_prior(data, width)
    conserved = scores.aligned_conservation(data.sequences, data.orthologs.aligned, width) / scores.CONSERVED_SHARE
    odds = (UNCONSERVED_SITES + (1 - UNCONSERVED_SITES) * conserved) * starts_inside(data.sequences, width)
    return _of_odds(odds, data.sequences, width, "conservation in the orthologues")


def combined(priors: Sequence[Prior], sequences: Sequences, width: int) -> Prior:
    """One prior that acts as the weighted ones do together: their geometric mean."""
    if len(priors) == 1 and priors[0].width == width:
        return priors[0]
    n_starts = np.maximum(sequences.lengths - width + 1, 1)
    odds = pooled_odds(priors, sequences, width) * starts_inside(sequences, width)
    odds /= spread_over_positions(n_starts, sequences)
    return Prior(odds / (sums_by_sequence(odds, sequences).max() or 1.0), width)
