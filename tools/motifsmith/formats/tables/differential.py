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
    r"(avg[\W_]?)?(log[\W_]?2?[\W_]*(fold[\W_]*changes?|fc|fold|ratio)|l2?fc|^coef(?=\.))\)?(?![a-z])", re.IGNORECASE
)
# Beside those words, these make a column a count, an error or a bound.
_NO_EFFECT = re.compile(
    r"(?<![a-z])(num|se|sd|std\w*|err\w*|var|ci|abs|min|max|cutoff|threshold)(?<!\dmin)(?<!\d[\W_]min)(?![a-z])",
    re.IGNORECASE,
)
_TEST_WORDS = re.compile(r"[pq][\W_]?val|p[\W_]?adj|fdr", re.IGNORECASE)
# Titles in lower case, with nothing but their letters and digits.
_ADJUSTED = r"fdr|q(val(ue)?s?)?|p(val(ue)?s?)?adj(ust(ed)?)?|.*adj(usted)?p(val(ue)?)?|significance|svalue|lfsr"
_RAW = r"p(val(ue)?s?)?"
# The same among other words, as in p_adj.loc or marker_test_q_value.
_ALSO_ADJUSTED = r"(?!.*log).*(fdr|qval|p(val(ue)?s?)?adj|adj(usted)?pval|correctedp|bonferroni|benjamini).*"
_ALSO_RAW = r"(?!.*log).*pval.*|prchisq|pr[ftz]"
# Without a test beside them, such titles may mean something else, such as an enrichment over the input.
_SIGNED, _RATIO = r"fold|avgdiff|effect(size)?|estimate|coef(ficient)?|beta", r"fc|foldchange"
# Failing an effect, a statistic of both signs gives the direction.
STATISTIC = r"(wald|test)?stat(istic)?|t|z|zscore|scores"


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
    """A title may end with its comparison in brackets."""
    titles = enumerate(
        bare_title(title.partition(" (")[0] if " vs" in title else title) for title in table.header or ()
    )
    return [i for i, title in titles if re.fullmatch(pattern, title) and table.is_numeric(i)]


def significance_columns(table: TextTable) -> list[int]:
    """Find the columns of adjusted p-values, or else those of raw ones."""
    for exact, loose in ((_ADJUSTED, _ALSO_ADJUSTED), (_RAW, _ALSO_RAW)):
        if found := _titled(table, exact) or [i for i in _titled(table, loose) if _holds_shares(table, i)]:
            return found
    return []


def _sampled(table: TextTable, column: int) -> list[float]:
    return [parse_number(row[column].replace(",", ".")) or 0 for row in sample(table.rows)]


def _holds_shares(table: TextTable, column: int) -> bool:
    """Tell p-values from their logarithms, and from flags for being significant."""
    values = _sampled(table, column)
    return not any(value < 0 or value > 1 for value in values) and any(0 < value < 1 for value in values)


def _log_columns(table: TextTable) -> list[int]:
    titles = enumerate(table.header or ())
    return [
        i for i, each in titles if CHANGE_WORDS.search(each) and not _NO_EFFECT.search(each) and table.is_numeric(i)
    ]


def _same_signs(table: TextTable, columns: Sequence[int]) -> bool:
    rows = zip(*(_sampled(table, column) for column in columns), strict=True)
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
    if tests and not (logs or signed or ratios):
        # An effect of any title has its standard error beside it, as `b` has `se_b`.
        errors = (re.fullmatch("se(.+)|(.+)se", bare_title(title)) for title in table.header or ())
        estimates = [i for each in errors if each for i in _titled(table, each[1] or each[2])]
        signed = [i for i in estimates + _titled(table, STATISTIC) if any(x < 0 for x in _sampled(table, i))][:1]
    effects = change_columns(table)
    changes = [chosen] if chosen is not None and chosen in logs + signed + ratios else effects or signed or ratios
    if len(changes) != 1:
        return None
    if label := label_beside(CHANGE_WORDS, table.title(changes[0])) if changes[0] in logs else "":
        own = [title.replace(label, "", 1) if label in title else "" for title in table.header or ()]
        others = [label_beside(CHANGE_WORDS, table.title(i)) for i in effects if i != changes[0]]
        shared = [i for i in tests if not any(other and other in table.title(i) for other in others)]
        tests = significance_columns(replace(table, header=own)) or shared
    tests = [column for column in tests if column > changes[0]] or tests[: len(effects) < 2 or len(tests) == 1]
    values = np.array(table.numbers(changes[0])) if changes[0] in ratios else np.zeros(0)
    return Differential(changes[0], tests[0] if tests else None, changes[0] not in ratios or bool((values < 0).any()))
