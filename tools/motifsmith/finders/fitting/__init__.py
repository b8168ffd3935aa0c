"""The last step of a search: fitting each matrix so that it predicts the scores, or tells bound from unbound."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Floats
from motifsmith.finders.fitting.energies import EnergyModel, energy_model, likely_windows, occupancy_of
from motifsmith.finders.fitting.evidence import Evidence, evidence_of
from motifsmith.finders.fitting.prediction import Fitted, accuracy, with_prediction
from motifsmith.finders.fitting.response import Linear, Response, times
from motifsmith.finders.fitting.training import Training, column_worth
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet, column_bits
from motifsmith.options.common import MAX_WIDTH, SearchOptions

# A matrix may grow by this many columns on either side. A column at its end needs these bits, and a new one these nats.
FLANK, LEAST_BITS, LEAST_WORTH = 3, 0.01, 6.0
_NARROWEST = 5


def _trimming(model: EnergyModel, worth: Floats, narrowest: int, widest: int) -> tuple[int, int]:
    """The columns to drop before and after. The end that is worth less goes first."""
    worth = np.where(column_bits(model.matrix()) < LEAST_BITS, 0.0, worth)
    first, end = 0, model.width
    while end - first > widest or (end - first > narrowest and min(worth[first], worth[end - 1]) < LEAST_WORTH):
        first, end = (first + 1, end) if worth[first] <= worth[end - 1] else (first, end - 1)
    return first, model.width - end


def _trained(
    response: Response, joint: Linear, others: Floats, start: EnergyModel, widths: tuple[int, int]
) -> tuple[Floats, Floats] | None:
    """The matrix and its held-out occupancy, if it predicts better than the `joint` regression on all the starts.

    `others` is the other motifs' part of that. The first round chooses the columns, and the second sees their windows.
    """
    terms = np.column_stack([response.composition, others])
    coefficients = np.r_[joint.coefficients[: response.composition.shape[1]], 1.0]
    # The columns that came with the motif need not prove themselves again.
    credit, start = np.pad(np.full(start.width, LEAST_WORTH), FLANK), start.resized(FLANK, FLANK)
    point, parts = Training(response, terms, likely_windows(response, start), start).train(start, coefficients)
    before, after = _trimming(point.model, column_worth(point, parts) + credit, *widths)
    model, start = point.model.resized(-before, -after), start.resized(-before, -after)
    training = Training(response, terms, likely_windows(response, model), start)
    point, parts = training.train(model, point.parameters[-len(coefficients) :])
    predictors, occupancy = training.held_out(point, parts)
    better = point.slope > 0 and response.likelihood(predictors)[0] > response.likelihood(joint.predictors)[0]
    return (point.model.matrix(), occupancy) if better else None


def fit_each(evidence: Evidence, motifs: Sequence[Motif], options: SearchOptions) -> list[Fitted]:
    """Each motif is fitted with the others held as they came, so that none drifts towards another."""
    response, models = evidence.response, [energy_model(motif.probabilities) for motif in motifs]
    occupancies = np.column_stack(map_in_order(lambda model: occupancy_of(response, model), models, options.threads))
    joint = response.regress(np.column_stack([response.composition, occupancies]))
    slopes = joint.coefficients[-len(motifs) :]

    def fit(number: int) -> Fitted:
        motif, own = motifs[number], occupancies[:, number]
        widths = options.width_range(min(_NARROWEST, motif.width), max(MAX_WIDTH, motif.width))
        others = times(occupancies, np.where(np.arange(len(motifs)) == number, 0.0, slopes))
        if trained := _trained(response, joint, others, models[number], widths):
            motif, own = replace(motif, probabilities=trained[0], word=None, site_p_value=None), trained[1]
        return Fitted(motif, trained is not None, own, accuracy(evidence, own))

    return map_in_order(fit, range(len(motifs)), options.threads)


def fit_motifs(data: Dataset, motifs: MotifSet, options: SearchOptions, insignificant_too: bool = False) -> MotifSet:
    """Order, E-values and identifiers stay, and so does any name but a consensus."""
    chosen = [motif for motif in motifs.motifs if insignificant_too or motif.significant or motif.log_evalue is None]
    if not chosen or (evidence := evidence_of(data, options.seed)) is None:
        return motifs
    fits = dict(zip(chosen, fit_each(evidence, chosen, options), strict=True))

    def updated(motif: Motif) -> Motif:
        new = fits[motif].motif if motif in fits else motif
        return replace(new, name=new.short_name(motifs.rna)) if motif.name == motif.short_name(motifs.rna) else new

    result = replace(motifs, motifs=tuple(map(updated, motifs.motifs)))
    return with_prediction(result, evidence, {motif.id: fit for motif, fit in fits.items()})
