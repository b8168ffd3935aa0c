"""Refusing a file that passes a limit at the speed of unpacking, where parsing up to there would take minutes."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np

from motifsmith.files.limits import MAX_RECORDS, too_large, too_many_records
from motifsmith.files.signatures import first_bytes
from motifsmith.files.spool import spooled
from motifsmith.files.text import binary_blocks, split_lines, text_blocks

RecordsIn = Callable[[bytes], int]


def _lines_starting(block: bytes, *ranges: bytes) -> list[int]:
    """For each range of bytes, given by its first and last, the lines that begin with one of them."""
    codes = np.frombuffer(block, np.uint8)
    after_end, firsts = (codes[:-1] == ord("\n")) | (codes[:-1] == ord("\r")), codes[1:]
    return [int(np.count_nonzero(after_end & (firsts >= each[0]) & (firsts <= each[-1]))) for each in ranges]


def fasta_records(block: bytes) -> int:
    return _lines_starting(block, b">")[0] if b">" in block else 0


def fastq_records(block: bytes) -> int:
    """Qualities may begin with either mark too, but a record has one of each and four lines."""
    titles, pluses, lines = _lines_starting(block, b"@", b"+", b"!~")
    return min(titles, pluses, lines // 4)


def bare_records(block: bytes) -> int:
    return _lines_starting(block, b"Az")[0]


def _counted(blocks: Iterable[bytes], path: Path, limit: int | None, records_in: RecordsIn | None) -> Iterator[bytes]:
    size = count = 0
    for block in blocks:
        if limit and (size := size + len(block)) > limit:
            raise too_large(path, limit)
        if records_in and (count := count + records_in(block)) > MAX_RECORDS:
            raise too_many_records(path)
        yield block


def look_ahead(path: Path, limit: int | None, records_in: RecordsIn | None = None) -> None:
    """Read a file for its size and a rough count of its records. A pipe is left alone."""
    for _ in _counted(binary_blocks(path, None) if first_bytes(path) else (), path, limit, records_in):
        pass


def within_limits(
    blocks: Iterable[bytes], path: Path, limit: int | None, records_in: RecordsIn | None = None
) -> Iterator[bytes]:
    """The `text_blocks` of an input, once all of it has passed. Those of a pipe wait in a temporary file."""
    if first_bytes(path):
        look_ahead(path, limit, records_in)
        yield from blocks
    else:
        with spooled(_counted(blocks, path, limit, records_in)) as again:
            yield from again


def bounded_lines(path: Path, limit: int) -> Iterator[tuple[int, str]]:
    """As `numbered_lines`, for a reader that keeps what it reads."""
    return split_lines(within_limits(text_blocks(path, limit), path, limit), path)
