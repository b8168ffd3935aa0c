"""AnnData's files, of which only the matrix and the names are read, a part at a time."""

import os
import pickle
import signal
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from motifsmith.errors import DataError
from motifsmith.files.libraries import library
from motifsmith.files.limits import MIB
from motifsmith.formats.signal.entries import MAX_ENTRIES, VALUES_AT_ONCE, Entries, assembled, check_size
from motifsmith.model.signal.matrix import SignalMatrix

SIGNATURE = b"\x89HDF\r\n\x1a\n"

_LONGEST_NAME = 1000
# The names may take this much CPU time, and a second more for each MiB of the file, up to ten times as much.
_NAME_SECONDS = 5.0
_ALIASES = ("gene_ids", "gene_id", "gene_symbols", "gene_name", "feature_name")


def _refuse_other_files(file: Any, h5py: Any, path: Path) -> None:
    """HDF5 can take its data from any file of the machine that reads it."""

    def leads_out(name: str, link: Any) -> bool | None:
        item = file[name] if isinstance(link, h5py.HardLink) else None
        return item is None or (isinstance(item, h5py.Dataset) and bool(item.is_virtual or item.external)) or None

    if file.visititems_links(leads_out):
        raise DataError("it holds links to other data, which we do not follow: write it anew with anndata", path)


def _names(frame: Any, key: str, count: int, io: Any, h5py: Any) -> list[str]:
    item = frame[key]
    for part in [item] if isinstance(item, h5py.Dataset) else item.values():
        if part.size > count or part.dtype.itemsize > _LONGEST_NAME:
            raise ValueError(f"{key} does not fit the matrix")
    if len(names := [str(name).strip() for name in io.read_elem(item)]) != count:
        raise ValueError(f"{key} has {len(names):,} names for {count:,} places in the matrix")
    return names


def _dense(stored: Any, path: Path) -> Iterator[Entries]:
    if stored.size > 4 * MAX_ENTRIES:
        raise DataError(f"the matrix is too large: the limit is {4 * MAX_ENTRIES:,} values if it is dense", path)
    step = max(VALUES_AT_ONCE // max(stored.shape[1], 1), 1)
    for first in range(0, stored.shape[0], step):
        rows, cells, values = Entries.of_dense(stored[first : first + step].astype(np.float64).T)
        yield Entries(rows, cells + first, values)


def _compressed(stored: Any, by_cell: bool, shape: tuple[int, int], path: Path) -> Iterator[Entries]:
    """The arrays are checked here, as scipy's loops trust them."""
    n_major, n_minor = shape if by_cell else shape[::-1]
    check_size(path, 0, 0, count := len(stored["data"]))
    if (stored["indptr"].shape, stored["indices"].shape, stored["data"].ndim) != ((n_major + 1,), (count,), 1):
        raise ValueError("the arrays of the sparse matrix differ in length")
    starts = stored["indptr"][:].astype(np.int64)
    if starts[0] or starts[-1] != count or (np.diff(starts) < 0).any():
        raise ValueError("the sparse matrix's index is out of order")
    for first in range(0, count, VALUES_AT_ONCE):
        minor, values = (stored[key][first : first + VALUES_AT_ONCE] for key in ("indices", "data"))
        if minor.dtype.kind not in "iu" or minor.min() < 0 or minor.max() >= n_minor:
            raise ValueError("an index lies outside of the matrix")
        major = np.searchsorted(starts, np.arange(first, first + len(minor)), "right") - 1
        rows, columns = (minor, major) if by_cell else (major, minor)
        yield Entries(rows, columns, values.astype(np.float64))


class _Contents(NamedTuple):
    """`key` is the matrix's place in the file. `by_cell` is None if that is dense. The rows have several namings."""

    key: str
    by_cell: bool | None
    namings: list[list[str]]
    columns: list[str]


def _contents(file: Any, io: Any, h5py: Any, path: Path) -> _Contents:
    _refuse_other_files(file, h5py, path)
    if "obs" not in file or "var" not in file:
        hint = "; give Cell Ranger's folder of matrix.mtx in its place" if "matrix" in file else ""
        raise DataError(f"this is HDF5, but not AnnData's .h5ad{hint}", path)
    if (key := next((each for each in ("layers/counts", "X") if each in file), None)) is None:
        raise DataError("it has neither X nor a layer 'counts'", path)
    stored, cells, features = file[key], file["obs"], file["var"]
    dense = isinstance(stored, h5py.Dataset)
    if any(each.dtype.kind not in "biuf" for each in ([stored] if dense else stored.values())):
        raise ValueError("the matrix holds no numbers")
    n_cells, n_features = map(int, stored.shape if dense else stored.attrs["shape"])
    check_size(path, n_features, n_cells)
    titles = [features.attrs["_index"], *(title for title in _ALIASES if title in features)]
    return _Contents(
        key,
        None if dense else {"csr_matrix": True, "csc_matrix": False}[stored.attrs["encoding-type"]],
        [_names(features, title, n_features, io, h5py) for title in titles],
        _names(cells, cells.attrs["_index"], n_cells, io, h5py),
    )


def _fault(error: Exception, path: Path) -> DataError:
    """The two libraries raise nearly every kind of exception for a damaged file."""
    cause = " ".join(str(error).split())[:150] or type(error).__name__
    return (
        error if isinstance(error, DataError) else DataError(f"it is damaged, or older than anndata 0.7: {cause}", path)
    )


def _contents_apart(io: Any, h5py: Any, path: Path) -> _Contents:
    """HDF5 loops for ever on some damage to its heap of strings, so those are read by a child with a limit of time."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            signal.signal(signal.SIGPROF, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_PROF, _NAME_SECONDS + min(path.stat().st_size / MIB, 10 * _NAME_SECONDS))
            with os.fdopen(writing, "wb") as pipe:
                try:
                    with h5py.File(path, "r", locking=False) as file:
                        pickle.dump(_contents(file, io, h5py, path), pipe)
                except Exception as error:
                    pickle.dump(_fault(error, path), pipe)
        finally:
            os._exit(0)
    os.close(writing)
    try:
        with os.fdopen(reading, "rb") as pipe:
            answer = pipe.read()
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
    found = pickle.loads(answer) if answer else DataError("it is damaged: HDF5 cannot finish reading its names", path)
    if isinstance(found, DataError):
        raise found
    return found


def read_h5ad(path: Path) -> tuple[SignalMatrix, str]:
    """The layer `counts` if there is one, since X is often scaled; and which was read."""
    with warnings.catch_warnings(action="ignore"):
        io, h5py = library("anndata.io", path), library("h5py", path)
        try:
            key, by_cell, (rows, *aliases), columns = _contents_apart(io, h5py, path)
            with h5py.File(path, "r", locking=False) as file:
                shape = len(columns), len(rows)
                batches = _dense(file[key], path) if by_cell is None else _compressed(file[key], by_cell, shape, path)
                matrix = assembled(path, batches, rows, columns, aliases)
        except (DataError, MemoryError):
            raise
        except Exception as error:
            raise _fault(error, path) from error
    return matrix, f"AnnData's {'X' if key == 'X' else 'layer of counts'}"
