"""A table with a row for each peak or gene and a column for each sample, also as featureCounts writes it."""

import contextlib
import csv
import itertools
import re
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from motifsmith.errors import DataError, examples, quoted
from motifsmith.files.limits import MAX_CELLS, MAX_TEXT, MIB
from motifsmith.files.text import text_blocks, whole_lines
from motifsmith.formats.numbers import whole_number
from motifsmith.formats.signal.entries import MAX_MATRIX_TEXT, Entries, assembled, check_size
from motifsmith.formats.tables.cells import Cells, read_cells
from motifsmith.formats.tables.table import TextTable, table_of
from motifsmith.model.signal.matrix import SignalMatrix

# Up to this size a table is read whole. Of a larger one, a head of this size and these lines tells the layout.
_SMALL, _HEAD, _HEAD_LINES = MIB, MIB // 8, 12
_CHECKED_COLUMNS = 50
_NAME_TITLES = ("peak", "peaks", "gene", "genes", "name", "id", "geneid", "loc", "region", "feature", "chr", "chrom")
_PLACE_TITLES = (("chr", "chrom", "chromosome", "seqnames"), ("start", "chromstart"), ("end", "stop", "chromend"))
# Columns of numbers that are no samples.
_NO_SAMPLE = re.compile(
    r"(chrom)?(start|end)|stop|chr(om(osome)?)?|seqnames|strand|width|(gene|effective)?length|(peak)?score|summit"
    r"|(entrez)?(gene)?id|entrez|basemean|log2foldchange|lfcse|stat|pvalue|padj|logfc|logcpm|fdr|distancetotss"
    r"|fold|conc|total|(row)?(sum|mean)s?|average|focusratioregionsize|gc|cpg"
)


class _Irregular(Exception):
    """A line that only the reader of all forms of tables can judge."""


@dataclass(frozen=True)
class _Layout:
    """The columns of text that may name the rows, those of a place if there are any, and those of the samples."""

    names: Sequence[int]
    place: Sequence[int]
    origin: int
    samples: Sequence[int]
    titles: Sequence[str]
    understood: str

    @property
    def n_namings(self) -> int:
        return len(self.names) + bool(self.place)

    def add_names(self, rows: Sequence[Sequence[str]], namings: Sequence[list[str]]) -> None:
        """A place comes first only where it stands first."""
        found = [[row[column] for row in rows] for column in self.names]
        if self.place:
            places = [self._place([row[column] for column in self.place]) for row in rows]
            found.insert(len(found) if self.place[0] and found else 0, places)
        for naming, more in zip(namings, found, strict=True):
            naming += more

    def _place(self, cells: Sequence[str]) -> str:
        start, end = whole_number(cells[1]), whole_number(cells[2])
        return "" if start is None or end is None else f"{cells[0]}:{start - self.origin}-{end}"


def _folded(title: str) -> str:
    return re.sub(r"[\W_]+", "", title).casefold()


def _place_columns(table: TextTable, titles: Sequence[str]) -> list[int]:
    if table.header:
        folded = list(map(_folded, titles))
        found = [next((i for i, title in enumerate(folded) if title in each), -1) for each in _PLACE_TITLES]
        return found if min(found) >= 0 else []
    edges = [(whole_number(row[1]), whole_number(row[2])) for row in table.rows[:200] if len(row) > 3]
    return [0, 1, 2] if edges and all(start is not None and end and start + 4 < end for start, end in edges) else []


