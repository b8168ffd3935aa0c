"""Aligned reads, in BAM or BED."""

import contextlib
import gzip
import zlib
from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from motifsmith.errors import DataError
from motifsmith.files.native import silenced
from motifsmith.files.signatures import first_bytes, is_bgzip
from motifsmith.formats.regions.intervals import STRANDS, intervals
from motifsmith.model.regions import LazyTrack, Steps

# Unmapped, secondary, failed, duplicate and supplementary.
_SKIPPED_FLAGS = 0x4 | 0x100 | 0x200 | 0x400 | 0x800

# The chromosome, the read's strand, its molecule's strand, and its aligned blocks.
_Read = tuple[str, int, int, list[tuple[int, int]]]


def is_bam(path: Path) -> bool:
    if is_bgzip(first_bytes(path)):
        with contextlib.suppress(OSError, EOFError, zlib.error), gzip.open(path) as stream:
            return stream.read(4) == b"BAM\1"
    return False


def _bam_reads(path: Path) -> Iterator[_Read]:
    import pysam

    pysam.set_verbosity(0)
    try:
        with contextlib.ExitStack() as stack:
            with silenced():
                stream = stack.enter_context(path.open("rb"))
                reads = stack.enter_context(pysam.AlignmentFile(stream, "rb", check_sq=False))
            for read in reads.fetch(until_eof=True):
                if not read.flag & _SKIPPED_FLAGS and (blocks := read.get_blocks()):
                    strand = -1 if read.is_reverse else 1
                    # In eCLIP and dUTP libraries it is the second read of a pair that has the RNA's strand.
                    yield read.reference_name, strand, -strand if read.is_read1 and read.is_paired else strand, blocks
    except (OSError, ValueError) as error:
        raise DataError(f"cannot read it as BAM: {error}", path) from error


def _bed_reads(path: Path, needs_strand: bool) -> Iterator[_Read]:
    for number, start, end, fields in intervals(path):
        strand = STRANDS.get(fields[5], 0) if len(fields) > 5 else 0
        if needs_strand and not strand:
            raise DataError(
                "this read has no + or - in its sixth column, and the options need its strand", path, number
            )
        yield fields[0], strand, strand, [(start, end)]


def _as_track(edges: Mapping[str, Sequence[int]]) -> LazyTrack:
    def steps_of(name: str) -> Steps:
        both = np.asarray(edges[name])
        return Steps(both[::2].astype(np.int64), both[1::2].astype(np.int64), np.ones(len(both) // 2))

    return LazyTrack(edges, steps_of)


def read_reads(path: Path, stranded: bool, fragment_length: int | None) -> Mapping[int, Mapping[str, Steps]]:
    """A step of height 1 for each aligned block, by strand (0 unless `stranded`) and chromosome."""
    # The start and end of each block, in 8 bytes.
    edges: dict[int, dict[str, array[int]]]
    edges = {strand: defaultdict(lambda: array("I")) for strand in ((1, -1) if stranded else (0,))}
    reads = _bam_reads(path) if is_bam(path) else _bed_reads(path, stranded or fragment_length is not None)
    for chromosome, strand, molecule_strand, blocks in reads:
        if fragment_length:
            start = blocks[0][0] if strand > 0 else blocks[-1][1] - fragment_length
            blocks = [(max(start, 0), start + fragment_length)]
        try:
            for block in blocks:
                edges[molecule_strand * stranded][chromosome].extend(block)
        except OverflowError:
            raise DataError(f"a read at {chromosome}:{blocks[0][0]} lies beyond any chromosome", path) from None
    if not any(edges.values()):
        raise DataError("it holds no aligned read", path)
    return {strand: _as_track(each) for strand, each in edges.items()}
