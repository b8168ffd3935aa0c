"""Tables that compare two conditions, as DESeq2, edgeR, limma, DiffBind, csaw, Seurat and ArchR write them."""

import re
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.formats.tables.table import TextTable

# Titles in lower case, with nothing but their letters and digits.
# csaw's num.up.logFC is a count.
_LOG_CHANGE = re.compile(r"(?!num).*log2?(fc|fold|foldchanges?|ratio)|(.*shrunk(en)?)?l2?fc")
_ADJUSTED = re.compile(r"fdr|q(val(ue)?s?)?|p(val(ue)?s?)?adj(ust(ed)?)?|.*adj(usted)?p(val(ue)?)?|significance")
_RAW = re.compile(r"p(val(ue)?s?)?")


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


def differential_columns(table: TextTable, chosen: int | None = None) -> Differential | None:
    """Of several fold changes, only one that is `chosen` counts, with the significance that follows it."""

    def titled(pattern: re.Pattern[str] | str) -> list[int]:
        titles = enumerate(table.header or ())
        return [i for i, title in titles if re.fullmatch(pattern, bare_title(title)) and table.is_numeric(i)]

    tests = titled(_ADJUSTED) or titled(_RAW)
    # DiffBind's Fold is a logarithm. Without a test beside it, such a title may mean an enrichment over the input.
    logs, ratios = titled(_LOG_CHANGE) or (titled("fold") if tests else []), titled("fc|foldchange") if tests else []
    changes = [chosen] if chosen is not None and chosen in logs + ratios else logs or ratios
    if len(changes) != 1:
        return None
    tests = tests if len(tests) == 1 else [column for column in tests if column > changes[0]]
    values = np.array(table.numbers(changes[0])) if changes[0] in ratios else np.zeros(0)
    return Differential(changes[0], tests[0] if tests else None, changes[0] in logs or bool((values < 0).any()))
