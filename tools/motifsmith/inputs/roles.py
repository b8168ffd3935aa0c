"""Telling sequences, peaks, reads and coverage apart, and what each input file is therefore for."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from motifsmith.errors import DataError
from motifsmith.files.signatures import BIGWIG, ZIP, first_bytes
from motifsmith.files.text import numbered_lines
from motifsmith.formats.numbers import number_list, plain_number, whole_number
from motifsmith.formats.regions.aligned_reads import is_bam
from motifsmith.formats.regions.intervals import block_gaps, interval_lines, is_heading
from motifsmith.formats.regions.layouts import BED, NAMES, is_span, plain_title
from motifsmith.formats.regions.locus import parse_region_name
from motifsmith.formats.regions.peak_table import NoPeaks, column_roles, peak_table
from motifsmith.formats.sequences.probes import is_probe_table
from motifsmith.formats.tables.cells import most, sample
from motifsmith.formats.tables.table import read_table
from motifsmith.inputs.changes import Changes
from motifsmith.options.regions import GenomicInput

SIGNALS = ("reads", "coverage")

_LINES_TO_JUDGE = 1000
_FEWEST_READS = 100
# More peaks than this do not each lie on a chromosome of their own.
_MOST_SINGLE_PEAKS = 30
_GENE_TITLE = re.compile("(?!nearest|closest)[a-z]*(gene(s|id|stableid|name|symbol)?|symbol|locustag)")
_MENTIONS_CHANGE = re.compile("fc|fold|ratio", re.IGNORECASE)


class Roles(NamedTuple):
    """The input's kind, and the controls with theirs: `signals` correct its density, `sets` become sequences.

    splits: the input itself yields a control, of the other genes or of the peaks that did not change.
    all_bound: even the sequences with the lowest scores are bound.
    draws: controls are drawn from the genome, for the tools that take any.
    """

    kind: str
    signals: Sequence[tuple[Path, str]]
    sets: Sequence[tuple[Path, str]]
    n_control_sets: int
    splits: bool
    all_bound: bool
    draws: bool


def _may_be_read(row: Sequence[str]) -> bool:
    return (len(row) == 12 and block_gaps(row) is not None) or (len(row) == 10 and row[9] in ("+", "-"))


def _are_spliced_reads(rows: Sequence[Sequence[str]]) -> bool:
    """As `bedtools bamtobed -bed12` writes them: red and thick, with a mapping quality, and mostly of one length."""
    if not all(len(row) == 12 and row[6:9] == [*row[1:3], "255,0,0"] and row[5] in ("+", "-") for row in rows):
        return False
    lengths = Counter(sum(number_list(row[10]) or ()) for row in rows)
    return all(whole_number(row[4]) in range(256) for row in rows) and 2 * max(lengths.values()) > len(rows)


def kind_of(path: Path) -> str:
    """sequences, peaks, reads or coverage; or bed, for BED6, BED12 and BEDPE, which may be any of the last three.

    bedGraph differs from peaks with a score only in its track line, its name, steps that touch, or signs.
    """
    if is_bam(path):
        return "reads"
    if first_bytes(path)[:4] in BIGWIG:
        return "coverage"
    if is_probe_table(path):
        return "sequences"
    if first_bytes(path).startswith(ZIP):
        return "peaks"
    head = [line for _, line in itertools.islice(numbered_lines(path), _LINES_TO_JUDGE)]
    first = next((line.lstrip() for line in head if line.lstrip()[0] not in "#;"), "")
    if first.startswith((">", "@")) or (first and not first.upper().strip("ACGTUN")):
        return "sequences"
    if any(line.startswith("track") and "type=bedgraph" in line.lower().replace('"', "") for line in head):
        return "coverage"
    rows = [row for _, row in itertools.islice(interval_lines(path), _LINES_TO_JUDGE) if not is_heading(row)]
    if rows and all(len(row) == 4 and plain_number(row[3].replace("NA", "0")) is not None for row in rows):
        touching = sum(row[2] == following[1] for row, following in itertools.pairwise(rows))
        signed = all(row[3][0] in "+-" for row in rows) and any(row[3][0] == "+" for row in rows)
        if touching > len(rows) / 2 or signed or {".bedgraph", ".bdg", ".bg"} & {s.lower() for s in path.suffixes}:
            return "coverage"
    if len(rows) >= _FEWEST_READS and _are_spliced_reads(rows):
        return "reads"
    return "bed" if rows and all(len(row) <= 6 or _may_be_read(row) for row in rows) else "peaks"


def _is_interval(row: Sequence[str], columns: Mapping[str, int]) -> bool:
    """A gene's row may instead list its exons, or begin where its transcription does."""
    start, end = (whole_number(row[columns[role]]) for role in ("start", "end"))
    return start is not None and end is not None and start <= end


