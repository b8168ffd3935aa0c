"""Sequences, motifs and tables that a Python caller holds, as the values of a tool's options.

pandas is never imported: a Series is known by its `items`, and a DataFrame by its `columns`.
"""

import dataclasses
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from motifsmith.errors import UsageError
from motifsmith.formats.motifs.any_format import with_distinct_ids
from motifsmith.formats.motifs.biopython import from_biopython
from motifsmith.formats.names import DistinctNames, one_word
from motifsmith.model.binding_model import BindingModel
from motifsmith.model.held import Held
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.declare import declared
from motifsmith.options.files import is_input

_BASES = re.compile("[ACGTUN][ACGTUNRYSWKMBDHV]*", re.IGNORECASE)
# Shorter text is more likely the name of a missing file.
_SHORTEST = 8


def _names_file(value: Any) -> bool:
    if isinstance(value, str) and len(value) >= _SHORTEST and _BASES.fullmatch(value):
        return os.path.exists(value)  # noqa: PTH110 (never raises)
    return isinstance(value, str | os.PathLike)


def _is_one_sequence(value: Any) -> bool:
    """One sequence is a string, a Seq or a SeqRecord."""
    return isinstance(value, str) or hasattr(value, "reverse_complement")


def _is_numbered(values: Any) -> bool:
    """The index 0, 1, 2 … is what pandas gives to values without names."""
    return all(key == place for place, (key, _) in enumerate(values.items()))


def _sequences(argument: str, given: Any) -> Held:
    records: Any = [given] if _is_one_sequence(given) else given
    if not isinstance(records, Iterable):
        raise UsageError(f"{argument} is of type {type(given).__name__}; it must be a file's name, or sequences")
    has_names = isinstance(records, Mapping) or (hasattr(records, "items") and not _is_numbered(records))
    named = given.items() if has_names else ((getattr(each, "id", ""), each) for each in records)
    names, lines = [], []
    for number, (name, record) in enumerate(named, 1):
        text = str(getattr(record, "seq", record))
        if not _is_one_sequence(record) or ">" in text:
            raise UsageError(f"item {number} of {argument} is neither a string of bases, a Seq nor a SeqRecord")
        names.append(f"seq_{number}" if name in ("", "<unknown id>") else one_word(str(name)))
        lines.append(f">{names[-1]}\n{text}\n")
    return Held.of(argument, content="".join(lines).encode(), value=DistinctNames("seq").admit(names))


def _cell(value: Any) -> str:
    """A float keeps every digit, but a whole one is written whole: pandas makes floats of integers beside a NaN."""
    if isinstance(value, float | np.floating):
        return "NA" if np.isnan(value) else repr(float(value)).removesuffix(".0")
    if isinstance(value, bool | np.bool_):
        return str(bool(value))
    return "NA" if value is None or str(value) == "<NA>" else " ".join(str(value).split())


def held_table(argument: str, columns: Mapping[str, Iterable[Any]]) -> Held:
    rows = zip(*(map(_cell, column) for column in columns.values()), strict=True)
    return Held.of(argument, [list(columns), *rows])


def _columns(frame: Any) -> dict[str, Iterable[Any]]:
    """An index that holds names is a column too. Columns that are only numbered are BED's."""
    titles = list(frame.columns)
    if titles == list(range(len(titles))):
        bed = ["chrom", "start", "end", "name", "score", "strand", "signalValue", "pValue", "qValue", "peak"]
        titles = bed if len(titles) == len(bed) else [*bed[:6][: len(titles)], *titles[6:]]
    columns = {str(title): frame.iloc[:, place] for place, title in enumerate(titles)}
    named = len(frame) and all(isinstance(each, str) for each in frame.index)
    return {"" if "name" in columns else "name": frame.index, **columns} if named else columns


def as_motif_set(given: Any) -> MotifSet:
    """Take a MotifSet, or one or more motifs, ours or Biopython's."""
    if isinstance(given, MotifSet):
        return MotifSet(**{field.name: getattr(given, field.name) for field in dataclasses.fields(MotifSet)})
    motifs = list(given) if isinstance(given, Iterable) and not hasattr(given, "counts") else [given]
    if all(isinstance(each, Motif) for each in motifs):
        return MotifSet(motifs=tuple(motifs))
    if not all(hasattr(each, "counts") for each in motifs):
        raise UsageError("motifs must be a file's name, a MotifSet, or motifs that are all ours or all Biopython's")
    return from_biopython(motifs)


