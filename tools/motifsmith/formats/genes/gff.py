"""GTF and GFF3, streamed. A kernel takes the millions of lines that only add an exon to the last transcript."""

import functools
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.errors import DataError, quoted
from motifsmith.files.text import whole_lines
from motifsmith.formats.genes.builder import FURTHEST, Builder, Feature
from motifsmith.formats.numbers import whole_number
from motifsmith.model.genes import Annotation

# The types of feature that are parts of a transcript, and whether each codes. GTF's CDS lacks the stop codon.
_PARTS = dict.fromkeys(("cds", "stop_codon"), 1) | dict.fromkeys(
    ("exon", "noncoding_exon", "pseudogenic_exon", "utr", "5utr", "3utr", "five_prime_utr", "three_prime_utr"), 0
)
_USUAL_PARTS = (
    "exon",
    "CDS",
    "stop_codon",
    "UTR",
    "five_prime_utr",
    "three_prime_utr",
    "five_prime_UTR",
    "three_prime_UTR",
)
_STRANDS = {"+": 1, "-": -1, ".": 0, "?": 0}
_IS_GENE = re.compile(r"(.*_)?(pseudo)?gene|orf")
_IS_RNA = re.compile(r".*(rna|transcript|gene_segment)")

_GTF_TRANSCRIPT = re.compile(r'transcript_id(?<!\wtranscript_id) +"*([^";]*)')
_GTF_GENE = re.compile(r'gene_id(?<!\wgene_id) +"*([^";]*)')
_GFF_PARENT = re.compile(r"Parent=([^;]*)")
_GFF_START = re.compile(r'"?\s*[\w.-]+=')
_SYMBOLS = ("gene_name", "gene_symbol", "gene", "Name")
_ALIASES = ("locus_tag", "old_locus_tag", "Alias", "gene_synonym", "synonym", "Dbxref", "db_xref", "hgnc_id", "locus")
_KINDS = ("gene_type", "gene_biotype", "biotype", "orf_classification")
_KEYS = ("ID", "Parent", "gene_id", "transcript_id", *_SYMBOLS, *_ALIASES, *_KINDS)
_GFF_PAIR = re.compile(rf";\s*({'|'.join(_KEYS)})=([^;]*)")
_ID_PREFIX = re.compile(r"^(gene|transcript|rna)[-:]", re.IGNORECASE)
_GTF_PAIR = re.compile(r'(\w+) +(?:"+([^"]*)"+|([^\s;"]+))')

Attributes = dict[str, list[str]]


def _gff_values(text: str) -> list[str]:
    return [unquote(each.strip()) for each in text.split(",")]


def _gff_attributes(text: str) -> Attributes:
    pairs = _GFF_PAIR.findall(";" + text.strip().strip('"'))
    return {key: _gff_values(value) if "," in value or "%" in value else [value.strip()] for key, value in pairs}


def _gtf_attributes(text: str) -> Attributes:
    found: Attributes = {}
    for key, inside, bare in _GTF_PAIR.findall(text):
        found.setdefault(key, []).append(inside or bare)
    return found


def _is_canonical(text: str) -> bool:
    """As Ensembl, MANE and RefSeq tag one transcript of a gene."""
    return "Ensembl_canonical" in text or "MANE_Select" in text or "MANE Select" in text or "RefSeq Select" in text


def _first(attributes: Attributes, keys: Iterable[str]) -> str:
    for key in keys:
        if key in attributes and attributes[key][0]:
            return attributes[key][0]
    return ""


def _describe(feature: Feature, kind: str, attributes: Attributes) -> None:
    """A gene's own line comes before what its transcripts say of it."""
    feature.symbol = _first(attributes, _SYMBOLS)
    names = [name for key in (*_ALIASES, "Name") for name in attributes.get(key, ())]
    # Cross-references are written GeneID:851229, and users list the number.
    feature.aliases = (*names, *(name.partition(":")[2] for name in names if ":" in name))
    feature.kind = sys.intern(" ".join([*filter(None, (_first(attributes, [key]) for key in _KINDS)), kind]).strip())


