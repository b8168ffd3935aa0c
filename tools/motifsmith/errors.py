"""The faults that we expect, each shown to the user as one line."""

import itertools
from collections.abc import Iterable
from os import PathLike


class MotifsmithError(Exception):
    """A fault whose message is complete without a traceback."""

    exit_status = 1


class DataError(MotifsmithError):
    """An input that cannot be used, or an output that cannot be written."""

    def __init__(self, cause: str, path: str | PathLike[str] | None = None, line: int | None = None) -> None:
        place = "" if path is None else f"{path}: " if line is None else f"{path}, line {line}: "
        super().__init__(place + cause)


class UsageError(MotifsmithError):
    """Options that are out of bounds or do not fit together."""

    exit_status = 2


def quoted(text: str) -> str:
    """A piece of a user's file, fit to stand in a one-line message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def examples(names: Iterable[str]) -> str:
    """The first few of a user's names, for a message."""
    return ", ".join(map(quoted, itertools.islice(names, 3)))
