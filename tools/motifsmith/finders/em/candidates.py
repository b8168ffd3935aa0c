"""The candidates of a search: the likeliest alignment at each width and number of sites (section 1.3.4)."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.matrices.mixture import read_frame
from motifsmith.core.matrices.sites import best_of_groups
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Floats
from motifsmith.finders.shared.mixture import SearchSet, Shortlist, column_prior, iterate, shortlist, starting_matrix
from motifsmith.matching.sites import best_of_each_sequence, find_sites
from motifsmith.model.motif import Motif
from motifsmith.model.sites import Sites

PSEUDOCOUNT = 0.25

_PRIOR = column_prior([(1.0, [PSEUDOCOUNT] * 4)])
_SEED_RATE = 0.3
_SEED_STEPS = 2
_STEPS = 4
# MEME stops after 50 steps, or once the matrix moves by less than this.
_MEME_STEPS, _MEME_DISTANCE = 50, 1e-3

# EM runs from this many of the seeds for each candidate.
_STARTS = 2

# A large input gains nothing from alignments of under about a hundredth of its sequences.
_MAX_SITE_NUMBERS = 8


@dataclass(frozen=True, eq=False)
class Candidate:
    """An alignment of at most one site from each sequence.

    ratio: its log likelihood ratio against the local background.
    log_prior: ln of how much likelier the priors make its sites than a flat prior does.
    n_sought: the number of sites that it was fitted for, which the shortlist may not have had.
    """

    counts: Floats
    sites: Sites
    ratio: float
    log_prior: float = 0.0
    n_sought: int = 0

    @property
    def fit(self) -> float:
        return self.ratio + self.log_prior

    @functools.cached_property
    def motif(self) -> Motif:
        return Motif(probabilities=self.counts / len(self.sites), n_sites=float(len(self.sites)))


class _Start(NamedTuple):
    """A seed's sites with their flanks.

    counts: the bases in each column, weighted by the sites' posteriors.
    totals: the running sum over columns of the log likelihood ratio: first of `counts`, then of the best n sites
        for each number of sites n.
    log_priors: of those best n sites.
    """

    counts: Floats
    totals: Floats
    log_priors: Floats

    def ratios(self, width: int) -> Floats:
        """Of each window of `width` columns, for each row of `totals`."""
        return self.totals[:, width:] - self.totals[:, :-width]

    def matrix(self, width: int) -> Floats:
        first = int(self.ratios(width)[0].argmax())
        return normalised(self.counts[first : first + width] + PSEUDOCOUNT)


def site_numbers(n_sequences: int, model: str, published: bool = False) -> list[int]:
    """For zoops, the powers of two below the number of sequences, and that number."""
    powers = [] if model == "oops" else [2**power for power in range(1, (n_sequences - 1).bit_length())]
    return [*powers, n_sequences][0 if published else -_MAX_SITE_NUMBERS :]


def _column_ratios(counts: Floats, log_chances: Floats) -> Floats:
    counts = np.maximum(counts, 1e-300)
    return (counts * np.log(normalised(counts))).sum(axis=-1) - log_chances


def _read(search_set: SearchSet, sites: Sites, weights: Floats, flank: int = 0) -> tuple[Floats, Floats]:
    codes, logs = search_set.sequences.codes, search_set.log_background
    return read_frame(codes, logs, sites.positions, sites.reverse, weights, sites.width, flank)


def _log_priors(search_set: SearchSet, sites: Sites) -> Floats:
    """For each site, ln of its prior over a flat one."""
    _, position_priors, sequence_priors = search_set.at_width(sites.width)
    if position_priors is None:
        return np.zeros(len(sites))
    return np.log(
        position_priors[sites.positions]
        * sequence_priors[search_set.sequences.sequence_of(sites.positions)]
        / sequence_priors.mean()
    )


def _best_sites(found: Shortlist, posteriors: Floats, count: int) -> Sites:
    """The likeliest site of each of the `count` sequences that are surest to have one, surest first."""
    best = best_of_groups(found.windows.owners, posteriors, len(found.sequence_priors))
    best = best[best >= 0]
    best = best[np.argsort(-posteriors[best], kind="stable")[:count]]
    return found.sites.take(best[posteriors[best] > 0])


def _start(search_set: SearchSet, seed: Motif, max_width: int, numbers: Sequence[int]) -> _Start:
    probabilities, columns = starting_matrix(seed)
    found = shortlist(search_set, probabilities, columns)
    posteriors = iterate(found, probabilities, _SEED_RATE, _PRIOR, _SEED_STEPS).posteriors
    flank = max(max_width - found.sites.width, 2)
    best = _best_sites(found, posteriors, numbers[-1])
    frames = [_read(search_set, found.sites, posteriors, flank)]
    frames += [_read(search_set, best.take(np.arange(min(n, len(best)))), np.ones(n), flank) for n in numbers]
    counts, log_chances = (np.array(each) for each in zip(*frames, strict=True))
    totals, log_priors = _column_ratios(counts, log_chances).cumsum(axis=1), _log_priors(search_set, best)
    return _Start(counts[0], np.pad(totals, ((0, 0), (1, 0))), np.array([log_priors[:n].sum() for n in numbers]))


def _fit(search_set: SearchSet, found: Shortlist, probabilities: Floats, n_sites: int, published: bool) -> Candidate:
    """EM with the rate fixed by `n_sites`, then that many sites, or as many as the shortlist has.

    As published, EM runs until it has converged, and a sequence that must have a site gives its best window.
    """
    for _ in range(_MEME_STEPS // _STEPS if published else 1):
        estimate = iterate(found, probabilities, n_sites / len(found.sequence_priors), _PRIOR, _STEPS, free_rate=False)
        moved, probabilities = ((estimate.probabilities - probabilities) ** 2).sum() ** 0.5, estimate.probabilities
        if moved < _STEPS * _MEME_DISTANCE:
            break
    sites = _best_sites(found, estimate.posteriors, n_sites)
    if published and len(sites) < n_sites == len(search_set.sequences):
        log_odds = np.log2(probabilities / search_set.background.frequencies)
        every = find_sites(search_set.sequences, log_odds, -np.inf, search_set.both_strands)
        sites = best_of_each_sequence(search_set.sequences, every)
    counts, log_chances = _read(search_set, sites, np.ones(len(sites)))
    ratio = float(_column_ratios(counts, log_chances).sum())
    return Candidate(counts, sites, ratio, float(_log_priors(search_set, sites).sum()), n_sites)


def _at_width(
    search_set: SearchSet, starts: Sequence[_Start], width: int, numbers: Sequence[int], published: bool
) -> list[Candidate]:
    promise = np.array([start.ratios(width)[1:].max(axis=1) + start.log_priors for start in starts])
    leaders = np.argsort(-promise, axis=0, kind="stable")[:_STARTS]
    best: dict[int, Candidate] = {}
    for leader in np.unique(leaders).tolist():
        probabilities = starts[leader].matrix(width)
        found = shortlist(search_set, probabilities)
        for index in np.flatnonzero((leaders == leader).any(axis=0)).tolist():
            fitted = _fit(search_set, found, probabilities, numbers[index], published)
            if len(fitted.sites) > 1 and (index not in best or fitted.fit > best[index].fit):
                best[index] = fitted
    return [best[index] for index in sorted(best)]


def find_candidates(
    search_set: SearchSet,
    seeds: Sequence[Motif],
    widths: tuple[int, int],
    model: str,
    threads: int = 1,
    published: bool = False,
) -> list[Candidate]:
    """Likelihood alone chooses among alignments of one size, so that the candidates favour no score."""
    if not seeds or len(search_set.sequences) < 2:
        return []
    numbers = site_numbers(len(search_set.sequences), model, published)
    starts = map_in_order(lambda seed: _start(search_set, seed, widths[1], numbers), seeds, threads)
    each_width = range(widths[0], widths[1] + 1)
    found = map_in_order(lambda width: _at_width(search_set, starts, width, numbers, published), each_width, threads)
    return [candidate for of_width in found for candidate in of_width]
