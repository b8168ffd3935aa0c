"""GenBank, through Biopython: the genes and the genome in one file."""

import io
import itertools
import logging
import re
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from motifsmith.errors import DataError, examples, quoted
from motifsmith.files.libraries import library
from motifsmith.files.limits import MAX_INPUT
from motifsmith.files.look_ahead import look_ahead
from motifsmith.files.text import open_input
from motifsmith.formats.genes.builder import FURTHEST, Builder
from motifsmith.formats.genes.loci import Feature
from motifsmith.model.genes import Annotation

log = logging.getLogger(__name__)

_FUSED_LOCUS = re.compile(r"^LOCUS +(\S+) bp(.*)", re.MULTILINE)
_SOURCE = re.compile(r"^ +source +1\.\.(\d+)", re.MULTILINE)


def is_genbank(path: Path) -> bool:
    """A release of GenBank has some lines of title above its first record."""
    with open_input(path) as stream:
        return bool(re.match(rb"([^>\n]*\n){0,20}?LOCUS ", stream.read(4096)))


def _mended(record: str) -> str:
    """In a LOCUS line of fixed columns, a long name runs into the length. The source feature gives that too."""
    fused, source = _FUSED_LOCUS.search(record), _SOURCE.search(record)
    if not (fused and source and fused[1].endswith(source[1])):
        return record
    name, topology = fused[1].removesuffix(source[1]), "circular" if "circular" in fused[2] else "linear"
    line = f"LOCUS       {name:16} {source[1]:>11} bp    DNA     {topology:8} UNK 01-JAN-1980"
    return record[: fused.start()] + line + record[fused.end() :]


def _record_texts(lines: Iterable[str]) -> Iterator[io.StringIO]:
    record = []
    for line in itertools.chain(lines, [""]):
        record.append(line)
        if line.startswith("//") or not line:
            yield io.StringIO(_mended("".join(record)))
            record = []


def _records(path: Path) -> Iterator[tuple[str, Any]]:
    """Each under its accession and version, or else its LOCUS."""
    parser, warning = library("Bio.SeqIO", path), library("Bio", path).BiopythonParserWarning
    look_ahead(path, MAX_INPUT)
    names = set()
    with open_input(path) as stream:
        texts = _record_texts(io.TextIOWrapper(stream, "utf-8"))
        records = (record for text in texts for record in parser.parse(text, "genbank"))
        while True:
            try:
                with warnings.catch_warnings(record=True, action="always", category=warning) as caught:
                    record = next(records, None)
            except (DataError, MemoryError):
                raise
            except Exception as error:
                # Biopython has no error type of its own for a damaged file.
                raise DataError(f"cannot read it as GenBank: {quoted(str(error))}", path) from error
            for message in (str(each.message) for each in caught or ()):
                # These two lose a gene or shift the bases. Its other warnings are about the form of lines.
                if "location to None" in message or "sequence length" in message or "Premature end" in message:
                    raise DataError(f"cannot read it as GenBank: {quoted(message)}", path)
            if record is None:
                return
            name = record.name if record.id in ("", ".", "unknown", "<unknown id>") else record.id
            if name in names:
                raise DataError(f"two chromosomes are named {quoted(name)}", path)
            names.add(name)
            yield name, record


def read_genbank_bases(path: Path) -> dict[str, str]:
    bases = {}
    for name, record in _records(path):
        if not record.seq.defined:
            raise DataError(f"the record {quoted(name)} holds no bases: save it in full, or give --genome", path)
        bases[name] = str(record.seq)
    return bases


def _described(name: str, feature: Any) -> Feature:
    given = feature.qualifiers
    identifiers = [each for key in ("locus_tag", "gene", "protein_id", "label") for each in given.get(key, ()) if each]
    kind = "pseudogene" if "pseudo" in given or "pseudogene" in given else ""
    strand, symbol = feature.location.parts[0].strand or 0, given.get("gene", [""])[0]
    return Feature(name, strand, next(iter(identifiers), ""), symbol, kind, is_gene=True)


def _attributes(feature: Any) -> list[tuple[str, str]]:
    given = feature.qualifiers.items()
    return [(key, part.strip()) for key, values in given for value in values for part in value.split(";")]


def _add_record(builder: Builder, name: str, record: Any) -> list[str]:
    """Gives the genes that are left out, for lying across the origin or on several records or strands."""
    genes: dict[str, int] = {}
    transcripts: dict[int, list[tuple[int, list[tuple[int, int]]]]] = {}
    broken: dict[str, None] = {}
    wanted = [each for each in record.features if each.type in ("gene", "CDS") or each.type.endswith("RNA")]
    for feature in sorted((each for each in wanted if each.location is not None), key=lambda each: each.type == "CDS"):
        gene, pieces = _described(name, feature), feature.location.parts
        try:
            spans = [(int(each.start), int(each.end)) for each in pieces][:: gene.strand or 1]
        except TypeError:
            spans = []
        whole = (
            spans
            and spans == sorted(spans)
            and all(not each.ref and each.strand == pieces[0].strand for each in pieces)
        )
        if not (gene.id and whole and all(0 <= start < end < FURTHEST for start, end in spans)):
            broken |= {gene.id: None} if gene.id else {}
            continue
        # Where genes have no locus tags, two of one name are told apart by their places.
        known = builder.features[genes[gene.id]] if gene.id in genes else None
        if known is None or spans[0][0] >= known.end or spans[-1][1] <= known.start:
            gene.start, gene.end = spans[0][0], spans[-1][1]
            genes[gene.id] = builder.add(gene)
        if feature.type == "gene":
            builder.names.add(genes[gene.id], _attributes(feature))
            continue
        parent, codes = genes[gene.id], feature.type == "CDS"
        free = transcripts.setdefault(parent, [])
        fitting = [each for each in free if codes and _holds(each[1], spans)]
        if fitting:
            free.remove(fitting[0])
            index = fitting[0][0]
        else:
            identifier = feature.qualifiers.get("transcript_id", [""])[0]
            index = builder.add(Feature(name, gene.strand, identifier, parent=parent))
            free += [(index, spans)] * (not codes)
        builder.names.add(index, _attributes(feature))
        builder.parts.extend(number for span in spans for number in (index, *span, codes))
    builder.check_size()
    builder.circular |= {name} if record.annotations.get("topology") == "circular" else set()
    return list(broken)


def _holds(exons: list[tuple[int, int]], coding: list[tuple[int, int]]) -> bool:
    """GenBank does not say which mRNA a CDS belongs to: it is one whose exons, cut to its extent, are its own."""
    cut = [(max(start, coding[0][0]), min(end, coding[-1][1])) for start, end in exons]
    return [(start, end) for start, end in cut if start < end] == coding


def read_genbank_genes(path: Path) -> Annotation:
    builder = Builder(path)
    broken = [gene for name, record in _records(path) for gene in _add_record(builder, name, record)]
    if broken:
        cause = "that cross the origin or lie in several places"
        log.warning(
            "%s: leaving out the features of %d genes %s, such as %s", path, len(broken), cause, examples(broken)
        )
    return builder.finish()
