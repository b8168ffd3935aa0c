"""Plain tables of position and alleles."""

import logging
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from motifsmith.errors import DataError, quoted
from motifsmith.formats.numbers import whole_number
from motifsmith.formats.tables.cells import SAMPLE, Cells, filled, most, sample
from motifsmith.formats.tables.table import TextTable
from motifsmith.formats.variants.records import BATCH, NO_BASES, Variant, Variants

log = logging.getLogger(__name__)

_TITLES = {
    "chromosome": ("chrom", "chr", "chromosome", "seqnames", "contig"),
    "position": ("pos", "position", "bp", "start", "start_position", "chromStart"),
    "end": ("end", "end_position", "chromEnd", "stop"),
    "id": ("id", "rsid", "snp", "name", "variant", "variant_id"),
    "ref": ("ref", "reference", "ref_allele", "reference_allele"),
    "alt": ("alt", "alternative", "alternate", "alt_allele", "alternative_allele", "alternate_allele"),
    "strand": ("strand",),
}
_NEEDED = ("chromosome", "position", "ref", "alt")

# As gnomAD, GTEx and PLINK name variants: 1-100-A-G, chr1_100_A_G_b38, chr1:100:A:G; or chr1:100 A>G.
_IN_ONE_CELL = re.compile(r"(\S+)[-:_](\d+)[-:_ ]([ACGTN]+)[-:_>/]([ACGTN,]+)(?:_b\d+)?", re.IGNORECASE)
_ALLELES = re.compile(r"[ACGTUN,]+|-", re.IGNORECASE)
_STRANDS = {"+": "+", "1": "+", "-": "-", "-1": "-", ".": ".", "*": ".", "NA": "."}

Columns = dict[str, int]


def _titled(cells: Cells, path: Path) -> tuple[Columns, int] | None:
    """Find the columns by a header, and the index of the first row below it."""
    for index, row in enumerate([cells.comment, *cells.rows[:SAMPLE]]):
        header = TextTable(path, [cell.lstrip("#") for cell in row], [], [])
        if all(header.find(*_TITLES[key]) is not None for key in _NEEDED):
            # R writes no title over its row names.
            below = sample(cells.rows[index:])
            shift = most((filled(each) == len(row) + 1 for each in below), 0.9)
            found = {key: header.find(*titles) for key, titles in _TITLES.items()}
            return {key: column + shift for key, column in found.items() if column is not None}, index
    return None


def _untitled(rows: Sequence[Sequence[str]]) -> Columns | None:
    """Without a header, the alleles follow the position, its end or an identifier, or both of those."""
    rows = sample(rows)
    for ref in (2, 3, 4):
        if most(len(row) > ref + 1 and all(map(_ALLELES.fullmatch, row[ref : ref + 2])) for row in rows):
            columns = {"chromosome": 0, "position": 1, "ref": ref, "alt": ref + 1}
            ended = ref > 2 and most(len(row) > 2 and whole_number(row[2]) is not None for row in rows)
            return columns | ({"end": 2} if ended else {}) | ({"id": ref - 1} if ref > 2 + ended else {})
    return None


def _from_one_column(cells: Cells, path: Path) -> Cells | None:
    """Spread a column of whole variants over those of VCF, without any header."""
    later = sample(cells.rows[len(cells.rows) // 2 :])
    for column in range(min(len(later[0]), SAMPLE)):
        if most(column < len(row) and _IN_ONE_CELL.fullmatch(row[column]) for row in later):
            rows, lines = [], []
            for index, (row, line) in enumerate(zip(cells.rows, cells.lines, strict=True)):
                cell = row[column] if column < len(row) else ""
                if found := _IN_ONE_CELL.fullmatch(cell):
                    rows.append([found[1], found[2], cell, found[3], found[4]])
                    lines.append(line)
                elif rows or (index and re.search(r"\d", cell)):
                    raise DataError(f"expected a variant such as chr1:100:A:G, found {quoted(cell)}", path, line)
            return cells._replace(rows=rows, lines=lines)
    return None


def _layout(cells: Cells, path: Path) -> tuple[Columns, Cells]:
    if titled := _titled(cells, path):
        return titled[0], cells._replace(rows=cells.rows[titled[1] :], lines=cells.lines[titled[1] :])
    if cells.rows and (columns := _untitled(cells.rows)):
        return columns, cells
    if cells.rows and (spread := _from_one_column(cells, path)):
        return {"chromosome": 0, "position": 1, "id": 2, "ref": 3, "alt": 4}, spread
    raise DataError("this is neither VCF nor BCF, nor a table with the columns chrom, pos, ref and alt", path)


def _counts_from_zero(rows: Sequence[Sequence[str]], columns: Columns) -> bool:
    """As in BED, where the end less the start is the reference allele's length."""
    start, end, ref = (columns.get(key, 0) for key in ("position", "end", "ref"))
    whole = [row for row in sample(rows) if len(row) > max(start, end, ref) and row[ref] != NO_BASES]
    return bool(end) and most(whole_number(r[end]) == (whole_number(r[start]) or 0) + len(r[ref]) for r in whole)


def parse_table(cells: Cells, path: Path) -> Iterator[Variants]:
    """Give at least one batch."""
    columns, cells = _layout(cells, path)
    if from_zero := _counts_from_zero(cells.rows, columns):
        log.info("%s: its starts count from 0, as in BED", path)
    alleles: list[Variant] = []
    for row, line in zip(cells.rows, cells.lines, strict=True):
        own = {key: row[column] for key, column in columns.items() if column < len(row) and row[column]}
        if missing := [key for key in _NEEDED if key not in own]:
            raise DataError(f"the row has no {missing[0]}", path, line)
        if (position := whole_number(own["position"])) is None:
            raise DataError(f"expected a position, found {quoted(own['position'])}", path, line)
        if own["ref"] != NO_BASES:
            position += from_zero
        elif whole_number(own.get("end", "")) == position - 1:
            position -= 1
        if (strand := _STRANDS.get(own.get("strand", "."))) is None:
            raise DataError(f"expected the strand + or -, found {quoted(own['strand'])}", path, line)
        # pandas writes the numbers of chromosomes as 1.0 once a column has had a gap.
        chromosome = name[:-2] if (name := own["chromosome"]).endswith(".0") and name[:-2].isdecimal() else name
        for alt in own["alt"].split(","):
            alleles.append(Variant(chromosome, position, own.get("id", "."), own["ref"], alt.strip(), strand))
        if len(alleles) >= BATCH:
            yield Variants(alleles)
            alleles = []
    yield Variants(alleles)
