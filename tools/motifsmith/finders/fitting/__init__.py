"""Fitting reported matrices to the scores or the controls, as the model's are, but keeping them sharp."""

from dataclasses import replace

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.types import Floats
from motifsmith.learning.examples import Examples, examples_of
from motifsmith.learning.matrices import FLANK, MatrixTraining
from motifsmith.model.binding_model import FITTED_TO
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet, column_bits, informative_span
from motifsmith.options.common import MAX_WIDTH, SearchOptions
from motifsmith.prepare.evidence import rank_shares

# Down a ranking, the chance of being bound has fallen to a half after this share.
BOUND_SHARE = 0.02

# The prior holds each ln odds to its start with this precision, and this much more for each unit of the labels' sum of
# squares. So no amount of data turns a motif into a pattern of the assay.
PRECISION, PRECISION_GROWTH = 5.0, 0.01

# A matrix is fitted if its occupancy goes with the labels by this many standard errors.
LEAST_Z = 3.0

_NARROWEST = 5
_POWERS = np.linspace(1, 2, 51)


def _sharpened(fitted: Floats, start: Floats) -> Floats:
    """Scale the energies up until the start's columns have their information again.

    A steep slope with a faint matrix predicts much as a gentle one with a sharp matrix does, so the fit leaves it open.
    """
    for power in _POWERS:
        matrix = normalised(fitted**power)
        if column_bits(matrix[FLANK:-FLANK]).sum() >= column_bits(start).sum():
            break
    return matrix


def _widened(matrix: Floats, width: int) -> Floats:
    missing = max(width - len(matrix), 0)
    return np.pad(matrix, ((missing // 2, missing - missing // 2), (0, 0)), constant_values=0.25)


def _top_ranked(examples: Examples) -> Examples:
    """A motif's sites are in the sequences at the top. The rest of a ranking follows composition and the assay."""
    return replace(examples, labels=1 / (1 + (rank_shares(examples.observed) / BOUND_SHARE) ** 2))


def fit_motifs(data: Dataset, motifs: MotifSet, options: SearchOptions, insignificant_too: bool = False) -> MotifSet:
    """Fit the significant motifs together. Order, E-values and identifiers stay, and so does any name but a consensus.

    A motif that does not go with binding keeps its matrix, as all do where there are too few sequences.
    """
    chosen = [motif for motif in motifs.motifs if insignificant_too or motif.significant or motif.log_evalue is None]
    if not chosen or (examples := examples_of(data, options.seed)) is None:
        return motifs
    examples = _top_ranked(examples) if examples.target == "scores" else examples
    starts = [_widened(motif.probabilities, (options.min_width or 0) - 2 * FLANK) for motif in chosen]
    rows = np.arange(len(examples.labels))
    training = MatrixTraining(examples, starts, PRECISION + PRECISION_GROWTH * len(rows) * examples.labels.var())
    fits: dict[Motif, Motif] = {}
    trained = training.each(training.train(rows, options.seed))
    for motif, start, log_odds, z_score in zip(chosen, starts, trained, training.z_scores(), strict=True):
        if z_score > LEAST_Z:
            # A matrix that is wider than every sequence, as it may grow on a table of 8-mers, would have no site.
            widest = min(max(MAX_WIDTH, motif.width), int(data.sequences.lengths.max()))
            widths = options.width_range(min(_NARROWEST, motif.width), widest)
            matrix = _sharpened(normalised(np.exp(log_odds)), start)
            matrix = matrix[informative_span(matrix, *widths)]
            statistics = {**motif.statistics, FITTED_TO: f"the {examples.target}"}
            new = replace(motif, probabilities=matrix, word=None, site_p_value=None, statistics=statistics)
            by_consensus = motif.name == motif.short_name(motifs.rna)
            fits[motif] = replace(new, name=new.short_name(motifs.rna)) if by_consensus else new
    return replace(motifs, motifs=tuple(fits.get(motif, motif) for motif in motifs.motifs))
