"""Merging similar motifs (XXmotif, 4.4)."""

import numpy as np

from motifsmith.core.matrices.merging import overlapping
from motifsmith.core.matrices.order_statistics import count_overlapping
from motifsmith.core.types import Flags
from motifsmith.finders.xxmotif.enrichment import ScoredMatrix, fit_matrix
from motifsmith.finders.xxmotif.matrices import recounted
from motifsmith.finders.xxmotif.search_set import SearchSet
from motifsmith.matching.alignment import Overlay, least_distance
from motifsmith.model.sites import Sites

_SIMILAR = 0.25
_EXPLAINED = 0.5
# The share of sites in common, and whether both motifs must reach it or either.
_THRESHOLDS = {"high": (0.4, min), "medium": (0.4, max), "low": (0.2, max)}


def overlaps(sites: Sites, others: Sites) -> Flags:
    """Which of `sites` overlap one of `others`, which are in order of position, by more than half of the narrower."""
    return overlapping(sites.positions, sites.width, others.positions, others.width)


def redundancy(first: ScoredMatrix, second: ScoredMatrix, threshold: str, both_strands: bool) -> Overlay | None:
    """How the second motif lies on the first, if they meet all three of the paper's criteria."""
    share, which = _THRESHOLDS[threshold]
    pairs = (first.sites, second.matches), (second.sites, first.matches)
    if which(np.count_nonzero(overlaps(sites, others)) / len(sites) for sites, others in pairs) < share:
        return None
    overlay = least_distance(first.matrix, second.matrix, both_strands)
    return overlay if overlay.value < _SIMILAR else None


def explained(fit: ScoredMatrix, better: list[ScoredMatrix], threshold: str) -> bool:
    """Whether most of the motif's sites lie on those of better motifs, whatever their matrices look like.

    Such shadows of a strong motif would fill the list. The high threshold asks for variants, and keeps them.
    """
    shared = [overlaps(fit.sites, other.matches) for other in better]
    return threshold != "high" and bool(shared) and np.logical_or.reduce(shared).mean() > _EXPLAINED


def merged(search_set: SearchSet, better: ScoredMatrix, worse: ScoredMatrix, overlay: Overlay) -> ScoredMatrix:
    """The matrix of both motifs' sites in the columns of the better one, if that is better still; or else that one."""
    width, theirs = better.sites.width, worse.sites
    reverse = theirs.reverse ^ overlay.reverse
    positions = theirs.positions - np.where(reverse, width - theirs.width - overlay.offset, overlay.offset)
    positions, first = np.unique(np.concatenate([better.sites.positions, positions]), return_index=True)
    if len(positions) == len(better.sites):
        return better
    union = Sites(width, positions, np.concatenate([better.sites.reverse, reverse])[first], np.zeros(len(first)))
    joint = fit_matrix(search_set, recounted(search_set, better, union))
    return joint if len(joint.sites) and joint.log_evalue < better.log_evalue else better


class _MatchIndex:
    """The matches of the motifs that have been kept, in order of position."""

    def __init__(self) -> None:
        self._starts, self._owners, self._sizes, self._widths = np.zeros((4, 0), np.int64)

    def add(self, fit: ScoredMatrix) -> None:
        places = np.searchsorted(self._starts, fit.matches.positions)
        self._starts = np.insert(self._starts, places, fit.matches.positions)
        self._owners = np.insert(self._owners, places, len(self._sizes))
        self._sizes, self._widths = np.append(self._sizes, len(fit.sites)), np.append(self._widths, fit.sites.width)

    def neighbours(self, fit: ScoredMatrix, threshold: str) -> list[int]:
        """The motifs that overlap enough of this one's matches for `redundancy` to be worth asking."""
        if not len(self._sizes):
            return []
        share, which = _THRESHOLDS[threshold]
        counts = count_overlapping(fit.matches.positions, fit.sites.width, self._starts, self._owners, self._widths)
        needed = len(fit.sites) if which is min else np.minimum(len(fit.sites), self._sizes)
        return list(np.flatnonzero(counts >= share * needed))


def merge_all(search_set: SearchSet, fits: list[ScoredMatrix]) -> list[ScoredMatrix]:
    """Merge each motif into the best one that makes it redundant, and drop those without sites. Best first."""
    threshold, index = search_set.merge_threshold, _MatchIndex()
    kept: list[ScoredMatrix] = []
    for fit in sorted((fit for fit in fits if len(fit.sites)), key=lambda fit: fit.log_evalue):
        for other in index.neighbours(fit, threshold):
            if overlay := redundancy(kept[other], fit, threshold, search_set.data.both_strands):
                kept[other] = merged(search_set, kept[other], fit, overlay)
                break
        else:
            if search_set.published or not explained(fit, kept, threshold):
                kept.append(fit)
                index.add(fit)
    return sorted(kept, key=lambda fit: fit.log_evalue)
