"""Groups that stand side by side, or each on a line as in GMT, stacked into a table with a row for each member."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from pathlib import Path

from motifsmith.files.limits import MAX_CELLS, too_many_cells
from motifsmith.formats.numbers import meant_as_number, plain_number, whole_number
from motifsmith.formats.tables.cells import SAMPLE, Cells, filled, most, sample
from motifsmith.formats.tables.differential import CHANGE_WORDS, change_columns, label_beside
from motifsmith.formats.tables.table import TextTable

# The title of the column that stacking adds.
GROUP = "(group)"

# Gives what a cell names, such as a gene or a region; None if it names nothing.
Identify = Callable[[str], Hashable | None]
Row = Sequence[str]

_NAME = "names?|n|genes?|gene.?(ids?|names?|symbols?)|ids?|symbols?|peaks?|regions?|features?"
_NAME_WORDS = re.compile(rf"(?<![^\W_])({_NAME})$|^({_NAME})(?![^\W_])", re.IGNORECASE)
_MOST_COLUMNS = 2000


def _is_measurement(cell: str) -> bool:
    return any(mark in cell for mark in ".eE") and plain_number(cell) is not None and whole_number(cell) is None


def _are_different_names(cells: Row, identify: Identify) -> bool:
    """A third must be known, and they must not all name one thing, as an identifier and a symbol do."""
    found = [each for each in map(identify, cells) if each is not None]
    return 3 * len(found) >= len(cells) and len(set(found)) > max(1, len(found) / 2)


def _sets(cells: Cells, identify: Identify) -> Cells | None:
    """Each line has a label, perhaps a description, and the members."""
    rows = [row[: filled(row)] for row in sample(cells.rows)]
    members = [row[2 : 2 + SAMPLE] for row in rows]
    ragged, labelled = len(set(map(len, rows))) > 1, not most(identify(row[0]) is not None for row in rows)
    if not most(len(each) > 1 for each in members) or any(map(_is_measurement, itertools.chain(*members))):
        return None
    described = most((len(row) > 1 and identify(row[1]) is None and whole_number(row[1]) is None for row in rows), 0.9)
    # Counts would pass for Entrez identifiers, and row numbers for labels.
    if most(map(meant_as_number, itertools.chain(*members))) and not (described and (ragged or labelled)):
        return None
    if not described and (not labelled or most(row[0].isdecimal() for row in rows) or cells.delimiter == " "):
        return None
    if not most(_are_different_names(each, identify) for each in members) or not any(
        map(_known(identify), rows[0][1:])
    ):
        return None
    first = 2 if described else 1
    long = [
        ([row[0], cell], line)
        for row, line in zip(cells.rows, cells.lines, strict=True)
        for cell in row[first:]
        if cell
    ]
    return Cells([[GROUP, "name"], *(row for row, _ in long)], [0, *(line for _, line in long)], "\t", [])


def _known(identify: Identify) -> Callable[[str], bool]:
    return lambda cell: identify(cell) is not None


def _own_or_last(last: str, own: str) -> str:
    return own or last


def _under_titles(cells: Cells, path: Path, identify: Identify) -> TextTable | None:
    """Find the titles above the first row of data. Titles that repeat take the label above them, or else a number."""

    def is_data(cell: str) -> bool:
        number = whole_number(cell)
        return _is_measurement(cell.replace(",", ".")) or (
            identify(cell) is not None if number is None else number > 99
        )

    first = next((i for i, row in enumerate(cells.rows[:SAMPLE]) if any(map(is_data, row[:_MOST_COLUMNS]))), None)
    above = [row for row in (cells.comment, *cells.rows[:first]) if sum(map(bool, row)) > 1]
    if first is None or not above:
        return None
    rows, header = cells.rows[first:], above[-1]
    width = max(len(header), len(rows[0]))
    if width > _MOST_COLUMNS or width * len(rows) > MAX_CELLS:
        return None
    # R writes no title over its row names.
    header, uses = [""] * (width - len(header)) + header, Counter[str]()
    repeats = {title for title, count in Counter(header).items() if title and count > 1}
    if repeats and len(above) > 1 and filled(above[-2]) <= width:
        labels = itertools.accumulate([*above[-2], *[""] * width], _own_or_last)
        header = [
            f"{label}_{title}" if title in repeats else title for title, label in zip(header, labels, strict=False)
        ]
    elif repeats:
        header = [uses.update([title]) or f"{title}_{uses[title]}" if title in repeats else title for title in header]
    padded = [row if len(row) == width else [*row, *[""] * width][:width] for row in rows]
    return TextTable(path, header, padded, cells.lines[first:], cells.delimiter == ";")


def _name_columns(table: TextTable, identify: Identify) -> list[int]:
    """Find the columns that each name the members of another group. Numbers do so only by their title or their gaps."""
    rows = table.rows[: SAMPLE // 4]
    ragged = not all(table.rows[-1][1:]) and table.width > 1
    columns = []
    for column in range(table.width):
        cells, title = [row[column] for row in rows if row[column] not in ("", "NA")], table.title(column)
        if title and (
            not table.is_numeric(column) or _NAME_WORDS.search(title) or (ragged and _has_end(table, column))
        ):
            columns += [column] * _are_different_names(cells, identify)
    found = ([identify(row[column]) for column in columns] for row in rows)
    known = ([each for each in row if each is not None] for row in found)
    return columns if most(len(set(row)) > len(row) / 2 for row in known if len(row) > 1) else []


def _has_end(table: TextTable, column: int) -> bool:
    """Tell whether the column's whole numbers all differ and have no gap between them, as those of a list do."""
    cells = list(itertools.takewhile(whole_number, table.texts(column)))
    return len(set(cells)) == len(cells) and all(cell in ("", "NA") for cell in table.texts(column)[len(cells) :])


