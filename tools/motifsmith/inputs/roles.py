"""Telling sequences, peaks, reads and coverage apart, and what each input file is therefore for."""

import itertools
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from motifsmith.errors import DataError
from motifsmith.files.signatures import BIGWIG, ZIP, first_bytes
from motifsmith.files.text import numbered_lines
from motifsmith.formats.regions.aligned_reads import is_bam
from motifsmith.formats.regions.intervals import interval_lines, is_heading
from motifsmith.options.regions import GenomicInput

SIGNALS = ("reads", "coverage")

_LINES_TO_JUDGE = 1000


class Roles(NamedTuple):
    """The input's kind, and the controls with theirs: `signals` correct its density, `sets` become sequences."""

    kind: str
    signals: Sequence[tuple[Path, str]]
    sets: Sequence[tuple[Path, str]]
    n_control_sets: int


def kind_of(path: Path) -> str:
    """sequences, peaks, reads or coverage; or bed, for up to six columns, which may be any of the last three.

    bedGraph differs from peaks with a score only in its track line, its name, or in steps that touch.
    """
    if is_bam(path):
        return "reads"
    if first_bytes(path)[:4] in BIGWIG:
        return "coverage"
    if first_bytes(path).startswith(ZIP):
        return "peaks"
    head = [line for _, line in itertools.islice(numbered_lines(path), _LINES_TO_JUDGE)]
    first = next((line.lstrip() for line in head if line.lstrip()[0] not in "#;"), "")
    if first.startswith((">", "@")) or (first and not first.upper().strip("ACGTUN")):
        return "sequences"
    if any(line.startswith("track") and "type=bedgraph" in line.lower().replace('"', "") for line in head):
        return "coverage"
    rows = [row for _, row in itertools.islice(interval_lines(path), _LINES_TO_JUDGE) if not is_heading(row)]
    if rows and all(len(row) == 4 and not row[3].strip("0123456789eE+-.") for row in rows):
        touching = sum(row[2] == following[1] for row, following in itertools.pairwise(rows))
        if touching > len(rows) / 2 or {".bedgraph", ".bdg", ".bg"} & {s.lower() for s in path.suffixes}:
            return "coverage"
    return "bed" if all(len(row) <= 6 for row in rows) else "peaks"


def roles(options: GenomicInput, kind_of: Callable[[Path], str] = kind_of) -> Roles:
    """A control in plain BED holds what the input holds."""
    kind = kind_of(options.sequences).replace("bed", "peaks") if options.input_kind == "auto" else options.input_kind
    controls = [(path, kind_of(path).replace("bed", kind if kind in SIGNALS else "peaks")) for path in options.control]
    signals, sets = ([each for each in controls if (each[1] in SIGNALS) == wanted] for wanted in (True, False))
    if signals and kind not in SIGNALS:
        raise DataError(f"a control of {signals[0][1]} needs reads or coverage as the input", signals[0][0])
    return Roles(kind, signals, sets, len(sets) or int(options.genome_controls))
