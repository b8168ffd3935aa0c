"""The columns of a long table that tell its groups or comparisons apart."""

import itertools
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Hashable, Sequence

import numpy as np

from motifsmith.formats.numbers import meant_as_number
from motifsmith.formats.tables.cells import SAMPLE, most, sample
from motifsmith.formats.tables.differential import Differential, bare_title, differential_columns, significance_columns
from motifsmith.formats.tables.stacking import GROUP
from motifsmith.formats.tables.table import TextTable
from motifsmith.options.regions import USUAL_FDR

NO_LABEL = ("", "NA", "NaN", "nan", "#N/A", ".")

# In lower case, with nothing but letters and digits.
_TITLE = re.compile(
    r"(.*(clusters?|group|celltype|module(colou?r|label)?s?)|label|class|bin|contrast|comparison|condition|ident"
    r"|(gene)?set|gs|term|pathway|signature|topic|leiden|louvain|tissue|sample|stage|time(point)?|treatment|genotype"
    r"|subtype|population|lineage)(name|id)?[0-9]?"
)
_MOST_COLUMNS = 12
# So many rows must repeat a name to show comparisons: under a title of groups, and as a share under any other.
_FEWEST_REPEATS, _LEAST_REPEATED = 3, 0.2


def labels_in(table: TextTable, columns: Sequence[int]) -> list[str]:
    """Join the labels of several columns. An accented letter may be stored as one character or as two."""
    labels = ["/".join(cells) for cells in zip(*map(table.texts, columns), strict=True)]
    normal = {label: unicodedata.normalize("NFC", label) for label in set(labels)}
    return [normal[label] for label in labels]


def is_group_title(title: str) -> bool:
    return bool(_TITLE.fullmatch(bare_title(title)))


def label_columns(table: TextTable, taken: Collection[int] = ()) -> list[int]:
    """Find the columns whose few values repeat, and are no measurements. Titles of groups come first, then words."""
    rows, found = sample(table.rows), []
    for column in (i for i in range(min(table.width, SAMPLE)) if i not in taken):
        cells = [row[column] for row in rows if row[column] not in NO_LABEL]
        titled, numeric = is_group_title(table.title(column)), most(map(meant_as_number, cells))
        counted = titled or not numeric or all(map(str.isdecimal, cells))
        if counted and len(set(cells)) < len(cells) and 2 <= len(set(table.texts(column))) <= len(table.rows) / 2:
            found.append((not titled, numeric, column))
    return [column for *_, column in sorted(found)]


def _in_blocks(table: TextTable, found: Differential) -> list[int]:
    """Markers come group after group, and several groups have some that went up. Classes of one comparison do not."""
    for column in label_columns(table)[:1] if found.significance is not None else ():
        labels = table.texts(column)
        if is_group_title(table.title(column)) and sum(1 for _ in itertools.groupby(labels)) == len(set(labels)):
            rising = (found.changes(table) > 0) & (np.array(table.numbers(found.significance or 0)) <= USUAL_FDR)
            return [column] * (len(set(itertools.compress(labels, rising)).difference(NO_LABEL)) > 1)
    return []


def comparison_columns(table: TextTable, keys: Sequence[Hashable]) -> list[int]:
    """Find the column, or the two, that tell a table's comparisons apart; none for a single comparison."""
    if GROUP in (table.header or ()):
        column = table.column(GROUP)
        return [column] * (len(set(table.texts(column))) > 1)
    tested = [found.change] if (found := differential_columns(table)) else significance_columns(table)
    return _explaining_repeats(table, keys, tested) or (_in_blocks(table, found) if found else [])


def _explaining_repeats(table: TextTable, keys: Sequence[Hashable], tested: Sequence[int]) -> list[int]:
    """Find the columns under which the same `keys` have different results in the first of the columns `tested`."""
    if not tested or len(set(keys)) > len(keys) - _FEWEST_REPEATS:
        return []
    # A result that is listed again, as beside each of its annotations, is no other comparison.
    rows = list({pair: row for row, pair in enumerate(zip(keys, table.texts(tested[0]), strict=True))}.values())
    uses = Counter(keys[row] for row in rows)
    if (repeats := len(rows) - len(uses)) < _FEWEST_REPEATS:
        return []
    cells = {
        column: table.texts(column)
        for column in label_columns(table, tested)[:_MOST_COLUMNS]
        if is_group_title(table.title(column))
        or (
            repeats >= _LEAST_REPEATED * len(rows)
            and not (table.is_numeric(column) and len(set(table.texts(column))) > 2 * max(uses.values()))
        )
    }

    def unexplained(columns: Sequence[int]) -> float:
        results = zip(keys, *map(cells.__getitem__, columns), strict=True)
        return 1 - (len(set(results)) - len(uses)) / repeats

    for size, most_left in ((1, 0.05), (2, 0.05), (1, 0.25), (2, 0.25)):
        for columns in itertools.combinations(cells, size):
            if unexplained(columns) <= most_left:
                return sorted(columns)
    return []
