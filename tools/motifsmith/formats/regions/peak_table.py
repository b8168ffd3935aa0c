"""From the cells of a peak file to its layout, and to a table with a title over each column that means something."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from motifsmith.errors import DataError, quoted
from motifsmith.files.limits import MAX_CELLS, too_many_cells
from motifsmith.formats.numbers import meant_as_number, whole_number
from motifsmith.formats.regions.intervals import is_heading
from motifsmith.formats.regions.layouts import (
    BED,
    BIOCONDUCTOR,
    LAYOUTS,
    NAMES,
    SIGNAL,
    TABLE,
    Layout,
    Row,
    extra_length,
    holds_counts,
    is_span,
    plain_title,
    within_peak,
)
from motifsmith.formats.regions.locus import parse_region_name
from motifsmith.formats.tables.cells import SAMPLE, Cells, most, read_cells, sample
from motifsmith.formats.tables.named import named_table, repeats_another
from motifsmith.formats.tables.stacking import stacked
from motifsmith.formats.tables.table import TextTable

# What headers call each column, as `plain_title`s, in order of preference.
_TITLES = {
    "chromosome": (
        *("chr", "chrom", "chromosome", "seqnames", "seqname", "seqid", "chromosomename", "contig"),
        "chromosome/scaffoldname",
    ),
    "start": ("start", "chromstart", "startposition"),
    "end": ("end", "chromend", "stop", "endposition"),
    "strand": ("strand",),
    "name": ("name", "peakid", "id"),
    "length": ("length", "width"),
    "region": ("region",),
}


class NoPeaks(DataError):
    """The file has none of the layouts."""


def column_roles(titles: Sequence[str]) -> dict[str, int]:
    plain = list(map(plain_title, titles))
    found = {role: [plain.index(title) for title in known if title in plain] for role, known in _TITLES.items()}
    return {role: columns[0] for role, columns in found.items() if columns}


def is_peak_header(fields: Row) -> bool:
    return {"chromosome", "start", "end"} <= column_roles(fields).keys()


def _cells(rows: Sequence[Row], column: int) -> list[str]:
    return [row[column] if column < len(row) else "" for row in rows]


def _own_columns(rows: Sequence[Row]) -> Sequence[Row]:
    """bedtools writes a second interval, with columns of its own, after the first. It begins with the chromosome."""
    for column in range(3, min(max(map(len, rows)), SAMPLE)):
        if most(is_span(row) and is_span(row, column + 1) and row[column] == row[0] for row in rows):
            return [row[:column] for row in rows]
    return rows


def _holds_scores(rows: Sequence[Row], column: int) -> bool:
    """Numbers, but not coordinates or lengths, nor the lists that `bedtools merge` collapses into one cell."""
    rows = [row for row in rows if len(row) > column and row[column] not in ("", ".", "-", "NA")]
    cells = _cells(rows, column)
    listed = any(cell.count(",") > 1 and "." not in cell for cell in cells)
    listed |= any(
        "," in row[column] and (within_peak(row, row[column]) or "," in row[3] * (column > 3)) for row in rows
    )
    places = most(within_peak(row, row[column]) and (whole_number(row[1]) or 0) > 1000 for row in rows)
    lengths = len(set(cells)) > 1 and any(most(extra_length(row, column) == more for row in rows) for more in (0, 1))
    return most(map(meant_as_number, cells)) and not (listed or places or lengths)


def _bed_titles(rows: Sequence[Row], first_rows: Sequence[Row]) -> list[str]:
    """BED's fifth column is a score, and without one a fourth of numbers is, as in bedGraph."""
    titles = [*BED.columns, "name", "", ""]
    serial = most(cell == str(number) for number, cell in enumerate(_cells(first_rows, 3), 1))
    if all(_holds_scores(rows, column) for column in (3, 4, 5)) and not serial:
        # With numbers for a name and a strand, as in SICER's islands, this is no BED, and any of them may be the score.
        return titles[:3]
    if _holds_scores(rows, 4):
        titles[4] = "score"
    elif _holds_scores(rows, 3) and not serial:
        titles[3] = "score"
    for column in (5, 4, 3):
        if {"+", "-"} & set(_cells(rows, column)) and "strand" not in titles:
            titles[column] = "strand"
    return titles


def _of_rows(rows: Sequence[Row], layouts: Sequence[Layout]) -> Layout | None:
    own = _own_columns(sample(rows))
    fitting = (each for each in layouts if each.fits and most(map(each.fits, own)))
    return next((each for each in fitting if not (each.columns[6:9] == SIGNAL and holds_counts(own, each))), None)


