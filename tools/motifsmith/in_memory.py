"""Sequences, motifs and tables that a Python caller holds, as the files that the tools read."""

import contextlib
import os
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from motifsmith.errors import UsageError
from motifsmith.formats.motifs.any_format import with_distinct_ids, write_motifs
from motifsmith.formats.motifs.biopython import from_biopython
from motifsmith.formats.names import DistinctNames, one_word
from motifsmith.formats.tables.table import write_table
from motifsmith.model.motif import Motif, MotifSet

_BASES = re.compile("[ACGTUN][ACGTUNRYSWKMBDHV]*", re.IGNORECASE)
# Shorter text is more likely the name of a missing file.
_SHORTEST = 8


def _names_file(value: Any) -> bool:
    if isinstance(value, str) and len(value) >= _SHORTEST and _BASES.fullmatch(value):
        return os.path.exists(value)  # noqa: PTH110 (never raises)
    return isinstance(value, str | os.PathLike)


def _is_one_sequence(value: Any) -> bool:
    """A string, a Seq or a SeqRecord."""
    return isinstance(value, str) or hasattr(value, "reverse_complement")


def _write_sequences(path: Path, given: Any) -> None:
    records = [given] if _is_one_sequence(given) else given
    if not isinstance(records, Iterable):
        raise UsageError(f"{path.name} is of type {type(given).__name__}; it must be a file's name, or sequences")
    named = records.items() if isinstance(records, Mapping) else ((getattr(each, "id", ""), each) for each in records)
    with path.open("w", encoding="utf-8") as stream:
        for number, (name, record) in enumerate(named, 1):
            text = str(getattr(record, "seq", record))
            if not _is_one_sequence(record) or ">" in text:
                raise UsageError(f"item {number} of {path.name} is neither a string of bases, a Seq nor a SeqRecord")
            stream.write(f">{f'seq_{number}' if name in ('', '<unknown id>') else one_word(str(name))}\n{text}\n")


def as_motif_set(given: Any) -> MotifSet:
    """From a MotifSet, or one or more motifs, ours or Biopython's."""
    if isinstance(given, MotifSet):
        return given
    motifs = list(given) if isinstance(given, Iterable) and not hasattr(given, "counts") else [given]
    if all(isinstance(each, Motif) for each in motifs):
        return MotifSet(motifs=tuple(motifs))
    if not all(hasattr(each, "counts") for each in motifs):
        raise UsageError("motifs must be a file's name, a MotifSet, or motifs that are all ours or all Biopython's")
    return from_biopython(motifs)


def _stored(name: str, value: Any, folder: Path) -> Any:
    if value is None or _names_file(value):
        return value
    path = folder / name
    if name in ("groups", "scores"):
        if not hasattr(value, "items"):
            raise UsageError(f"{name} must be a file's name, or a mapping from the sequences' names")
        write_table(path, ("name", name[:-1]), ((one_word(str(key)), cell) for key, cell in value.items()), None)
    elif name in ("sequences", "control"):
        if name == "control" and isinstance(value, list | tuple) and all(map(_names_file, value)):
            return value
        _write_sequences(path, value)
    else:
        write_motifs(path, with_distinct_ids(as_motif_set(value), DistinctNames("motif")), "json")
    return path


@contextlib.contextmanager
def as_files(keywords: Mapping[str, Any], sets: Iterable[Any] = ()) -> Iterator[dict[str, Any]]:
    """The keywords with a temporary file for each input held in memory. `sets` of motifs become `motifs`."""
    with tempfile.TemporaryDirectory(prefix="motifsmith-") as name:
        folder, held = Path(name), ("sequences", "control", "groups", "scores", "motifs", "known")
        stored = {key: _stored(key, value, folder) if key in held else value for key, value in keywords.items()}
        if paths := [_stored(f"set_{number}", each, folder) for number, each in enumerate(sets, 1)]:
            stored["motifs"] = paths
        yield stored | ({"output": folder / "results"} if stored.get("output", "") is None else {})
