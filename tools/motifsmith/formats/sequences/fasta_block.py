"""The bases and names in one block of FASTA text, whose headers and comments are whole and follow a line end."""

import re
from pathlib import Path

import numpy as np

from motifsmith.core.sequences.records import IGNORED, ILLEGAL, split_records
from motifsmith.core.types import Ints, N
from motifsmith.errors import DataError

_NOT_BASES = re.compile(rb"\n[ \t]*[>;#][^\n]*")

_CODES = (
    {"A": 0, "C": 1, "G": 2, "T": 3, "U": 3}
    | dict.fromkeys("NRYSWKMBDHVX?", N)
    | dict.fromkeys(" \t\n\v\f0123456789-.~", IGNORED)
)
_CODE_OF = bytes(_CODES.get(chr(byte).upper(), ILLEGAL) for byte in range(256))
_LOWER_AS_N = bytes(N if code < N and chr(byte).islower() else code for byte, code in enumerate(_CODE_OF))


def _illegal_letter(block: bytes, first_line: int, path: Path) -> DataError:
    lines = _NOT_BASES.sub(b"\n", block).split(b"\n")
    number, line = next((n, x) for n, x in enumerate(lines, first_line) if ILLEGAL in x.translate(_CODE_OF))
    shown = line[line.translate(_CODE_OF).index(ILLEGAL) :][:4].decode(errors="replace")[0]
    if shown == ">":
        return DataError("a '>' stands within a line of bases: a line end is missing before it", path, number)
    hint = ": this looks like protein, and DNA or RNA is needed" if shown.upper() in "EFILPQZJO*" else ""
    return DataError(f"{shown!r} is not a base{hint}", path, number)


def split_block(block: bytes, first_line: int, path: Path, lower_as_n: bool = False) -> tuple[bytes, list[str], Ints]:
    """The codes, with an N for each header; the records' names as they stand; and where in the codes each starts."""
    text, code_of = np.frombuffer(block, np.uint8), np.frombuffer(_LOWER_AS_N if lower_as_n else _CODE_OF, np.uint8)
    codes, names, starts = np.empty_like(text), np.empty_like(text), np.empty(len(text) // 2, np.int64)
    n_codes, n_letters, n_records = split_records(text, code_of, codes, names, starts)
    if n_codes < 0:
        raise _illegal_letter(block, first_line, path)
    return codes[:n_codes].tobytes(), names[:n_letters].tobytes().decode().split("\n")[:-1], starts[:n_records].copy()
