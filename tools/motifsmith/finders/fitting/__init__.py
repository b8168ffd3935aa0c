"""The last step of a search: fitting each matrix so that it predicts the scores, or tells bound from unbound."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.finders.fitting.energies import starting_model
from motifsmith.finders.fitting.evidence import Evidence, evidence_of
from motifsmith.finders.fitting.one_motif import Start, trained
from motifsmith.finders.fitting.prediction import Fitted, accuracy, with_prediction
from motifsmith.finders.fitting.response import SIZE_TERMS, times
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.common import MAX_WIDTH, SearchOptions

# Many proteins prefer a context, so a matrix may take in these ln odds for each standard deviation of G-C or of CpG.
# The rest of such a difference is taken for the assay's.
PREFERENCE = 0.5

_NARROWEST = 5


def fit_each(evidence: Evidence, motifs: Sequence[Motif], options: SearchOptions) -> list[Fitted]:
    """Each motif is fitted with the others held as they came, so that none drifts towards another."""
    stretches, composition = evidence.stretches, evidence.composition
    models = [starting_model(stretches, motif.probabilities) for motif in motifs]
    occupancies = np.column_stack(map_in_order(lambda model: model.occupancy(stretches), models, options.threads))
    mean = evidence.labels.mean()
    joint = evidence.regress(np.column_stack([composition, occupancies]), np.log([mean / (1 - mean)]))
    of_size, of_bases, slopes = np.split(joint.coefficients, [SIZE_TERMS, composition.shape[1]])
    bias = times(composition[:, SIZE_TERMS:], of_bases - of_bases.clip(-PREFERENCE, PREFERENCE))
    held = bias + times(occupancies, slopes)
    effects = (slopes.clip(1e-3) * occupancies.std(axis=0)) ** 2 + 1e-12

    def fit(number: int) -> Fitted:
        motif, own, slope = motifs[number], occupancies[:, number], slopes[number]
        widths = options.width_range(min(_NARROWEST, motif.width), max(MAX_WIDTH, motif.width))
        start = Start(models[number], own, np.r_[of_size, slope], held - slope * own, effects[number] / effects.sum())
        if better := trained(evidence, start, widths):
            motif, own = replace(motif, probabilities=better.matrix, word=None, site_p_value=None), better.occupancy
        return Fitted(motif, better is not None, own, accuracy(evidence, own))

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
