"""From the rows of one input or several, and their labels, to sequences in groups."""

import logging
import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import DataError, UsageError, counted, examples
from motifsmith.formats.genes.names import GeneIndex
from motifsmith.formats.names import DistinctNames, file_labels
from motifsmith.formats.tables.comparisons import NO_LABEL, comparison_columns
from motifsmith.inputs.notes import told
from motifsmith.inputs.results.labels import read_labels
from motifsmith.inputs.results.rows import Rows
from motifsmith.inputs.results.table import Results
from motifsmith.model.groups import Groups
from motifsmith.model.regions import Regions
from motifsmith.model.sequences import Sequences, join
from motifsmith.options.families import GroupOptions
from motifsmith.options.regions import GenomicInput
from motifsmith.prepare.evidence import varying

log = logging.getLogger(__name__)

SMALLEST_GROUP = 10
_SHOWN = 8


class Division(NamedTuple):
    """Each sequence comes once, however many groups it is in. `unchanged` were tested, and changed in no group."""

    sequences: Sequences
    scores: Floats | None
    regions: Regions
    groups: Groups
    unchanged: Sequences | None
    understood: str


@dataclass
class _Membership:
    """These hold the keys of sequences. `kept` are to be cut, with or without a label."""

    groups: dict[str, set[Hashable]] = field(default_factory=dict)
    kept: set[Hashable] = field(default_factory=set)
    unchanged: set[Hashable] = field(default_factory=set)
    rules: dict[str, None] = field(default_factory=dict)

    def add(
        self, results: Results, keys: Sequence[Sequence[Hashable]], options: GenomicInput, scores: Floats | None
    ) -> None:
        """`keys` has the sequences that each row of the results stands for."""
        joining, unchanged, rule = results.members(options, scores)
        for label, own, joins, idle in zip(results.labels, keys, joining.tolist(), unchanged.tolist(), strict=True):
            group = set() if label in NO_LABEL else self.groups.setdefault(label, set())
            for each in (group, self.kept) if joins else (self.unchanged,) if idle else ():
                each.update(own)
        self.rules[", ".join(filter(None, [f"from {results.source}", rule]))] = None


def _own_results(rows: Rows, title: str | None, name: str | None) -> Results:
    """The labels are those of a column or, among several files, the file's `name`; or both."""
    if title and not rows.table:
        raise UsageError(f"--group-column needs --groups, as {rows.path} is no table of peaks or genes")
    if rows.table and (columns := [rows.table.column(title)] if title else comparison_columns(rows.table, rows.keys)):
        results = Results.of(rows.table, rows.keys, columns)
        labels = [label if label in NO_LABEL or not name else f"{name}/{label}" for label in results.labels]
        return replace(results, labels=labels)
    return Results(rows.table, rows.keys, [name or ""] * len(rows.keys), "the files")


def _membership(
    inputs: Sequence[Rows], labels: GroupOptions, options: GenomicInput, index: GeneIndex | None
) -> _Membership:
    found, first = _Membership(), inputs[0]
    if labels.groups:
        by_changes = not (options.score_column or labels.group_column)
        results, rows_of = read_labels(labels.groups, labels.group_column, first, index, by_changes)
        meant = [rows_of.get(key, ()) for key in results.keys]
        scores = np.array([first.scores[own[0]] if own else np.nan for own in meant])
        # The options for scores are about the input.
        options = replace(options, score_column=None, score_kind="auto", low_is_bound=False)
        found.add(results, [[first.keys[row] for row in own] for own in meant], options, scores)
        found.kept |= set() if options.top else set(first.keys) - found.unchanged
        return found
    names = file_labels([rows.path for rows in inputs]) if len(inputs) > 1 else [""]
    for rows, name in zip(inputs, names, strict=True):
        found.add(_own_results(rows, labels.group_column, name), [[key] for key in rows.keys], options, rows.scores)
    return found


def _best_rows(inputs: Sequence[Rows], wanted: set[Hashable]) -> Iterator[tuple[Rows, list[int]]]:
    """Give a row for each wanted sequence, in the first input that has any: the one with its best score."""
    left = set(wanted)
    for rows in inputs:
        best, scores = dict[Hashable, int](), np.nan_to_num(rows.scores, nan=-np.inf).tolist()
        for row, key in enumerate(rows.keys):
            if key in left and (key not in best or scores[row] > scores[best[key]]):
                best[key] = row
        left.difference_update(best)
        if best:
            yield rows, list(best.values())


