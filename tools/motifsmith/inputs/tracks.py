"""A value for each base of the sequences, from a track by name or by coordinates."""

import contextlib
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import DataError, examples, quoted
from motifsmith.files.pipes import rereadable
from motifsmith.files.signatures import BIGWIG, first_bytes
from motifsmith.files.text import numbered_lines
from motifsmith.formats.regions.chromosomes import match_chromosomes
from motifsmith.formats.regions.intervals import intervals
from motifsmith.formats.regions.locus import Locus
from motifsmith.formats.regions.tracks import read_track, values_between
from motifsmith.formats.sequences.per_base import read_records, track_values
from motifsmith.inputs.loci import named_loci
from motifsmith.inputs.priors import warn_of_missing
from motifsmith.model.per_base import sums_by_sequence
from motifsmith.model.sequences import Sequences


def _is_by_name(path: Path) -> bool:
    if first_bytes(path)[:4] in BIGWIG:
        return False
    with contextlib.closing(line.lstrip() for _, line in numbered_lines(path)) as lines:
        return next((line for line in lines if not line.startswith("#")), "").startswith(">")


def _fill_by_name(path: Path, sets: Sequence[Sequences], tracks: Sequence[Floats]) -> None:
    """The file may hold other records too, such as every promoter of a genome."""
    places = defaultdict(list)
    for each, track in zip(sets, tracks, strict=True):
        for name, start, end in zip(each.names, each.starts.tolist(), each.ends.tolist(), strict=True):
            places[name].append(track[start:end])
    for record in read_records(path):
        for place in places.get(record.name, ()):
            place[:] = track_values(record, len(place))


def _listed_loci(path: Path, sequences: Sequences) -> dict[int, Locus]:
    index_of, lengths = sequences.index_of, sequences.lengths.tolist()
    loci: dict[int, Locus] = {}
    for line, start, end, fields in intervals(path):
        if not any(fields[3:4]):
            raise DataError("expected the sequence's name in the fourth column", path, line)
        if (index := index_of.get(fields[3].partition(" ")[0])) is not None:
            locus = Locus(fields[0], start, end, fields[5:6] == ["-"])
            if end - start != lengths[index]:
                cause = f"spans {end - start} bases, and its sequence has {lengths[index]}"
                raise DataError(f"{quoted(fields[3])} {cause}", path, line)
            if loci.setdefault(index, locus) != locus:
                raise DataError(f"{quoted(fields[3])} stands at two places", path, line)
    return loci


def _fill_by_coordinates(path: Path, sets: Sequence[Sequences], tracks: Sequence[Floats], bed: Path | None) -> None:
    places = defaultdict(list)
    for each, track in zip(sets, tracks, strict=True):
        if not (loci := _listed_loci(bed, each) if bed else named_loci(each)):
            cause = f"the {each.label}, named like {examples(each.names)}, have no coordinates"
            raise DataError(f"{cause}: name them like chr1:100-200, or list them in --coordinates", bed or path)
        for index, locus in loci.items():
            places[locus.chromosome].append((locus, track[each.starts[index] : each.ends[index]]))
    source = read_track(path)
    counts = Counter({chromosome: len(found) for chromosome, found in places.items()})
    for chromosome, spelling in match_chromosomes(counts, source, path, "sequences").items():
        steps = source[spelling]
        for locus, place in places[chromosome]:
            values = np.concatenate([values_between(steps, *block) for block in locus.blocks])
            place[:] = values[:: -1 if locus.reverse else 1]


def load_track(path: Path, sets: Sequence[Sequences], coordinates: Path | None) -> list[Floats]:
    """For each set, values parallel to its codes; NaN where the track has none."""
    tracks = [np.full(len(each.codes), np.nan) for each in sets]
    with rereadable([path]) as (file,):
        if _is_by_name(file):
            _fill_by_name(file, sets, tracks)
        else:
            _fill_by_coordinates(file, sets, tracks, coordinates)
    for each, track in zip(sets, tracks, strict=True):
        given = sums_by_sequence(1.0 - np.isnan(track), each) > 0
        if not given.any():
            raise DataError(f"it has no value for any of the {each.label}, such as {examples(each.names)}", path)
        warn_of_missing(path, each, given, "value")
    return tracks
