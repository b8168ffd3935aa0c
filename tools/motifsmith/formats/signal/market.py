"""Matrix Market's sparse form, with the names of its rows and columns beside it, as Cell Ranger writes them."""

import contextlib
import itertools
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import DataError, examples, quoted
from motifsmith.files.limits import MAX_RECORDS, MAX_TEXT
from motifsmith.files.text import split_lines, text_blocks, whole_lines
from motifsmith.formats.numbers import plain_number
from motifsmith.formats.signal.entries import MAX_MATRIX_TEXT, Entries, assembled, check_size
from motifsmith.model.signal.matrix import SignalMatrix

BANNER = "%%MatrixMarket"

_PACKED = r"(\.gz|\.bz2|\.xz)?"
_ROW_FILES, _COLUMN_FILES = ("features.tsv", "genes.tsv", "peaks.bed", "peaks.tsv"), ("barcodes.tsv",)
_KIND = re.compile(rf"{BANNER}\s+matrix\s+coordinate\s+(integer|real|pattern)\s+general\s*", re.IGNORECASE)
_SIZES = re.compile(r"\s*([0-9]{1,15})\s+([0-9]{1,15})\s+([0-9]{1,15})\s*")


def _names_in(folder: Path) -> list[str]:
    try:
        return sorted(each.name for each in folder.iterdir() if not each.name.startswith("."))
    except OSError as error:
        raise DataError(f"cannot read it: {error.strerror}", folder) from error


def matrix_in(folder: Path) -> Path:
    """The one .mtx file of a folder. Where it lies there both packed and unpacked, the latter is taken."""
    names = [name for name in _names_in(folder) if re.search(rf"\.mtx{_PACKED}$", name)]
    if len({name.rpartition(".mtx")[0] for name in names}) != 1:
        held = f"{len(names)} matrices, such as {examples(names)}: name one" if names else "no matrix.mtx"
        raise DataError(f"this folder holds {held}", folder)
    return folder / names[0]


def _beside(path: Path, endings: tuple[str, ...]) -> Path:
    """GEO puts the sample's name before those of all three files."""
    prefix, names = re.sub(rf"(matrix)?\.mtx{_PACKED}$", "", path.name), _names_in(path.parent)
    for start, ending in itertools.product((re.escape(prefix) + "[._-]?", ""), endings):
        for name in names:
            if re.fullmatch(start + re.escape(ending) + _PACKED, name):
                return path.with_name(name)
    cause = f"Matrix Market holds no names, and no {' or '.join(endings)} lies beside it"
    raise DataError(f"{cause}; see --features and --barcodes", path)


def _listed(path: Path) -> list[list[str]]:
    lines = (line for _, line in split_lines(text_blocks(path, MAX_TEXT), path) if not line.startswith("#"))
    rows = itertools.islice(lines, MAX_RECORDS + 1)
    return [
        [cell.strip().strip('"') for cell in line.strip().split("\t" if "\t" in line.strip() else None, 3)[:3]]
        for line in rows
    ]


def _namings(rows: list[list[str]]) -> list[list[str]]:
    """A place from the three columns of BED, or else the identifier and the symbol."""
    if all(len(row) == 3 and row[1].isdecimal() and row[2].isdecimal() for row in rows):
        return [["{}:{}-{}".format(*row) for row in rows]]
    return [[row[column] for row in rows] for column in range(min(2, *map(len, rows)))]


def _header(path: Path) -> tuple[int, list[int], int]:
    """The numbers on each line of the body, the sizes, and the line of those."""
    lines = split_lines(text_blocks(path, MAX_MATRIX_TEXT), path)
    number, line = next(lines, (1, ""))
    if not (kind := _KIND.fullmatch(line.strip())):
        raise DataError(f"expected '{BANNER} matrix coordinate integer general', or real or pattern", path, number)
    number, line = next((each for each in lines if not each[1].lstrip().startswith("%")), (number, ""))
    if not (sizes := _SIZES.fullmatch(line)):
        raise DataError(f"expected the numbers of rows, columns and values, found {quoted(line)}", path, number)
    return 2 if kind[1].lower() == "pattern" else 3, list(map(int, sizes.groups())), number


def _fit(numbers: Floats, width: int, shape: list[int]) -> bool:
    places = numbers[:, :2]
    return numbers.shape[1] == width and bool(((places >= 1) & (places <= shape) & (places == np.rint(places))).all())


def _parsed(lines: list[str], first: int, width: int, shape: list[int], path: Path) -> Floats:
    with contextlib.suppress(ValueError):
        if _fit(numbers := np.loadtxt(lines, comments=None, ndmin=2), width, shape):
            return numbers
    rows = []
    for number, line in enumerate(lines, first):
        if row := [np.nan if cell == "NA" else plain_number(cell) for cell in line.split()]:
            if None in row or len(row) != width or not _fit(np.array([row]), width, shape):
                wanted = f"a row up to {shape[0]:,}, a column up to {shape[1]:,}{' and a value' * (width == 3)}"
                raise DataError(f"expected {wanted}, found {quoted(line)}", path, number)
            rows.append(row)
    return np.array(rows).reshape(-1, width)


def _batches(path: Path, width: int, sizes: list[int], after: int, transposed: bool) -> Iterator[Entries]:
    count = 0
    for number, block in whole_lines(text_blocks(path, MAX_MATRIX_TEXT), path):
        lines = block.decode().split("\n")[max(after + 1 - number, 0) :]
        if any(map(str.strip, lines)):
            numbers = _parsed(lines, max(after + 1, number), width, sizes[:2], path)
            if (count := count + len(numbers)) > sizes[2]:
                raise DataError(f"it holds more than the {sizes[2]:,} values that its header announces", path)
            rows, columns = (numbers[:, side].astype(np.int64) - 1 for side in ((1, 0) if transposed else (0, 1)))
            yield Entries(rows, columns, numbers[:, 2] if width == 3 else np.ones(len(numbers)))
    if count < sizes[2]:
        raise DataError(f"it ends after {count:,} of its {sizes[2]:,} values: the file is truncated", path)


def read_market(path: Path, features: Path | None, barcodes: Path | None) -> SignalMatrix:
    """The files of the rows' and the columns' names are sought beside the matrix, unless they are given."""
    width, sizes, line = _header(path)
    features, barcodes = features or _beside(path, _ROW_FILES), barcodes or _beside(path, _COLUMN_FILES)
    rows, columns = _listed(features), [row[0] for row in _listed(barcodes)]
    check_size(path, len(rows), len(columns), sizes[2])
    # Scanpy's users write cells by features.
    if sizes[:2] not in ([len(rows), len(columns)], [len(columns), len(rows)]) or not rows:
        names = f"{features.name} names {len(rows):,} rows and {barcodes.name} {len(columns):,} columns"
        raise DataError(f"the matrix is {sizes[0]:,} by {sizes[1]:,}, but {names}", path, line)
    names_of_rows, *aliases = _namings(rows)
    return assembled(path, _batches(path, width, sizes, line, sizes[0] != len(rows)), names_of_rows, columns, aliases)
