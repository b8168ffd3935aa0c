"""Opening inputs: the one place that deals with compression and encodings.

Both are told from the content, never from the name, and without seeking, so pipes work as files do.
"""

import bz2
import codecs
import contextlib
import io
import itertools
import logging
import lzma
import re
import shutil
from collections.abc import Callable, Generator, Iterable, Iterator
from pathlib import Path
from typing import IO, Any

from isal import igzip, igzip_lib

from motifsmith.errors import DataError
from motifsmith.files.limits import MAX_LINE, MAX_TEXT, MIB, too_large
from motifsmith.files.signatures import BIGWIG, TWO_BIT, ZIP

log = logging.getLogger(__name__)

BLOCK = 1 << 18
_DOS_END = b"\x1a"

_DECOMPRESSORS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": igzip.open,  # three times as fast as the standard library
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
# Galaxy and browsers at times compress a file that is compressed already.
_MAX_LAYERS = 2
_WIDE_ENCODINGS = {
    rb"\xff\xfe\0\0|([^\0]\0\0\0){2}": "utf-32-le",
    rb"\0\0\xfe\xff|(\0\0\0[^\0]){2}": "utf-32-be",
    rb"\xff\xfe|([^\0]\0){4}": "utf-16-le",
    rb"\xfe\xff|(\0[^\0]){4}": "utf-16-be",
}
_NOT_TEXT = {
    ZIP: "a zip archive or a workbook, not text: unpack it, or save it as text",
    b"\xd0\xcf\x11\xe0": "an old Office file, not text: save it as text or as xlsx",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: unpack it, or use gzip, bzip2 or xz",
    b"{\\rtf": "rich text (RTF): save it as plain text",
    b"BAM\x01": "a BAM file, not text",
    b"@HD\tVN:": "SAM, which we do not read: convert it to BAM",
    b"@SQ\tSN:": "SAM, which we do not read: convert it to BAM",
    b"CRAM\x03": "CRAM, which we do not read: convert it to BAM",
    b"\xeb\xf2\x89\x87": "bigBed, which we do not read: convert it with bigBedToBed",
    **dict.fromkeys(TWO_BIT, "a 2bit genome, which only --genome takes, as a file: convert it with twoBitToFa"),
    **dict.fromkeys(BIGWIG, "bigWig, which is read only as coverage or as a track"),
}
# A byte that is not UTF-8 is decoded to a lone surrogate, and then read as Windows' superset of Latin-1.
_LEGACY = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}


