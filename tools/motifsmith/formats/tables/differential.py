"""The columns of effect and significance in a table that compares conditions."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.formats.numbers import parse_number
from motifsmith.formats.tables.cells import most, sample
from motifsmith.formats.tables.table import TextTable

# The words for a log fold change, which may stand before or after the label of a comparison.
CHANGE_WORDS = re.compile(
    r"(avg[\W_]?)?(log[\W_]?2?[\W_]*(fold[\W_]*changes?|fc|fold|ratio)|l2?fc)\)?(?![a-z])", re.IGNORECASE
)
# Beside those words, these make a column a count, an error or a bound.
_NO_EFFECT = re.compile(r"(?<![a-z])(num|se|sd|std\w*|err\w*|var|ci|abs|cutoff|threshold)(?![a-z])", re.IGNORECASE)
_TEST_WORDS = re.compile(r"[pq][\W_]?val|padj|fdr", re.IGNORECASE)
# Titles in lower case, with nothing but their letters and digits.
_ADJUSTED = r"fdr|q(val(ue)?s?)?|p(val(ue)?s?)?adj(ust(ed)?)?|.*adj(usted)?p(val(ue)?)?|significance"
_RAW = r"p(val(ue)?s?)?"
# Without a test beside them, such titles may mean something else, such as an enrichment over the input.
_SIGNED, _RATIO = r"fold|avgdiff|effect(size)?|estimate|coef(ficient)?|beta", r"fc|foldchange"


class Differential(NamedTuple):
    """The columns of the fold change and, if there is one, of its significance. `is_log` is false for a bare ratio."""

    change: int
    significance: int | None
    is_log: bool

    def changes(self, table: TextTable) -> Floats:
        """As logarithms, so that the sign is the direction."""
        values = np.array(table.numbers(self.change))
        with np.errstate(divide="ignore", invalid="ignore"):
            return values if self.is_log else np.log2(values)


def bare_title(title: str) -> str:
    return re.sub(r"[^a-z0-9]", "", title.lower())


def label_beside(words: re.Pattern[str], title: str) -> str:
    """Give what a title holds beside some words, as `liver` is beside logFC in `liver_logFC`."""
    return words.sub("", title, count=1).strip(" _.-:|/()[]")


def _titled(table: TextTable, pattern: str) -> list[int]:
    titles = enumerate(table.header or ())
    return [i for i, title in titles if re.fullmatch(pattern, bare_title(title)) and table.is_numeric(i)]


def significance_columns(table: TextTable) -> list[int]:
    """Find the columns of adjusted p-values, or else those of raw ones."""
    return _titled(table, _ADJUSTED) or _titled(table, _RAW)


def _log_columns(table: TextTable) -> list[int]:
    titles = enumerate(table.header or ())
    return [
        i for i, each in titles if CHANGE_WORDS.search(each) and not _NO_EFFECT.search(each) and table.is_numeric(i)
    ]


def _same_signs(table: TextTable, columns: Sequence[int]) -> bool:
    rows = ([parse_number(row[i].replace(",", ".")) or 0 for i in columns] for row in sample(table.rows))
    return most((min(row) >= 0 or max(row) <= 0 for row in rows), 0.95)


def change_columns(table: TextTable) -> list[int]:
    """Find a column of log fold changes for each comparison that the table holds side by side.

    Columns with tests of their own are different comparisons. Otherwise they may be estimates of one effect, such as
    a shrunken and a raw one, and then the plainest stands for all.
    """
    columns = _log_columns(table)
    labels = [label_beside(CHANGE_WORDS, table.title(column)) for column in columns]
    tests = [title for title in table.header or () if _TEST_WORDS.search(title)]
    if len(columns) < 2 or all(any(label in title for title in tests) for label in labels):
        return columns
    plain = [column for column, label in zip(columns, labels, strict=True) if not label]
    last = [i for i, label in zip(columns, labels, strict=True) if not table.title(i).endswith(label)]
    return plain[:1] or (last if len(last) == 1 else columns[:1] if tests and _same_signs(table, columns) else columns)


def differential_columns(table: TextTable, chosen: int | None = None) -> Differential | None:
    """Of several comparisons, only one that is `chosen` counts, with the significance that belongs to it."""
    tests, logs = significance_columns(table), _log_columns(table)
    signed, ratios = (_titled(table, pattern) if tests else [] for pattern in (_SIGNED, _RATIO))
    changes = (
        [chosen]
        if chosen is not None and chosen in logs + signed + ratios
        else change_columns(table) or signed or ratios
    )
    if len(changes) != 1:
        return None
    if label := label_beside(CHANGE_WORDS, table.title(changes[0])) if changes[0] in logs else "":
        own = [title.replace(label, "", 1) if label in title else "" for title in table.header or ()]
        tests = significance_columns(replace(table, header=own)) or tests
    tests = [column for column in tests if column > changes[0]] or (tests if len(tests) == 1 else [])
    values = np.array(table.numbers(changes[0])) if changes[0] in ratios else np.zeros(0)
    return Differential(changes[0], tests[0] if tests else None, changes[0] not in ratios or bool((values < 0).any()))
