"""Writing outputs so that a file is either whole or untouched, and never takes the place of an input."""

import contextlib
import fcntl
import gzip
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, cast

from motifsmith.errors import DataError

# Both belong to the process, as the files do: a tool's threads share them.
_inputs: list[Path] = []
_held_back: list[list[tuple[Path, Path]]] = []


def _cannot_write(path: Path, error: OSError) -> DataError:
    return DataError(f"cannot write it: {error.strerror or error}", "standard output" if str(path) == "-" else path)


def _is_stream(path: Path) -> bool:
    """A pipe or a device, which must be written to and not replaced."""
    if str(path).startswith(("/dev/std", "/dev/fd/", "/proc/self/fd/")):
        return True
    return path.exists() and not (path.is_file() or path.is_dir())


def _partial_beside(path: Path) -> Path:
    return path.with_name(f".{path.name[:40]}.{os.urandom(4).hex()}.partial")


@contextlib.contextmanager
def protecting(inputs: Iterable[Path]) -> Iterator[None]:
    """Within this, no output may take the place of one of `inputs`, under whatever name."""
    before = len(_inputs)
    _inputs.extend(path for path in inputs if str(path) != "-")
    try:
        yield
    finally:
        del _inputs[before:]


def _input_at(path: Path) -> Path | None:
    """The input that is the same file as `path`, which exists."""
    return next((each for each in _inputs if os.path.isfile(each) and path.samefile(each)), None)  # noqa: PTH113 (never raises)


def _refuse_replacing(path: Path) -> None:
    if path.is_dir():
        raise DataError("cannot write here: it is a folder", path)
    if not path.is_file():
        return
    if source := _input_at(path):
        raise DataError(f"this output would overwrite the input {source}: choose another", path)
    if not os.access(path, os.W_OK):
        raise DataError("cannot write here: the file is read-only", path)


def check_writable(path: Path, folder: bool = False) -> None:
    """Refuse, before any work is done, an output that could not be written. Nothing is left behind."""
    if str(path) == "-":
        if folder:
            raise DataError("cannot write here: a folder is needed, and - is standard output", path)
        return
    try:
        if not folder:
            if _is_stream(path):
                return
            _refuse_replacing(path)
        target = Path(os.path.realpath(path))
        nearest = next(place for place in (*[target] * folder, *target.parents) if place.exists())
        if not nearest.is_dir():
            raise DataError(f"cannot write here: {'it' if nearest == target else nearest} is not a folder", path)
        # Only a trial shows up a read-only mount, a full disk or a quota.
        trial = _partial_beside(nearest / "trial")
        try:
            trial.write_bytes(b"\n")
        finally:
            trial.unlink(missing_ok=True)
    except OSError as error:
        raise _cannot_write(path, error) from error


def _discard(paths: Iterable[Path]) -> None:
    for path in paths:
        with contextlib.suppress(OSError):
            path.unlink()


def _exchange(waiting: list[tuple[Path, Path]], outdated: list[Path]) -> None:
    """Every earlier file goes before the first new one comes, so that not even a kill can leave some of each.

    The file that was written first goes last and comes first. A second call finishes what the first began.
    """
    left = [(partial, target) for partial, target in waiting if partial.exists()]
    _discard([*outdated, *(target for _, target in reversed(left))])
    for partial, target in left:
        try:
            partial.replace(target)
        except OSError as error:
            raise _cannot_write(target, error) from error


@contextlib.contextmanager
def together(outdated: Iterable[Path] = ()) -> Iterator[None]:
    """Files written within this take their places only when all are whole, so a fault leaves the earlier set.

    The `outdated` files of that set are removed just before, but for inputs, links and read-only files.
    """
    waiting: list[tuple[Path, Path]] = []
    _held_back.append(waiting)
    try:
        yield
        targets = {target for _, target in waiting}
        plain = (path for path in outdated if path.is_file() and not path.is_symlink() and os.access(path, os.W_OK))
        removable = [path for path in plain if path.resolve() not in targets and not _input_at(path)]
        try:
            _exchange(waiting, removable)
        except KeyboardInterrupt:
            _exchange(waiting, removable)
            raise
    finally:
        _held_back.pop()
        _discard(partial for partial, _ in waiting)


@contextlib.contextmanager
def one_at_a_time(folder: Path) -> Iterator[None]:
    """Runs that write into one folder take turns, where the file system has locks. A kill frees the lock."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            stack.callback(os.close, descriptor := os.open(folder, os.O_RDONLY))
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield


@contextlib.contextmanager
def _replacing(path: Path, compress: bool) -> Iterator[IO[bytes]]:
    _refuse_replacing(path)
    # A symbolic link stays one.
    target = Path(os.path.realpath(path))
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = _partial_beside(target)
    try:
        with partial.open("xb") as stream:
            with contextlib.suppress(OSError):
                partial.chmod(stat.S_IMODE(target.stat().st_mode))
            if compress and path.suffix == ".gz":
                with gzip.GzipFile("", "wb", 6, stream, mtime=0) as compressed:
                    yield cast(IO[bytes], compressed)
            else:
                yield stream
        if _held_back:
            _held_back[-1].append((partial, target))
        else:
            partial.replace(target)
    except BaseException:
        _discard([partial])
        raise


@contextlib.contextmanager
def open_output(path: Path, compress: bool = True) -> Iterator[IO[bytes]]:
    """A stream whose content takes the place of `path` only once it is complete.

    `-` is standard output, and a name that ends in `.gz` is compressed unless `compress` is false.
    """
    try:
        if str(path) == "-":
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
        else:
            with path.open("ab") if _is_stream(path) else _replacing(path, compress) as stream:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _cannot_write(path, error) from error


def write_text(path: Path, text: str) -> None:
    with open_output(path) as stream:
        stream.write(text.encode(errors="replace"))