def _lists_genes(path: Path, kind: str) -> bool:
    """What has no layout of peaks is genes, and so is a table that names its genes before it gives their places."""
    if kind in SIGNALS or (kind == "sequences" and is_probe_table(path)):
        return False
    if not path.is_file():
        # An importing workflow has yet to write it.
        return kind == "peaks" and "peak" not in "".join(path.suffixes).lower()
    if not first_bytes(path).startswith(ZIP):
        head = [row for _, row in itertools.islice(interval_lines(path), _LINES_TO_JUDGE)]
        if kind == "sequences":
            # CAT and TAT are genes.
            bare = head and not head[0][0].startswith((">", "@", ";"))
            return bool(bare) and not most(len(row[0]) > 5 and not row[0].upper().strip("ACGTUN") for row in head)
        if most(map(is_span, head)) and len({row[0] for row in head}) < len(head) / 2:
            return False
    try:
        layout, table = peak_table(path)
    except NoPeaks:
        return True
    if layout is BED:
        # Counts for each gene look like coordinates, but no gene comes twice.
        spans = [(whole_number(row[1]), whole_number(row[2])) for row in sample(table.rows)]
        ordered = [start is not None and end is not None and start <= end for start, end in spans]
        doubtful = len(spans) > _MOST_SINGLE_PEAKS or not (all(ordered) and table.titles_guessed)
        return not most(ordered) or (doubtful and len(set(table.texts(0))) > 0.9 * len(table.rows))
    columns = column_roles(table.header or ())
    if "start" in columns and not most((_is_interval(row, columns) for row in sample(table.rows)), 0.9):
        return True
    if layout is NAMES:
        # Gene finders number their genes like contig_12_3.
        places = (parse_region_name(row[columns["region"]]) for row in sample(table.rows))
        if not most((place and place.start <= place.end for place in places), 0.9):
            return True
    if layout.name == "saf":
        return False
    before = (table.header or ())[: columns.get("chromosome", columns.get("region", 0))]
    return any(_GENE_TITLE.fullmatch(plain_title(title)) for title in before)


def _holds_unchanged(options: GenomicInput) -> bool:
    """Whether the scores come from a test of all peaks. A file that is yet to be written is taken to hold none."""
    path = options.scores or options.sequences
    if not path.is_file():
        return False
    if not first_bytes(path).startswith(ZIP):
        head = (line for _, line in itertools.islice(numbered_lines(path), _LINES_TO_JUDGE))
        if not any(map(_MENTIONS_CHANGE.search, head)):
            return False
    if options.only_group and not options.scores:
        # The workflow imports this module, and should not wait for numba.
        from motifsmith.inputs.peaks.assays import read_input_peaks

        table = read_input_peaks(path, options).table
    else:
        table = read_table(path) if options.scores else peak_table(path, options.layout)[1]
    if options.scores and not options.score_column and table.find("score") is not None:
        return False
    changes = Changes.of(table, options) if table.rows else None
    return changes is not None and changes.has_unchanged


def roles(options: GenomicInput, kind_of: Callable[[Path], str] = kind_of) -> Roles:
    """A control in plain BED holds what the input holds."""

    def held_by(path: Path) -> str:
        kind = kind_of(path)
        return "genes" if options.annotation and _lists_genes(path, kind) else kind

    kind = held_by(options.sequences).replace("bed", "peaks") if options.input_kind == "auto" else options.input_kind
    controls = [(path, held_by(path).replace("bed", kind if kind in SIGNALS else "peaks")) for path in options.control]
    signals, sets = ([each for each in controls if (each[1] in SIGNALS) == wanted] for wanted in (True, False))
    if signals and kind not in SIGNALS:
        raise DataError(f"a control of {signals[0][1]} needs reads or coverage as the input", signals[0][0])
    tested = kind == "peaks" and not options.adds_unbound and _holds_unchanged(options)
    splits = kind == "peaks" and (options.max_fdr is not None or (tested and bool(options.top or sets)))
    splits |= kind == "genes" and not options.no_all_bound
    ranked = kind == "sequences" or options.adds_unbound or options.no_all_bound or (tested and not splits)
    usual = kind != "genes" and not (splits or ranked)
    draws = not sets and (usual if options.genome_controls is None else options.genome_controls)
    return Roles(kind, signals, sets, len(sets) or int(splits or draws), splits, not ranked, draws)
