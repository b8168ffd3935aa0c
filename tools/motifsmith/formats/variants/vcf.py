"""VCF and BCF, which pysam parses, and VCF with the effects as INFO fields."""

import contextlib
import itertools
import os
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import IO, Any

from motifsmith.errors import DataError
from motifsmith.files.libraries import library
from motifsmith.files.limits import MAX_LINE, MIB
from motifsmith.files.text import decoded, whole_lines
from motifsmith.formats.variants.records import BATCH, Variant, Variants

_BCF = b"BCF\2"
MAX_HEADER_LINES = 2_000_000

INFO = {
    "MS_EFFECT": ("Float", "Predicted effect, alternative less reference"),
    "MS_RANK": ("Float", "Share of random changes of this kind with a smaller effect"),
    "MS_MOTIF": ("String", "The motif whose site changes most"),
    "MS_CHANGE": ("String", "Whether the allele makes, breaks, strengthens or weakens that site"),
}


def is_vcf(start: bytes) -> bool:
    """Judge by the first bytes, unpacked, in any encoding."""
    return start.startswith(_BCF) or b"##fileformat=VCF" in start[:80].replace(b"\0", b"")


def _tidied(blocks: Iterator[bytes], path: Path) -> Iterator[bytes]:
    """Leave out the blank lines and trailing blanks, which htslib refuses."""
    header_size, header_lines = 0, 0
    for _, block in whole_lines(decoded(blocks, path), path):
        # Records are streamed, but the header is kept.
        if block.startswith(b"##"):
            header_size, header_lines = header_size + len(block), header_lines + block.count(b"\n")
            if header_size > MAX_LINE or header_lines > MAX_HEADER_LINES:
                limits = f"{MAX_LINE // MIB} MiB and {MAX_HEADER_LINES:,} lines"
                raise DataError(f"the header is too long: the limits are {limits}", path)
        if any(mark in block for mark in (b"\n\n", b" \n", b"\t\n")):
            yield from (line.strip() + b"\n" for line in block.splitlines() if line.strip())
        else:
            yield block.lstrip()


@contextlib.contextmanager
def _piped(blocks: Iterable[bytes]) -> Iterator[IO[bytes]]:
    """Give the blocks as a file for htslib. A fault in them goes before any that it causes there."""
    (reading, writing), faults = os.pipe(), []

    def feed() -> None:
        with contextlib.suppress(BrokenPipeError), os.fdopen(writing, "wb") as pipe:
            try:
                pipe.writelines(blocks)
            except (DataError, MemoryError) as fault:
                faults.append(fault)

    threading.Thread(target=feed, daemon=True).start()
    with os.fdopen(reading, "rb") as pipe:
        try:
            yield pipe
        except DataError:
            if not faults:
                raise
    if faults:
        raise faults[0]


def _batches(file: Any, header: str, path: Path) -> Iterator[Variants]:
    """The records' text is kept if there is a `header`."""
    alleles, lines = list[Variant](), list[str]()
    count, place = 0, ("", 0)
    try:
        for record in file:
            (ref, *alts), name = record.alleles or (".",), record.id or "."
            place, count = (record.chrom, record.pos), count + 1
            for alt in alts or (".",):
                alleles.append(Variant(*place, name, ref, alt))
            if header:
                lines.append(str(record))
            if len(alleles) >= BATCH:
                yield Variants(alleles, header, lines)
                alleles, lines = [], []
    except (OSError, ValueError, IndexError, OverflowError) as error:
        where = f"record {count + 1:,}" + f", the one after {place[0]}:{place[1]}," * bool(count)
        raise DataError(f"{where} is damaged, cut short, or not in VCF's columns with tabs between", path) from error
    yield Variants(alleles, header, lines)


def parse_vcf(first: bytes, blocks: Iterator[bytes], with_lines: bool, path: Path) -> Iterator[Variants]:
    """Stream the `blocks` of a VCF or BCF, which begin with `first`. There is at least one batch."""
    pysam = library("pysam", path)
    pysam.set_verbosity(0)
    with _piped(blocks if first.startswith(_BCF) else _tidied(blocks, path)) as pipe:
        try:
            file = pysam.VariantFile(pipe, drop_samples=not with_lines)
            header = str(file.header) if with_lines else ""
        # pysam raises a TypeError where it tries to put the name of our pipe into an OSError.
        except (OSError, ValueError, TypeError) as error:
            cause = "its header is damaged, or lacks the line #CHROM POS ID REF ALT QUAL FILTER INFO, with tabs"
            raise DataError(cause, path) from error
        try:
            yield from _batches(file, header, path)
        finally:
            with contextlib.suppress(OSError):
                file.close()


def is_annotated(path: Path) -> bool:
    """Tell whether this is a VCF that we wrote."""
    with contextlib.suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                header = itertools.takewhile(lambda line: line.startswith(b"##"), stream)
                return any(line.startswith(b"##INFO=<ID=MS_EFFECT,") for line in header)
    return False


def annotated_header(header: str) -> str:
    """Declare our fields, in place of those of an earlier run."""
    earlier = tuple(f"##INFO=<ID={key}," for key in INFO)
    *above, titles = (line for line in header.splitlines(True) if not line.startswith(earlier))
    ours = (f'##INFO=<ID={key},Number=A,Type={kind},Description="{about}">\n' for key, (kind, about) in INFO.items())
    return "".join([*above, *ours, titles])


def annotated_lines(lines: Sequence[str], values: Mapping[str, Sequence[str]]) -> Iterator[str]:
    """`values` has a text for each allele, by field. A field that has no value in a record is left out."""
    end = 0
    for line in lines:
        cells = line.rstrip("\n").split("\t", 8)
        first, end = end, end + cells[4].count(",") + 1
        info = [each for each in cells[7].split(";") if each != "." and each.partition("=")[0] not in INFO]
        info += [f"{key}={text}" for key, texts in values.items() if (text := ",".join(texts[first:end])).strip(".,")]
        cells[7] = ";".join(info) or "."
        yield "\t".join(cells) + "\n"
