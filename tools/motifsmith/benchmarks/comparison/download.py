"""Fetching one file of the manifest, from its address or from a mirror."""

import hashlib
import http.client
import urllib.error
import urllib.request
from collections.abc import Iterator
from pathlib import Path

from motifsmith.benchmarks.comparison.manifest import WEB, Source
from motifsmith.errors import DataError
from motifsmith.files.output import open_output

_BLOCK = 1 << 20
_PATIENCE_S = 60


def _blocks(place: str) -> Iterator[bytes]:
    try:
        with (
            urllib.request.urlopen(place, timeout=_PATIENCE_S) if place.startswith(WEB) else Path(place).open("rb")
        ) as stream:
            while block := stream.read(_BLOCK):
                yield block
    except urllib.error.HTTPError as error:
        error.close()
        raise DataError(f"cannot fetch it: the server answered {error.code}", place) from error
    except (OSError, ValueError, http.client.HTTPException) as error:
        reason = getattr(error, "reason", error)
        cause = " ".join(str(getattr(reason, "strerror", None) or reason).split())
        raise DataError(f"cannot fetch it: {cause}", place) from error


def download(source: Source, mirror: str | None, target: Path) -> None:
    """`target` appears only if it has the manifest's size and checksum. With a mirror, the address is never tried."""
    place = f"{mirror.rstrip('/')}/{source.file}" if mirror else source.address
    digest, size = hashlib.sha256(), 0
    with open_output(target, compress=False) as stream:
        for block in _blocks(place):
            if (size := size + len(block)) > source.size:
                raise DataError(f"it is longer than the {source.size:,} bytes that the manifest gives", place)
            digest.update(block)
            stream.write(block)
        if size < source.size:
            raise DataError(f"it ends after {size:,} of the {source.size:,} bytes that the manifest gives", place)
        if digest.hexdigest() != source.sha256:
            raise DataError(f"it has been altered: its SHA-256 is {digest.hexdigest()}, not {source.sha256}", place)
