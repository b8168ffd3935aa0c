"""The one model of a table of results, and the rows of it that join each group."""

import logging
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.types import Flags, Floats
from motifsmith.errors import DataError, examples, quoted
from motifsmith.formats.tables.comparisons import NO_LABEL, comparison_columns, is_group_title, label_columns, labels_in
from motifsmith.formats.tables.differential import significance_columns
from motifsmith.formats.tables.stacking import GROUP
from motifsmith.formats.tables.table import TextTable
from motifsmith.inputs.changes import LOOSEST_FDR, Changes, fdr_in
from motifsmith.options.regions import GenomicInput

log = logging.getLogger(__name__)

# A table holds all that was tested if this share of its rows is far from significant.
LEAST_UNCHANGED = 1 / 6


class Members(NamedTuple):
    """The rows that join their groups, the rows of what changed in no group, and the rule in words."""

    joining: Flags
    unchanged: Flags
    rule: str


def _place(table: TextTable, columns: Sequence[int]) -> str:
    if table.title(columns[0]) == GROUP:
        return "its lists"
    return " and ".join(f"column {i + 1}" + f" ({table.title(i)})" * bool(table.title(i)) for i in columns)


@dataclass(frozen=True, eq=False)
class Results:
    """Each row has a key, which stands for its name or region, and the label of its group.

    The table may hold an effect and a significance for each row. `source` says where the labels come from.
    """

    table: TextTable | None
    keys: Sequence[Hashable]
    labels: Sequence[str]
    source: str

    @classmethod
    def of(cls, table: TextTable, keys: Sequence[Hashable], columns: Sequence[int]) -> Self:
        labels = labels_in(table, columns)
        _warn_of_comparisons(
            table,
            list(zip(keys, labels, strict=True)),
            "name that column with --group-column, or take one with --only-group",
            columns,
        )
        return cls(table, keys, labels, _place(table, columns))

    def _are_classes(self, changes: Changes) -> bool:
        """Tell whether the labels sort the rows of one comparison by their direction, as `gained` and `lost` do."""
        significant = np.ones(len(self.keys), bool) if changes.fdr is None else changes.fdr <= LOOSEST_FDR
        labels, going = np.array(self.labels)[significant], changes.sizes[significant] > 0
        shares = [going[labels == label].mean() for label in np.unique(labels)]
        one_each = len(set(zip(self.keys, self.labels, strict=True))) == len(set(self.keys))
        return one_each and set(shares) == {0, 1}

    def _best(self, joining: Flags, scores: Floats, top: int) -> Flags:
        kept, labels = np.zeros_like(joining), np.array(self.labels)
        for label in np.unique(labels):
            rows = np.flatnonzero(joining & (labels == label))
            kept[rows[np.argsort(-scores[rows], kind="stable")[:top]]] = True
        return kept

    def _unchanged(self, fdr: Floats | None, joining: Flags) -> Flags:
        """A table that was cut to its significant rows has few that changed nowhere, and those do not count."""
        if fdr is None:
            return np.zeros_like(joining)
        changed = {self.keys[row] for row in np.flatnonzero(joining | (fdr <= LOOSEST_FDR)).tolist()}
        unchanged = np.array([key not in changed for key in self.keys])
        return unchanged & (unchanged.mean() >= LEAST_UNCHANGED)

    def members(self, options: GenomicInput, scores: Floats | None = None) -> Members:
        """Direction, FDR and `--top` apply within each group. Without fold changes, `scores` rank the rows."""
        table, joining, fdr, rule = self.table, np.ones(len(self.keys), bool), None, ""
        changes = Changes.of(table, options) if table else None
        if changes and not (options.direction or options.max_fdr is not None) and self._are_classes(changes):
            rule, scores = "whose labels follow the direction of change, so that all rows join", np.abs(changes.shrunk)
        elif table and changes:
            joining, words = changes.significant(options.fdr_limit, table)
            fdr, scores, rule = changes.fdr, changes.shrunk, f"each of the rows that {words}"
        elif options.direction and not options.scores:
            raise DataError("--direction needs a column of fold changes", table.path if table else None)
        elif table and (tests := significance_columns(table)) and (fdr := fdr_in(table, tests[0])) is not None:
            if (limit := options.fdr_limit) is not None:
                joining, rule = fdr <= limit, f"each of the rows with {table.title(tests[0])} ≤ {limit:g}"
            scores = -fdr if scores is None or np.isnan(scores).all() else scores
        if options.top and scores is not None and not np.isnan(scores).all():
            joining, rule = (
                self._best(joining, scores, options.top),
                f"{rule or 'each'}, up to the best {options.top:,}",
            )
        return Members(joining, self._unchanged(fdr, joining), rule)


def _pooled(table: TextTable, columns: Sequence[int]) -> str:
    labels = dict.fromkeys(label for label in labels_in(table, columns) if label not in NO_LABEL)
    return f"the {len(labels)} groups of {_place(table, columns)}, such as {examples(labels)}, are pooled"


def _warn_of_comparisons(table: TextTable, keys: Sequence[Hashable], cure: str, known: Iterable[int] = ()) -> bool:
    if columns := [column for column in comparison_columns(table, keys) if column not in known]:
        log.warning("%s: %s; %s", table.path, _pooled(table, columns), cure)
    return bool(columns)


def warn_of_pooling(table: TextTable, keys: Sequence[Hashable], is_input: bool = True) -> None:
    """Say so where a table of several groups serves as one."""
    cure = "take one with --only-group" if is_input else "give a table of one"
    if not _warn_of_comparisons(table, keys, cure) and is_input:
        for column in label_columns(table)[:1]:
            if is_group_title(title := table.title(column)) or (table.width == 2 and not table.is_numeric(column)):
                title = title or str(column + 1)
                cure = f"discover and enrich set them against each other with --group-column {title}, or {cure}"
                log.warning("%s: %s; %s", table.path, _pooled(table, [column]), cure)


def one_group(table: TextTable, keys: Sequence[Hashable], label: str) -> Flags:
    """Flag the rows of the group that `--only-group` names, in whichever column of labels has it."""
    ways = [each for each in (comparison_columns(table, keys), *([i] for i in label_columns(table))) if each]
    for columns in ways:
        if label in (labels := labels_in(table, columns)):
            return np.array(labels) == label
    has = f"its groups are like {examples(dict.fromkeys(labels_in(table, ways[0])))}" if ways else "it holds no groups"
    raise DataError(f"--only-group is {quoted(label)}, and {has}", table.path)
