"""True against false positives of the two tiers, and of MEME's E-value (tables 5 to 7 of Tanaka et al.)."""

import itertools
import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.accuracy.ranking import roc_auc
from motifsmith.benchmarks.experiments._suite import VARIANTS
from motifsmith.benchmarks.experiments.significance.motif_scores import Trial, trials_of
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.finders import em
from motifsmith.model.background import Background
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Table, Value
from motifsmith.options.settings import Settings
from motifsmith.significance.gamma import fit_gamma
from motifsmith.significance.null_sets import null_dataset

_SCORES = ("e-value", "selective-mw", "selective-mhg")
_DESIGNS = {"MAYO": "oops", "MAYZ": "zoops"}
_THRESHOLDS = (0.001, 0.01, 0.05)
# For each of _SCORES: TP and FP at 0.05 in 1,000 sets (table 5), and the areas of tables 6 and 7.
_PAPER = {
    "MAYO": ("209, 101; -, -, 0.682", "322, 28; 0.747, 0.788, 0.815", "302, 32; 0.742, 0.792, 0.820"),
    "MAYZ": ("123, 207; -, -, 0.530", "267, 36; 0.718, 0.743, 0.839", "274, 27; 0.718, 0.750, 0.821"),
}


@dataclass(frozen=True)
class Parameters:
    """One set of each design for each motif, made as in `motif_scores`."""

    promoters: Path
    known: tuple[Path, ...] = (Path("jaspar:fungi"), Path("jaspar:vertebrates"))
    motifs: int = 100
    null_runs: int = 50
    seed: int = 1


class _Pick(NamedTuple):
    """A score's best candidate. `surprise` is its -ln p, and `of_evalues_pick` that of the E-value's candidate."""

    right: bool
    score: float
    surprise: float
    of_evalues_pick: float


def _picks(trial: Trial, data: Dataset, settings: Settings, null_runs: int) -> list[_Pick]:
    def scored(each: Dataset) -> list[em.Scored]:
        return em.scored_candidates(each, em.seed(each, settings), settings, _SCORES, em.comparison_for(each, settings))

    if settings.as_published:
        data = replace(data, background=Background.of_frequencies(data.background.frequencies))
    if not (found := scored(data)):
        return [_Pick(False, -math.inf, -math.inf, -math.inf)] * len(_SCORES)
    nulls = [each for _ in range(null_runs) if (each := scored(null_dataset(data, "em", trial.rng)))]
    picks, by_evalue = [], em.best_first(found, "e-value")[0][1]
    for name in _SCORES:
        candidate, scores = em.best_first(found, name)[0]
        values = [scores[name], by_evalue[name]]
        if name != "e-value":
            best = np.array([max(each[name] for _, each in null) for null in nulls])
            values = [-fit_gamma(best).log_tail(value) if len(set(best)) > 1 else 0.0 for value in values]
        picks.append(_Pick(trial.matches(candidate.motif), scores[name], *values))
    return picks


def _area(values: np.ndarray, right: np.ndarray) -> float | None:
    return round(roc_auc(values[right], values[~right]), 3) if 0 < right.sum() < len(right) else None


def run(parameters: Parameters, threads: int) -> list[Table]:
    def outcomes(trial: Trial) -> list[list[_Pick]]:
        results = []
        for model in _DESIGNS.values():
            each = replace(trial, share=1.0) if model == "oops" else trial
            data = each.planted(each.borderline_ease(model))
            for published in VARIANTS.values():
                settings = Settings(method="em", model=model, as_published=published, threads=1)
                results.append(_picks(each, data, settings, parameters.null_runs))
        return results

    trials = trials_of(parameters.promoters, parameters.known, parameters.motifs, parameters.seed)
    results = np.array(map_in_order(outcomes, trials, threads)).transpose(1, 2, 3, 0)
    rows: list[list[Value]] = []
    for (design, variant), by_score in zip(itertools.product(_DESIGNS, VARIANTS), results, strict=True):
        for name, (hits, scores, surprises, others), paper in zip(_SCORES, by_score, _PAPER[design], strict=True):
            right = hits > 0
            counts = [int((surprises[side] >= -math.log(p)).sum()) for p in _THRESHOLDS for side in (right, ~right)]
            areas = _area(scores, right), _area(surprises, right), _area(others, by_score[0, 0] > 0)
            rows.append([design, variant, name, len(right), *counts, *areas, paper])
    counted = [f"{kind}_{p}" for p in _THRESHOLDS for kind in ("TP", "FP")]
    columns = ["design", "variant", "score", "sets", *counted, "aROC_score", "aROC_p", "aROC_evalue_pick", "paper"]
    return [Table("two_tiers", columns, rows)]
