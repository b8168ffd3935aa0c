"""A list of genes, or a table with a column of them."""

import logging
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.types import Flags, Ints
from motifsmith.errors import DataError, counted, examples
from motifsmith.formats.genes.names import AMBIGUOUS, UNKNOWN, GeneIndex, form_of, is_date
from motifsmith.formats.numbers import meant_as_number, whole_number
from motifsmith.formats.tables.cells import SAMPLE, Cells, most, read_cells, sample
from motifsmith.formats.tables.differential import bare_title
from motifsmith.formats.tables.named import counts_rows, named_table, repeats_another
from motifsmith.formats.tables.stacking import GROUP, stacked
from motifsmith.formats.tables.table import TextTable

log = logging.getLogger(__name__)

# Titles in lower case, with nothing but their letters and digits. The first kind says that numbers are genes.
_OF_GENES = re.compile(r".*entrez.*|.*geneids?|(ncbi)?genes?|ncbi(id)?")
_OF_NAMES = re.compile(r"x|v1|0|(feature|target|primer|test)?ids?|names?|n|features?|unnamed0|row(names?)?|index")
_MOST_COLUMNS = 50
_NO_NAME = ("", "NA", "-")
# Fewer names than this share may match by chance, unless they are most of the annotation's genes.
_LEAST_FOUND = 1 / 3


class GeneTable(NamedTuple):
    """`targets` has the gene or transcript that each row names in `column`, or a negative number.

    understood: how many were found, and by which kinds of name.
    """

    table: TextTable
    column: int
    targets: Ints
    understood: str

    def only(self, kept: Flags) -> Self:
        return self._replace(table=self.table.only(kept.tolist()), targets=self.targets[kept])


def _is_run_of_names(cells: Cells, index: GeneIndex) -> bool:
    """Tell whether most rows hold several genes and little else, as a list that was pasted into one line does."""

    def several(row: Sequence[str]) -> bool:
        words = " ".join(row[:SAMPLE]).split()
        genes = {index.gene(word, numbers=len(cells.rows) == 1) for word in words}
        return len(genes - {None, AMBIGUOUS}) > max(1, len(words) / 2)

    rows = sample(cells.rows)
    return 2 * sum(map(several, rows)) >= len(rows) and any(
        index.gene(word) is not None for word in " ".join(rows[0]).split()
    )


def _as_table(cells: Cells, path: Path, index: GeneIndex, by_changes: bool) -> TextTable:
    if long := stacked(cells, path, index.gene, by_changes):
        return named_table(long, path, index.gene)
    if _is_run_of_names(cells, index):
        words = [
            (word, line) for row, line in zip(cells.rows, cells.lines, strict=True) for word in " ".join(row).split()
        ]
        return TextTable(path, None, [[word] for word, _ in words], [line for _, line in words])
    return named_table(cells, path, index.gene)


def _may_name(table: TextTable) -> list[int]:
    """Find the columns that may hold names. Counts and row numbers would pass for Entrez identifiers.

    Numbers are names under a title that says so. Failing that, they are so only in a table that has no other names,
    and only in its first column that does not count the rows.
    """
    rows, columns = (
        sample(table.rows),
        [i for i in range(min(table.width, _MOST_COLUMNS)) if not repeats_another(table, i)],
    )
    columns = [i for i in columns if table.title(i) != GROUP]
    cells = {i: [row[i] for row in rows if row[i] not in _NO_NAME] for i in columns}
    words = [i for i in columns if cells[i] and not most(map(meant_as_number, cells[i]))]
    whole = [i for i in columns if most((whole_number(cell) is not None for cell in cells[i]), 0.9)]
    titles = {i: bare_title(table.title(i)) for i in whole}
    named = [i for i in whole if _OF_GENES.fullmatch(titles[i])]
    plain = [i for i in whole if _OF_NAMES.fullmatch(titles[i]) or (not titles[i] and (not i or table.width == 2))]
    plain = sorted(
        (i for i in plain if table.width == 1 or not counts_rows(table.texts(i))), key=lambda i: not titles[i]
    )
    if any(2 * len(set(cells[i])) > len(rows) > 1 for i in words) or named:
        plain = [i for i in plain if titles[i] in ("id", "name")]
    return sorted([*words, *named, *plain[:1]]) if table.width > 1 else [0]


def _is_doubtful(table: TextTable, column: int) -> bool:
    """Numbers that no title calls genes may be those of probes, of which many are Entrez identifiers by chance."""
    return table.width > 1 and table.is_numeric(column) and not _OF_GENES.fullmatch(bare_title(table.title(column)))


def _naming_column(table: TextTable, index: GeneIndex, kind: str | None) -> int:
    """Of the columns that may, take the one that names the most different genes or transcripts."""
    rows = sample(table.rows)

    def worth(column: int) -> tuple[bool, int, bool]:
        cells, targets = [row[column] for row in rows], matches[column]
        found = len(set(targets[targets >= 0].tolist()))
        is_sure = (
            found >= _LEAST_FOUND * len(set(cells)) and 10 * found > len(cells) and not _is_doubtful(table, column)
        )
        return is_sure, found, most(map(bool, cells)) and 2 * len(set(cells)) > len(cells)

    if not (columns := _may_name(table)):
        cause = "it has no column of genes, but only measurements and row numbers"
        raise DataError(f"{cause}; if one holds Entrez identifiers, name it with --name-column", table.path)
    matches = {column: index.match([row[column] for row in rows], kind).targets for column in columns}
    best = max(columns, key=worth)
    for column in (each for each in columns if each != best and worth(each)[0]):
        both = (matches[column] >= 0) & (matches[best] >= 0)
        if most(index.gene_of[matches[column][both]] != index.gene_of[matches[best][both]]):
            cause = "%s: the columns %s name different genes, and the first is taken; see --name-column"
            log.warning(cause, table.path, table.listed([best, column]))
    return best


