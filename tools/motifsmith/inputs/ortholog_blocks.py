"""Which sequence, and which part of it, each block of orthologues belongs to."""

import bisect
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.errors import DataError, examples, quoted
from motifsmith.formats.names import REPEAT_MARK
from motifsmith.formats.regions.locus import Locus
from motifsmith.formats.sequences.alignments import GAP, FastaRow, MafRow, fasta_rows, maf_blocks, open_alignments
from motifsmith.inputs.loci import named_loci
from motifsmith.model.sequences import Sequences

_ASSEMBLY = re.compile(r"([^.]+(?:\.v?[0-9]+)*)\.(.+)")
_COMPLEMENT = bytes.maketrans(b"ACGTUacgtu", b"TGCAAtgcaa")


class Piece(NamedTuple):
    """`reference`, gaps aside, is the sequence `number` from `offset` on. `rows` are its orthologues, by species."""

    number: int
    offset: int
    reference: bytes
    rows: dict[str, bytes]
    line: int


def ungapped(text: bytes) -> bytes:
    return text.replace(GAP, b"")


def _species_of(row: FastaRow, sequence: str, place: int) -> str:
    """From `mouse`, `mm10.chr1`, `gene_mouse` or `gene mouse`."""
    if row.name == sequence:
        return row.remark or f"species {place}"
    for mark in "_|.:-":
        if (rest := row.name.removeprefix(sequence + mark).removesuffix(mark + sequence)) != row.name:
            return rest
    return row.name.partition(".")[0] or f"species {place}"


def _fasta_blocks(rows: Sequence[FastaRow], names: Iterable[str]) -> Iterator[list[FastaRow]]:
    """A block begins after a separator, or at a record that is named as another of the sequences is."""
    # Blank lines part blocks only if they do not part all records.
    separators = ("mark", "blank") if any(not row.before for row in rows) else ("mark",)
    known, block = set(names), [rows[0]]
    for row in rows[1:]:
        if row.before in separators or (row.name in known and row.name != block[0].name):
            yield block
            block = []
        block.append(row)
    yield block


def _fasta_pieces(rows: Sequence[FastaRow], sequences: Sequences, path: Path) -> Iterator[Piece]:
    index_of, lengths = sequences.index_of, sequences.lengths.tolist()
    uses: dict[str, int] = defaultdict(int)
    for first, *others in _fasta_blocks(rows, index_of):
        uses[first.name] += 1
        name = first.name + (f"{REPEAT_MARK}{uses[first.name]}" if uses[first.name] > 1 else "")
        if (index := index_of.get(name)) is None:
            cause = "has a second block" if first.name in index_of else "begins a block, and is none of the sequences"
            hint = f"the sequences are named like {examples(index_of)}"
            raise DataError(f"the record {quoted(first.name)} {cause}; {hint}", path, first.line)
        if (length := len(ungapped(first.text))) != lengths[index]:
            cause = f"has {length} bases, and its sequence has {lengths[index]}"
            raise DataError(f"the record {quoted(name)} {cause}", path, first.line)
        texts: dict[str, bytes] = {}
        for place, row in enumerate(others, 1):
            if (species := _species_of(row, first.name, place)) in texts:
                stray = others[place - 2]
                cause = f"{quoted(species)} stands twice among the orthologues of {quoted(name)}"
                hint = f"if {quoted(stray.name)} begins another block, it is none of the sequences"
                raise DataError(f"{cause}; {hint}", path, row.line)
            texts[species] = row.text
        yield Piece(index, 0, first.text, texts, first.line)


def _species_and_rest(name: str) -> tuple[str, str]:
    """An assembly's name may end in a version, as in GCF_000001405.40.chr1."""
    found = _ASSEMBLY.fullmatch(name)
    return (found[1], found[2]) if found else (name, name)


class _Part(NamedTuple):
    """An unspliced stretch of a genome, which is the sequence `number` from `offset` on."""

    number: int
    offset: int
    locus: Locus


class _Atlas:
    """Finds the sequences that a MAF row covers: by their name, or by the coordinates in their name."""

    def __init__(self, sequences: Sequences, path: Path) -> None:
        self._sequences, self._path, self._lengths = sequences, path, sequences.lengths.tolist()
        self._longest = max(self._lengths)
        self._index_of = sequences.index_of

    @cached_property
    def _by_chromosome(self) -> dict[str, list[_Part]]:
        found = defaultdict(list)
        for index, locus in named_loci(self._sequences).items():
            offset = 0
            for start, end in locus.blocks[:: -1 if locus.reverse else 1]:
                part = _Part(index, offset, Locus(locus.chromosome, start, end, locus.reverse))
                found[locus.chromosome.removeprefix("chr")].append(part)
                offset += end - start
        return {name: sorted(parts, key=lambda part: part.locus.start) for name, parts in found.items()}

    def under(self, row: MafRow) -> list[_Part]:
        names = (row.name, row.name.partition(".")[2], _species_and_rest(row.name)[1])
        for index in (self._index_of[name] for name in names if name in self._index_of):
            if row.source_length != self._lengths[index]:
                cause = f"is {row.source_length} bases long, and its sequence has {self._lengths[index]}"
                raise DataError(f"the record {quoted(row.name)} {cause}", self._path, row.line)
            return [_Part(index, 0, Locus(row.name, 0, row.source_length, False))]
        parts = next(filter(None, (self._by_chromosome.get(name.removeprefix("chr")) for name in names)), [])
        first, last = (
            bisect.bisect_left(parts, bound, key=lambda part: part.locus.start)
            for bound in (row.start - self._longest, row.end)
        )
        return [part for part in parts[first:last] if max(part.locus.start, row.start) < min(part.locus.end, row.end)]


def _maf_pieces(blocks: Iterable[list[MafRow]], sequences: Sequences, path: Path) -> Iterator[Piece]:
    """Blocks of other regions are passed over."""
    atlas, strays, used = _Atlas(sequences, path), list[MafRow](), False
    for first, *others in blocks:
        strays = strays or [first]
        for index, before, locus in atlas.under(first):
            start, end, used = max(locus.start, first.start), min(locus.end, first.end), True
            if start == end:
                continue
            skipped = first.end - end if first.reverse else start - first.start
            columns = np.flatnonzero(np.frombuffer(first.text, np.uint8) != ord(GAP))[skipped : skipped + end - start]
            texts = [row.text[columns[0] : columns[-1] + 1] for row in (first, *others)]
            if first.reverse != locus.reverse:
                texts = [text[::-1].translate(_COMPLEMENT) for text in texts]
            rows: dict[str, bytes] = {}
            for row, text in zip(others, texts[1:], strict=True):
                # A species' later rows are paralogues.
                rows.setdefault(_species_and_rest(row.name)[0], text)
            offset = before + (locus.end - end if locus.reverse else start - locus.start)
            yield Piece(index, offset, texts[0], rows, first.line)
    if strays and not used:
        cause = f"it holds no orthologue of any sequence: its first block is of {quoted(strays[0].name)}"
        raise DataError(f"{cause}, and they are named like {examples(sequences.names)}", path, strays[0].line)


def read_pieces(path: Path, sequences: Sequences) -> list[Piece]:
    is_maf, lines = open_alignments(path)
    if is_maf:
        return list(_maf_pieces(maf_blocks(lines, path), sequences, path))
    return list(_fasta_pieces(fasta_rows(lines, path), sequences, path))
