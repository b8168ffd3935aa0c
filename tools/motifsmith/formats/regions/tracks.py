"""A number for each base of a genome: bedGraph and bigWig."""

import contextlib
import math
from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import DataError, quoted
from motifsmith.files.libraries import library
from motifsmith.files.native import silenced
from motifsmith.files.signatures import BIGWIG, first_bytes
from motifsmith.formats.numbers import plain_number
from motifsmith.formats.regions.intervals import intervals
from motifsmith.model.regions import LazyTrack, Steps

_RECORD = np.dtype([("starts", np.int64), ("ends", np.int64), ("values", np.float64)])


@contextlib.contextmanager
def _reading_bigwig(path: Path) -> Iterator[Any]:
    pybigtools = library("pybigtools", path)
    try:
        with path.open("rb") as stream, silenced():
            yield pybigtools.open(stream)
    except BaseException as error:
        # The library reports some damage as a Rust panic, which is no Exception.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise DataError("cannot read it as bigWig: it is damaged or cut short", path) from error


def _read_bigwig(path: Path) -> LazyTrack:
    def steps_of(name: str) -> Steps:
        with _reading_bigwig(path) as reader:
            records = np.fromiter(reader.records(name), _RECORD)
        known = np.isfinite(records["values"])
        return Steps(*(records[field][known] for field in Steps._fields))

    with _reading_bigwig(path) as reader:
        return LazyTrack(reader.chroms(), steps_of)


def _bedgraph_steps(path: Path) -> dict[str, Steps]:
    columns: dict[str, tuple[array[int], array[int], array[float]]]
    columns = defaultdict(lambda: (array("q"), array("q"), array("d")))
    for number, start, end, fields in intervals(path):
        value = None if len(fields) < 4 else math.nan if fields[3] in ("NA", ".") else plain_number(fields[3])
        if value is None:
            found = quoted(fields[3]) if len(fields) > 3 else "none"
            cause = f"bedGraph has a number with a decimal point in its fourth column, and this line has {found}"
            raise DataError(cause, path, number)
        if math.isfinite(value) and start < end:
            starts, ends, values = columns[fields[0]]
            starts.append(start)
            ends.append(end)
            values.append(value)
    track = {}
    for name, (starts, ends, values) in columns.items():
        order = np.argsort(starts, kind="stable")
        track[name] = Steps(*(np.asarray(column)[order] for column in (starts, ends, values)))
    return track


def _any_steps(path: Path) -> Mapping[str, Steps]:
    track = _read_bigwig(path) if first_bytes(path)[:4] in BIGWIG else _bedgraph_steps(path)
    if not track:
        raise DataError("it holds no coverage: expected bigWig, or lines of chromosome, start, end and value", path)
    return track


def _without_clashes(track: Mapping[str, Steps], path: Path) -> Mapping[str, Steps]:
    for name, steps in () if isinstance(track, LazyTrack) else track.items():
        if len(clashes := np.flatnonzero(steps.starts[1:] < steps.ends[:-1])):
            raise DataError(f"{name}:{steps.starts[clashes[0] + 1]} has two values; bedGraph allows one", path)
    return track


def read_track(path: Path) -> Mapping[str, Steps]:
    """By chromosome, steps in order and without overlaps. Bases without a finite value have no step."""
    return _without_clashes(_any_steps(path), path)


def read_signed_track(path: Path) -> Mapping[int, Mapping[str, Steps]]:
    """By strand, where the sign gives it, as in iCount's files. A track with no value below 0 has the strand 0."""
    track = _any_steps(path)
    if not any((steps.values < 0).any() for steps in track.values()):
        return {0: _without_clashes(track, path)}

    def on_strand(steps: Steps, strand: int) -> Steps:
        kept = steps.values * strand > 0
        return Steps(steps.starts[kept], steps.ends[kept], np.abs(steps.values[kept]))

    return {
        strand: _without_clashes({name: on_strand(steps, strand) for name, steps in track.items()}, path)
        for strand in (1, -1)
    }


def values_between(steps: Steps, start: int, end: int) -> Floats:
    """The value of a track at each base of [start, end); NaN where it has none."""
    positions = np.arange(start, end)
    step = np.searchsorted(steps.ends, positions, "right")
    covered = step < np.searchsorted(steps.starts, positions, "right")
    values = np.full(len(positions), np.nan)
    values[covered] = steps.values[step[covered]]
    return values
