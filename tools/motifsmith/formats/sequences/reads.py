"""FASTQ, and one sequence on each line, turned into FASTA for the one parser of bases."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from motifsmith.errors import DataError, quoted
from motifsmith.files.text import BLOCK, split_lines

_BASES = re.compile(r"[ACGTUNRYSWKMBDHVX.\-]+", re.IGNORECASE)


def in_blocks(records: Iterable[str]) -> Iterator[bytes]:
    waiting, size = [], 0
    for record in records:
        waiting.append(record)
        if (size := size + len(record)) > BLOCK:
            yield "".join(waiting).encode()
            waiting, size = [], 0
    yield "".join(waiting).encode()


def _fastq_records(lines: Iterator[tuple[int, str]], path: Path) -> Iterator[str]:
    for number, title in lines:
        if not title.startswith("@"):
            raise DataError(f"expected a FASTQ record, which begins with '@', found {quoted(title)}", path, number)
        bases, missing = [], 0
        for number, line in lines:
            if line.startswith("+"):
                break
            if not _BASES.fullmatch(line := line.strip()):
                raise DataError(f"expected the bases of a FASTQ record, found {quoted(line)}", path, number)
            bases.append(line)
            missing += len(line)
        else:
            missing = 1
        # Qualities may begin with '@', so only their count shows where the record ends.
        while missing > 0 and (qualities := next(lines, None)):
            missing -= len(qualities[1].strip())
        if missing:
            raise DataError("this FASTQ record is cut short, or lacks one quality for each base", path, number)
        # A dot in a read is a base that was not called, and no gap.
        yield f">{title[1:]}\n{''.join(bases).replace('.', 'N')}\n"


def from_fastq(blocks: Iterable[bytes], path: Path) -> Iterator[bytes]:
    return in_blocks(_fastq_records(split_lines(blocks, path), path))


def _line_records(lines: Iterator[tuple[int, str]], path: Path) -> Iterator[str]:
    bare = ((number, line.strip()) for number, line in lines if line.lstrip()[0] not in "#;")
    for count, (number, line) in enumerate(bare, 1):
        # Many words are spelt in IUPAC letters alone: "chr", "dna", "bad".
        if not _BASES.fullmatch(line) or (count == 1 and 4 * sum(map(line.upper().count, "ACGTUN-")) < 3 * len(line)):
            peaks = "; peaks need --genome" if re.match(r"track\s|\S+\s+\d+\s+\d+", line) else ""
            cause = f"this is not FASTA, FASTQ or one sequence on each line: found {quoted(line)}{peaks}"
            raise DataError(cause, path, number)
        yield f">seq_{count}\n{line}\n"


def from_lines(blocks: Iterable[bytes], path: Path) -> Iterator[bytes]:
    return in_blocks(_line_records(split_lines(blocks, path), path))
