"""Sites as FIMO's table, BED or GFF3."""

import itertools
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Codes, Floats
from motifsmith.errors import DataError, quoted
from motifsmith.files import columns
from motifsmith.files.columns import Parts
from motifsmith.files.limits import MAX_INPUT
from motifsmith.files.output import open_output
from motifsmith.files.spool import spooled
from motifsmith.formats.names import one_word
from motifsmith.formats.regions.intervals import STRANDS, intervals
from motifsmith.formats.regions.locus import parse_locus
from motifsmith.formats.regions.site_rows import SiteRows, site_rows
from motifsmith.formats.tables.table import text_cell
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.regions import blocks_between
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites

FIMO_COLUMNS = (
    "motif_id",
    "motif_alt_id",
    "sequence_name",
    "start",
    "stop",
    "strand",
    "score",
    "p-value",
    "q-value",
    "matched_sequence",
)

_BYTES_AT_ONCE = 1 << 22
_DECIMALS = 4


def _percent_encoded(text: str, unsafe: str) -> str:
    return re.sub(unsafe, lambda found: "".join(f"%{byte:02X}" for byte in found[0].encode(errors="replace")), text)


def _attribute(text: str) -> str:
    return _percent_encoded(text, r"[\0-\x1f\x7f%;=&,]")


def _gff3_label(motif: Motif) -> str:
    return f"Name={_attribute(motif.id)}" + (f";Alias={_attribute(motif.name)}" if motif.name else "")


def _probabilities(key: bytes, values: Floats | None) -> Parts:
    return [] if values is None else [key, columns.probabilities(values, _DECIMALS)]


def _strands(rows: SiteRows) -> Codes:
    return columns.picked(["\t+", "\t-"], rows.reverse.astype(np.int64))


def _tsv(rows: SiteRows, labels: Codes) -> bytes:
    place: Parts = [columns.whole_numbers(rows.starts + 1), b"\t", columns.whole_numbers(rows.ends), _strands(rows)]
    figures: Parts = [
        columns.fixed(rows.scores, _DECIMALS),
        b"\t",
        *_probabilities(b"", rows.p_values),
        b"\t",
        *_probabilities(b"", rows.q_values),
    ]
    names = columns.picked([text_cell(name) for name in rows.names], rows.sequences)
    return columns.lines([labels, b"\t", names, b"\t", *place, b"\t", *figures, b"\t", rows.bases])


def _bed_columns(rows: SiteRows, labels: Codes) -> Parts:
    # Genome browsers take only whole scores from 0 to 1000.
    strength = (
        np.clip(rows.scores, 0, 1) * 1000
        if rows.p_values is None
        else -10 * np.log10(np.clip(rows.p_values, 1e-100, 1))
    )
    scores = np.rint(strength).astype(np.int64)
    place: Parts = [columns.whole_numbers(rows.starts), b"\t", columns.whole_numbers(rows.ends)]
    names = columns.picked(rows.names, rows.sequences)
    return [names, b"\t", *place, b"\t", labels, b"\t", columns.whole_numbers(scores), _strands(rows)]


def _bed(rows: SiteRows, labels: Codes) -> bytes:
    return columns.lines(_bed_columns(rows, labels))


def _bed12(rows: SiteRows, labels: Codes) -> bytes:
    tails = []
    for start, end, gaps in zip(
        rows.starts.tolist(), rows.ends.tolist(), () if rows.gaps is None else rows.gaps, strict=True
    ):
        blocks = blocks_between(start, end, gaps)
        sizes, offsets = (
            ",".join(map(str, each)) for each in zip(*((b - a, a - start) for a, b in blocks), strict=True)
        )
        tails.append(f"\t{start}\t{end}\t0\t{len(blocks)}\t{sizes}\t{offsets}")
    return columns.lines([*_bed_columns(rows, labels), columns.picked(tails, np.arange(len(tails)))])


def _gff3(rows: SiteRows, labels: Codes) -> bytes:
    names = columns.picked([_percent_encoded(name, r"[^a-zA-Z0-9.:^*$@!+_?|-]") for name in rows.names], rows.sequences)
    place: Parts = [columns.whole_numbers(rows.starts + 1), b"\t", columns.whole_numbers(rows.ends)]
    figures = [*_probabilities(b";pvalue=", rows.p_values), *_probabilities(b";qvalue=", rows.q_values)]
    feature: Parts = [b"\tmotifsmith\tnucleotide_motif\t", *place, b"\t", columns.fixed(rows.scores, _DECIMALS)]
    return columns.lines([names, *feature, _strands(rows), b"\t.\t", labels, *figures, b";sequence=", rows.bases])


