"""Peaks, reads and coverage, laid on a genome."""

import logging
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.types import Flags
from motifsmith.errors import DataError, examples
from motifsmith.formats.regions.aligned_reads import ReadRules, read_reads
from motifsmith.formats.regions.chromosomes import MOST_UNKNOWN, match_chromosomes
from motifsmith.formats.regions.peaks import PeakFile, read_peaks
from motifsmith.formats.regions.tracks import read_signed_track, read_track
from motifsmith.formats.sequences.genome import Genome
from motifsmith.inputs.results.table import one_group
from motifsmith.inputs.scores import Scoring, peak_scores
from motifsmith.model.regions import LazyTrack, Regions, Steps
from motifsmith.options.regions import USUAL_MAPQ, GenomicInput
from motifsmith.options.scores import ScoreOptions
from motifsmith.prepare.density import Signal

log = logging.getLogger(__name__)


def _spelling(regions: Regions, path: Path, genome: Genome, most_unknown: float) -> NDArray[np.str_]:
    """The genome's name for each region's chromosome; empty where it has none."""
    chromosomes = regions.chromosomes.tolist()
    spelling = match_chromosomes(Counter(chromosomes), genome.lengths, path, "regions", most_unknown)
    return np.array([spelling.get(name, "") for name in chromosomes])


class Peaks(NamedTuple):
    """`regions` are the rows of `file`, under the genome's names for the chromosomes, with the values of `scoring`.

    whole, known: the file with its rows on other chromosomes too, and which rows of that are here.
    """

    regions: Regions
    file: PeakFile
    scoring: Scoring
    whole: PeakFile
    known: Flags

    @property
    def path(self) -> Path:
        return self.file.table.path


def read_input_peaks(path: Path, options: GenomicInput, by_changes: bool = False) -> PeakFile:
    """Read the input in the layout that the options give, and keep any one group that they name."""
    peaks = read_peaks(path, options, options.rna, by_changes or bool(options.only_group))
    if options.only_group:
        return peaks.only(one_group(peaks.table, peaks.regions.names, options.only_group).tolist())
    return peaks


def on_genome(whole: PeakFile, genome: Genome, options: GenomicInput, is_input: bool) -> Peaks:
    """The options for scores are about the input. Other files are scored as their own layouts say."""
    chromosomes = _spelling(whole.regions, whole.table.path, genome, MOST_UNKNOWN)
    # Rows that are on no chromosome, such as totals, must not set the scale of the scores.
    known = chromosomes != ""
    peaks = whole if known.all() else whole.only(known.tolist())
    scoring = peak_scores(peaks, options if is_input else ScoreOptions())
    strands = peaks.regions.strands * (not options.both_strands)
    regions = replace(peaks.regions, chromosomes=chromosomes[known], strands=strands, scores=scoring.values)
    return Peaks(regions, peaks, scoring, whole, known)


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


def _tracks(path: Path, kind: str, options: GenomicInput) -> tuple[Mapping[int, Mapping[str, Steps]], str]:
    stranded = not options.both_strands
    if kind == "reads":
        mapq = USUAL_MAPQ * (not options.read_filters) if options.min_mapq is None else options.min_mapq
        length, library = options.fragment_length, options.library_strand
        rules = ReadRules(stranded, options.rna, length, mapq, library, options.read_filters)
        return read_reads(path, rules)
    tracks = read_signed_track(path) if stranded else {0: read_track(path)}
    return tracks, "read as coverage" + (", without strands" if 0 in tracks else ", whose sign is the strand")


def load_signal(path: Path, kind: str, genome: Genome, options: GenomicInput) -> tuple[Signal, str]:
    """Reads or coverage, and what was understood of them."""
    tracks, understood = _tracks(path, kind, options)
    counts: Counter[str] = Counter()
    furthest: dict[str, int] = {}
    for track in tracks.values():
        for name, steps in track.items():
            if np.any(steps.values < 0):
                hint = "give it and its control apart or, if the sign is the strand, give --rna"
                raise DataError(f"coverage cannot be negative, as it is on {name}; {hint}", path)
            counts[name] += int(np.count_nonzero(steps.values))
            furthest[name] = int(steps.starts.max(initial=furthest.get(name, 0)))
    if not counts.total():
        raise DataError("the coverage is 0 everywhere", path)
    spelling = match_chromosomes(+counts, genome.lengths, path, "steps" if kind == "coverage" else "reads")
    if past := [name for name, theirs in spelling.items() if furthest[name] >= genome.lengths[theirs]]:
        log.warning("%s: it goes past the end of %s; is this the right genome?", path, examples(past))
    return Signal({strand: _respelled(track, spelling) for strand, track in tracks.items()}, genome.lengths), understood
