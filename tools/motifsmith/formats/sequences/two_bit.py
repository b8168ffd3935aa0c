"""UCSC's 2bit genomes. The reader is ours because py2bit crashes the process on a file that is damaged or cut short."""

import os
from typing import IO, NamedTuple

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.files.signatures import TWO_BIT

_BASES_OF_BYTE = np.frombuffer(b"TCAG", np.uint8)[np.arange(256)[:, None] >> np.array([6, 4, 2, 0]) & 3]


class _Record(NamedTuple):
    """`offset` is that of the packed bases. The runs of N rise."""

    length: int
    unknown_starts: Ints
    unknown_ends: Ints
    offset: int
    n_lower: int


class TwoBit:
    """Raises ValueError where the file is damaged."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._lower_runs: dict[str, Ints] = {}
        self._stream, self._size = stream, os.fstat(stream.fileno()).st_size
        self._order = "<>"[TWO_BIT.index(self._read(4))]
        version, count, _ = self._numbers(3).tolist()
        if version > 1:
            raise ValueError("an unknown version")
        # Version 1 is for files of over 4 GiB.
        index = [(self._read(self._read(1)[0]).decode(), int(self._numbers(1, 4 << version)[0])) for _ in range(count)]
        self._records = {name: self._record(offset) for name, offset in index}
        self.lengths = {name: record.length for name, record in self._records.items()}

    def _read(self, count: int) -> bytes:
        if self._stream.tell() + count > self._size:
            raise ValueError("the file ends too early")
        return self._stream.read(count)

    def _numbers(self, count: int, size: int = 4) -> Ints:
        return np.frombuffer(self._read(count * size), f"{self._order}u{size}").astype(np.int64)

    def _record(self, offset: int) -> _Record:
        self._stream.seek(offset)
        length, n_unknown = self._numbers(2).tolist()
        starts, sizes = self._numbers(2 * n_unknown).reshape(2, -1)
        # The runs of lower case and one reserved number lie before the bases.
        skipped = 8 * int(self._numbers(1)[0]) + 4
        offset = self._stream.tell() + skipped
        if offset + (length + 3) // 4 > self._size or (np.append(starts[1:], length) < starts + sizes).any():
            raise ValueError("the record does not fit")
        return _Record(length, starts, starts + sizes, offset, skipped // 8)

    def fetch(self, name: str, start: int, end: int) -> str:
        _, starts, ends, offset, _ = self._records[name]
        self._stream.seek(offset + start // 4)
        packed = np.frombuffer(self._read((end + 3) // 4 - start // 4), np.uint8)
        bases = _BASES_OF_BYTE[packed].ravel()[start % 4 :][: end - start]
        for run in range(ends.searchsorted(start, "right"), starts.searchsorted(end)):
            bases[max(starts[run] - start, 0) : ends[run] - start] = ord("N")
        return bases.tobytes().decode()

    def fetch_with_case(self, name: str, start: int, end: int) -> str:
        record, text = self._records[name], bytearray(self.fetch(name, start, end).encode())
        if name not in self._lower_runs:
            self._stream.seek(record.offset - 4 - 8 * record.n_lower)
            self._lower_runs[name] = self._numbers(2 * record.n_lower).reshape(2, -1).cumsum(axis=0)
        starts, ends = self._lower_runs[name]
        for run in range(ends.searchsorted(start, "right"), starts.searchsorted(end)):
            part = slice(max(starts[run] - start, 0), ends[run] - start)
            text[part] = text[part].lower()
        return text.decode()