def _cut(chosen: Sequence[tuple[Rows, list[int]]], label: str) -> Sequences:
    sequences = join([rows.cut(np.array(own_rows)) for rows, own_rows in chosen])
    return replace(sequences, names=DistinctNames("seq").admit(list(sequences.names)), label=label)


def _in_order(label: str) -> list[tuple[int, str]]:
    """In this order, cluster2 comes before cluster10."""
    return [(len(part) * part.isdecimal(), part) for part in re.split(r"(\d+)", label)]


def checked_groups(members: dict[str, np.ndarray], names: Sequence[str], path: Path | str) -> Groups:
    """Keep the groups that are large enough to test, of those whose members among the sequences `names` are flagged."""
    sizes = {label: int(members[label].sum()) for label in sorted(members, key=_in_order)}
    labelled = np.logical_or.reduce([np.zeros(len(names), bool), *members.values()])
    if missing := [names[index] for index in np.flatnonzero(~labelled).tolist()]:
        log.warning("%s: leaving out %d sequence(s) without a label, such as %s", path, len(missing), examples(missing))
    if empty := [label for label, size in sizes.items() if not size]:
        log.warning("%s: %d group(s) hold none of the sequences, such as %s", path, len(empty), examples(empty))
    small = [label for label, size in sizes.items() if 0 < size < SMALLEST_GROUP]
    if len(small) + len(empty) == len(sizes):
        raise DataError(f"none of its {len(small)} groups has {SMALLEST_GROUP} sequences", path)
    if small:
        cause = "%s: %d group(s) have under %d sequences, such as %s; they serve only as others for the rest"
        log.warning(cause, path, len(small), SMALLEST_GROUP, examples(small))
    return Groups({label: members[label] for label, size in sizes.items() if size >= SMALLEST_GROUP}, labelled)


def _described(found: _Membership, groups: Groups, n_unchanged: int) -> str:
    sizes = [f"{name} ({groups.inside(name).sum():,})" for name in groups.names[:_SHOWN]]
    sizes += ["…"] * (len(groups.names) > _SHOWN)
    whole = f"{groups.labelled.sum():,} sequences in {counted(len(groups.names), 'group')}"
    words = [f"{whole} {' and '.join(found.rules)}: {', '.join(sizes)}"]
    memberships = np.sum(list(groups.members.values()), axis=0)
    if shared := np.count_nonzero(memberships > 1):
        words.append(f"with {shared:,} in several groups, they hold {memberships.sum():,} in all")
    return "; ".join(
        words + [f"{n_unchanged:,} more that changed in no group count among the others"] * bool(n_unchanged)
    )


def divide(
    inputs: Sequence[Rows], labels: GroupOptions, options: GenomicInput, index: GeneIndex | None = None
) -> Division:
    """Regions that overlap stay apart here, as each has labels of its own. `index` serves an input of genes."""
    found, path = _membership(inputs, labels, options, index), labels.groups or inputs[0].path
    if not (chosen := list(_best_rows(inputs, found.kept))):
        raise DataError("none of its rows joins a group; see --direction and --max-fdr", path)
    sequences, keys = _cut(chosen, "sequences"), [rows.keys[row] for rows, own_rows in chosen for row in own_rows]
    row_of, members = {key: row for row, key in enumerate(keys)}, {}
    for label, own in found.groups.items():
        members[label] = np.zeros(len(keys), bool)
        members[label][[row_of[key] for key in own]] = True
    groups = checked_groups(members, sequences.names, path)
    idle = [] if options.control else list(_best_rows(inputs, found.unchanged - found.kept))
    unchanged = _cut(idle, "control") if idle else None
    scores = np.concatenate([rows.scores[own_rows] for rows, own_rows in chosen])
    regions = Regions.joined([rows.regions.take(np.array(own_rows)) for rows, own_rows in chosen if rows.regions])
    understood = told(path, "There are", _described(found, groups, len(unchanged or ())))
    return Division(sequences, scores if varying(scores) else None, regions, groups, unchanged, understood)
