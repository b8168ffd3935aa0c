"""Peak files of any layout, as regions with their summits, strands and blocks."""

import logging
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from pathlib import Path
from typing import Self

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.errors import DataError, quoted
from motifsmith.formats.numbers import number_list, whole_number
from motifsmith.formats.regions.intervals import STRANDS, block_gaps, span
from motifsmith.formats.regions.layouts import NAMES, TABLE, Layout, plain_title
from motifsmith.formats.regions.locus import parse_region_name
from motifsmith.formats.regions.peak_table import column_roles, peak_table
from motifsmith.formats.tables.cells import most
from motifsmith.formats.tables.table import TextTable
from motifsmith.model.regions import NO_SUMMIT, Gaps, Regions
from motifsmith.options.regions import LayoutOptions

log = logging.getLogger(__name__)

# Where most peaks are shorter than this, they mark sites, and hold no motif unless they are widened.
_SHORTEST_PEAK = 10


@dataclass(frozen=True, eq=False)
class PeakFile:
    """The peaks without scores, their own names, and the table that they are the rows of.

    understood: the layout, origin and summit, as the start of a sentence.
    """

    regions: Regions
    names: Sequence[str]
    table: TextTable
    layout: Layout
    score_column: int | None
    understood: str

    def only(self, kept: Sequence[bool]) -> Self:
        regions, names = self.regions.take(np.array(kept)), list(compress(self.names, kept))
        return replace(self, regions=regions, names=names, table=self.table.only(kept))


def _columns(table: TextTable, title: str) -> list[int]:
    return [i for i, each in enumerate(table.header or ()) if plain_title(each) == plain_title(title)]


def _whole_numbers(table: TextTable, column: int) -> Ints:
    return np.array([-1 if value is None else value for value in map(whole_number, table.texts(column))])


def _strands(table: TextTable, column: int, layout: Layout) -> list[int]:
    known = STRANDS | ({"0": 1, "1": -1} if layout.name == "homer" else {"1": 1, "-1": -1, "NA": 0, "?": 0})
    for row, line in zip(table.rows, table.lines, strict=True):
        if row[column] not in known:
            raise DataError(f"the strand must be +, - or ., but is {quoted(row[column])}", table.path, line)
    return [known[row[column]] for row in table.rows]


def _written_regions(table: TextTable, layout: Layout) -> tuple[Regions, int]:
    """The regions with their starts as written, and what those count from."""
    roles, origin = column_roles(table.header or ()), layout.origin
    numbered = zip(table.rows, table.lines, strict=True)
    if layout is NAMES:
        names = []
        for row, line in numbered:
            if (name := parse_region_name(row[roles["region"]])) is None or name.start > name.end:
                cause = f"expected a region such as chr1:100-200, but found {quoted(row[roles['region']])}"
                raise DataError(cause, table.path, line)
            names.append(name)
        chromosomes, starts, ends, strands, origins = zip(*names, strict=True)
        origin = int(most(origins))
    else:
        chromosomes, strands = tuple(table.texts(roles["chromosome"])), (0,)
        places = roles["start"], roles["end"]
        # A table of genes may begin each where its transcription does.
        hint = "; if its rows are genes, give --annotation and --input-kind genes" * (not table.titles_guessed)
        starts, ends = zip(*(span(row, table.path, line, places, hint) for row, line in numbered), strict=True)
    signs = _strands(table, roles["strand"], layout) if "strand" in roles else strands
    regions = Regions.of([name[:255] for name in chromosomes], starts, ends, signs)
    if layout is TABLE and "length" in roles:
        origin = int(most(_whole_numbers(table, roles["length"]) == regions.ends - regions.starts + 1))
    return regions, origin


def _middle_of_strongest(names: str, signals: str) -> int:
    """Of the regions that SEACR names, one for each replicate."""
    regions, heights = list(map(parse_region_name, names.split(","))), number_list(signals) or []
    best = regions[int(np.argmax(heights)) if len(heights) == len(regions) else 0]
    return (best.start + best.end) // 2 if best else -1


def _summits_in(table: TextTable, column: int, regions: Regions, origin: int) -> tuple[Ints, str]:
    """A column holds offsets from the start, positions on the chromosome, or regions: whichever lie in the peaks."""
    starts, ends, title = regions.starts, regions.ends, plain_title((table.header or ())[column])
    written = _whole_numbers(table, column)
    if any(parse_region_name(cell.partition(",")[0]) for cell in table.texts(column)[:9]):
        given = written = np.array([_middle_of_strongest(row[column], row[column - 1]) for row in table.rows])
        kind = "the middle of the region"
    elif title == "abssummit" or most(((starts <= written) & (written > ends - starts))[written != -1]):
        given, kind = written - origin, "the position"
    else:
        given, kind = starts + written - (0 if title == "summitoffset" else origin), "the offset"
    inside = (starts <= given) & (given <= ends) & (written != -1)
    if astray := np.count_nonzero(~inside & (written != -1)):
        message = "%s: ignoring %d of the summits in column %d, for lying outside the peak"
        log.warning(message, table.path, astray, column + 1)
    some = "" if inside.all() else f" for {np.count_nonzero(inside):,} of them"
    return np.where(inside, given, NO_SUMMIT), f"summit{some} at {kind} in column {column + 1}"


