"""An input that a Python caller holds, where an option would name a file."""

import io
from collections.abc import Sequence
from pathlib import PosixPath
from typing import Any, Self


class Held(PosixPath):
    """Messages name the argument, where they would name the file. Nothing of it touches the disk.

    A table has `cells`, its header first, so that no reader guesses at delimiters, comments or titles. `content` is
    what `open` gives: sequences as FASTA, for the one reader that checks their letters. `value` is a ready object.
    """

    cells: Sequence[Sequence[str]] = ()
    content: bytes = b""
    value: Any = None

    @classmethod
    def of(cls, argument: str, cells: Sequence[Sequence[str]] = (), content: bytes = b"", value: Any = None) -> Self:
        return cls.named(f"argument {argument}", cells, content, value)

    @classmethod
    def named(cls, name: str, cells: Sequence[Sequence[str]] = (), content: bytes = b"", value: Any = None) -> Self:
        held = cls(name)
        held.cells, held.value = cells, value
        held.content = content or "".join("\t".join(row) + "\n" for row in cells).encode(errors="replace")
        return held

    def exists(self, **_: Any) -> bool:
        return True

    def is_file(self, **_: Any) -> bool:
        return True

    def open(self, *_: Any, **__: Any) -> Any:
        return io.BytesIO(self.content)
