"""Labels from a table or a peak file, matched to their sequences."""

import logging
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from motifsmith.errors import DataError, UsageError, examples, quoted
from motifsmith.formats.tables.cells import read_cells
from motifsmith.formats.tables.table import TextTable
from motifsmith.inputs.dataset import load_dataset, with_evidence
from motifsmith.inputs.regions import load_regions
from motifsmith.model.dataset import Dataset
from motifsmith.model.groups import NO_GROUP, Groups
from motifsmith.options.families import GroupOptions
from motifsmith.options.regions import GenomicInput
from motifsmith.options.settings import DataOptions

log = logging.getLogger(__name__)

SMALLEST_GROUP = 10

_NO_LABEL = ("", "NA", "NaN", "nan", "#N/A", ".")
_TITLES = ("group", "label", "cluster", "cell type", "class", "bin")
# Signac writes chr1-100-200, and ArchR chr1_100_200.
_LOCUS = re.compile(r"^(.+)[-_:](\d+)[-_](\d+)$")


def _spelt(name: str) -> str:
    return _LOCUS.sub(r"\1:\2-\3", name)


def _keys(rows: Sequence[Sequence[str]], width: int) -> Iterator[tuple[list[int], list[str]]]:
    """Each way to name the rows, with the columns that it uses."""
    for column in range(width):
        yield [column], [row[column] for row in rows]
    if width > 3:
        yield [0, 1, 2], [f"{row[0]}:{row[1]}-{row[2]}" for row in rows]


def _named_column(table: TextTable, name: str) -> int:
    if (column := table.find(name)) is not None:
        return column
    if name.isdecimal() and 0 < int(name[:9]) <= table.width:
        return int(name) - 1
    has = f"its titles are {', '.join(filter(None, table.header))[:200]}" if table.header else "it has no header"
    raise DataError(f"it has no column {quoted(name)}: {has}, and it has {table.width} columns", table.path)


def _label_column(table: TextTable, used: Sequence[int]) -> int:
    others = [column for column in range(table.width) if column not in used and any(table.texts(column))]
    # Row numbers, or other names, are no labels.
    others = [column for column in others if len(set(table.texts(column))) < len(table.rows)] or others
    titled = table.find(*_TITLES)
    if not others:
        raise DataError("expected a column of names and a column of labels, but found no labels", table.path)
    if len(others) > 1 and titled not in others:
        listed = ", ".join(table.header[column][:30] if table.header else str(column + 1) for column in others[:20])
        raise DataError(f"several columns may hold the labels; choose with --group-column: {listed}", table.path)
    return titled if titled is not None and titled in others else others[0]


def _labels(table: TextTable, column: int) -> list[str]:
    """An accented letter may be stored as one character or as two, which look the same."""
    return [unicodedata.normalize("NFC", label) for label in table.texts(column)]


def _without_header(table: TextTable, first: int, used: Sequence[int], comment: Sequence[str]) -> TextTable:
    """Labels are words, as titles are. So the header is a row above the `first` of a sequence, with no label in it."""
    others = [column for column in range(table.width) if column not in used]
    labels = {row[column] for row in table.rows[first:] for column in others}
    for index, row in enumerate(table.rows[:first]):
        # R writes no title over its row names.
        titles = ["", *row[:-1]] if not row[-1] and (len(row) > 2 or (index == 0 and " " not in row[0])) else row
        if others and all(titles[column] and titles[column] not in labels for column in others if column):
            return replace(table, header=titles, rows=table.rows[index + 1 :], lines=table.lines[index + 1 :])
    return replace(table, header=comment if len(comment) == table.width else None)