def _summits(table: TextTable, layout: Layout, regions: Regions, origin: int, named: str | None) -> tuple[Ints, str]:
    """A peak of one base is its own summit."""
    lengths, middles = regions.ends - regions.starts, (regions.starts + regions.ends) // 2
    columns = [table.column(named)] if named else [i for title in layout.summit for i in _columns(table, title)]
    if columns:
        summits, words = _summits_in(table, columns[0], regions, origin)
        if (summits != NO_SUMMIT).any():
            return np.where((summits == NO_SUMMIT) & (lengths == 1), middles, summits), words
        if named:
            raise DataError(f"the column {quoted(named)} holds no summit that lies within its peak", table.path)
    if "middle" in layout.summit or most(lengths < _SHORTEST_PEAK):
        return middles, "summit at the middle, since they are short sites"
    single = np.count_nonzero(lengths == 1)
    return np.where(lengths == 1, middles, NO_SUMMIT), "no summit" + f", but for {single:,} of one base" * bool(single)


def _gaps(table: TextTable, regions: Regions) -> list[Gaps]:
    """From BED12's blocks, wherever their columns stand."""
    columns = [_columns(table, title) for title in ("blockSizes", "blockStarts")]
    if not all(columns):
        return [()] * len(regions)
    found = []
    for row, line, (_, start, end, _) in zip(table.rows, table.lines, regions.rows(), strict=True):
        sizes, offsets = (row[each[0]] for each in columns)
        count = str(len(sizes.strip(",").split(",")))
        gaps = block_gaps(["", str(start), str(end), *[""] * 6, count, sizes, offsets]) if sizes or offsets else ()
        if gaps is None:
            raise DataError("the blocks must be in order, and reach from the start to the end", table.path, line)
        found.append(gaps)
    return found


def _with_highest(table: TextTable, columns: Sequence[int], title: str) -> TextTable:
    """With a further column: the highest of the numbers that several columns, or lists within a cell, hold."""
    rows = []
    for row, line in zip(table.rows, table.lines, strict=True):
        if (numbers := number_list(text := ",".join(row[column] for column in columns))) is None:
            raise DataError(f"{quoted(text)} is not a list of numbers", table.path, line)
        rows.append([*row, repr(max(numbers, default=math.nan))])
    return replace(table, header=[*(table.header or ()), f"highest {title}"], rows=rows)


def _usual_scores(table: TextTable, layout: Layout) -> tuple[TextTable, int | None]:
    found = []
    for title in layout.scores:
        if not (columns := _columns(table, title)):
            continue
        if table.titles_guessed and (len(columns) > 1 or "starts" in layout.columns):
            return _with_highest(table, columns, title), table.width
        if table.is_numeric(columns[0]) or not table.titles_guessed:
            found.append(columns[0])
    differing = (column for column in found if len(set(table.texts(column))) > 1)
    return table, next(differing, found[0] if found else None)


def _own_names(table: TextTable, regions: Regions) -> Sequence[str]:
    roles = column_roles(table.header or ())
    if (columns := _columns(table, "attributes")) and table.titles_guessed:
        found = (re.search(r'\b(?:ID=|Name=|gene_id "?)([^;"]+)', cell) for cell in table.texts(columns[0]))
        return [each[1] if each else name for each, name in zip(found, regions.names, strict=True)]
    column = next(iter([roles[role] for role in ("name", "region") if role in roles] + _columns(table, "GeneID")), None)
    return regions.names if column is None else table.texts(column)


def read_peaks(
    path: Path, options: LayoutOptions | None = None, spliced: bool = False, by_changes: bool = False
) -> PeakFile:
    """Blocks count only in `spliced` peaks: DNA keeps what lies between them. See `stacked` for `by_changes`."""
    options = options or LayoutOptions()
    layout, table = peak_table(path, options.layout, by_changes)
    regions, origin = _written_regions(table, layout)
    remark = (
        f" ({layout.remark})" if layout.remark and options.origin is None and (layout, origin) != (TABLE, 1) else ""
    )
    origin = origin if options.origin is None else options.origin
    if origin and not regions.starts.all():
        line = table.lines[int(regions.starts.argmin())]
        log.warning("%s, line %d: a start is 0, yet starts are taken to count from 1; see --origin", path, line)
    starts = np.maximum(regions.starts - origin, 0)
    regions = replace(regions, starts=starts, ends=np.maximum(regions.ends, starts + 1))
    summits, summit_words = _summits(table, layout, regions, origin, options.summit_column)
    regions, gaps = replace(regions, summits=summits), _gaps(table, regions)
    words = [f"read as {layout.title}", f"starts count from {origin}{remark}", summit_words]
    if any(gaps):
        regions = regions.with_gaps(gaps) if spliced else regions
        words.append("blocks are spliced" if spliced else "blocks are spliced only with --rna")
    table, score_column = _usual_scores(table, layout)
    return PeakFile(regions, _own_names(table, regions), table, layout, score_column, "; ".join(words))