class _Reader:
    """Identifiers are unique only on their chromosome, as the UCSC tables show."""

    def __init__(self, path: Path) -> None:
        self.builder = Builder(path)
        self.is_gtf: bool | None = None
        self.known: dict[tuple[str, str], int] = {}
        self.genes: dict[tuple[str, str], int] = {}

    def _feature(self, among: dict[tuple[str, str], int], chromosome: str, name: str, strand: int) -> int:
        if (index := among.get((chromosome, name))) is None:
            chromosome = sys.intern(chromosome[:255])
            index = among[chromosome, name] = self.builder.add(Feature(chromosome, strand, name))
        return index

    def _gtf_gene(self, chromosome: str, strand: int, text: str, own_line: bool) -> int:
        name = _GTF_GENE.search(text) or _GTF_TRANSCRIPT.search(text)
        if not (name and name[1].strip()):
            return -1
        index = self._feature(self.genes, chromosome, name[1].strip(), strand)
        gene = self.builder.features[index]
        if own_line or not gene.is_gene:
            gene.is_gene = True
            _describe(gene, "", _gtf_attributes(text))
        return index

    def gtf_transcript(self, chromosome: str, strand: int, text: str) -> list[int]:
        """NCBI gives the coding parts of bacteria no transcript."""
        name = found[1].strip() if (found := _GTF_TRANSCRIPT.search(text)) else ""
        index = self.known.get((chromosome, name))
        if index is None:
            gene = self._gtf_gene(chromosome, strand, text, False)
            if gene < 0 or not name:
                return [gene] * (gene >= 0)
            index = self._feature(self.known, chromosome, name, strand)
            self.builder.features[index].parent = gene
            self.builder.features[index].canonical = _is_canonical(text)
        return [index]

    def gff_parents(self, chromosome: str, strand: int, text: str) -> list[int]:
        """A part without a parent, as Prokka and Prodigal write CDS, is a gene."""
        if found := _GFF_PARENT.search(text):
            names = _gff_values(found[1].strip('" '))
            if len(names) > 1:
                # TAIR gives a CDS its protein as a second parent.
                names = [name for name in names if not name.endswith("-Protein")] or names
            return [self._feature(self.known, chromosome, name, strand) for name in names]
        attributes = _gff_attributes(text)
        if not (name := _first(attributes, ("locus_tag", "ID", *_SYMBOLS))):
            return []
        index = self._feature(self.known, chromosome, name, strand)
        if not self.builder.features[index].is_gene:
            self.builder.features[index].is_gene = True
            _describe(self.builder.features[index], "", attributes)
        return [index]

    def gtf_line(self, fields: list[str], strand: int, is_gene: bool) -> int:
        if is_gene:
            return self._gtf_gene(fields[0], strand, fields[8], True)
        index = next(iter(self.gtf_transcript(fields[0], strand, fields[8])), -1)
        if index >= 0 and not self.builder.features[index].is_gene:
            self.builder.features[index].kind = "transcript"
        return index

    def gff_line(self, fields: list[str], strand: int, is_gene: bool) -> int:
        attributes = _gff_attributes(fields[8])
        if not (name := _first(attributes, ("ID", "locus_tag", *_SYMBOLS))):
            return -1
        index = self._feature(self.known, fields[0], name, strand)
        feature = self.builder.features[index]
        if parent := _first(attributes, ["Parent"]):
            feature.parent = self._feature(self.known, fields[0], parent, strand)
        bare = _ID_PREFIX.sub("", name)
        if is_gene or not parent:
            _describe(feature, fields[2], attributes)
            feature.id = _first(attributes, ("gene_id", "locus_tag")) or bare
        else:
            feature.id, feature.kind = _first(attributes, ["transcript_id"]) or bare, sys.intern(fields[2])
            feature.symbol = _first(attributes, _SYMBOLS[:3])
        feature.aliases += (name, bare) * (name != feature.id)
        feature.strand, feature.is_gene, feature.canonical = strand, is_gene, _is_canonical(fields[8])
        return index


def _span(fields: list[str], path: Path, number: int) -> tuple[int, int]:
    start, end = whole_number(fields[3]), whole_number(fields[4])
    if start is None or end is None or not 1 <= start <= end < FURTHEST:
        found = f"{quoted(fields[3])} and {quoted(fields[4])}"
        raise DataError(f"the start and end must be whole numbers from 1, in order, but are {found}", path, number)
    return start - 1, end


