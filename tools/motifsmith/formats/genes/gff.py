"""GTF and GFF3, streamed. A kernel takes the millions of lines that only add an exon to the last transcript."""

import functools
import re
import sys
from collections.abc import Callable, Hashable, Iterable, Sequence
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from motifsmith.core.sequences.features import CODING, EXON, IGNORED, TRANSCRIPT, UNSETTLED, settle_lines
from motifsmith.core.types import Codes, Ints
from motifsmith.errors import DataError, quoted
from motifsmith.files.text import whole_lines
from motifsmith.formats.genes.builder import FURTHEST, Builder
from motifsmith.formats.genes.kinds import ID_PREFIX
from motifsmith.formats.genes.loci import Feature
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
_OWN_LINE = 2
_STRANDS = {"+": 1, "-": -1, ".": 0, "?": 0}
_IS_GENE = re.compile(r"(.*_)?(pseudo)?gene|orf")
_IS_RNA = re.compile(r".*(rna|transcript|gene_segment)")

_GTF_TRANSCRIPT = re.compile(r'transcript_id(?<!\wtranscript_id) +"*([^";]*)')
_GTF_GENE = re.compile(r'gene_id(?<!\wgene_id) +"*([^";]*)')
_GFF_PARENT = re.compile(r"Parent=([^;]*)")
_GFF_TRANSCRIPT = re.compile(r'ID=([^;,%"\s]+);Parent=([^;,%"\s]+)(?:;|$)')
_GFF_START = re.compile(r'"?\s*[\w.-]+=')
_BARE_NAME = re.compile(r"\w[\w.-]*\s*")
_SYMBOLS = ("gene_name", "gene_symbol", "gene", "Name")
_KINDS = ("gene_type", "gene_biotype", "biotype", "orf_classification")
_GENE_KEY = re.compile("(gene|locus)_?(id|tag)", re.IGNORECASE)
_GFF_PAIR = re.compile(r"(?:^|;)\s*([^=;]{1,100})=([^;]*)")
# A spreadsheet doubles the quotes.
_GTF_PAIR = re.compile(r'\b(\w+) +(?:""([^";\s][^";]*)|"([^"]*)|([^\s;"]+))')
_CANONICAL_TAG = re.compile(r"(?!non)\w*canonical|(MANE|RefSeq).Select", re.IGNORECASE)
_CANONICAL_KEY = re.compile(r"(?!non)\w*(canonical|representative)\w*", re.IGNORECASE)

# Each value with its key. A key may have several.
Attributes = list[tuple[str, str]]


def _gff_values(text: str) -> list[str]:
    return [unquote(each.strip()) for each in text.split(",")]


def _gff_attributes(text: str) -> Attributes:
    pairs = _GFF_PAIR.findall(text.strip().strip('"'))
    return [
        (key, value)
        for key, values in pairs
        for value in (_gff_values(values) if "," in values or "%" in values else [values.strip()])
    ]


def _gtf_attributes(text: str) -> Attributes:
    return [(key, doubled or inside or bare) for key, doubled, inside, bare in _GTF_PAIR.findall(text)]


def _is_canonical(text: str, parse: Callable[[str], Attributes]) -> bool:
    """One transcript of a gene may be marked by a tag, or by an attribute that is true."""
    return ("anonical" in text or "elect" in text or "epresentative" in text) and any(
        _CANONICAL_TAG.fullmatch(value) or (value.lower() in ("1", "true", "yes") and _CANONICAL_KEY.fullmatch(key))
        for key, value in parse(text)
    )


def _first(attributes: Attributes, keys: Iterable[str]) -> str:
    return next(filter(None, map(dict(reversed(attributes)).get, keys)), "")


def _gene_id(attributes: Attributes) -> str:
    """A feature without a parent may name its gene under gene_id, geneID, Locus_id or the like."""
    return _first(attributes, ("gene_id", "locus_tag", *(key for key, _ in attributes if _GENE_KEY.fullmatch(key))))


def _describe(feature: Feature, kind: str, attributes: Attributes) -> None:
    feature.symbol = _first(attributes, _SYMBOLS)
    feature.kind = sys.intern(" ".join([*(value for key, value in attributes if key in _KINDS), kind]).strip())