def _layout(table: TextTable) -> _Layout:
    if not table.rows:
        raise DataError("the matrix has no rows", table.path)
    titles = [title.strip("'") for title in table.header or [""] * table.width]
    place = _place_columns(table, titles)
    if not (table.header or place):
        cause = "it has no header that names the samples; if their names are numbers, title the first column 'name'"
        raise DataError(cause, table.path)
    head, others = table.rows[:200], [column for column in range(table.width) if column not in place]
    blank = {column for column in others if not any(row[column] for row in head)}
    strands = {column for column in others if all(row[column] in ("+", "-", ".", "*") for row in head)}
    numeric = {c for c in others if c and (_mostly_digits(head, c) or c in blank or table.is_numeric(c))} - strands
    names = [column for column in others if column not in numeric | strands]
    # Numbers in the first column name the rows, unless there are other names and they cannot be identifiers.
    numbered = 0 in names and len(names) + len(place) > 1 and table.is_numeric(0)
    if numbered and not _are_identifiers([row[0] for row in head], titles[0]):
        names, numeric, numbered = names[1:], numeric | {0}, False
    samples = [
        c for c in sorted(numeric) if not _NO_SAMPLE.fullmatch(_folded(titles[c])) and (titles[c] or c not in blank)
    ]
    if not table.header:
        samples = [column for column in samples if column > max([2, *names, *strands])]
    if not samples or not (names or place):
        raise DataError("expected a column of names, and a column of numbers for each sample", table.path)
    counted = list(map(_folded, titles[:6])) == ["geneid", "chr", "start", "end", "strand", "length"]
    understood = "featureCounts' output" if counted else "a table" if table.header else "BED without a header"
    if not counted and (unused := [titles[c] or str(c + 1) for c in sorted(numeric - blank - set(samples))]):
        understood += f", without {len(unused)} column(s) of numbers that are no samples, such as {examples(unused)}"
    if numbered and titles[0]:
        understood += f", whose column {quoted(titles[0])} is taken for names"
    origin = int(counted or (bool(place) and _folded(titles[place[0]]) == "seqnames"))
    return _Layout(names, place, origin, samples, [titles[c] or f"column_{c + 1}" for c in samples], understood)


def _are_identifiers(cells: Sequence[str], title: str) -> bool:
    distinct = len(set(cells)) == len(cells) and all(map(str.isdecimal, cells))
    return distinct or _folded(title) in ("", *_NAME_TITLES) or _folded(title).endswith(("id", "entrez"))


def _mostly_digits(rows: Sequence[Sequence[str]], column: int) -> bool:
    """The quick answer for a table of many thousand cells."""
    return 2 * sum(row[column].isdecimal() for row in rows) > len(rows)


def _table(cells: Cells, path: Path) -> TextTable:
    """Samples may be named by numbers, as clusters and times are. The first title then marks the header."""
    if len(cells.rows) > 2 and 2 < len(cells.rows[0]) + 1 == len(cells.rows[1]) == len(cells.rows[2]):
        # R writes no title over its row names.
        cells.rows[0][:0] = [""] * (cells.delimiter in ("\t", " ") and all(cells.rows[0]))
    titled = bool(cells.rows) and _folded(cells.rows[0][0]) in _NAME_TITLES
    return table_of(cells, path, [cells.rows[0][0]] if titled else ())


def _whole(path: Path) -> tuple[SignalMatrix, str]:
    table = _table(read_cells(path), path)
    layout = _layout(table)
    namings: list[list[str]] = [[] for _ in range(layout.n_namings)]
    layout.add_names(table.rows, namings)
    values = np.array([table.numbers(column) for column in layout.samples]).T
    return assembled(path, [Entries.of_dense(values)], namings[0], layout.titles, namings[1:]), layout.understood


def _head(path: Path) -> tuple[TextTable, str] | None:
    """The first rows of a large text as a table, and its delimiter."""
    size, text = 0, b""
    with contextlib.suppress(DataError), tempfile.NamedTemporaryFile(prefix="motifsmith-") as copy:
        for _, block in whole_lines(text_blocks(path, MAX_MATRIX_TEXT), path):
            size += len(block)
            text += block if len(text) < _HEAD or text.count(b"\n") < _HEAD_LINES else b""
            if size > _SMALL and text.count(b"\n") >= _HEAD_LINES:
                copy.write(text)
                copy.flush()
                cells = read_cells(Path(copy.name))
                return _table(cells, path), cells.delimiter
    return None


