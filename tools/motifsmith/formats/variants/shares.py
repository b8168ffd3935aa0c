"""The effects of a share of the batches, which one job of the workflow hands to another.

The file is a line that names the share and the run, and then the bytes of each batch's effects.
"""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from motifsmith.errors import DataError
from motifsmith.files.output import open_output
from motifsmith.formats.variants.records import EFFECT, Effects, Variants

SHARE_FILE = "share.bin"


def _title(index: int, count: int, digest: str) -> bytes:
    return f"motifsmith-variant-share 1 {index + 1}/{count} {digest}\n".encode()


def write_share(path: Path, batches: Iterable[Effects], index: int, count: int, digest: str) -> None:
    with open_output(path) as stream:
        stream.write(_title(index, count, digest))
        stream.writelines(batch.tobytes() for batch in batches)


@contextlib.contextmanager
def open_shares(paths: Sequence[Path], digest: str) -> Iterator[Callable[[int, Variants], Effects]]:
    """Give a function from each batch in turn, and its number, to its effects."""
    with contextlib.ExitStack() as stack:
        streams = []
        for index, path in enumerate(paths):
            try:
                streams.append(stack.enter_context(path.open("rb")))
            except OSError as error:
                raise DataError(f"cannot read it: {error.strerror}", path) from error
            if streams[-1].readline(200) != _title(index, len(paths), digest):
                raise DataError(f"this is not share {index + 1}/{len(paths)} of a run with these options", path)

        def effects_of(number: int, batch: Variants) -> Effects:
            content = streams[number % len(paths)].read(size := len(batch.alleles) * EFFECT.itemsize)
            effects = np.frombuffer(content if len(content) == size else b"", EFFECT)
            if effects["position"].tolist() != [allele.position for allele in batch.alleles]:
                raise DataError("it is cut short, or was made from other variants", paths[number % len(paths)])
            return effects

        yield effects_of
        for stream, path in zip(streams, paths, strict=True):
            if stream.read(1):
                raise DataError("it was made from more variants than these", path)
