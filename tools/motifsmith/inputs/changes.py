"""What changed in a table of tested peaks or genes, in the direction that the user asks for."""

import re
from dataclasses import dataclass
from typing import Self

import numpy as np

from motifsmith.core.types import Flags, Floats
from motifsmith.errors import DataError
from motifsmith.formats.tables.differential import STATISTIC, bare_title, differential_columns
from motifsmith.formats.tables.table import TextTable
from motifsmith.options.scores import ScoreOptions

DIRECTION_WORDS = {"up": "went up", "down": "went down", "both": "changed either way"}

_P_VALUE = re.compile(r".*(pval(ue)?s?|qval(ue)?|fdr|padj).*|p|q|significance")
# Tables that were cut to their significant rows reach up to this.
LOOSEST_FDR = 0.1
_LEAST_UNCHANGED = 0.1


def fdr_in(table: TextTable, column: int) -> Floats | None:
    """NA counts as 1. Peak callers give logarithms under the titles of p-values, and those give None."""
    fdr = np.nan_to_num(table.numbers(column), nan=1.0)
    return fdr if ((fdr >= 0) & (fdr <= 1)).all() else None


@dataclass(frozen=True, eq=False)
class Changes:
    """For each row, the log fold change, above 0 if it goes in `direction`; and its FDR, which is 1 for NA."""

    direction: str
    sizes: Floats
    fdr: Floats | None
    size_title: str
    fdr_title: str
    goes_both_ways: bool

    @classmethod
    def of(cls, table: TextTable, options: ScoreOptions) -> Self | None:
        """None unless the table has a fold change, and any column that the user chose is about that."""
        chosen = table.column(options.score_column) if options.score_column else None
        if (columns := differential_columns(table, chosen)) is None:
            return None
        title = "" if chosen is None else bare_title(table.title(chosen))
        is_test = chosen != columns.change and bool(_P_VALUE.fullmatch(title))
        if chosen not in (None, columns.change) and not (is_test or re.fullmatch(STATISTIC, title)):
            return None
        usual = "both" if is_test or options.score_kind == "absolute" else "down" if options.low_is_bound else "up"
        direction, sizes, fdr = options.direction or usual, columns.changes(table), None
        if columns.significance is not None:
            fdr = fdr_in(table, columns.significance)
        both_ways = bool((sizes > 0).any() and (sizes < 0).any())
        sizes = {"up": sizes, "down": -sizes, "both": np.abs(sizes)}[direction]
        fdr_title = "" if fdr is None or columns.significance is None else table.title(columns.significance)
        return cls(direction, sizes, fdr, table.title(columns.change), fdr_title, both_ways)

    def changed(self, max_fdr: float | None) -> Flags:
        return (self.sizes > 0) & (True if self.fdr is None or max_fdr is None else self.fdr <= max_fdr)

    @property
    def has_unchanged(self) -> bool:
        """Whether enough rows did not change this way to show what is common to all.

        A table whose changes all go one way was cut to those, whatever their FDR.
        """
        if self.fdr is None and self.direction == "both":
            return self.goes_both_ways
        return self.goes_both_ways and bool(np.mean(~self.changed(LOOSEST_FDR)) >= _LEAST_UNCHANGED)

    @property
    def shrunk(self) -> Floats:
        """Rows with few reads have large fold changes by chance, so each counts by 1 − FDR."""
        with np.errstate(invalid="ignore"):
            return self.sizes if self.fdr is None else np.where(self.fdr < 1, self.sizes * (1 - self.fdr), 0.0)

    def significant(self, max_fdr: float | None, table: TextTable) -> tuple[Flags, str]:
        """The rows that changed, and the rule in words. There is at least one."""
        limit = f" with {self.fdr_title} ≤ {max_fdr:g}" if self.fdr is not None and max_fdr is not None else ""
        rule = DIRECTION_WORDS[self.direction] + limit
        if not (changed := self.changed(max_fdr)).any():
            raise DataError(f"none of its {len(changed):,} rows {rule}; see --direction and --max-fdr", table.path)
        return changed, rule
