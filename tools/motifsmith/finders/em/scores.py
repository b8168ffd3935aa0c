"""The scores that choose among candidates."""

import math

from motifsmith.core.statistics.special import log_choose
from motifsmith.finders.em.candidates import PSEUDOCOUNT, Candidate
from motifsmith.finders.em.evalue import meme_log_evalue
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import COLUMN_RANKINGS
from motifsmith.significance.tier_one import Comparison, selected_columns, tier_one_scores


def score_candidate(
    data: Dataset, comparison: Comparison, candidate: Candidate, names: tuple[str, ...]
) -> dict[str, float]:
    """The candidate's scores among EM_SCORES, each minus a natural logarithm, so that higher is better."""
    frequencies, motif = data.background.frequencies, candidate.motif
    ranked = tuple(name for name in names if name != "e-value")
    log_odds = motif.log_odds(frequencies, 4 * PSEUDOCOUNT)
    scores = tier_one_scores(comparison, motif, log_odds, ranked, len(candidate.sites))
    if "e-value" in names:
        windows = data.sequences.window_counts(motif.width) * (1 + data.both_strands)
        scores["e-value"] = -meme_log_evalue(candidate.counts, frequencies, windows)
    return scores


def log_choices(width: int, n_sequences: int) -> float:
    """ln of the gapped matrices and thresholds that could be chosen. Times a p-value, they stand in for null runs."""
    kept = selected_columns(width)
    matrices = kept * math.log(COLUMN_RANKINGS) + log_choose(float(width), float(kept))
    return matrices + math.log(n_sequences)
