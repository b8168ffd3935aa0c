"""Which sequence, and which part of it, each block of orthologues belongs to."""

import bisect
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


class _Atlas:
    """Finds the sequences that a MAF row covers: by their name, or by the coordinates in their name."""

    def __init__(self, sequences: Sequences, path: Path) -> None:
        self._sequences, self._path, self._lengths = sequences, path, sequences.lengths.tolist()
        self._longest = max(self._lengths)
        self._index_of = sequences.index_of

    @cached_property
    def _by_chromosome(self) -> dict[str, list[tuple[int, Locus]]]:
        found = defaultdict(list)
        for index, locus in sorted(named_loci(self._sequences).items(), key=lambda item: item[1].start):
            found[locus.chromosome.removeprefix("chr")].append((index, locus))
        return found

    def under(self, row: MafRow) -> list[tuple[int, Locus]]:
        names = (row.name, row.name.partition(".")[2])
        for index in (self._index_of[name] for name in names if name in self._index_of):
            if row.source_length != self._lengths[index]:
                cause = f"is {row.source_length} bases long, and its sequence has {self._lengths[index]}"
                raise DataError(f"the record {quoted(row.name)} {cause}", self._path, row.line)
            return [(index, Locus(row.name, 0, row.source_length, False))]
        if not self._by_chromosome:
            cause = f"begins a block, and is none of the sequences; they are named like {examples(self._index_of)}"
            raise DataError(f"the record {quoted(row.name)} {cause}", self._path, row.line)
        loci = next(filter(None, (self._by_chromosome.get(name.removeprefix("chr")) for name in names)), [])
        first, last = (
            bisect.bisect_left(loci, bound, key=lambda item: item[1].start)
            for bound in (row.start - self._longest, row.end)
        )
        return [item for item in loci[first:last] if max(item[1].start, row.start) < min(item[1].end, row.end)]


def _maf_pieces(blocks: Iterable[list[MafRow]], sequences: Sequences, path: Path) -> Iterator[Piece]:
    atlas = _Atlas(sequences, path)
    for first, *others in blocks:
        for index, locus in atlas.under(first):
            start, end = max(locus.start, first.start), min(locus.end, first.end)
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
                rows.setdefault(row.name.partition(".")[0], text)
            yield Piece(index, locus.end - end if locus.reverse else start - locus.start, texts[0], rows, first.line)


def read_pieces(path: Path, sequences: Sequences) -> list[Piece]:
    is_maf, lines = open_alignments(path)
    if is_maf:
        return list(_maf_pieces(maf_blocks(lines, path), sequences, path))
    return list(_fasta_pieces(fasta_rows(lines, path), sequences, path))
