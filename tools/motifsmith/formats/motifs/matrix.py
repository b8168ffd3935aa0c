"""What the text formats for motifs share: from rows of counts or probabilities to a motif, and back."""

import logging
import math
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import DataError, quoted
from motifsmith.files.limits import MAX_COLUMNS
from motifsmith.model.motif import ASSUMED_SITES, Motif

log = logging.getLogger(__name__)

Line = tuple[int, str]
Entry = TypeVar("Entry")

# Probabilities can be this far from summing to 1: HOMER's own collection has rows that sum to 0.95.
_ROUNDING = 0.06
_LARGEST_COUNT = 1e15


class OddMotif(DataError):
    """A fault within one motif, which leaves the rest of its file readable."""


def sound_motifs(read: Callable[[Entry], Motif], entries: Iterable[Entry]) -> tuple[Motif, ...]:
    """Databases hold a few odd motifs, which are left out so long as most are sound."""
    motifs, faults = [], []
    for entry in entries:
        try:
            motifs.append(read(entry))
        except OddMotif as fault:
            faults.append(fault)
    if len(faults) >= max(len(motifs), 1):
        raise faults[0]
    if faults:
        count = len(faults) + len(motifs)
        log.warning("%s; %d of the %d motifs are left out for such faults", faults[0], len(faults), count)
    return tuple(motifs)


def check_width(width: int, path: Path, line: int | None) -> None:
    if width > MAX_COLUMNS:
        raise DataError(f"this motif is too wide: the limit is {MAX_COLUMNS} columns", path, line)


def numbers(words: Sequence[str], path: Path, line: int, count: int | None = None) -> list[float]:
    """Read the entries of one line of a matrix."""
    check_width(len(words), path, line)
    try:
        # Python alone reads 1_0 as ten, and the digits of every script.
        if "_" in (text := "".join(words)) or not text.isascii():
            raise ValueError
        values = list(map(float, words))
    except ValueError:
        raise DataError(f"expected numbers, found {quoted(' '.join(words))}", path, line) from None
    if not values or len(values) != (count or len(values)):
        raise DataError(f"expected {count or 'some'} numbers, found {len(values)}", path, line)
    if min(values) < 0:
        raise DataError("a negative entry: give counts or probabilities, not weights (log-odds)", path, line)
    if not sum(values) < _LARGEST_COUNT:
        raise DataError(f"{quoted(' '.join(words))} are neither counts nor probabilities", path, line)
    return values


def base_order(labels: Sequence[str], path: Path, line: int) -> list[int]:
    """Find where A, C, G and T (or U) stand among the labels."""
    bases = [label.upper().replace("U", "T") for label in labels]
    if sorted(bases) != list("ACGT"):
        raise DataError(f"expected the bases A, C, G and T or U, found {quoted(' '.join(labels))}", path, line)
    return [bases.index(base) for base in "ACGT"]


def numbered_rows(lines: Iterable[Line], path: Path) -> Floats:
    """Each row begins with its position and may end with a consensus letter, as in TRANSFAC and CIS-BP."""
    rows: list[list[float]] = []
    expected = None
    for number, line in lines:
        position, *words = line.split()
        if not (position.isdecimal() and len(position) < 9 and expected in (None, int(position))):
            raise DataError(f"expected the row of position {expected or 1}, found {quoted(line)}", path, number)
        check_width(len(rows), path, number)
        expected = int(position) + 1
        rows.append(numbers(words[:4] if len(words) == 5 and words[4].isalpha() else words, path, number, 4))
    return np.array(rows).reshape(-1, 4)


def motif_of(rows: Floats, path: Path, line: int | None, **known: Any) -> Motif:
    """`rows` is (width, 4), and begins at `line`. Counts give `n_sites`, unless that is known."""
    if not len(rows):
        raise OddMotif("this motif has no matrix", path, line)
    check_width(len(rows), path, line)
    sums = rows.sum(axis=1)
    odd = abs(sums - 1) > _ROUNDING
    if odd.any():
        # Where most rows sum to 1 these are probabilities, and the other rows are damaged.
        damaged = odd if odd.mean() <= 0.5 or sums.max() < 1.5 else sums == 0
        if damaged.any():
            first = int(damaged.argmax())
            raise OddMotif(f"position {first + 1} of this motif sums to {sums[first]:g}", path, line)
        known["n_sites"] = known.get("n_sites") or round(float(sums.mean()), 4)
    return Motif(probabilities=rows / sums[:, None], **known)


def count_texts(motif: Motif) -> list[list[str]]:
    """Spell the (width, 4) counts, whole where they were counted from whole sites."""
    # Fewer than two sites would be read back as probabilities.
    sites = max(motif.n_sites or ASSUMED_SITES, 2)
    decimals = max(5 - math.floor(math.log10(sites)), 1)
    return [[f"{p * sites:.{decimals}f}".rstrip("0").rstrip(".") for p in row] for row in motif.probabilities.tolist()]
