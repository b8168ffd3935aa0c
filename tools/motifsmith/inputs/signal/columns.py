"""A table of groups, matched by name to the columns of a matrix."""

import logging
import re
from collections.abc import Sequence
from pathlib import Path

from motifsmith.errors import DataError, examples, quoted
from motifsmith.formats.tables.cells import SAMPLE, read_cells
from motifsmith.formats.tables.comparisons import NO_LABEL, labels_in
from motifsmith.formats.tables.named import named_table
from motifsmith.formats.tables.table import TextTable
from motifsmith.inputs.results.labels import only_labels

log = logging.getLogger(__name__)


def _file_stem(name: str) -> str:
    """featureCounts names a sample by the path of its reads."""
    return re.sub(r"(\.sorted)?\.(bam|sam|cram|bw|bigwig)$", "", name.rpartition("/")[2], flags=re.IGNORECASE)


def _table(path: Path, names: Sequence[str]) -> tuple[TextTable, int, Sequence[str]]:
    """Give the table, its column of names, and the matrix's names as that spells them."""
    if not (cells := read_cells(path)).rows:
        raise DataError("it is empty", path)
    spellings = names, list(map(_file_stem, names))
    table = named_table(cells, path, {name: name for each in spellings for name in each}.get)
    ways = [(column, spelt) for spelt in spellings for column in range(min(table.width, SAMPLE))]
    key, spelt = max(ways, key=lambda way: len(set(table.texts(way[0])).intersection(way[1])))
    if set(table.texts(key)).isdisjoint(spelt):
        raise DataError(f"it names none of the matrix's columns, which are named like {examples(names)}", path)
    return table, key, spelt


def column_labels(path: Path, title: str | None, names: Sequence[str]) -> list[str | None]:
    """Each column's group, or None."""
    table, key, spelt = _table(path, names)
    label_of: dict[str, str] = {}
    labels = labels_in(table, [table.column(title) if title else only_labels(table, [key])])
    for name, label, line in zip(table.texts(key), labels, table.lines, strict=True):
        if label not in NO_LABEL and label_of.setdefault(name, label) != label:
            raise DataError(f"{quoted(name)} is labelled {quoted(label_of[name])} and {quoted(label)}", path, line)
    if strays := sorted(label_of.keys() - set(spelt)):
        log.warning("%s: there is no column for %d of the labels, such as %s", path, len(strays), examples(strays))
    if bare := [name for name in spelt if name not in label_of]:
        log.warning("%s: %d column(s) have no label, such as %s; they are in no group", path, len(bare), examples(bare))
    return [label_of.get(name) for name in spelt]