def _titles_of(layout: Layout, rows: Sequence[Row]) -> list[str]:
    if layout is BED:
        return _bed_titles(_own_columns(sample(rows)), rows[:SAMPLE])
    return list(layout.columns)


def _spelt_out(header: list[str], rows: Sequence[Row], layout: Layout) -> list[str]:
    """Titles that R leaves as V4, V5 and so on, or takes from narrowPeak, become those of the layouts."""
    numbered = sorted((int(title[1:]), i) for i, title in enumerate(header) if re.fullmatch("[Vv][0-9]{1,3}", title))
    if layout is BIOCONDUCTOR and numbered:
        roles, further = column_roles(header), [column for _, column in numbered]
        columns = [roles["chromosome"], roles["start"], roles["end"], *further]
        as_bed = [[row[i] for i in columns] for row in sample(rows) if len(row) > max(columns)]
        if as_bed and numbered[0][0] == 4 and (inner := _of_rows(as_bed, LAYOUTS)):
            header = list(header)
            for column, title in zip(further, _titles_of(inner, as_bed)[3:], strict=False):
                # GRanges has a column of strands, which ChIPseeker leaves empty.
                header = ["" if title == each == "strand" else each for each in header]
                header[column] = title or header[column]
    if "signalvalue" in map(plain_title, header):
        renamed = {"pvalue": SIGNAL[1], "qvalue": SIGNAL[2], "peak": "summit offset"}
        return [renamed.get(plain_title(title), title) for title in header]
    return header


def _without_default_titles(cells: Cells) -> Cells:
    """R's V1, V2, … and pandas's 0, 1, … say nothing, and their row names belong to no layout."""
    titles = [title for title in cells.rows[0] if title]
    numbered = ([f"{mark}{i + first}" for i in range(len(titles))] for mark, first in (("V", 1), ("X", 1), ("", 0)))
    if len(cells.rows) < 2 or len(titles) < 3 or titles not in numbered:
        return cells
    named = not cells.rows[0][0] or len(cells.rows[1]) == len(cells.rows[0]) + 1
    return cells._replace(rows=[row[named:] for row in cells.rows[1:]], lines=cells.lines[1:])


def _padded(cells: Cells, path: Path, header: Row, kept: Sequence[int], from_layout: bool) -> TextTable:
    if not kept:
        raise NoPeaks("it holds no peaks: expected lines of chromosome, start and end", path)
    width = max(len(header), *(len(cells.rows[i]) for i in kept))
    if width * len(kept) > MAX_CELLS:
        raise too_many_cells(path)
    header, *rows = ([*row, *[""] * (width - len(row))] for row in [header, *(cells.rows[i] for i in kept)])
    lines = [cells.lines[i] for i in kept]
    return TextTable(path, header, rows, lines, decimal_comma=cells.delimiter == ";", titles_guessed=from_layout)


def _from_first(rows: Sequence[Row], is_data: Callable[[Row], bool]) -> list[int]:
    """The rows from the first of data on. Joined files repeat their headers and `track` lines."""
    first = next((i for i, row in enumerate(rows) if is_data(row)), len(rows))
    later = enumerate(rows[first:], first)
    return [
        i for i, row in later if row[0] not in ("track", "browser") and not (is_heading(row) and is_peak_header(row))
    ]


def _titled(cells: Cells, path: Path, header: list[str], layouts: Sequence[Layout]) -> tuple[Layout, TextTable]:
    roles = column_roles(header)
    near = slice(min(roles["start"], roles["end"]), max(roles["start"], roles["end"]) + 2)
    below = next((i for i, row in enumerate(cells.rows) if row is header), -1) + 1
    cells = cells._replace(rows=cells.rows[below:], lines=cells.lines[below:])
    kept = _from_first(cells.rows, lambda row: any(cell.lstrip("-")[:1].isdigit() for cell in row[near]))
    rows = [cells.rows[i] for i in kept]
    # R writes no title above its row names.
    if most(len(row) == len(header) + 1 and is_span(row, roles["start"] + 1) for row in sample(rows)):
        header = ["", *header] if len(set(_cells(rows, 0))) == len(rows) else header
    plain = [plain_title(header[0].replace(" ", "")), *map(plain_title, header[1:])]
    # Titles over a layout that has none of its own, as the UCSC table browser writes them, may be any.
    as_bed = [roles[role] for role in ("chromosome", "start", "end")] == [0, 1, 2]
    layout = next((each for each in layouts if each.titled and each.titled(plain)), layouts[0])
    if rows and as_bed and (layout is TABLE or not layout.titled):
        inner = _of_rows(rows, layouts) if layout is TABLE else _of_rows(rows, layouts) or layout
        if inner and inner.name not in ("bed", "homer") and (layout is not TABLE or _is_sure(inner, plain)):
            layout, header = inner, [*inner.columns, *header[len(inner.columns) :]]
    return layout, _padded(cells, path, _spelt_out(header, rows, layout), kept, False)


