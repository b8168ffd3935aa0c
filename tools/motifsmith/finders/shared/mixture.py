"""The EM engine that `--method auto` and `--method em` share: scan once, then iterate on the survivors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.matrices import mixture
from motifsmith.core.types import Floats, Ints, Logs
from motifsmith.finders.shared.local_background import log_background
from motifsmith.matching.sites import find_sites
from motifsmith.model.background import Background
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif
from motifsmith.model.prior import Prior
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites
from motifsmith.prepare.site_prior import site_prior

# A window is left out if its posterior would be under this even with a site in every sequence.
FAINTEST = 0.025

# Where sites are rarer than this, the bar rises in proportion.
RARE = 0.1

_SEED_SMOOTHING = 0.2


def column_prior(components: Sequence[tuple[float, Sequence[float]]]) -> Floats:
    """The table that `core.matrices.columns` takes, from each component's weight and four pseudocounts."""
    return np.array(
        [[*alphas, math.log(w) + math.lgamma(sum(alphas)) - sum(map(math.lgamma, alphas))] for w, alphas in components]
    )


def softened(probabilities: Floats) -> Floats:
    """Mix a matrix with uniform columns, so that EM can leave it: the scan drops the sites of a base that it lacks."""
    return probabilities * (1 - _SEED_SMOOTHING) + _SEED_SMOOTHING / 4


def starting_matrix(seed: Motif) -> tuple[Floats, Ints]:
    """A seed's informative columns, softened, and their places from 0."""
    columns = np.flatnonzero(seed.information >= min(0.05, seed.information.max()))
    return softened(seed.probabilities[columns]), columns - columns[0]


@dataclass(frozen=True, eq=False)
class SearchSet:
    """Sequences as EM sees them. `log_background` is infinite where no site may lie."""

    sequences: Sequences
    background: Background
    both_strands: bool
    log_background: Logs
    priors: Sequence[Prior] = ()
    _by_width: dict[int, tuple[Floats, Floats | None, Floats]] = field(default_factory=dict)

    @classmethod
    def of(cls, data: Dataset, threads: int = 1) -> Self:
        return cls(data.sequences, data.background, data.both_strands, log_background(data, threads), data.priors)

    @cached_property
    def threshold(self) -> float:
        """The score in bits under which a window is left out."""
        windows = float(self.sequences.lengths.mean()) * (1 + self.both_strands)
        return math.log2(min(max(windows, 40.0), 2000.0) * FAINTEST)

    def at_width(self, width: int) -> tuple[Floats, Floats | None, Floats]:
        """A window's flat prior in each sequence; then `site_prior`'s two parts, the first None without priors."""
        if width not in self._by_width:
            flat = 1.0 / np.maximum(self.sequences.window_counts(width) * (1 + self.both_strands), 1)
            position_priors, sequence_priors = (
                site_prior(self.priors, self.sequences, width) if self.priors else (None, np.ones(len(flat)))
            )
            self._by_width[width] = (flat, position_priors, sequence_priors)
        return self._by_width[width]


class Shortlist(NamedTuple):
    """The windows that can matter to a matrix. Sequence i has a site with probability rate · sequence_priors[i]."""

    sites: Sites
    windows: mixture.Windows
    sequence_priors: Floats


def joined(pieces: Sequence[Shortlist]) -> Shortlist:
    """The shortlists of consecutive spans as one."""
    if len(pieces) == 1:
        return pieces[0]
    arrays = [(each.sites.positions, each.sites.reverse, each.sites.scores, *each.windows) for each in pieces]
    whole = [np.concatenate(parts) for parts in zip(*arrays, strict=True)]
    return Shortlist(Sites(pieces[0].sites.width, *whole[:3]), mixture.Windows(*whole[3:]), pieces[0].sequence_priors)


class Estimate(NamedTuple):
    """posteriors: each shortlisted window's chance of being a site. ratios: each sequence's R."""

    probabilities: Floats
    rate: float
    posteriors: Floats
    ratios: Floats


def shortlist(
    search_set: SearchSet,
    probabilities: Floats,
    columns: Ints | None = None,
    rate: float = 1.0,
    span: tuple[int, int] | None = None,
) -> Shortlist:
    """Scan with a matrix that has no zeros. Its rows stand at the rising `columns`; between those is background."""
    columns = np.arange(len(probabilities)) if columns is None else columns
    width, sequences = int(columns[-1]) + 1, search_set.sequences
    log_odds = np.zeros((width, 4))
    log_odds[columns] = np.log2(probabilities / search_set.background.frequencies)
    flat, position_priors, sequence_priors = search_set.at_width(width)
    threshold = search_set.threshold + math.log2(max(RARE / rate, 1.0))
    sites, logs = find_sites(sequences, log_odds, threshold, search_set.both_strands, span), search_set.log_background
    windows = mixture.read_windows(sequences.codes, logs, sequences.ends, flat, sites.positions, sites.reverse, columns)
    if position_priors is not None:
        windows.odds[:] *= position_priors[sites.positions]
    return Shortlist(sites, windows, sequence_priors)


def iterate(
    found: Shortlist, probabilities: Floats, rate: float, prior: Floats, steps: int, free_rate: bool = True
) -> Estimate:
    """EM steps on a shortlist; with 0 steps, only the E-step. A fixed rate of 1 is the oops model."""
    rate = min(rate, mixture.MAX_RATE)
    return Estimate(
        *mixture.iterate(found.windows, found.sequence_priors, probabilities, rate, free_rate, prior, steps)
    )
