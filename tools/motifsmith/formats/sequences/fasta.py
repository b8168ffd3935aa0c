"""FASTA, read a block at a time with no Python work for each line. Other forms of sequence come through it too."""

import itertools
import logging
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import MARGIN, Ints, N
from motifsmith.errors import DataError
from motifsmith.files.limits import MAX_HEADER, MAX_INPUT, MAX_RECORDS, MIB, too_many_records
from motifsmith.files.look_ahead import (
    bare_records,
    fasta_records,
    fastq_records,
    look_ahead,
    within_limits,
)
from motifsmith.files.output import open_output
from motifsmith.files.text import text_blocks
from motifsmith.formats.names import DistinctNames, one_word
from motifsmith.formats.sequences import reads
from motifsmith.formats.sequences.probes import is_probe_table, read_probes
from motifsmith.model.sequences import Sequences

log = logging.getLogger(__name__)

_NOT_BASES = re.compile(rb"\n[ \t]*[>;#]")
_FIRST_MARK = re.compile(rb"^[ \t]*([^\s;#])", re.MULTILINE)

# What BioMart writes in place of the bases, as for a gene without a UTR.
_UNAVAILABLE = b"\nSequence unavailable"

_PADDING = bytes([N]) * MARGIN


class _Block(NamedTuple):
    """Codes that go on with the open record. Each of `names` begins after an N, at its one of `starts`."""

    codes: bytes
    names: list[str]
    starts: Ints


def _looking_ahead(blocks: Iterator[bytes], path: Path, limit: int | None) -> Iterator[bytes]:
    """A usual input, or a genome that is streamed, is spared the second reading."""
    size = records = 0
    for block in blocks:
        yield block
        size, records = size + len(block), records + fasta_records(block)
        if records > MAX_RECORDS // 25 or (limit and size > limit // 64):
            look_ahead(path, limit, fasta_records)
            break
    yield from blocks


def _as_fasta(path: Path, limit: int | None) -> Iterator[bytes]:
    if is_probe_table(path):
        table, column, names = read_probes(path)
        return reads.in_blocks(f">{name}\n{row[column]}\n" for name, row in zip(names, table.rows, strict=True))
    head, blocks = b"", text_blocks(path, limit)
    while not (mark := _FIRST_MARK.search(head)) and len(head) <= MAX_HEADER and (block := next(blocks, b"")):
        head += block
    blocks = itertools.chain([head], blocks)
    if mark is None or mark[1] == b">":
        return _looking_ahead(blocks, path, limit)
    blocks = within_limits(blocks, path, limit, fastq_records if mark[1] == b"@" else bare_records)
    return (reads.from_fastq if mark[1] == b"@" else reads.from_lines)(blocks, path)


def _with_whole_headers(blocks: Iterable[bytes], path: Path) -> Iterator[tuple[int, bytes]]:
    """Blocks cut so that a header or comment is whole and follows its line end; and the line that each begins in."""
    line, rest = 0, b"\n"
    for block in blocks:
        block = rest + block
        cut = block.rfind(b"\n")
        last = block[cut : cut + len(_UNAVAILABLE) + 1]
        if cut < 0 or not (_NOT_BASES.match(block, cut) or block[cut:].isspace() or _UNAVAILABLE.startswith(last)):
            cut = len(block)
        block, rest = block[:cut], block[cut:]
        yield line, block
        line += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
        if len(rest) > MAX_HEADER:
            raise DataError(f"the header is too long: the limit is {MAX_HEADER // MIB} MiB", path, line + 1)
    yield line, rest


