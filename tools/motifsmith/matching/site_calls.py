"""The sites that are reported for a motif."""

from dataclasses import dataclass, replace

import numpy as np

from motifsmith.core.types import Flags, Floats
from motifsmith.matching.pvalues import score_tail
from motifsmith.matching.sites import best_of_each_sequence, find_sites, non_overlapping
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif
from motifsmith.model.sites import Sites
from motifsmith.prepare.evidence import rank_labels


@dataclass(frozen=True, eq=False)
class CalledSites:
    """The sites that are reported for a motif, with their matrix and the score and p-value of the cut-off."""

    sites: Sites
    p_values: Floats
    log_odds: Floats
    threshold: float
    p_value: float
    expected_share: float


def _parting_score(data: Dataset, sites: Sites) -> float:
    """The site score at which having a site correlates most with a high rank; infinity if it never does."""
    if data.scores is None or not len(sites):
        return np.inf
    scored = ~np.isnan(data.scores)
    labels = np.zeros(len(scored))
    labels[scored] = rank_labels(data.scores[scored])
    best = best_of_each_sequence(data.sequences, sites)
    order = np.argsort(-best.scores, kind="stable")
    owners, scores = data.sequences.sequence_of(best.positions)[order], best.scores[order]
    sizes, total = scored[owners].cumsum(), max(int(scored.sum()), 1)
    excess = (labels[owners].cumsum() - sizes * labels.sum() / total) / np.sqrt(sizes * (1 - sizes / total) + 1)
    # Equal sites are called together.
    excess[:-1][scores[1:] == scores[:-1]] = 0.0
    return float(scores[excess.argmax()]) if excess.max() > 0 else np.inf


def call_sites(data: Dataset, motif: Motif, by_rank: bool = False) -> CalledSites:
    """A motif's sites, without overlaps, down to its `site_p_value`.

    Where the method set none, the cut-off is where a further site is as likely chance as not, which makes true calls
    exceed false ones by the most. A motif that follows a ranking need not be common overall, so `by_rank` lowers the
    cut-off to where it parts the ranking best. `expected_share` is the share of sequences that the background would
    give a site.
    """
    # A base that the data hardly hold must not outscore the consensus by its pseudocount.
    log_odds = motif.log_odds(np.maximum(data.background.frequencies, 0.01))
    windows = data.sequences.window_counts(motif.width) * (1 + data.both_strands)
    typical = max(float(windows.mean()), 1.0)
    limit = motif.site_p_value or min(0.7 / typical, 0.01)
    tail = score_tail(log_odds, data.background, limit, exact_words=1 << 13, grid_steps=1 << 11)
    # The best word of a short motif is a site even if it is commoner than the limit.
    limit = max(limit, float(tail.p_values[0]))
    sites = non_overlapping(find_sites(data.sequences, log_odds, tail.threshold(limit), data.both_strands))
    if motif.site_p_value is None:
        p_values = tail.p_value(np.sort(sites.scores)[::-1])
        true_less_false = np.arange(1, len(sites) + 1) - 2 * windows.sum() * p_values
        limit = float(p_values[np.argmax(true_less_false)]) if len(sites) else limit
        if by_rank and np.isfinite(parting := _parting_score(data, sites)):
            limit = max(limit, float(tail.p_value(np.array([parting]))[0]))
        sites = sites.take(sites.scores >= tail.threshold(limit))
    expected = float(np.mean(1 - (1 - limit) ** windows))
    return CalledSites(sites, tail.p_value(sites.scores), log_odds, tail.threshold(limit), limit, expected)


def with_cut_off_of_group(data: Dataset, motif: Motif, inside: Flags) -> Motif:
    """The motif with the cut-off that suits the sequences `inside`, which it marks.

    Among all the sequences, chance matches in the other groups would outnumber its sites, and only the best be called.
    """
    group = replace(data, sequences=data.sequences.subset(np.flatnonzero(inside)), scores=None)
    return replace(motif, site_p_value=call_sites(group, motif).p_value)