def _is_sure(layout: Layout, titles: Row) -> bool:
    """Any columns of numbers may pass for those of narrowPeak and its kin, so their titles must be there too."""
    if SIGNAL[0] in layout.columns and layout.name != "idr":
        return titles[layout.columns.index(SIGNAL[0]) :][:1] == ["signalvalue"]
    return layout.name not in ("macs", "bioconductor")


def _named(cells: Cells, path: Path) -> tuple[Layout, TextTable] | None:
    """A column of names such as chr1:100-200. Commas in their numbers may have been taken to part cells."""
    if cells.delimiter == "," and most(parse_region_name(",".join(row)) for row in sample(cells.rows)):
        cells = cells._replace(rows=[[",".join(row)] for row in cells.rows])
    later = sample(cells.rows[not any(map(parse_region_name, cells.rows[0])) and len(cells.rows) > 1 :])
    columns = range(min(max(map(len, later)), SAMPLE))
    if not any(most(map(parse_region_name, _cells(later, i))) for i in columns):
        return None
    table = named_table(cells, path, parse_region_name)
    if table.header is None:
        # Whatever stands above the first region is a title.
        first = next((i for i, row in enumerate(table.rows) if any(map(parse_region_name, row))), 0)
        table = replace(table, rows=table.rows[first:], lines=table.lines[first:])
    if not table.rows:
        return None
    some = sample(table.rows)
    named = [i for i in range(min(table.width, SAMPLE)) if most(map(parse_region_name, _cells(some, i)))]
    if (column := next((i for i in named if not repeats_another(table, i)), None)) is None:
        return None
    header = ["" if plain_title(title) == "region" else title for title in table.header or [""] * table.width]
    header[column] = "region"
    return NAMES, replace(table, header=header)


def peak_table(path: Path, name: str = "auto", by_changes: bool = False) -> tuple[Layout, TextTable]:
    """The layout is the first of LAYOUTS that fits, or the one that `name` names.

    Groups that stand side by side are stacked; see `stacked` for `by_changes`.
    """
    cells, layouts = read_cells(path), [each for each in LAYOUTS if name in ("auto", each.name)]
    if not cells.rows:
        raise NoPeaks("it holds no peaks: expected lines of chromosome, start and end", path)
    as_read = cells = stacked(cells, path, parse_region_name, by_changes) or _without_default_titles(cells)
    cells = cells._replace(rows=[row if len(row) > 2 else " ".join(row).split() or [""] for row in cells.rows])
    header = next((row for row in (*cells.rows[:SAMPLE], cells.comment) if is_peak_header(row)), None)
    if header and name != "names":
        return _titled(cells, path, header, layouts)
    kept = _from_first(cells.rows, lambda row: not is_heading(row))
    rows = [cells.rows[i] for i in kept]
    layout = _of_rows(rows, layouts) if rows else None
    if layout is None and NAMES in layouts and (named := _named(as_read, path)):
        return named
    if layout is None and name == "auto":
        # A row that begins as BED does is a damaged one, for the reader to name.
        if not any(row[1:2] and whole_number(row[1]) is not None for row in rows[:SAMPLE]) or not rows:
            cause = "expected lines of chromosome, start and end, or names such as chr1:100-200"
            genes = "genes need --annotation"
            raise NoPeaks(f"it holds no peaks: {cause}, but found {quoted(' '.join(cells.rows[-1]))}; {genes}", path)
        layout = BED
    layout = layout or layouts[-1]
    if not layout.columns:
        needed = "a column of names such as chr1:100-200" if layout is NAMES else "a header with chr, start and end"
        raise DataError(f"--layout {name} needs {needed}", path)
    if name != "auto" and rows and max(map(len, rows)) < (needed_width := len(layout.columns) - (name == "homer")):
        raise DataError(f"{layout.title} has {needed_width} columns, and this file has {max(map(len, rows))}", path)
    titles = _titles_of(layout, rows) if rows else []
    above = cells.rows[kept[0] - 1] if kept and kept[0] else cells.comment
    if layout is BED and len(above) == len(rows[0] if rows else ()) > 3 and cells.delimiter != " ":
        return layout, _padded(cells, path, [*BED.columns, *above[3:]], kept, False)
    return layout, _padded(cells, path, titles, kept, True)