def _parsed_blocks(path: Path, limit: int | None, lower_as_n: bool = False) -> Iterator[_Block]:
    # This loads numba, which a tool that only writes FASTA is spared.
    from motifsmith.formats.sequences.fasta_block import split_block

    distinct, any_bases = DistinctNames("seq"), False
    for line, block in _with_whole_headers(_as_fasta(path, limit), path):
        codes, names, starts = split_block(block.replace(_UNAVAILABLE, b"\n"), line, path, lower_as_n)
        if not distinct and codes and not (names and starts[0] == 1):
            raise DataError("this is not FASTA: bases stand before the first '>'", path)
        names = distinct.admit(names)
        if len(distinct) > MAX_RECORDS:
            raise too_many_records(path)
        any_bases |= len(codes) > len(names)
        yield _Block(codes, names, starts)
    if not any_bases:
        raise DataError("its records hold no bases" if distinct else "it is empty", path)
    distinct.warn(path)


class _Layout:
    """Collects blocks in the layout of Sequences, in one buffer that grows in place."""

    def __init__(self) -> None:
        self.codes = bytearray(_PADDING[1:])
        self.names: list[str] = []
        self._starts: list[Ints] = []

    def add(self, block: _Block) -> None:
        self._starts.append(block.starts + len(self.codes))
        self.codes += block.codes
        self.names += block.names

    def finish(self, label: str = "sequences") -> Sequences:
        starts = np.concatenate(self._starts)
        ends = np.append(starts[1:] - 1, len(self.codes))
        self.codes += _PADDING + _PADDING[:1]
        return Sequences(self.names, np.frombuffer(self.codes, np.uint8), starts, ends, label)


def read_sequences(path: Path, label: str = "sequences", lower_as_n: bool = False) -> Sequences:
    """All the sequences of a file, under distinct names. Records without bases are left out."""
    layout = _Layout()
    for block in _parsed_blocks(path, MAX_INPUT, lower_as_n):
        layout.add(block)
    sequences = layout.finish(label)
    if (filled := sequences.lengths > 0).all():
        return sequences
    log.warning("%s: %d of the records hold no bases and are left out", path, np.count_nonzero(~filled))
    codes = np.delete(sequences.codes, sequences.ends[~filled])
    names = list(itertools.compress(sequences.names, filled.tolist()))
    return Sequences.from_lengths(names, codes, sequences.lengths[filled], label)


class Piece(NamedTuple):
    """Consecutive sequences of a file, of which the first and the last may be only parts.

    offset: how many bases of the first sequence lie before this piece.
    stop: windows that start at this position of the codes, or later, belong to the next piece.
    """

    sequences: Sequences
    offset: int
    stop: int

    @property
    def ends_record(self) -> bool:
        return self.stop == len(self.sequences.codes)


def stream_sequences(path: Path, size: int, overlap: int) -> Iterator[Piece]:
    """A file of any size, in pieces of about `size` bases. A window of up to `overlap` + 1 lies whole in its piece."""
    layout, offset = _Layout(), 0
    for block in _parsed_blocks(path, None):
        layout.add(block)
        if len(layout.codes) >= size and layout.names:
            sequences = layout.finish()
            start, end = int(sequences.starts[-1]), int(sequences.ends[-1])
            stop = max(end - overlap, start)
            yield Piece(sequences, offset, stop)
            offset = stop - start + (offset if len(sequences) == 1 else 0)
            layout = _Layout()
            carried = _PADDING[:1] + sequences.codes[stop:end].tobytes()
            layout.add(_Block(carried, [sequences.names[-1]], np.ones(1, np.int64)))
    sequences = layout.finish()
    yield Piece(sequences, offset, len(sequences.codes))


def write_sequences(path: Path, sequences: Sequences, rna: bool = False) -> None:
    """One line for each sequence."""
    letter_of = (b"ACGUN" if rna else b"ACGTN").ljust(256)
    codes = np.ascontiguousarray(sequences.codes).data
    with open_output(path) as stream:
        for name, start, end in zip(sequences.names, sequences.starts.tolist(), sequences.ends.tolist(), strict=True):
            stream.write(b">%b\n%b\n" % (one_word(name).encode(), bytes(codes[start:end]).translate(letter_of)))
