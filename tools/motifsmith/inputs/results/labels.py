"""The table of `--groups`, matched to the rows of the input."""

import logging
from collections.abc import Hashable, Iterator, Mapping, Sequence
from pathlib import Path

from motifsmith.errors import DataError, examples
from motifsmith.formats.genes.gene_table import read_gene_table
from motifsmith.formats.genes.names import GeneIndex
from motifsmith.formats.regions.locus import parse_region_name
from motifsmith.formats.regions.peak_table import column_roles
from motifsmith.formats.tables.cells import SAMPLE, Cells, read_cells, sample
from motifsmith.formats.tables.comparisons import comparison_columns, is_group_title, label_columns
from motifsmith.formats.tables.named import counts_rows, named_table, repeats_another
from motifsmith.formats.tables.stacking import GROUP, stacked
from motifsmith.formats.tables.table import TextTable
from motifsmith.inputs.results.rows import Rows
from motifsmith.inputs.results.table import Results

log = logging.getLogger(__name__)

# The rows of the input that each name stands for.
RowsOf = Mapping[Hashable, Sequence[int]]


def _place(name: str) -> tuple[str, int, int] | None:
    region = parse_region_name(name) if name[-1:].isdigit() or name[-1:] in ")+-*" else None
    return region[:3] if region else None


def _spellings(rows: Rows) -> list[RowsOf]:
    """A row goes by each of its aliases as written and, where those are places, by the place with either origin."""
    spellings: list[RowsOf] = []
    for names in rows.aliases:
        places = list(map(_place, names)) if any(map(_place, sample(names))) else []
        from_one = [place and (place[0], place[1] + 1, place[2]) for place in places]
        for keys in filter(None, (names, places, from_one)):
            rows_of: dict[Hashable, list[int]] = {}
            for row, key in enumerate(keys):
                if key and key != ".":
                    rows_of.setdefault(key, []).append(row)
            spellings.append(rows_of)
    return spellings


def _namings(table: TextTable) -> Iterator[tuple[list[int], list[str]]]:
    """Give each way to name the rows of a table, with the columns that it uses."""
    for column in range(min(table.width, SAMPLE)):
        if not repeats_another(table, column):
            yield [column], table.texts(column)
    roles = column_roles(table.header or ())
    titled = [roles[role] for role in ("chromosome", "start", "end") if role in roles]
    if table.width > 3:
        columns = titled if len(titled) == 3 else [0, 1, 2]
        yield columns, ["{}:{}-{}".format(*(row[i] for i in columns)) for row in table.rows]


def _of_sequences(
    cells: Cells, path: Path, rows: Rows, by_changes: bool
) -> tuple[TextTable, list[int], list[Hashable], RowsOf]:
    """Give the table, the columns that name the most rows of the input, each row's name there, and their meaning."""
    spellings = _spellings(rows)
    chromosomes = {key[0] for each in spellings for key in sample(list(each)) if isinstance(key, tuple)}

    def identify(cell: str) -> Hashable | None:
        keys = cell, _place(cell)
        return next((each[key][0] for each in spellings for key in keys if key in each), keys[1])

    cells = stacked(cells, path, identify, by_changes) or cells
    table = named_table(cells, path, lambda cell: cell if cell in chromosomes else identify(cell))
    best: tuple[tuple[int, bool], list[int], list[Hashable], RowsOf] = (0, False), [], [], {}
    for used, names in _namings(table) if table.rows else ():
        ways: list[list[Hashable]] = [list(names)]
        ways += [[_place(name) or name for name in names]] if any(map(_place, sample(names))) else []
        for keys, rows_of in ((keys, rows_of) for keys in ways for rows_of in spellings):
            if (found := len(rows_of.keys() & keys)) and (worth := (found, not counts_rows(names))) > best[0]:
                best = worth, used, keys, rows_of
    if not best[1]:
        named = next((names for names in rows.aliases if names[0] not in ("", ".")), rows.aliases[0])
        raise DataError(f"it names none of the sequences, which are named like {examples(named)}", path)
    _, used, keys, rows_of = best
    written = next(names for columns, names in _namings(table) if columns == used)
    if strays := [name for name, key in zip(written, keys, strict=True) if key not in rows_of]:
        log.warning("%s: there is no sequence for %d of the labels, such as %s", path, len(strays), examples(strays))
    return table, used, keys, rows_of


def _of_genes(
    path: Path, rows: Rows, index: GeneIndex, by_changes: bool
) -> tuple[TextTable, list[int], list[Hashable], RowsOf]:
    """The table may call the genes otherwise than the input does."""
    found, rows_of = read_gene_table(path, index, by_changes=by_changes), dict[Hashable, list[int]]()
    for row, gene in enumerate(() if rows.genes is None else rows.genes.tolist()):
        rows_of.setdefault(gene, []).append(row)
    found = found.only(found.targets >= 0)
    genes, names = index.gene_of[found.targets].tolist(), found.table.texts(found.column)
    if rows_of.keys().isdisjoint(genes):
        raise DataError(f"it names none of the input's genes, which are like {examples(rows.aliases[0])}", path)
    if strays := [name for name, gene in zip(names, genes, strict=True) if gene not in rows_of]:
        log.warning("%s: there is no sequence for %d of the labels, such as %s", path, len(strays), examples(strays))
    return found.table, [found.column], genes, rows_of


def only_labels(table: TextTable, used: Sequence[int]) -> int:
    if GROUP in (table.header or ()):
        return table.column(GROUP)
    others = label_columns(table, used) or [i for i in range(table.width) if i not in used and any(table.texts(i))]
    titled = [column for column in others if is_group_title(table.title(column))]
    if not others:
        raise DataError("expected a column of names and a column of labels, but found no labels", table.path)
    # A group's number and its name are the same labels.
    choices = titled or others
    splits = {len(set(zip(table.texts(choices[0]), table.texts(i), strict=True))) for i in choices}
    splits |= {len(set(table.texts(i))) for i in choices}
    if len(choices) > 1 and not (titled and len(splits) == 1):
        cause = f"several columns may hold the labels; choose with --group-column: {table.listed(choices)}"
        raise DataError(cause, table.path)
    return choices[0]


def read_labels(
    path: Path, title: str | None, rows: Rows, index: GeneIndex | None, by_changes: bool
) -> tuple[Results, RowsOf]:
    """Read a table of groups in any layout, and give the rows of the input that each of its keys stands for."""
    if index and rows.genes is not None:
        table, used, keys, rows_of = _of_genes(path, rows, index, by_changes)
    elif (cells := read_cells(path)).rows:
        table, used, keys, rows_of = _of_sequences(cells, path, rows, by_changes)
    else:
        raise DataError("it is empty", path)
    columns = [table.column(title)] if title else comparison_columns(table, keys) or [only_labels(table, used)]
    return Results.of(table, keys, columns), rows_of
