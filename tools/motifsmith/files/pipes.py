"""Pipes as files, for the inputs that are read twice."""

import contextlib
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from motifsmith.errors import DataError


@contextlib.contextmanager
def rereadable(paths: Sequence[Path]) -> Iterator[list[Path]]:
    """The paths, with a temporary copy in place of each pipe: telling a file's kind takes a reading of its own."""
    with contextlib.ExitStack() as stack:
        copies = {}
        for path in dict.fromkeys(paths):
            if str(path) == "-" or (path.exists() and not path.is_file()):
                copy = stack.enter_context(tempfile.NamedTemporaryFile(prefix="motifsmith-"))
                try:
                    with open(0 if str(path) == "-" else path, "rb", closefd=str(path) != "-") as pipe:
                        shutil.copyfileobj(pipe, copy)
                    copy.flush()
                except OSError as error:
                    raise DataError(f"cannot read it: {error.strerror}", path) from error
                copies[path] = Path(copy.name)
        try:
            yield [copies.get(path, path) for path in paths]
        except DataError as error:
            for path, copied in copies.items():
                error.args = (str(error).replace(str(copied), str(path)),)
            raise