def _by_name(path: Path, title: str | None, spellings: Sequence[Sequence[str]]) -> tuple[list[str], set[str]]:
    """Each sequence's label, by the naming that matches most of them; and all the labels of the table."""
    cells = read_cells(path)
    if not cells.rows:
        raise DataError("it is empty", path)
    width = max(max(i for i, cell in enumerate(row, 1) if cell) for row in cells.rows)
    table = TextTable(path, None, [(row + [""] * width)[:width] for row in cells.rows], cells.lines)
    namings = [(used, keys, names) for used, keys in _keys(table.rows, width) for names in spellings]
    used, keys, names = max(namings, key=lambda naming: len(set(naming[1]).intersection(naming[2])))
    if set(keys).isdisjoint(names):
        spelt = [list(map(_spelt, each)) for each in spellings]
        namings = [(used, list(map(_spelt, keys)), names) for used, keys in _keys(table.rows, width) for names in spelt]
        used, keys, names = max(namings, key=lambda naming: len(set(naming[1]).intersection(naming[2])))
    wanted = set(names)
    first = next((index for index, key in enumerate(keys) if key in wanted), None)
    if first is None:
        raise DataError(f"it names none of the sequences, which are named like {examples(spellings[0])}", path)
    table = _without_header(table, first, used, cells.comment)
    keys = keys[len(keys) - len(table.rows) :]
    labels = _labels(table, _named_column(table, title) if title else _label_column(table, used))
    label_of: dict[str, str] = {}
    for key, label, line in zip(keys, labels, table.lines, strict=True):
        if key in wanted and label_of.setdefault(key, label) != label:
            cause = f"{quoted(key)} is labelled {quoted(label_of[key])} and {quoted(label)}; it can be in one group"
            raise DataError(cause, path, line)
    if strays := [key for key in keys if key not in wanted]:
        log.warning("%s: there is no sequence for %d of the labels, such as %s", path, len(strays), examples(strays))
    return [label_of.get(name, "") for name in names], set(labels)


def _in_order(label: str) -> list[tuple[int, str]]:
    """cluster2 comes before cluster10."""
    return [(len(part) * part.isdecimal(), part) for part in re.split(r"(\d+)", label)]


def _groups(labels: Sequence[str], mentioned: set[str], data: Dataset, path: Path) -> Groups:
    sizes = Counter(label for label in labels if label not in _NO_LABEL)
    if missing := [name for name, label in zip(data.sequences.names, labels, strict=True) if label in _NO_LABEL]:
        log.warning("%s: leaving out %d sequence(s) without a label, such as %s", path, len(missing), examples(missing))
    if empty := sorted(mentioned.difference(sizes, _NO_LABEL), key=_in_order):
        log.warning("%s: %d group(s) hold none of the sequences, such as %s", path, len(empty), examples(empty))
    if len(sizes) == 1 and not data.controls:
        raise DataError(f"there is only the group {examples(sizes)}: give two or more, or a --control", path)
    names = sorted(sizes, key=lambda label: (sizes[label] < SMALLEST_GROUP, _in_order(label)))
    small = [name for name in names if sizes[name] < SMALLEST_GROUP]
    if len(small) == len(names):
        raise DataError(f"none of its {len(names)} groups has {SMALLEST_GROUP} sequences", path)
    if small:
        cause = "%s: %d group(s) have under %d sequences, such as %s; they serve only as others for the rest"
        log.warning(cause, path, len(small), SMALLEST_GROUP, examples(small))
    index_of = {name: index for index, name in enumerate(names)}
    return Groups(names[: len(names) - len(small)], np.array([index_of.get(label, NO_GROUP) for label in labels]))


def load_groups(options: GroupOptions, given: DataOptions, regions: GenomicInput) -> tuple[Dataset, Groups, bool]:
    """The data, their groups, and whether the sequences are named by their coordinates.

    Peaks that overlap stay apart here, as each has a label of its own.
    """
    if not (options.groups or regions.is_genomic):
        raise UsageError("--group-column needs --groups, or peaks and --genome")
    cut = load_regions(regions, every_row=True) if regions.is_genomic else None
    if cut:
        data = with_evidence(given, cut.sequences, cut.controls, cut.scores)
        data = replace(
            data, understood=cut.understood, annotation=cut.annotation, all_bound=data.all_bound or cut.all_bound
        )
    else:
        data = load_dataset(given)
    if options.groups:
        spellings = [*(cut.aliases if cut else ()), data.sequences.names]
        labels, mentioned = _by_name(options.groups, options.group_column, spellings)
    elif cut and cut.table and options.group_column:
        labels = _labels(cut.table, _named_column(cut.table, options.group_column))
        mentioned = set(labels)
    else:
        raise UsageError(f"--group-column needs --groups, as {given.sequences} is no table of peaks")
    return data, _groups(labels, mentioned, data, options.groups or given.sequences), bool(cut and cut.genomic_names)
