"""Groups that stand side by side, or each on a line as in GMT, stacked into a table with a row for each member."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from pathlib import Path

from motifsmith.files.limits import MAX_CELLS, too_many_cells
from motifsmith.formats.numbers import meant_as_number, plain_number, whole_number
from motifsmith.formats.regions.layouts import is_span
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
_MOST_COLUMNS, _MOST_GROUP_NUMBER = 2000, 99
_BETWEEN_MEMBERS, _FEWEST_IN_CELL = re.compile(r"[\s,;/|'\"\[\]]+"), 5
_FLAGS = dict.fromkeys(("0", "false", "no", "", "na"), 0) | dict.fromkeys(("1", "true", "yes"), 1) | {"-1": -1}
# Beside `n` for names, these initials stand for whole titles.
_INITIALS = {"l": "logfoldchanges", "p": "pvals", "s": "scores"}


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
    rows_with_lines = zip(cells.rows, cells.lines, strict=True)
    return _listed(((row[0], row[2 if described else 1 :], line) for row, line in rows_with_lines))


def _listed(sets: Iterable[tuple[str, Row, int]]) -> Cells:
    """Each set comes as its label, its members and its line."""
    long = [([label, member], line) for label, members, line in sets for member in members if member]
    return Cells([[GROUP, "name"], *(row for row, _ in long)], [0, *(line for _, line in long)], "\t", [])


def _sets_in_cells(cells: Cells, path: Path, identify: Identify) -> Cells | None:
    """Each row has a label first, and all its members in one cell. A row that names something itself is no set."""
    rows = sample(cells.rows[len(cells.rows) > 1 :])
    for column in range(1, min(*map(len, rows), SAMPLE)):
        members = [_BETWEEN_MEMBERS.split(row[column], SAMPLE)[:SAMPLE] for row in rows]
        if not most(len(each) >= _FEWEST_IN_CELL and _are_different_names(each, identify) for each in members):
            continue
        first = int(len(rows[0]) > 2 and all(row[0].isdecimal() for row in rows))
        labels = {row[first] for row in rows if identify(row[first]) is None}
        if len(labels) < len(rows) or any(map(is_span, rows)):
            return None
        sets = [
            (row[first], _BETWEEN_MEMBERS.split(row[column], MAX_CELLS), line)
            for row, line in zip(cells.rows, cells.lines, strict=True)
            if len(row) > column
        ]
        if 2 * sum(len(own) for _, own, _ in sets) > MAX_CELLS:
            raise too_many_cells(path)
        return _listed(sets[not any(map(_known(identify), sets[0][1])) :])
    return None


def _of_flags(table: TextTable, identify: Identify) -> Cells | None:
    """A column of names stands before a column for each group, of true and false; or of 1, 0 and -1 for directions."""
    if table.width < 3 or not all(cell.lower() in _FLAGS for row in table.rows for cell in row[1:]):
        return None
    if not (all(map(table.title, range(1, table.width))) and most(map(_known(identify), sample(table.texts(0))), 0.3)):
        return None
    long = [
        ([table.title(column), row[0], str(flag)], line)
        for column in range(1, table.width)
        for row, line in zip(table.rows, table.lines, strict=True)
        if (flag := _FLAGS[row[column].lower()])
    ]
    width = 2 + any(row[2] == "-1" for row, _ in long)
    rows = [[GROUP, "name", "sign of logFC"], *(row for row, _ in long)]
    return Cells([row[:width] for row in rows], [0, *(line for _, line in long)], "\t", []) if long else None


def _known(identify: Identify) -> Callable[[str], bool]:
    return lambda cell: identify(cell) is not None


def _own_or_last(last: str, own: str) -> str:
    return own or last


def _has_titles(row: Row) -> bool:
    return sum(bool(CHANGE_WORDS.search(cell) or _NAME_WORDS.search(cell)) for cell in row[:_MOST_COLUMNS]) > 1


def _under_titles(cells: Cells, path: Path, identify: Identify) -> TextTable | None:
    """Find the titles above the first row of data. Titles that repeat take the label above them, or else a number."""

    def is_data(cell: str, may_title: bool) -> bool:
        # The first row may number the groups, and small numbers are Entrez identifiers too.
        if (number := whole_number(cell)) is not None and (may_title or number > _MOST_GROUP_NUMBER):
            return number > _MOST_GROUP_NUMBER
        return _is_measurement(cell.replace(",", ".")) or identify(cell) is not None

    head = cells.rows[:SAMPLE]
    top = next((i for i, row in enumerate(head) if sum(map(bool, row)) > 1), 0)
    first = next((i for i, row in enumerate(head) if any(is_data(c, i <= top) for c in row[:_MOST_COLUMNS])), None)
    above = [row for row in (cells.comment, *cells.rows[:first]) if sum(map(bool, row)) > 1]
    if first is None or not above:
        return None
    # A row of units may stand under the titles.
    if len(above) > 1 and _has_titles(above[-2]) and not _has_titles(above[-1]):
        above.pop()
    rows, header = cells.rows[first:], above[-1]
    width = max(len(header), len(rows[0]))
    if width > _MOST_COLUMNS or width * len(rows) > MAX_CELLS:
        return None
    # R writes no title over its row names.
    header, uses = [""] * (width - len(header)) + header, Counter[str]()
    repeats = {title for title, count in Counter(header).items() if title and count > 1}
    if repeats and len(above) > 1 and filled(above[-2]) <= width:
        labels = itertools.accumulate([*above[-2], *[""] * width], _own_or_last)
        # Under the labels of lists there may be a row of descriptions, as in GMX.
        all_alike = len(set(header)) == 1
        header = [
            (label if all_alike else f"{label}_{title}") if title in repeats else title
            for title, label in zip(header, labels, strict=False)
        ]
    elif repeats:
        header = [uses.update([title]) or f"{title}_{uses[title]}" if title in repeats else title for title in header]
    padded = [row if len(row) == width else [*row, *[""] * width][:width] for row in rows]
    return TextTable(path, header, padded, cells.lines[first:], cells.delimiter == ";")


def _name_columns(table: TextTable, identify: Identify) -> list[int]:
    """Find the columns that each name the members of another group. Numbers do so only by their title or their gaps."""
    rows = table.rows[: SAMPLE // 4]
    ragged = any(cell in ("", "NA") for cell in table.rows[-1])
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
    spellings: dict[str, str] = {}
    for column, title in enumerate(table.header or ()):
        label = max((label for label in labels if not label or patterns[label].search(title)), key=len, default=None)
        if label is not None:
            field = label_beside(patterns[label], title) if label else title
            fields[label][spellings.setdefault(field.lower(), field)] = column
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

    Groups stand side by side if each has a column of names or, with `by_changes`, of fold changes or of flags.
    """
    if not any(filled(row) > 1 for row in cells.rows[:SAMPLE]):
        return None
    table = _under_titles(cells, path, identify)
    fields, shared = _side_by_side(table, identify, by_changes) if table else ({}, [])
    if not (table and fields):
        flagged = _of_flags(table, identify) if table and by_changes else None
        return flagged or _sets(cells, identify) or _sets_in_cells(cells, path, identify)
    titles = list(next(iter(fields.values())))
    titles = [_INITIALS.get(title, title) for title in titles] if "n" in titles else titles
    header = [*map(table.title, shared), *titles, GROUP]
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
