"""A matrix in any of its formats, which is told from the content."""

import contextlib
import tempfile
from pathlib import Path

from motifsmith.errors import DataError
from motifsmith.files.pipes import rereadable
from motifsmith.files.signatures import ZIP, first_bytes
from motifsmith.files.text import binary_blocks, text_blocks
from motifsmith.formats.signal.entries import MAX_MATRIX_TEXT
from motifsmith.formats.signal.h5ad import SIGNATURE, read_h5ad
from motifsmith.formats.signal.market import BANNER, matrix_in, read_market
from motifsmith.formats.signal.table import read_signal_table
from motifsmith.model.held import Held
from motifsmith.model.signal.matrix import SignalMatrix


def _unpacked_h5ad(path: Path) -> tuple[SignalMatrix, str]:
    """HDF5 is read in place, so a file that GEO has compressed is unpacked first."""
    with tempfile.NamedTemporaryFile(prefix="motifsmith-") as copy:
        try:
            copy.writelines(binary_blocks(path, MAX_MATRIX_TEXT))
            copy.flush()
            return read_h5ad(Path(copy.name))
        except OSError as error:
            raise DataError(f"cannot unpack it ({error.strerror}): set TMPDIR to a folder with room", path) from error
        except DataError as error:
            raise DataError(str(error).replace(copy.name, str(path))) from error


def read_signal(path: Path, features: Path | None = None, barcodes: Path | None = None) -> tuple[SignalMatrix, str]:
    """The matrix of a file, a pipe or a folder, and what it was read as. Only Matrix Market takes files of names."""
    if isinstance(path, Held):
        return path.value
    if path.is_dir():
        return read_market(matrix_in(path), features, barcodes), "Matrix Market"
    with rereadable([path]) as (file,):
        with contextlib.closing(binary_blocks(file, None)) as blocks:
            start = next(blocks)
        text = b"" if start.startswith((ZIP, SIGNATURE)) else next(text_blocks(file, None), b"")
        if text.lstrip().lower().startswith(BANNER.lower().encode()):
            if file != path and not (features and barcodes):
                raise DataError("Matrix Market holds no names, so a pipe needs --features and --barcodes", path)
            return read_market(file, features, barcodes), "Matrix Market"
        if features or barcodes:
            raise DataError("this is not Matrix Market, which alone takes --features and --barcodes", path)
        if start.startswith(SIGNATURE):
            return read_h5ad(file) if first_bytes(file).startswith(SIGNATURE) else _unpacked_h5ad(file)
        return read_signal_table(file)
