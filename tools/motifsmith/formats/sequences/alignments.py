"""Orthologous sequences, as MAF or as FASTA in blocks. Nothing here knows the user's sequences."""

import itertools
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from motifsmith.errors import DataError, quoted
from motifsmith.files.limits import MAX_TEXT
from motifsmith.files.look_ahead import fasta_records, within_limits
from motifsmith.files.text import split_lines, text_blocks

GAP = b"-"

_NOT_A_BASE = re.compile(r"[^-.~ACGTUNRYSWKMBDHVX?acgtunryswkmbdhvx\s]")
_COORDINATE = re.compile("[0-9]{1,15}")
_ONE_GAP = bytes.maketrans(b".~", GAP * 2)
_SEPARATORS = ("//", "=")

Lines = Iterable[tuple[int, str]]


class FastaRow(NamedTuple):
    """`remark` is the header's second word. `before` is what parts it from the last record: "", "blank" or "mark"."""

    name: str
    remark: str
    text: bytes
    line: int
    before: str


class MafRow(NamedTuple):
    """[start, end) counts from 0 on the forward strand of `name`, also where the text is `reverse`."""

    name: str
    start: int
    end: int
    reverse: bool
    source_length: int
    text: bytes
    line: int


def _after_comments(blocks: Iterable[bytes], path: Path) -> Iterator[tuple[int, str]]:
    numbered = ((number, line.strip()) for number, line in split_lines(blocks, path))
    return itertools.dropwhile(lambda item: item[1].startswith(("#", ";", "track ")), numbered)


def open_alignments(path: Path) -> tuple[bool, Lines]:
    """Whether the file is MAF, and its lines. All rows of FASTA are kept, so unlike MAF that has limits."""
    glimpse, blocks = itertools.tee(text_blocks(path, None))
    number, first = next(_after_comments(glimpse, path), (0, ""))
    if not first:
        raise DataError("it holds no sequences", path)
    if first.startswith(">"):
        return False, _after_comments(within_limits(blocks, path, MAX_TEXT, fasta_records), path)
    if first.split()[0] != "a":
        raise DataError(f"this is neither FASTA nor MAF: it begins with {quoted(first)}", path, number)
    return True, _after_comments(blocks, path)


def _bases(text: str, name: str, path: Path, line: int) -> bytes:
    if found := _NOT_A_BASE.search(text):
        raise DataError(f"the record {quoted(name)} holds {found[0]!r}, which is not a base or a gap", path, line)
    return "".join(text.split()).encode().translate(_ONE_GAP)


def fasta_rows(lines: Lines, path: Path) -> list[FastaRow]:
    rows: list[tuple[FastaRow, bytearray]] = []
    marked, previous = False, 0
    for number, line in lines:
        if line.startswith(">"):
            name, remark, *_ = [*line[1:].split(), "", ""]
            before = "mark" if marked or not rows else "blank" if number > previous + 1 else ""
            rows.append((FastaRow(name, remark, b"", number, before), bytearray()))
            marked = False
        elif line.startswith(_SEPARATORS):
            marked = True
        elif not line.startswith(("#", ";")):
            rows[-1][1].extend(_bases(line, rows[-1][0].name, path, number))
        previous = number
    return [row._replace(text=bytes(text)) for row, text in rows]


def _maf_row(fields: list[str], path: Path, line: int) -> MafRow:
    if len(fields) != 7 or fields[4] not in ("+", "-") or not all(_COORDINATE.fullmatch(fields[i]) for i in (2, 3, 5)):
        raise DataError("expected 's', name, start, size, strand, length of the source, and bases", path, line)
    name, start, size, source_length = fields[1], int(fields[2]), int(fields[3]), int(fields[5])
    text, reverse = _bases(fields[6], name, path, line), fields[4] == "-"
    if (found := len(text) - text.count(GAP)) != size:
        raise DataError(f"the record {quoted(name)} gives its size as {size}, and has {found} bases", path, line)
    if start + size > source_length:
        raise DataError(f"the record {quoted(name)} ends at {start + size}, past its length", path, line)
    start = source_length - start - size if reverse else start
    return MafRow(name, start, start + size, reverse, source_length, text, line)


def maf_blocks(lines: Lines, path: Path) -> Iterator[list[MafRow]]:
    """The rows of each block, the reference first."""
    block: list[MafRow] = []
    for number, line in itertools.chain(lines, [(0, "a")]):
        fields = line.split()
        if fields[0] == "a":
            if block:
                yield block
            block = []
        elif fields[0] == "s":
            block.append(row := _maf_row(fields, path, number))
            if len(row.text) != len(block[0].text):
                columns = f"{len(row.text)} columns, and {quoted(block[0].name)} has {len(block[0].text)}"
                raise DataError(f"the record {quoted(row.name)} has {columns}", path, number)
        elif fields[0] not in ("i", "e", "q") and not line.startswith("#"):
            raise DataError(f"{quoted(line)} is not a line of MAF", path, number)
