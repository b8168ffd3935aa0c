"""Scored regions from reads or coverage, by a Gaussian kernel density (cERMIT, after F-Seq).

    enrichment(t) = k(t) / max(1, c(t))

k and c are the smoothed signal and control, each in units of its mean over the chromosomes that it covers.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsmith.core.sequences.density import binned_sums, slope_ends, smoothed
from motifsmith.core.types import Floats
from motifsmith.model.regions import Regions, Steps

_SHORTEST, _LONGEST = 100, 1000
_BINS_PER_BANDWIDTH = 5
_KERNEL_REACH = 4
_CHUNK_BINS = 1 << 20

# A peak stands this many standard deviations above the mean enrichment, and is at least twofold.
_DEVIATIONS = 4.0
_LEAST_ENRICHMENT = 2.0
# Enrichment counts up to here towards that deviation, so that strong peaks do not hide weaker ones.
_CAP = 10.0


@dataclass(frozen=True, eq=False)
class Signal:
    """Reads or coverage: a track for each strand (1 and -1), or one for both (0), and the chromosomes' lengths."""

    strands: Mapping[int, Mapping[str, Steps]]
    lengths: Mapping[str, int]

    @cached_property
    def totals(self) -> dict[str, float]:
        """The signal summed over each chromosome that has any, by name."""
        totals: dict[str, float] = {}
        for track in self.strands.values():
            for name, steps in track.items():
                totals[name] = totals.get(name, 0.0) + float(((steps.ends - steps.starts) * steps.values).sum())
        return {name: totals[name] for name in sorted(totals) if totals[name] > 0}

    @cached_property
    def mean(self) -> float:
        return sum(self.totals.values()) / sum(self.lengths[name] for name in self.totals) / len(self.strands)

    def steps(self, chromosome: str, strand: int) -> list[Steps]:
        """What lies on a strand. A signal without strands lies on both, and strand 0 takes both."""
        return [track[chromosome] for ours, track in self.strands.items() if ours * strand >= 0 and chromosome in track]


class _Chunk(NamedTuple):
    """The enrichment in bins from `origin`. Those outside `core` belong to the neighbouring chunks."""

    chromosome: str
    strand: int
    origin: int
    bin_size: int
    core: slice
    enrichment: Floats


def _chunks(signal: Signal, controls: Sequence[Signal], bandwidth: int) -> Iterator[_Chunk]:
    size = max(bandwidth // _BINS_PER_BANDWIDTH, 1)
    reach = _KERNEL_REACH * bandwidth // size
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) * size / bandwidth) ** 2)
    weights /= weights.sum() * size
    margin = reach + _LONGEST // size + 1

    def density(parts: list[tuple[Steps, float]], origin: int, n_bins: int) -> Floats:
        sums = np.zeros(n_bins + 2 * margin)
        for steps, mean in parts:
            sums += binned_sums(*steps, origin, size, len(sums)) / mean
        return smoothed(sums, weights)

    for chromosome in signal.totals:
        all_bins = -(-signal.lengths[chromosome] // size)
        for strand in signal.strands:
            ours = [(steps, signal.mean) for steps in signal.steps(chromosome, strand)]
            theirs = [(steps, c.mean * len(controls)) for c in controls for steps in c.steps(chromosome, strand)]
            for first in range(0, all_bins, _CHUNK_BINS):
                origin, n_bins = (first - margin) * size, min(_CHUNK_BINS, all_bins - first)
                enrichment = density(ours, origin, n_bins) / np.maximum(density(theirs, origin, n_bins), 1.0)
                yield _Chunk(chromosome, strand, origin, size, slice(margin, margin + n_bins), enrichment)


def _local_maxima(chunk: _Chunk) -> Regions:
    """Each reaches to half its height, stretched or trimmed about the summit to between 100 and 1,000 bases."""
    height, size = chunk.enrichment, chunk.bin_size
    bins = chunk.core.start + np.flatnonzero(height[chunk.core] >= _LEAST_ENRICHMENT)
    bins = bins[(height[bins] > height[bins - 1]) & (height[bins] >= height[bins + 1])]
    left, right = (np.abs(slope_ends(height, bins, way, _LONGEST // size) - bins) + 0.5 for way in (-1, 1))
    widths = np.clip((left + right) * size, _SHORTEST, _LONGEST)
    summits = chunk.origin + bins * size + size // 2
    starts = summits - np.floor(widths * left / (left + right))
    return Regions.of(chunk.chromosome, starts, starts + widths, chunk.strand, summits, height[bins])


def call_peaks(signal: Signal, controls: Sequence[Signal], bandwidth: int) -> Regions:
    """The local maxima that stand out from the rest of the genome, scored by their enrichment."""
    found, moments = [], np.zeros(3)
    for chunk in _chunks(signal, controls, bandwidth):
        found.append(_local_maxima(chunk))
        capped = np.minimum(chunk.enrichment[chunk.core], _CAP)
        moments += len(capped), capped.sum(), (capped**2).sum()
    _, mean, square = moments / moments[0]
    peaks = Regions.joined(found)
    return peaks.take(peaks.scores >= min(mean + _DEVIATIONS * np.sqrt(max(square - mean**2, 0.0)), _CAP))


def with_highest_enrichment(regions: Regions, signal: Signal, controls: Sequence[Signal], bandwidth: int) -> Regions:
    """The regions, each scored by the highest enrichment within it."""
    scores = np.zeros(len(regions))
    on = dict(regions.by_chromosome())
    for chunk in _chunks(signal, controls, bandwidth):
        here = on.get(chunk.chromosome, np.zeros(0, np.int64))
        firsts = np.maximum((regions.starts[here] - chunk.origin) // chunk.bin_size, chunk.core.start)
        lasts = np.minimum((regions.ends[here] - 1 - chunk.origin) // chunk.bin_size + 1, chunk.core.stop)
        inside = (firsts < lasts) & (regions.strands[here] * chunk.strand >= 0)
        for index, first, last in zip(here[inside], firsts[inside], lasts[inside], strict=True):
            scores[index] = max(scores[index], chunk.enrichment[first:last].max())
    return replace(regions, scores=scores)