class _Format(NamedTuple):
    header: bytes
    label: Callable[[Motif], str]
    lines: Callable[[SiteRows, Codes], bytes]


_FORMATS = {
    "tsv": _Format("\t".join(FIMO_COLUMNS).encode() + b"\n", lambda m: f"{text_cell(m.id)}\t{text_cell(m.name)}", _tsv),
    "bed": _Format(b"", lambda motif: one_word(motif.id) or ".", _bed),
    "gff3": _Format(b"##gff-version 3\n", _gff3_label, _gff3),
}


def write_site_rows(
    path: Path, motifs: MotifSet, batches: Iterable[SiteRows], format: str, genomic_names: bool = False
) -> None:
    """In a genome, BED has twelve columns if any site lies in a spliced sequence, so the rows wait for the last."""
    if not (genomic_names and format == "bed"):
        return _write(path, motifs, batches, _FORMATS[format], genomic_names)
    spliced = False

    def noted(rows: SiteRows) -> SiteRows:
        nonlocal spliced
        spliced = spliced or any("," in name and parse_locus(name).gaps for name in rows.names)
        return rows

    with spooled(map(noted, batches)) as again:
        return _write(path, motifs, again, _FORMATS["bed"]._replace(lines=_bed12 if spliced else _bed), True)


def _write(path: Path, motifs: MotifSet, batches: Iterable[SiteRows], format: _Format, genomic_names: bool) -> None:
    header, label, lines = format
    labels = columns.picked([label(motif) for motif in motifs.motifs], np.arange(len(motifs.motifs)))
    batches = iter(batches)
    with open_output(path) as stream:
        # Bad input shows before the first batch, and must not leave a header on standard output.
        first = list(itertools.islice(batches, 1))
        stream.write(header)
        for rows in itertools.chain(first, batches):
            longest = 100 + labels.shape[1] + max(map(len, rows.names), default=0)
            step = max(_BYTES_AT_ONCE // longest, 1)
            for start in range(0, len(rows.starts), step):
                part = rows.take(slice(start, start + step)) if step < len(rows.starts) else rows
                stream.write(lines(part.in_genome() if genomic_names else part, labels[part.motifs]))


def check_genomic_names(sequences: Sequences) -> None:
    """Refuse names that do not give their sequence's place in the genome."""
    for name, length in zip(sequences.names, sequences.lengths.tolist(), strict=True):
        parse_locus(name, length)


def write_sites(
    path: Path,
    sequences: Sequences,
    motifs: MotifSet,
    sites: Sequence[Sites],
    p_values: Sequence[Floats] | None = None,
    format: str = "bed",
    genomic_names: bool = False,
) -> None:
    """`sites[i]` and `p_values[i]` belong to `motifs.motifs[i]`, and are written motif by motif, in their order."""
    if genomic_names:
        check_genomic_names(sequences)

    def rows_of(index: int, found: Sites) -> SiteRows:
        indices, widths = np.full(len(found), index), np.full(len(found), found.width)
        rows = site_rows(
            sequences, motifs, indices, found.positions, found.reverse, found.scores, widths, spelt=format != "bed"
        )
        return rows if p_values is None else replace(rows, p_values=p_values[index])

    write_site_rows(path, motifs, itertools.starmap(rows_of, enumerate(sites)), format, genomic_names)


class BedSite(NamedTuple):
    """A line of a BED file: 0-based and half-open. `motif` is the fourth column, or empty."""

    sequence: str
    start: int
    end: int
    motif: str
    reverse: bool
    line: int


def read_site_bed(path: Path) -> list[BedSite]:
    """The sites of a BED file with three columns or more. An empty file has none."""
    sites = []
    for number, start, end, fields in intervals(path, MAX_INPUT):
        name, _, _, motif, _, strand, *_ = [*fields, "", "", ""]
        if start == end or strand not in STRANDS:
            raise DataError(f"a site needs a base and the strand +, - or '.': {quoted(' '.join(fields))}", path, number)
        sites.append(BedSite(name, start, end, motif, strand == "-", number))
    return sites