def _fields(line: str, path: Path, number: int) -> list[str] | None:
    """The nine columns of a feature; None for a comment. Editors turn tabs into spaces."""
    fields = line.split("\t", 8)
    if len(fields) == 9 and fields[6] in _STRANDS and line[0] not in '# "' and fields[0][-1:] != " ":
        return fields
    if not (line := line.strip()) or line.startswith(("#", '"#', "track ", "browser ")):
        return None
    fields = [each.strip(' "') for each in (line.split("\t", 8) if line.count("\t") > 6 else line.split(None, 8))]
    if len(fields) < 8 or fields[6] not in _STRANDS:
        cause = "expected GTF or GFF3, with nine columns and +, - or . in the seventh"
        raise DataError(f"{cause}, but found {quoted(line)}", path, number)
    return [*fields, ""][:9]


@functools.lru_cache(1000)
def _meaning(kind: str) -> tuple[int | None, bool, bool]:
    """Whether a type of feature codes (None if it is no part), is a gene, and is a transcript."""
    plain = kind.strip().lower()
    return _PARTS.get(plain), bool(_IS_GENE.fullmatch(plain)), bool(_IS_RNA.fullmatch(plain))


def _add_line(reader: _Reader, line: str, number: int) -> int:
    """Gives the feature that the line describes or is a part of; -1 for none."""
    path = reader.builder.path
    if (fields := _fields(line, path, number)) is None:
        return -1
    codes, is_gene, is_rna = _meaning(fields[2])
    if codes is None and not (is_gene or is_rna):
        return -1
    if reader.is_gtf is None:
        reader.is_gtf = not _GFF_START.match(fields[8])
    (start, end), strand = _span(fields, path, number), _STRANDS[fields[6]]
    if codes is None:
        owners = [(reader.gtf_line if reader.is_gtf else reader.gff_line)(fields, strand, is_gene)]
    else:
        owners = (reader.gtf_transcript if reader.is_gtf else reader.gff_parents)(fields[0], strand, fields[8])
    if not owners or owners[0] < 0:
        needed = "gene_id" if reader.is_gtf else "ID or Parent"
        raise DataError(f"this {fields[2]} has no {needed} among its attributes: {quoted(fields[8])}", path, number)
    for owner in owners:
        if codes is None:
            reader.builder.features[owner].start, reader.builder.features[owner].end = start, end
        else:
            reader.builder.parts.extend((owner, start, end, codes))
    return owners[0]


def _settled(block: bytes, line_ends: Ints, is_gtf: bool | None) -> Ints:
    from motifsmith.core.sequences import features

    meanings = dict.fromkeys((b"start_codon", b"intron"), features.IGNORED)
    if is_gtf is not None:
        meanings |= {kind.encode(): _PARTS[kind.lower()] for kind in _USUAL_PARTS}
        meanings |= {b"transcript": features.TRANSCRIPT} if is_gtf else {}
    text, key, types = (
        np.frombuffer(each, np.uint8)
        for each in (block, b'transcript_id "' if is_gtf else b"Parent=", b"".join(meanings))
    )
    bounds = np.cumsum([0, *map(len, meanings)])
    return features.settle_lines(text, line_ends, key, types, bounds, np.array(list(meanings.values())))


def _read(blocks: Iterable[bytes], path: Path) -> Builder:
    from motifsmith.core.sequences.features import CODING, UNSETTLED

    reader = _Reader(path)
    for first, block in whole_lines(blocks, path):
        line_ends = np.flatnonzero(np.frombuffer(block, np.uint8) == ord("\n"))
        lines, edges = _settled(block, line_ends, reader.is_gtf), [-1, *line_ends.tolist()]
        unsettled, owners = lines[:, 0] == UNSETTLED, [-1]
        for index in np.flatnonzero(unsettled).tolist():
            line = block[edges[index] + 1 : edges[index + 1]].decode()
            # GFF3 may end with the genome.
            if at_end := line.startswith(("##FASTA", ">")):
                lines, unsettled = lines[:index], unsettled[:index]
                break
            owners.append(_add_line(reader, line, first + index))
        else:
            at_end = False
        rows = np.c_[np.array(owners)[np.cumsum(unsettled)], lines[:, [1, 2, 0]]][lines[:, 0] <= CODING]
        reader.builder.parts.frombytes(rows[rows[:, 0] >= 0].astype(np.uint32).tobytes())
        reader.builder.check_size()
        if at_end:
            break
    return reader.builder


def parse_gff(blocks: Iterable[bytes], path: Path) -> Annotation:
    return _read(blocks, path).finish()
