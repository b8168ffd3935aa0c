"""A genome in FASTA or 2bit, read through an index, or in GenBank. Nothing is written beside it."""

import contextlib
import re
import tempfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from motifsmith.errors import DataError
from motifsmith.files.libraries import library
from motifsmith.files.signatures import TWO_BIT, first_bytes, is_bgzip
from motifsmith.files.text import open_input
from motifsmith.formats.genes.genbank import is_genbank, read_genbank_bases
from motifsmith.formats.sequences.two_bit import TwoBit

_BLOCK = 1 << 20
_COMMENTS = re.compile(rb"\n[ \t]*[;#][^\n]*")
_INDENTED_HEADER = re.compile(rb"\n[ \t]+>")
_LOWER_AS_N = bytes.maketrans(b"acgtu", b"NNNNN")
_NO_POSITION = b" \t\n0123456789"


@dataclass(frozen=True)
class Genome:
    path: Path
    lengths: Mapping[str, int]
    _fetch: Callable[[str, int, int], str]
    lower_as_n: bool = False

    def bases(self, chromosome: str, start: int, end: int) -> bytes:
        try:
            text = self._fetch(chromosome, start, end)
        except (OSError, ValueError):
            text = ""
        if len(text) != end - start or ">" in text:
            raise DataError(f"cannot read {chromosome}:{start}-{end}; the file or its index is damaged", self.path)
        return text.encode("ascii", "replace").translate(_LOWER_AS_N if self.lower_as_n else None)


def _write_plain(path: Path, plain: Path) -> None:
    """Any FASTA that `open_input` reads, with each chromosome on one line, which htslib can always index."""
    names: set[bytes] = set()
    with open_input(path) as stream, plain.open("wb") as out:
        while text := stream.read(_BLOCK) + stream.readline():
            bases, *records = _INDENTED_HEADER.sub(b"\n>", _COMMENTS.sub(b"", b"\n" + text)).split(b"\n>")
            if bases.strip() and not names:
                raise DataError("this is not a genome: it is not 2bit, and does not begin with '>' as FASTA does", path)
            out.write(bases.translate(None, _NO_POSITION))
            for record in records:
                header, _, bases = record.partition(b"\n")
                name = (header.split() or [b""])[0]
                if name in names:
                    raise DataError(f"two chromosomes are named {name.decode()!r}", path)
                out.write(b"\n" * bool(names) + b">" + name + b"\n" + bases.translate(None, _NO_POSITION))
                names.add(name)
        out.write(b"\n")


def _has_only_bases(path: Path) -> bool:
    """Whether the first lines are headers and bases alone. htslib would count a number or a comment as bases."""
    with open_input(path) as stream:
        return not re.search(rb"^(?!>)[^\n;#0-9]*[;#0-9]", stream.read(1 << 16), re.MULTILINE)


def _indexed_fasta(path: Path, start: bytes, scratch: Path) -> Any:
    """htslib writes an index beside the file that it opens, so it gets a link, or a copy, in `scratch`."""
    pysam = library("pysam", path)
    pysam.set_verbosity(0)
    if ((start.startswith(b">") and start[1:2] != b"\0") or is_bgzip(start)) and _has_only_bases(path):
        indexes = [".fai", ".gzi"] if is_bgzip(start) else [".fai"]
        with contextlib.suppress(OSError):
            if any(Path(f"{path}{suffix}").stat().st_mtime < path.stat().st_mtime for suffix in indexes):
                indexes = []
        if not all(Path(f"{path}{suffix}").exists() for suffix in indexes):
            indexes = []
        with contextlib.suppress(OSError, ValueError):
            for suffix in ("", *indexes):
                (scratch / f"linked.fa{suffix}").symlink_to(Path(f"{path}{suffix}").absolute())
            fasta = pysam.FastaFile(str(scratch / "linked.fa"))
            if any(fasta.lengths):
                return fasta
    _write_plain(path, scratch / "plain.fa")
    return pysam.FastaFile(str(scratch / "plain.fa"))


@contextlib.contextmanager
def open_genome(path: Path, lower_as_n: bool = False) -> Iterator[Genome]:
    """FASTA that cannot be indexed as it is, such as plain gzip, is unpacked into the temporary folder."""
    start = first_bytes(path)
    with contextlib.ExitStack() as stack:
        try:
            if start[:4] in TWO_BIT:
                packed = TwoBit(stack.enter_context(path.open("rb")))
                genome = Genome(path, packed.lengths, packed.fetch_with_case if lower_as_n else packed.fetch)
            elif start and is_genbank(path):
                bases = read_genbank_bases(path)
                lengths = {name: len(text) for name, text in bases.items()}
                genome = Genome(path, lengths, lambda name, start, end: bases[name][start:end])
            else:
                scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="motifsmith-")))
                fasta = stack.enter_context(_indexed_fasta(path, start, scratch))
                genome = Genome(path, dict(zip(fasta.references, fasta.lengths, strict=True)), fasta.fetch)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or "it is empty, damaged or cut short"
            raise DataError(f"cannot index it as a genome: {cause}", path) from error
        yield replace(genome, lower_as_n=lower_as_n)