def _refuse_few(names: Sequence[str], targets: Ints, path: Path, index: GeneIndex, column: str, least: float) -> None:
    found = {name for name, target in zip(names, targets.tolist(), strict=True) if target != UNKNOWN}
    names = [name for name in names if name not in _NO_NAME] or names
    n_genes = len(np.unique(index.gene_of[targets[targets >= 0]]))
    if n_genes and (len(found) >= least * len(set(names)) or n_genes > index.n_genes / 2):
        return
    if not (lost := [name for name in dict.fromkeys(names) if name not in found]):
        raise DataError(f"each of its names, such as {examples(dict.fromkeys(names))}, is that of several genes", path)
    form = form_of(lost)
    lacks = "holds no Entrez identifiers, but " if form.startswith("numbers") and not index.takes_numbers else "has "
    count = f"only {len(found):,} of its {len(set(names)):,} names{column} are genes"
    count = count if n_genes else f"none of its {len(set(names)):,} names{column} is a gene"
    cause = f"{count} of the annotation: {'the others' if n_genes else 'they'} are {form}, like {examples(lost)}"
    raise DataError(
        f"{cause}. The annotation {lacks}these kinds: {index.described}; see --name-kind and --name-column", path
    )


def _report_losses(names: Sequence[str], targets: Ints, path: Path) -> None:
    if blank := sum(name in _NO_NAME for name in names):
        log.warning("%s: leaving out %d of its %d rows, for having no name", path, blank, len(names))
    target_of = {name: target for name, target in zip(names, targets.tolist(), strict=True) if name not in _NO_NAME}
    unknown = [name for name, target in target_of.items() if target == UNKNOWN]
    if unknown:
        shown = ", ".join(examples(unknown[i : i + 3]) for i in range(0, min(len(unknown), 12), 3))
        more = ", …" * (len(unknown) > 12)
        log.warning(
            "%s: %d of %d names are not in the annotation: %s%s", path, len(unknown), len(target_of), shown, more
        )
    if shared := [name for name, target in target_of.items() if target == AMBIGUOUS]:
        log.warning(
            "%s: leaving out %d names that several genes go by, such as %s", path, len(shared), examples(shared)
        )


def _warn_of_dates(names: Sequence[str], targets: Ints, path: Path) -> None:
    mostly_numbers = most(map(str.isdecimal, names))
    unknown = dict.fromkeys(name for name, target in zip(names, targets.tolist(), strict=True) if target == UNKNOWN)
    if dates := [name for name in unknown if is_date(name) and not (mostly_numbers and name.isdecimal())]:
        cure = "a spreadsheet makes such dates of SEPT2 or MARCH1, so import that column as text"
        log.warning("%s: %d of the names are dates, such as %s; %s", path, len(dates), examples(dates), cure)


def read_gene_table(
    path: Path, index: GeneIndex, column: str | None = None, kind: str | None = None, by_changes: bool = False
) -> GeneTable:
    """The names come from one column: the given one, or the best. With a `kind`, any share of them may be unknown.

    Groups that stand side by side are stacked; see `stacked` for `by_changes`.
    """
    cells = read_cells(path)
    if not cells.rows or not (table := _as_table(cells, path, index, by_changes)).rows:
        raise DataError("it holds no genes", path)
    chosen = table.column(column) if column else _naming_column(table, index, kind)
    names = table.texts(chosen)
    # The fly has a gene called na.
    targets, kinds, copied = index.match([name * (name not in _NO_NAME) for name in names], kind)
    title = f" ({table.title(chosen)})" * bool(table.title(chosen))
    place = f" from column {chosen + 1}{title}" * (table.width > 1 and GROUP not in (table.header or ()))
    _warn_of_dates(names, targets, path)
    if not (kind and (targets >= 0).any()):
        doubtful = not column and GROUP not in (table.header or ()) and _is_doubtful(table, chosen)
        _refuse_few(names, targets, path, index, place.replace("from", "in", 1), _LEAST_FOUND * (1 + doubtful))
    _report_losses(names, targets, path)
    if copied:
        rule = "a copy on a primary contig is taken, and of those the first that codes"
        log.info(
            "%s: the annotation repeats %d of the genes, such as %s; %s", path, len(copied), examples(copied), rule
        )
    by = ", ".join(f"{count:,} by {title}" for title, count in kinds) if len(kinds) > 1 else f"all by {kinds[0][0]}"
    lost = len({name for name, target in zip(names, targets.tolist(), strict=True) if target < 0} - {*_NO_NAME})
    words = f"read as {counted(len(np.unique(index.gene_of[targets[targets >= 0]])), 'gene')}{place}, {by}"
    return GeneTable(table, chosen, targets, words + f" ({counted(lost, 'more name')} not found)" * bool(lost))