def _fields(table: TextTable, anchors: Sequence[int], words: re.Pattern[str]) -> dict[str, dict[str, int]]:
    """Give each group's columns, by what their titles hold beside its label. Only fields that all groups have count."""
    labels = [label_beside(words, table.title(column)) for column in anchors]
    fields: dict[str, dict[str, int]] = {label: {} for label in labels}
    patterns = {
        label: re.compile(rf"^{re.escape(label)}(?![^\W_])|(?<![^\W_]){re.escape(label)}\W?$") for label in labels
    }
    for column, title in enumerate(table.header or ()):
        label = max((label for label in labels if not label or patterns[label].search(title)), key=len, default=None)
        if label is not None:
            fields[label][label_beside(patterns[label], title) if label else title] = column
    common = [field for field in fields[labels[-1]] if field and all(field in own for own in fields.values())]
    if len(fields) < len(labels) or not all(
        anchor in map(fields[label].get, common) for label, anchor in zip(labels, anchors, strict=True)
    ):
        return {}
    return {label or "first": {field: own[field] for field in common} for label, own in fields.items()}


def _side_by_side(
    table: TextTable, identify: Identify, by_changes: bool
) -> tuple[dict[str, dict[str, int]], list[int]]:
    """Give the columns of each group by field, and the columns that all groups share."""
    if names := _name_columns(table, identify):
        fields = _fields(table, names, _NAME_WORDS)
        own = list(next(iter(fields.values()), ()))
        # A gene beside its target or its orthologue is a pair, and no two lists.
        if len(own) > 1 or (own and re.fullmatch("n|.*s", own[0], re.IGNORECASE)):
            return fields, []
        titles = [table.title(column) for column in names]
        lists = all(i in names or not (i and table.title(i)) for i in range(table.width))
        if lists and len(set(titles)) == len(titles) and not any(map(_NAME_WORDS.search, titles)):
            return {table.title(column): {"name": column} for column in names}, []
    changes = change_columns(table) if by_changes else []
    fields = _fields(table, changes, CHANGE_WORDS) if len(changes) > 1 else {}
    taken = {column for own in fields.values() for column in own.values()}
    return fields, [column for column in range(table.width) if column not in taken]


def stacked(cells: Cells, path: Path, identify: Identify, by_changes: bool) -> Cells | None:
    """Give a header that ends or begins with GROUP, and a row for each member of a group; None for any other table.

    Groups stand side by side if each has a column of names or, with `by_changes`, a column of fold changes.
    """
    if not any(filled(row) > 1 for row in cells.rows[:SAMPLE]):
        return None
    table = _under_titles(cells, path, identify)
    fields, shared = _side_by_side(table, identify, by_changes) if table else ({}, [])
    if not (table and fields):
        return _sets(cells, identify)
    header = [*map(table.title, shared), *next(iter(fields.values())), GROUP]
    if len(header) * len(fields) * len(table.rows) > MAX_CELLS:
        raise too_many_cells(path)
    rows, lines = [header], [0]
    for label, own in fields.items():
        for row, line in zip(table.rows, table.lines, strict=True):
            # A shorter list leaves its cells empty.
            if any(row[column] not in ("", "NA") for column in own.values()):
                rows.append([*(row[column] for column in (*shared, *own.values())), label])
                lines.append(line)
    return Cells(rows, lines, cells.delimiter if cells.delimiter == ";" else "\t", [])