def _names_of(sequences: Any) -> Sequence[str]:
    if isinstance(sequences, Held):
        return sequences.value
    from motifsmith.formats.regions.peaks import read_peaks
    from motifsmith.formats.sequences.fasta import read_sequences
    from motifsmith.inputs.roles import kind_of

    path = Path(sequences)
    return read_sequences(path).names if kind_of(path) == "sequences" else read_peaks(path).regions.names


def _in_order(argument: str, given: Any, count: int) -> list[Any]:
    values = list(given.values() if isinstance(given, Mapping) else given) if isinstance(given, Iterable) else []
    if len(values) != count:
        raise UsageError(f"{argument} has {len(values)} values for {count} sequences; give one for each, or a mapping")
    return values


def _with_evidence(keywords: dict[str, Any]) -> dict[str, Any]:
    """Match scores and groups to the sequences: by name if they have names, and otherwise by their order."""
    sequences, settled = keywords["sequences"], dict(keywords)
    frame = _columns(sequences) if hasattr(sequences, "columns") else None
    if frame is None and not _names_file(sequences):
        settled["sequences"] = _sequences("sequences", sequences)
    for argument, title in (("scores", "score"), ("groups", "group")):
        given = keywords.get(argument)
        if given is None or _names_file(given) or hasattr(given, "columns"):
            continue
        keys = [key for key, _ in given.items()] if hasattr(given, "items") else None
        if frame is not None and keys and keys != list(sequences.index) and set(sequences.index) <= set(keys):
            by_row = dict(given.items())
            given, keys = [by_row[row] for row in sequences.index], None
        if frame is not None and keys in (None, list(sequences.index)):
            frame[title], settled[argument] = _in_order(argument, given, len(sequences)), None
            settled[f"{title}_column"] = title
            continue
        names = [one_word(str(key)) for key in keys or ()]
        if keys is None or (frame is None and not isinstance(given, Mapping) and _is_numbered(given)):
            own = _names_of(settled["sequences"])
            names = names if keys and set(names) <= set(own) else list(own)
        settled[argument] = held_table(argument, {"name": names, title: _in_order(argument, given, len(names))})
    if frame is not None:
        settled["sequences"] = held_table("sequences", frame)
    return settled


def _held(argument: str, name: str, value: Any) -> Any:
    if _names_file(value):
        return value
    if isinstance(value, BindingModel):
        return Held.of(argument, value=value)
    if name in ("motifs", "known"):
        return Held.of(argument, value=with_distinct_ids(as_motif_set(value), DistinctNames("motif")))
    if hasattr(value, "columns"):
        return held_table(argument, _columns(value))
    if name == "variants" and isinstance(value, Iterable):
        return held_table(argument, {"variant": value})
    if name == "control":
        return _sequences(argument, value)
    return held_table(argument, {"name": value}) if name == "expressed" else value


def options_of(kind: Any, keywords: Mapping[str, Any]) -> Any:
    """Make a tool's options from keywords, whose inputs may be objects."""
    given = {name: value for name, value in keywords.items() if value is not None}
    given = _with_evidence(given) if "sequences" in given else given
    inputs = {each.name: each for each in declared(kind) if is_input(each) and given.get(each.name) is not None}
    for name, option in inputs.items():
        value = given[name]
        several = option.repeated and isinstance(value, list | tuple)
        if several and (option.positional or all(_names_file(each) or hasattr(each, "columns") for each in value)):
            given[name] = [_held(f"{name}_{number}", name, each) for number, each in enumerate(value, 1)]
        elif option.kind is Path:
            given[name] = _held(name, name, value)
    scored = given.get("scores") or given.get("sequences")
    untitled = given.get("score_column", "score") == "score" and hasattr(kind, "score_kind")
    if untitled and isinstance(scored, Held) and scored.cells and "score" in scored.cells[0]:
        # Numbers are taken as they are, and not for p-values or ranks because of their range.
        given["score_kind"] = given.get("score_kind", "auto").replace("auto", "plain")
    return kind.from_keywords(**given)