def _plain_numbers(lines: Sequence[str], delimiter: str) -> np.ndarray:
    with contextlib.suppress(ValueError):
        return np.loadtxt(lines, delimiter=delimiter, comments=None, ndmin=2)
    missing = re.compile(f"(?<![^{delimiter}])(NA|N/A|#N/A|)(?![^{delimiter}])" if delimiter != " " else r"\bNA\b")
    return np.loadtxt([missing.sub("nan", line) for line in lines], delimiter=delimiter, comments=None, ndmin=2)


def _batches(
    path: Path, head: TextTable, delimiter: str, layout: _Layout, namings: list[list[str]]
) -> Iterator[Entries]:
    """The columns of text must come first, and numpy parses the rest."""
    n_leading = max([*layout.names, *layout.place, layout.samples[0] - 1]) + 1
    if n_leading > layout.samples[0]:
        raise _Irregular(head.lines[0])
    cell = f'(?:"[^"]*"|[^"{delimiter}]*){delimiter}'
    leading, chosen = re.compile(f"(?:{cell}){{{n_leading}}}"), np.array(layout.samples) - n_leading
    for number, block in whole_lines(text_blocks(path, MAX_MATRIX_TEXT), path):
        lines = itertools.islice(block.decode().split("\n"), max(head.lines[0] - number, 0), None)
        parts = [(leading.match(line), line) for line in lines if line.strip() and not line.startswith("#")]
        if not parts:
            continue
        if not all(found for found, _ in parts):
            raise _Irregular(number)
        try:
            numbers = _plain_numbers(
                [line[found.end() :].strip(" ") or "nan" for found, line in parts if found], delimiter
            )
            rows = list(csv.reader((found[0] for found, _ in parts if found), delimiter=delimiter))
        except (ValueError, csv.Error) as error:
            raise _Irregular(number) from error
        if numbers.shape != (len(parts), head.width - n_leading):
            raise _Irregular(number)
        first = len(namings[0])
        layout.add_names([[each.strip() for each in row] for row in rows], namings)
        yield Entries.of_dense(numbers[:, chosen], first)


def _is_too_large_to_read_whole(path: Path, delimiter: str) -> bool:
    size = cells = 0
    for block in text_blocks(path, MAX_MATRIX_TEXT):
        size, cells = size + len(block), cells + block.count(delimiter.encode()) + block.count(b"\n")
        if size > MAX_TEXT or cells > MAX_CELLS:
            return True
    return False


def read_signal_table(path: Path) -> tuple[SignalMatrix, str]:
    """The matrix, and what it was read as. The file is read more than once, so it cannot be a pipe."""
    if (found := _head(path)) is None:
        return _whole(path)
    head, delimiter = found
    layout = _layout(head)
    check_size(path, 0, len(layout.samples))
    if head.width <= _CHECKED_COLUMNS:
        # Short rows take far longer to parse than to count.
        for number, _ in whole_lines(text_blocks(path, MAX_MATRIX_TEXT), path):
            check_size(path, number - head.lines[0], 0)
    # This refuses marks that could stand for decimals or thousands.
    for column in layout.samples[:_CHECKED_COLUMNS]:
        head.numbers(column)
    namings: list[list[str]] = [[] for _ in range(layout.n_namings)]
    try:
        batches = _batches(path, head, delimiter, layout, namings)
        return assembled(path, batches, namings[0], layout.titles, namings[1:]), layout.understood
    except _Irregular as irregular:
        if _is_too_large_to_read_whole(path, delimiter):
            cause = f"a table of over {MAX_CELLS:,} cells must have its names first, and then only plain numbers or NA"
            raise DataError(f"{cause}; a row here or soon after does not", path, irregular.args[0]) from irregular
    return _whole(path)