class _Reader:
    """Identifiers are unique only on their chromosome. In GTF, they are so only on their strand and in their gene."""

    def __init__(self, path: Path) -> None:
        self.builder = Builder(path)
        self.is_gtf: bool | None = None
        self.known: dict[Hashable, int] = {}
        # For each feature, a bit for each role of line that has given it names.
        self.named = bytearray()

    def _feature(self, key: Hashable, fields: list[str], name: str) -> int:
        if (index := self.known.get(key)) is None:
            feature = Feature(sys.intern(fields[0][:255]), _STRANDS[fields[6]], name)
            feature.source = "" if self.is_gtf else sys.intern(fields[1])
            index = self.known[key] = self.builder.add(feature)
        return index

    def _gene(self, fields: list[str], name: str, attributes: Attributes | None = None) -> int:
        """Find the gene that lines refer to by an attribute. The first of them describes it, until its own does."""
        index = self._feature((fields[0], fields[6], name), fields, name)
        if not (gene := self.builder.features[index]).is_gene:
            gene.is_gene = True
            _describe(gene, "", _gtf_attributes(fields[8]) if attributes is None else attributes)
        return index

    def gtf_transcript(self, fields: list[str]) -> list[int]:
        """A part without a transcript belongs to its gene."""
        text = fields[8]
        name = found[1].strip() if (found := _GTF_TRANSCRIPT.search(text)) else ""
        if not (gene_name := (found[1].strip() if (found := _GTF_GENE.search(text)) else "") or name):
            return []
        gene, count = self._gene(fields, gene_name), len(self.builder.features)
        index = self._feature((gene, name), fields, name) if name else gene
        if index == count:
            self.builder.features[index].parent = gene
            self.builder.features[index].canonical = _is_canonical(text, _gtf_attributes)
        return [index]

    def gff_parents(self, fields: list[str]) -> list[int]:
        """A part without a parent is a gene."""
        if found := _GFF_PARENT.search(fields[8]):
            return [self._feature((fields[0], name), fields, name) for name in _gff_values(found[1].strip('" '))]
        attributes = _gff_attributes(fields[8])
        if not (name := _gene_id(attributes) or _first(attributes, ("ID", *_SYMBOLS))):
            return []
        index = self._feature((fields[0], name), fields, name)
        if not self.builder.features[index].is_gene:
            self.builder.features[index].is_gene = True
            _describe(self.builder.features[index], "", attributes)
        return [index]

    def gtf_line(self, fields: list[str], is_gene: bool) -> int:
        if not is_gene:
            index = next(iter(self.gtf_transcript(fields)), -1)
            if index >= 0 and not self.builder.features[index].is_gene:
                self.builder.features[index].kind = sys.intern(fields[2])
            return index
        attributes = _gtf_attributes(fields[8])
        if not (name := _first(attributes, ("gene_id", "transcript_id")).strip()):
            return -1
        index = self._feature((fields[0], fields[6], name), fields, name)
        self.builder.features[index].is_gene = True
        _describe(self.builder.features[index], "", attributes)
        return index

    def _own(self, fields: list[str], name: str, parent: str, is_gene: bool) -> tuple[int, Feature]:
        """Find the feature that a line of GFF3 describes."""
        key, strand = (fields[0], name), _STRANDS[fields[6]]
        feature = self.builder.features[index := self._feature(key, fields, name)]
        if feature.end and feature.strand != strand:
            # The identifier is used again, for a copy on the other strand.
            del self.known[key]
            feature = self.builder.features[index := self._feature(key, fields, name)]
        if parent:
            feature.parent = self._feature((fields[0], parent), fields, parent)
        feature.strand, feature.source, feature.is_gene = strand, sys.intern(fields[1]), is_gene
        feature.kind, feature.canonical = sys.intern(fields[2]), _is_canonical(fields[8], _gff_attributes)
        return index, feature

    def gff_line(self, fields: list[str], is_gene: bool) -> int:
        # The usual line is that of a transcript whose gene has a symbol, and its other attributes need no parsing.
        usual = None if is_gene else _GFF_TRANSCRIPT.match(fields[8])
        if usual and (gene := self.known.get((fields[0], usual[2]))) is not None and self.builder.features[gene].symbol:
            return self._own(fields, usual[1], usual[2], False)[0]
        attributes = _gff_attributes(fields[8])
        if not (name := _first(attributes, ("ID", "locus_tag", *_SYMBOLS))):
            return -1
        index, feature = self._own(fields, name, parent := _first(attributes, ["Parent"]), is_gene)
        if not (parent or is_gene) and (parent := _gene_id(attributes)):
            feature.parent = self._gene(fields, parent, [each for each in attributes if each[0] != "Name"])
        if is_gene or not parent:
            _describe(feature, fields[2], attributes)
            feature.id = _first(attributes, ("gene_id", "locus_tag")) or ID_PREFIX.sub("", name)
        else:
            feature.symbol = _first(attributes, _SYMBOLS[:3])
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


