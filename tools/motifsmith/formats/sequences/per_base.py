"""Files with a header for each sequence and then a number for each base: MEME's PSP, and plain tracks."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import DataError, quoted
from motifsmith.files.limits import MAX_INPUT
from motifsmith.files.look_ahead import bounded_lines
from motifsmith.files.output import open_output
from motifsmith.formats.names import DistinctNames, one_word
from motifsmith.formats.numbers import parse_number, plain_number
from motifsmith.model.prior import Prior
from motifsmith.model.sequences import Sequences

_MARKS = re.compile(r"[0-9.]*")

# Numbers rounded to three digits can sum to this much.
_ROUNDED_ONE = 1.005


class Record(NamedTuple):
    """`remarks` are the header's words after the name. Repeated names are told apart as in FASTA."""

    name: str
    remarks: list[str]
    rows: list[str]
    path: Path
    line: int

    def fault(self, cause: str) -> DataError:
        return DataError(f"the record {quoted(self.name)} {cause}", self.path, self.line)


def read_records(path: Path) -> Iterator[Record]:
    names, record = DistinctNames("seq"), None
    for number, line in bounded_lines(path, MAX_INPUT):
        line = line.strip()
        if line.startswith(">"):
            if record:
                yield record
            name, *remarks = line[1:].split() or [""]
            record = Record(names.admit([name])[0], remarks, [], path, number)
        elif not line.startswith("#"):
            if record is None:
                raise DataError(f"expected '>' and the name of a sequence, and found {quoted(line)}", path, number)
            record.rows.append(line)
    if record is None:
        raise DataError("it is empty", path)
    yield record


def _numbers(record: Record, length: int) -> Floats:
    cells = " ".join(record.rows).split()
    parsed = list(map(plain_number, cells))
    if None in parsed:
        # A comma could be a decimal mark or a separator.
        parsed = [None if "," in cell else parse_number(cell) for cell in cells]
    if None in parsed:
        cell = quoted(cells[parsed.index(None)])
        raise record.fault(f"holds {cell}; expected numbers with a decimal point and spaces between")
    values = np.array(parsed, np.float64)
    if len(values) != length:
        raise record.fault(f"has {len(values)} numbers, and its sequence has {length} bases")
    return values


def _refuse_any(record: Record, values: Floats, wrong: np.ndarray, rule: str) -> None:
    if wrong.any():
        raise record.fault(f"has {values[wrong.argmax()]:g} at base {wrong.argmax() + 1}; {rule}")


def track_values(record: Record, length: int) -> Floats:
    """Numbers with spaces between, or one digit a base without any. `.` and NA are NaN."""
    marks = "".join(record.rows)
    if len(marks) == length and _MARKS.fullmatch(marks):
        digits = np.frombuffer(marks.encode(), np.uint8)
        return np.where(digits == ord("."), np.nan, digits - float(ord("0")))
    if len(marks) > 20 * len(record.rows) and _MARKS.fullmatch(marks):
        raise record.fault(f"has {len(marks)} marks, and its sequence has {length} bases")
    values = _numbers(record, length)
    _refuse_any(record, values, np.isinf(values), "values must be finite")
    return values


def psp_width(record: Record) -> int:
    if not (record.remarks and re.fullmatch(r"[1-9][0-9]{0,2}", record.remarks[0])):
        raise record.fault("gives no width: a PSP header is like '>name 8'")
    return int(record.remarks[0])


def psp_values(record: Record, length: int) -> Floats:
    values, width = _numbers(record, length), psp_width(record)
    _refuse_any(record, values, ~((values >= 0) & (values <= 1)), "a prior must lie between 0 and 1")
    past_end = (np.arange(length) > length - width) & (values > 0)
    _refuse_any(record, values, past_end, f"no site of width {width} starts there, so it must be 0")
    if values.sum() > _ROUNDED_ONE:
        raise record.fault(f"sums to {values.sum():.4g}; a prior sums to at most 1")
    return values


def write_psp(path: Path, prior: Prior, sequences: Sequences) -> None:
    with open_output(path) as stream:
        for name, start, end in zip(sequences.names, sequences.starts.tolist(), sequences.ends.tolist(), strict=True):
            # Rounding must not lift a sum above 1, which MEME refuses.
            values = prior.probabilities[start:end]
            values = values * min(1.0, 0.99999 / max(values.sum(), 0.5))
            numbers = " ".join([f"{value:.6g}" for value in values.tolist()])
            stream.write(f">{one_word(name)} {prior.width}\n{numbers}\n".encode())
