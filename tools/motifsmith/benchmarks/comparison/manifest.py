"""The manifest: a table of public files, each with its address, checksum, study and licence."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from motifsmith.errors import DataError, quoted
from motifsmith.files.text import numbered_lines

ROLES = ("bound", "unbound", "genome", "bound_alleles", "unbound_alleles")
WEB = ("https://", "http://")

_NAME = "[A-Za-z0-9][A-Za-z0-9_.-]*", "letters, digits, _, . and -"
_CELLS = {
    "file": _NAME,
    "sample": _NAME,
    "role": ("|".join(ROLES), f"one of {', '.join(ROLES)}"),
    "address": (r"https?://[!-~]+", "an address that begins with https:// or http://"),
    "bytes": ("[0-9]{1,15}", "a whole number"),
    "sha256": ("[0-9a-f]{64}", "64 hexadecimal digits"),
    "study": (".+", "some text"),
    "licence": (".+", "some text"),
}


class Source(NamedTuple):
    """`file` is its name among the downloads and in a mirror."""

    file: str
    sample: str
    role: str
    address: str
    size: int
    sha256: str


def _rows(path: Path) -> Iterator[tuple[int, Source]]:
    lines = ((number, [*map(str.strip, line.split("\t"))]) for number, line in numbered_lines(path) if line.strip())
    number, header = next(lines, (1, []))
    if header != list(_CELLS):
        raise DataError(f"expected the columns {', '.join(_CELLS)}, with tabs between", path, number)
    for number, cells in lines:
        if len(cells) != len(header):
            raise DataError(f"expected {len(header)} cells, found {len(cells)}", path, number)
        for cell, (title, (pattern, wanted)) in zip(cells, _CELLS.items(), strict=True):
            if not re.fullmatch(pattern, cell):
                raise DataError(f"{title} is {quoted(cell)}; expected {wanted}", path, number)
        file, sample, role, address, size, sha256, *_ = cells
        yield number, Source(file, sample, role, address, int(size), sha256)


def read_manifest(path: Path) -> dict[str, dict[str, Source]]:
    """Give each sample's files by their role."""
    samples: dict[str, dict[str, Source]] = {}
    files = set()
    for number, source in _rows(path):
        if source.file in files:
            raise DataError(f"an earlier row has the file {source.file}", path, number)
        if samples.setdefault(source.sample, {}).setdefault(source.role, source) is not source:
            raise DataError(f"an earlier row gives {source.sample} its {source.role} file", path, number)
        files.add(source.file)
    return samples
