"""Peaks, reads and coverage, laid on a genome."""

import logging
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from motifsmith.errors import DataError, examples
from motifsmith.formats.regions.aligned_reads import read_reads
from motifsmith.formats.regions.chromosomes import MOST_UNKNOWN, match_chromosomes
from motifsmith.formats.regions.peaks import read_peaks
from motifsmith.formats.regions.tracks import read_track
from motifsmith.formats.sequences.genome import Genome
from motifsmith.inputs.scores import peak_scores
from motifsmith.model.regions import LazyTrack, Regions, Steps
from motifsmith.options.scores import ScoreOptions
from motifsmith.prepare.density import Signal

log = logging.getLogger(__name__)


def _spelling(regions: Regions, path: Path, genome: Genome, most_unknown: float) -> NDArray[np.str_]:
    """The genome's name for each region's chromosome; empty where it has none."""
    chromosomes = regions.chromosomes.tolist()
    spelling = match_chromosomes(Counter(chromosomes), genome.lengths, path, "regions", most_unknown)
    return np.array([spelling.get(name, "") for name in chromosomes])


def load_peaks(path: Path, genome: Genome, stranded: bool, scoring: ScoreOptions | None = None) -> Regions:
    """Peaks under the genome's names for the chromosomes, scored as `scoring` says or by their usual column."""
    peaks = read_peaks(path)
    chromosomes = _spelling(peaks.regions, path, genome, MOST_UNKNOWN)
    # Rows that are on no chromosome, such as totals, must not set the scale of the scores.
    if not (known := chromosomes != "").all():
        peaks = peaks.only(known.tolist())
    scores, strands = peak_scores(peaks, scoring or ScoreOptions()), peaks.regions.strands * stranded
    return replace(peaks.regions, chromosomes=chromosomes[known], strands=strands, scores=scores)


def load_blacklist(path: Path | None, genome: Genome) -> Regions:
    """One list serves a whole assembly, of which the genome may be a part."""
    if path is None:
        return Regions.joined([])
    regions = read_peaks(path).regions
    chromosomes = _spelling(regions, path, genome, 1.0)
    return replace(regions, chromosomes=chromosomes, strands=0 * regions.strands).take(chromosomes != "")


def _respelled(track: Mapping[str, Steps], spelling: Mapping[str, str]) -> LazyTrack:
    """The track under the genome's names for the chromosomes."""
    own_names = {theirs: ours for ours, theirs in spelling.items() if ours in track}
    return LazyTrack(own_names, lambda name: track[own_names[name]])


def load_signal(path: Path, kind: str, genome: Genome, stranded: bool, fragment_length: int | None) -> Signal:
    tracks = {0: read_track(path)} if kind == "coverage" else read_reads(path, stranded, fragment_length)
    counts: Counter[str] = Counter()
    furthest: dict[str, int] = {}
    for track in tracks.values():
        for name, steps in track.items():
            if np.any(steps.values < 0):
                raise DataError(f"coverage cannot be negative, as it is on {name}; give it and its control apart", path)
            counts[name] += int(np.count_nonzero(steps.values))
            furthest[name] = int(steps.starts.max(initial=furthest.get(name, 0)))
    if not counts.total():
        raise DataError("the coverage is 0 everywhere", path)
    spelling = match_chromosomes(+counts, genome.lengths, path, "steps" if kind == "coverage" else "reads")
    if past := [name for name, theirs in spelling.items() if furthest[name] >= genome.lengths[theirs]]:
        log.warning("%s: it goes past the end of %s; is this the right genome?", path, examples(past))
    return Signal({strand: _respelled(track, spelling) for strand, track in tracks.items()}, genome.lengths)
