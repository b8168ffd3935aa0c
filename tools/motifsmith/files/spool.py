"""Keeping batches on disk for a second pass."""

import contextlib
import pickle
import tempfile
from collections.abc import Iterable, Iterator
from typing import TypeVar

from motifsmith.errors import DataError

Batch = TypeVar("Batch")

_IN_MEMORY = 1 << 26


@contextlib.contextmanager
def spooled(batches: Iterable[Batch]) -> Iterator[Iterator[Batch]]:
    """Takes all the batches, then gives them again. The file has no name, so nothing outlasts a kill."""
    with tempfile.SpooledTemporaryFile(_IN_MEMORY) as spool:
        count = 0
        try:
            for batch in batches:
                pickle.dump(batch, spool, pickle.HIGHEST_PROTOCOL)
                count += 1
            spool.seek(0)
        except OSError as error:
            # Closing would try the failed write again.
            with contextlib.suppress(OSError):
                spool.close()
            cause = f"cannot keep temporary data here ({error.strerror}): set TMPDIR to a folder with room"
            raise DataError(cause, tempfile.tempdir) from error
        yield (pickle.load(spool) for _ in range(count))