class _BlockStream(io.RawIOBase):
    """Blocks of bytes as a file."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks = filter(None, blocks)
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        rest = self._rest or memoryview(next(self._blocks, b""))
        count = min(len(buffer), len(rest))
        buffer[:count], self._rest = rest[:count], rest[count:]
        return count


def _decompressed(stream: IO[bytes], layers: int = _MAX_LAYERS) -> Iterator[bytes]:
    first = stream.read(BLOCK)
    # A terminal gives its end of input only once, so a short first block must be the last one read.
    blocks = itertools.chain([first], iter(lambda: stream.read(BLOCK), b"") if len(first) == BLOCK else ())
    for magic, decompress in _DECOMPRESSORS.items():
        if layers and re.match(magic, first):
            return _decompressed(decompress(io.BufferedReader(_BlockStream(blocks))), layers - 1)
    return blocks


def binary_blocks(path: Path, limit: int | None) -> Generator[bytes, None, None]:
    """The decompressed content of a file, or of standard input for `-`: at least one block."""
    size = 0
    try:
        with open(0, "rb", closefd=False) if str(path) == "-" else path.open("rb") as raw:
            for block in _decompressed(raw):
                size += len(block)
                if limit is not None and size > limit:
                    raise too_large(path, limit)
                yield block
    except EOFError as error:
        raise DataError("the compressed data end too early: the file is truncated", path) from error
    except (OSError, igzip_lib.IsalError, lzma.LZMAError) as error:  # type: ignore[misc]  # the stubs miss that it is a class
        cause = getattr(error, "strerror", None) or f"the compressed data are damaged ({error})"
        raise DataError(f"cannot read it: {cause}", path) from error


def _from_wide(blocks: Iterable[bytes], encoding: str, path: Path) -> Iterator[bytes]:
    try:
        for text in codecs.iterdecode(blocks, encoding):
            yield text.encode()
    except UnicodeError as error:
        raise DataError(f"it begins as {encoding.upper()} text, but is damaged or not text", path) from error


def _as_utf8(blocks: Iterable[bytes], path: Path) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    warned = False
    for block in itertools.chain(filter(None, blocks), [b""]):
        if b"\0" in block:
            raise DataError("this is not text: it holds zero bytes", path)
        if block.isascii() and not decoder.getstate()[0]:
            yield block
            continue
        # Joining files leaves byte-order marks in the middle too.
        text = decoder.decode(block, final=not block).replace("\ufeff", "").replace("\xa0", " ")
        try:
            yield text.encode()
        except UnicodeEncodeError:
            if not warned:
                log.warning("%s is not UTF-8: letters outside ASCII are read as Latin-1 (Windows-1252)", path)
            warned = True
            yield text.translate(_LEGACY).replace("\xa0", " ").encode()


def decoded(blocks: Iterator[bytes], path: Path) -> Iterator[bytes]:
    """What `binary_blocks` gives, as UTF-8 with Unix line ends. Blocks end between characters, and none is empty."""
    first = next(blocks)
    for magic, kind in _NOT_TEXT.items():
        if first.startswith(magic):
            raise DataError(f"this is {kind}", path)
    blocks = itertools.chain([first], blocks)
    if encoding := next((name for mark, name in _WIDE_ENCODINGS.items() if re.match(mark, first)), None):
        blocks = _from_wide(blocks, encoding, path)
    after_return = False
    for block in filter(None, _as_utf8(blocks, path)):
        block = block.removeprefix(b"\n") if after_return else block
        after_return = block.endswith(b"\r")
        if b"\r" in block:
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if _DOS_END in block:
            block = re.sub(rb"(?m)^\x1a+|\x1a+$", b"", block)
        if block:
            yield block


def text_blocks(path: Path, limit: int | None) -> Iterator[bytes]:
    return decoded(binary_blocks(path, limit), path)


@contextlib.contextmanager
def open_input(path: Path) -> Iterator[IO[bytes]]:
    """The content of a file, or of standard input for `-`, as UTF-8 with Unix line ends."""
    with contextlib.closing(binary_blocks(path, None)) as blocks:
        yield io.BufferedReader(_BlockStream(decoded(blocks, path)), BLOCK)


def plain_copy(source: Path, target: Path) -> Path:
    """What `open_input` gives, as a scratch file for another program."""
    with open_input(source) as stream, target.open("wb") as copy:
        shutil.copyfileobj(stream, copy)
    return target


def read_text(path: Path) -> str:
    return b"".join(text_blocks(path, MAX_TEXT)).decode()


def whole_lines(blocks: Iterable[bytes], path: Path) -> Iterator[tuple[int, bytes]]:
    """The blocks, cut so that each ends with a line end; and the number of each one's first line."""
    number, size = 1, 0
    begun: list[bytes] = []
    for block in itertools.chain(blocks, [b"\n"]):
        cut = block.rfind(b"\n") + 1
        size += block.find(b"\n") if cut else len(block)
        if size > MAX_LINE:
            raise DataError(f"the line is too long: the limit is {MAX_LINE // MIB} MiB", path, number)
        if cut:
            yield number, b"".join([*begun, memoryview(block)[:cut]])
            number, size, begun = number + block.count(b"\n"), len(block) - cut, []
        begun.append(block[cut:])


def split_lines(blocks: Iterable[bytes], path: Path) -> Iterator[tuple[int, str]]:
    """Each line of the blocks that is not blank, without its line end, and its number."""
    for number, block in whole_lines(blocks, path):
        if not (text := block.decode()).isspace():
            yield from ((n, line) for n, line in enumerate(text.split("\n"), number) if line.strip())


def numbered_lines(path: Path) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, and its number, in a file of any size. See also `look_ahead.bounded_lines`."""
    return split_lines(text_blocks(path, None), path)
