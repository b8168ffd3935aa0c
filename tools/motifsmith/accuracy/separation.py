"""How well motifs, or a model, tell test sequences from their controls."""

from collections.abc import Sequence

import numpy as np

from motifsmith.accuracy.listing import MOST_MOTIFS, is_called
from motifsmith.accuracy.ranking import partial_auc, roc_auc
from motifsmith.core.types import Floats
from motifsmith.matching.occupancy import Panel
from motifsmith.matching.prediction import Predictor
from motifsmith.matching.sites import best_scores
from motifsmith.model.binding_model import BindingModel
from motifsmith.model.motif import Motif
from motifsmith.model.sequences import Sequences

# Every matrix gets the same pseudocount, as finders differ in the number of sites that they claim.
_PSEUDOCOUNT = 0.01
_LEAST_ODDS = 1e-30
_RIDGE_PENALTY = 10.0
# Rounding makes the same word tie on either strand, whatever the order in which its columns were added.
_DECIMALS = 6


def _odds(motif: Motif) -> Floats:
    return (motif.probabilities + _PSEUDOCOUNT) / (0.25 + _PSEUDOCOUNT)


def _best(motif: Motif, sequences: Sequences, both_strands: bool) -> Floats:
    return best_scores(sequences, np.log2(_odds(motif)), both_strands).round(_DECIMALS)


def log_mean_odds(motif: Motif, sequences: Sequences, both_strands: bool) -> Floats:
    """Give ln of the mean odds of each sequence's windows, which may hang over an end by a quarter of the width."""
    panel = Panel([motif.width], both_strands, overhang=True)
    odds = panel.mean_odds(panel.windows(sequences), panel.tables(_odds(motif)))[:, 0]
    return np.log(odds + _LEAST_ODDS).round(_DECIMALS)


def _joint_auc(motifs: Sequence[Motif], bound: Sequences, unbound: Sequences, both_strands: bool) -> float | None:
    """A ridge regression on the motifs' best scores is fitted to every other sequence, and tried on the rest."""
    if min(len(bound), len(unbound)) < 2:
        return None
    if not motifs:
        return 0.5
    best = [np.append(_best(motif, bound, both_strands), _best(motif, unbound, both_strands)) for motif in motifs]
    scores = np.maximum(best, 0).T
    scores = (scores - scores.mean(axis=0)) / (scores.std(axis=0) + 1e-9)
    rows, areas = np.arange(len(scores)), []
    for fitted, tried in ((rows[::2], rows[1::2]), (rows[1::2], rows[::2])):
        labels = fitted < len(bound)
        products = np.einsum("si,sj->ij", scores[fitted], scores[fitted]) + _RIDGE_PENALTY * np.eye(len(motifs))
        weights = np.linalg.solve(products, np.einsum("si,s->i", scores[fitted], labels - labels.mean()))
        guesses = np.einsum("si,i->s", scores[tried], weights).round(2 * _DECIMALS)
        areas.append(roc_auc(guesses[tried < len(bound)], guesses[tried >= len(bound)]))
    return sum(areas) / 2


def motif_aucs(
    found: Sequence[Motif], bound: Sequences, unbound: Sequences, both_strands: bool
) -> dict[str, float | None]:
    """Only `joint_AUC` looks beyond the first motif. Without a motif, all sequences tie."""
    best, summed = (
        [score(found[0], each, both_strands) if found else np.zeros(1) for each in (bound, unbound)]
        for score in (_best, log_mean_odds)
    )
    return {
        "AUC": roc_auc(*best),
        "pAUC": partial_auc(best[0], best[1]),
        "summed_AUC": roc_auc(*summed),
        "joint_AUC": _joint_auc(list(filter(is_called, found))[:MOST_MOTIFS], bound, unbound, both_strands),
    }


def model_auc(model: BindingModel, bound: Sequences, unbound: Sequences) -> float:
    """A sequence without a known base ranks last."""
    predictor = Predictor(model)
    return roc_auc(*(np.nan_to_num(predictor.predict(each), nan=-np.inf) for each in (bound, unbound)))