def _add_line(reader: _Reader, line: str, number: int) -> tuple[int, int]:
    """Give the feature that the line describes or is a part of, or -1 for none; and whether it codes, or _OWN_LINE."""
    path = reader.builder.path
    if (fields := _fields(line, path, number)) is None:
        return -1, 0
    codes, is_gene, is_rna = _meaning(fields[2])
    if codes is None and not (is_gene or is_rna):
        if "is_circular=true" in fields[8].lower():
            reader.builder.circular.add(fields[0])
        return -1, 0
    if reader.is_gtf is None:
        reader.is_gtf = not _GFF_START.match(fields[8])
    start, end = _span(fields, path, number)
    if codes is None and reader.is_gtf and _BARE_NAME.fullmatch(fields[8]):
        # Gene finders write such lines, and repeat the name among the attributes of the parts.
        return -1, 0
    if codes is None:
        owners = [(reader.gtf_line if reader.is_gtf else reader.gff_line)(fields, is_gene)]
    else:
        owners = (reader.gtf_transcript if reader.is_gtf else reader.gff_parents)(fields)
    if not owners or owners[0] < 0:
        needed = "gene_id" if reader.is_gtf else "ID or Parent"
        raise DataError(f"this {fields[2]} has no {needed} among its attributes: {quoted(fields[8])}", path, number)
    for owner in owners:
        if codes is None:
            reader.builder.features[owner].start, reader.builder.features[owner].end = start, end
        else:
            reader.builder.parts.extend((owner, start, end, codes))
    return owners[0], _OWN_LINE if codes is None else codes


@functools.cache
def _dialect(is_gtf: bool | None) -> tuple[tuple[Codes, Codes, Codes], Codes, Ints, Ints]:
    """Give the keys, and the types with their bounds and meanings, for `settle_lines`."""
    meanings = dict.fromkeys((b"start_codon", b"intron"), IGNORED)
    if is_gtf is not None:
        meanings |= {kind.encode(): _PARTS[kind.lower()] for kind in _USUAL_PARTS}
        meanings |= dict.fromkeys((b"transcript", b"mRNA", b"lnc_RNA"), TRANSCRIPT)
    keys = (b'transcript_id "', b'transcript_id "', b'gene_id "') if is_gtf else (b"Parent=", b"ID=", b"")
    in_part, in_own, of_gene, types = (np.frombuffer(each, np.uint8) for each in (*keys, b"".join(meanings)))
    return (in_part, in_own, of_gene), types, np.cumsum([0, *map(len, meanings)]), np.array(list(meanings.values()))


def _settled(block: bytes, line_ends: Ints, is_gtf: bool | None) -> Ints:
    return settle_lines(np.frombuffer(block, np.uint8), line_ends, *_dialect(is_gtf))


def _add_names(reader: _Reader, block: bytes, edges: Sequence[int], owners: Ints, roles: Ints) -> None:
    """A feature takes names from its own line and from its first coding part; in GTF, also from its first exon."""
    features, named = reader.builder.features, reader.named
    named.extend(bytes(len(features) - len(named)))
    wanted = np.flatnonzero((owners >= 0) & (roles >= (EXON if reader.is_gtf else CODING)))
    kinds, lines = 3 * owners[wanted] + roles[wanted], list[int]()
    wanted = np.concatenate([wanted[:1], wanted[1:][kinds[1:] != kinds[:-1]]])
    for line, owner, role in zip(wanted.tolist(), owners[wanted].tolist(), roles[wanted].tolist(), strict=True):
        if not (named[owner] if role == EXON else named[owner] & 1 << role):
            named[owner] |= 1 << role
            lines += edges[line] + 1, edges[line + 1], owner, features[owner].parent, role != _OWN_LINE
    reader.builder.names.add_lines(block, np.array(lines, np.int64).reshape(-1, 5), bool(reader.is_gtf))


def _read(blocks: Iterable[bytes], path: Path) -> Builder:
    reader = _Reader(path)
    for first, block in whole_lines(blocks, path):
        line_ends = np.flatnonzero(np.frombuffer(block, np.uint8) == ord("\n"))
        lines, edges = _settled(block, line_ends, reader.is_gtf), [-1, *line_ends.tolist()]
        unsettled, found, own_roles = lines[:, 0] == UNSETTLED, [-1], []
        for index in np.flatnonzero(unsettled).tolist():
            line = block[edges[index] + 1 : edges[index + 1]].decode()
            # GFF3 may end with the genome.
            if at_end := line.startswith(("##FASTA", ">")):
                lines, unsettled = lines[:index], unsettled[:index]
                break
            owner, role = _add_line(reader, line, first + index)
            found.append(owner)
            own_roles.append(role)
        else:
            at_end = False
        owners, roles = np.array(found)[np.cumsum(unsettled)], np.where(lines[:, 0] == CODING, CODING, -1)
        roles[unsettled] = own_roles
        rows = np.array([owners, lines[:, 1], lines[:, 2], lines[:, 0]]).T[(lines[:, 0] <= CODING) & (owners >= 0)]
        reader.builder.parts.frombytes(rows.astype(np.uint32).tobytes())
        reader.builder.check_size()
        _add_names(reader, block, edges, owners, roles)
        if at_end:
            break
    return reader.builder


def parse_gff(blocks: Iterable[bytes], path: Path) -> Annotation:
    return _read(blocks, path).finish()
