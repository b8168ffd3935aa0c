"""The table of sequences by motifs, written as it comes: as text, or in Matrix Market's sparse form."""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Codes, Floats
from motifsmith.files import columns
from motifsmith.files.output import open_output, together, write_text
from motifsmith.files.spool import spooled
from motifsmith.formats.names import one_word
from motifsmith.formats.tables.table import render_table, text_cell

log = logging.getLogger(__name__)

_DECIMALS = 4
# The difference of two predictions is a variant's effect, which may be small.
PREDICTION_DECIMALS = 6
_MISSING = ("", "NA", "NaN", "nan", "NULL", "null", "None", "N/A")
_NO_TEXT = re.compile(r"[-+]?((\d+\.?\d*|\.\d+)([ed][-+]?\d*)?i?|0x[\da-f]+|inf(inity)?)|t|f|true|false", re.IGNORECASE)
_SPECIAL_IN_R = re.compile("['\"#]")


class Rows(NamedTuple):
    names: Sequence[str]
    values: Floats


def _texts(values: Floats, kind: str) -> Codes:
    known = np.nan_to_num(values)
    if kind == "sites":
        return columns.whole_numbers(known.astype(np.int64))
    decimals = PREDICTION_DECIMALS if kind == "prediction" else _DECIMALS
    texts = columns.probabilities(known, 3) if kind == "best-p-value" else columns.fixed(known, decimals)
    return columns.or_missing(texts, np.isnan(values))


def write_dense(path: Path, titles: Sequence[str], batches: Iterable[Rows], kind: str) -> None:
    with open_output(path) as stream:
        header = render_table(["sequence", *titles], []).encode(errors="replace")
        for names, values in batches:
            cells = columns.side_by_side([b"\t", _texts(values.ravel(), kind)])
            cells = cells.reshape(len(names), len(titles) * cells.shape[1])
            first = columns.picked(list(map(text_cell, names)), np.arange(len(names)))
            # The header waits, so that a fault in the input leaves no output on a pipe.
            stream.write(header + columns.lines([first, cells]))
            header = b""


def name_files(path: Path) -> tuple[Path, Path]:
    """Matrix Market holds no names, so those of the rows and the columns lie beside it."""
    stem = path.name.removesuffix(".gz").removesuffix(".mtx")
    return path.with_name(f"{stem}.sequences.tsv"), path.with_name(f"{stem}.motifs.tsv")


def _write_names(path: Path, names: Sequence[str], prefix: str) -> None:
    """Write a name on each line, so that R's `read.table`, pandas and spreadsheets all take it as text.

    They convert a column of numbers or truth values, and any NA, even within quotes. Those names get the prefix.
    """
    names = list(map(one_word, names))
    converted = all(_NO_TEXT.fullmatch(name) or name in _MISSING for name in names)
    if count := len(names) if converted else sum(name in _MISSING for name in names):
        log.info("%s: %d of the names would not be read as text, so they begin with %s", path, count, prefix)
    cells = (text_cell(prefix * (converted or name in _MISSING) + name) for name in names)
    special = ((cell, cell[:1] != '"' and _SPECIAL_IN_R.search(cell)) for cell in cells)
    write_text(path, "".join('"' + cell.replace('"', '""') + '"\n' if odd else f"{cell}\n" for cell, odd in special))


def write_sparse(path: Path, titles: Sequence[str], batches: Iterable[Rows], kind: str) -> None:
    """The cells that are not 0. Their number stands first in the file, so they wait in a temporary one."""
    names: list[str] = []
    counts = []

    def entries() -> Iterator[bytes]:
        for batch in batches:
            rows, motifs = np.nonzero(batch.values)
            places = columns.whole_numbers(rows + len(names) + 1), b" ", columns.whole_numbers(motifs + 1), b" "
            names.extend(batch.names)
            counts.append(len(rows))
            yield columns.lines([*places, _texts(batch.values[rows, motifs], kind)]) if len(rows) else b""

    with together(), spooled(entries()) as again:
        with open_output(path) as stream:
            field = "integer" if kind == "sites" else "real"
            head = f"%%MatrixMarket matrix coordinate {field} general\n{len(names)} {len(titles)} {sum(counts)}\n"
            stream.write(head.encode())
            stream.writelines(again)
        for beside, listed, prefix in zip(name_files(path), (names, titles), ("sequence-", "motif-"), strict=True):
            _write_names(beside, listed, prefix)
