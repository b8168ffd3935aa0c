"""How often and where each motif occurs, and what it resembles."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.matching.site_calls import CalledSites, call_sites
from motifsmith.matching.sites import find_sites, non_overlapping
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites
from motifsmith.prepare.flanks import without_flanks
from motifsmith.significance.rank_bins import ONE_END, rank_bins

if TYPE_CHECKING:
    from motifsmith.matching.compare import Match

# The entry of a motif's statistics that says why its E-value did not hold.
SET_ASIDE = "Set aside"

_MATCHES = 3
_FEWEST_BINS, _MOST_BINS = 5, 41
_SMALLEST_GROUP = 20


class Occurrence(NamedTuple):
    """A motif's sites in one set. `density` is sites per kb, in equal parts of the sequences from start to end."""

    label: str
    n_sequences: int
    has_site: Flags
    density: Floats

    @property
    def n_with_site(self) -> int:
        return int(np.count_nonzero(self.has_site))

    @property
    def share(self) -> float:
        return self.n_with_site / max(self.n_sequences, 1)


class ScoreGroup(NamedTuple):
    """The sequences of ranks [first, end), rank 0 having the highest score."""

    first: int
    end: int
    n_with_site: int

    @property
    def share(self) -> float:
        return self.n_with_site / (self.end - self.first)


class Support(NamedTuple):
    """What speaks for a motif. `middle` is the share of a sequence in which its sites gather most clearly."""

    control: bool = False
    scores: bool = False
    centred: bool = False
    log_p_centred: float | None = None
    middle: float = 1.0

    @property
    def kinds(self) -> list[str]:
        return [kind for kind in ("control", "scores", "centred") if getattr(self, kind)]


@dataclass(frozen=True, eq=False)
class Finding:
    """`occurrences` follow `Dataset.sets`. A motif that is not `reported` stays out of motifs.meme and sites.bed."""

    motif: Motif
    reported: bool
    called: CalledSites
    occurrences: Sequence[Occurrence]
    control_share: float | None
    score_groups: Sequence[ScoreGroup]
    matches: Sequence["Match"]
    support: Support = Support()

    @property
    def status(self) -> str:
        if SET_ASIDE in self.motif.statistics:
            return "not significant"
        if self.motif.log_evalue is None:
            return "untested"
        return "significant" if self.motif.significant else "not significant"


def _has_site(sequences: Sequences, sites: Sites) -> Flags:
    return np.bincount(sequences.sequence_of(sites.positions), minlength=len(sequences)) > 0


def site_density(sequences: Sequences, sites: Sites, n_bins: int, length: int | None = None) -> Floats:
    """Count the sites per 1,000 windows in each bin of position. With `length`, only sequences that long count."""
    lengths, owners = sequences.lengths, sequences.sequence_of(sites.positions)
    n_windows = np.maximum(lengths - sites.width + 1, 0)
    bins = sequences.position_bins(sites.positions, owners, sites.width, n_bins)
    if length:
        n_windows, bins = n_windows[lengths == length], bins[lengths[owners] == length]
    sizes, counts = np.unique(n_windows, return_counts=True)
    before_edge = sequences.windows_before_edges(sizes, n_bins)
    windows = (np.diff(before_edge) * counts[:, None]).sum(axis=0)
    return 1000 * np.bincount(bins, minlength=n_bins) / np.maximum(windows, 1)


def common_length(sets: list[Sequences]) -> int | None:
    """Most peaks of every set have one length, unless they were joined or clipped. Other sequences give None."""
    # A value that over half have is the median too.
    length = int(np.median(sets[0].lengths)) if len(sets[0]) else 0
    shared = all(2 * np.count_nonzero(each.lengths == length) > len(each) for each in sets)
    return length if shared and length else None


def _occurrences(data: Dataset, called: CalledSites) -> list[Occurrence]:
    # An odd number of bins puts one on the centre.
    n_bins = min(max(math.isqrt(len(called.sites)), _FEWEST_BINS), _MOST_BINS) | 1
    length = common_length(data.sets)
    n_bins = min(n_bins, max((length or int(data.sequences.lengths.max(initial=0))) - called.sites.width + 1, 1))
    occurrences = []
    for sequences in data.sets:
        sites = called.sites
        if sequences is not data.sequences:
            sites = non_overlapping(find_sites(sequences, called.log_odds, called.threshold, data.both_strands))
        density = site_density(sequences, sites, n_bins, length)
        occurrences.append(Occurrence(sequences.label, len(sequences), _has_site(sequences, sites), density))
    return occurrences


def _pooled_share(occurrences: Sequence[Occurrence]) -> float | None:
    n_sequences = sum(each.n_sequences for each in occurrences)
    return sum(each.n_with_site for each in occurrences) / n_sequences if n_sequences else None


class Explained(NamedTuple):
    """The shares of sequences with a site of any reported motif: in the input, by chance, and in the controls."""

    share: float
    expected_share: float
    control_share: float | None


def share_explained(data: Dataset, findings: Sequence[Finding]) -> Explained | None:
    """The shares need several reported motifs, which chance takes as independent."""
    reported = [each for each in findings if each.reported]
    if len(reported) < 2:
        return None
    own, *others = (
        np.any([each.occurrences[number].has_site for each in reported], axis=0)
        for number in range(1 + len(data.controls))
    )
    expected = 1 - math.prod(1 - each.called.expected_share for each in reported)
    return Explained(float(own.mean()), expected, float(np.concatenate(others).mean()) if others else None)


def rank_groups(scores: Floats) -> list[tuple[int, Ints]]:
    """Give the first rank and the sequences of each group, from the highest scores down."""
    bins = rank_bins(-scores, ONE_END, _SMALLEST_GROUP)
    return list(zip(itertools.accumulate(map(len, bins), initial=0), bins, strict=False))


def _score_groups(sequences: Sequences, sites: Sites, groups: Sequence[tuple[int, Ints]]) -> list[ScoreGroup]:
    has_site = _has_site(sequences, sites)
    return [ScoreGroup(first, first + len(group), int(has_site[group].sum())) for first, group in groups]


def _matches(motifs: MotifSet, known: MotifSet | None) -> list[Sequence["Match"]]:
    if known is None:
        return [() for _ in motifs.motifs]
    from motifsmith.matching.compare import KnownMotifs

    # A known DNA motif is stored on either strand, so even a search of one strand is compared with both.
    library = KnownMotifs(known.motifs, both_strands=not motifs.rna)
    return [library.nearest(motif, _MATCHES) for motif in motifs.motifs]


def examine(
    data: Dataset, motifs: MotifSet, n_motifs: int | None, known: MotifSet | None, threads: int = 1
) -> list[Finding]:
    """Call each motif's sites, and compare it with the known ones. No site is called in a constant flank."""
    data = replace(data, sequences=without_flanks(data.sequences), controls=[*map(without_flanks, data.controls)])
    reported = set(motifs.reported(n_motifs).motifs)
    groups = [] if data.scores is None else rank_groups(data.scores)

    def finding(task: tuple[Motif, Sequence["Match"]]) -> Finding:
        motif, matches = task
        called = call_sites(data, motif, data.only_scores_tell)
        occurrences = _occurrences(data, called)
        in_controls = _pooled_share(occurrences[1 : 1 + len(data.controls)])
        by_score = _score_groups(data.sequences, called.sites, groups) if groups else []
        return Finding(motif, motif in reported, called, occurrences, in_controls, by_score, matches)

    return map_in_order(finding, zip(motifs.motifs, _matches(motifs, known), strict=True), threads)
