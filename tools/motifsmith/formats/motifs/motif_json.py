"""motifs.json, the one format between stages. Its members are the fields of MotifSet, Motif and Table."""

import dataclasses
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import DataError, quoted
from motifsmith.files import stored_json
from motifsmith.files.limits import MAX_COLUMNS
from motifsmith.model.motif import Motif, MotifSet, Table

FORMAT = "motifsmith-motifs"
VERSION = 1

# The stored form of the fields that JSON cannot hold as they are.
_STORED_AS = {
    "probabilities": Sequence[Sequence[float]],
    "frequencies": Sequence[float],
    "motifs": Sequence[dict[str, Any]],
    "tables": Sequence[dict[str, Any]],
}
_SUM_TOLERANCE = 1e-3
# Beyond this, a logarithm has too few decimals left to give the number's digits.
_LARGEST_LOG = 1e12


def _checked(stored: dict[str, Any], kind: type, place: str, path: Path) -> dict[str, Any]:
    fields = {field.name: field for field in dataclasses.fields(kind)}
    for name, value in stored.items():
        if name not in fields:
            raise DataError(f"{place} has the unknown member {quoted(name)}", path)
        if not stored_json.conforms(value, _STORED_AS.get(name, fields[name].type)):
            raise DataError(f"{name!r} of {place} is of the wrong type: {quoted(str(value))}", path)
    for name, field in fields.items():
        if name not in stored and field.default is field.default_factory is dataclasses.MISSING:
            raise DataError(f"{place} lacks the member {name!r}", path)
    return stored


def _distributions(rows: list[list[float]], place: str, path: Path) -> Floats:
    for row in rows:
        if len(row) != 4 or not (min(row) >= 0 and abs(sum(row) - 1) < _SUM_TOLERANCE):
            raise DataError(f"{place}: {quoted(str(row))} is not four probabilities that sum to 1", path)
    return np.array(rows, np.float64)


def _motif(stored: dict[str, Any], place: str, path: Path) -> Motif:
    rows = _checked(stored, Motif, place, path)["probabilities"]
    if not 1 <= len(rows) <= MAX_COLUMNS:
        raise DataError(f"{place} has {len(rows)} columns; a motif has 1 to {MAX_COLUMNS}", path)
    members: dict[str, Any] = stored | {"probabilities": _distributions(rows, place, path)}
    motif = Motif(**members)
    for name, sound in {
        "n_sites": 0 <= (motif.n_sites or 0) < math.inf,
        "site_p_value": 0 <= (motif.site_p_value or 0) <= 1,
        "log_evalue": abs(motif.log_evalue or 0) < _LARGEST_LOG,
        "word": set((motif.word or "").upper()) <= set("ACGTUMRWSYKVHDBN"),
    }.items():
        if not sound:
            raise DataError(f"{name!r} of {place} cannot be {quoted(str(stored[name]))}", path)
    return motif


def _table(stored: dict[str, Any], place: str, path: Path) -> Table:
    # Earlier releases stored each table's wording, which the page still shows.
    worded = {key: stored.pop(key) for key in ("title", "caption") if isinstance(stored.get(key), str)}
    table = Table(**_checked(stored, Table, place, path))
    table = dataclasses.replace(table, facts={**table.facts, **worded})
    # The report names a file after it.
    if not re.fullmatch(r"\w[\w. -]{0,99}", table.name):
        raise DataError(f"the name of {place}, {quoted(table.name)}, is not a plain file name", path)
    if any(len(row) != len(table.columns) for row in table.rows):
        raise DataError(f"{place} has a row without one cell for each column", path)
    return table


def parse(text: str, path: Path) -> MotifSet:
    stored = _checked(stored_json.parse(text, path, FORMAT, VERSION), MotifSet, "the file", path)
    if "motifs" not in stored:
        raise DataError("the file lacks the member 'motifs'", path)
    frequencies = _distributions([stored.get("frequencies", [0.25] * 4)], "frequencies", path)[0]
    if not frequencies.all():
        raise DataError("frequencies: each base's must be above 0", path)
    built = {
        "motifs": tuple(_motif(each, f"motif {n}", path) for n, each in enumerate(stored["motifs"], 1)),
        "tables": tuple(_table(each, f"table {n}", path) for n, each in enumerate(stored.get("tables", ()), 1)),
        "notes": tuple(stored.get("notes", ())),
        "frequencies": frequencies,
    }
    return MotifSet(**stored | built)


def _members(value: Any, last: Sequence[str] = ()) -> dict[str, Any]:
    """List the fields that are set, with the long ones `last`."""
    names = [field.name for field in dataclasses.fields(value) if field.name not in last]
    return {name: getattr(value, name) for name in [*names, *last] if getattr(value, name) is not None}


def render(motifs: MotifSet) -> str:
    nested = {
        "motifs": [_members(motif, ("probabilities", "hmm")) for motif in motifs.motifs],
        "tables": [_members(table) for table in motifs.tables],
    }
    return stored_json.render(_members(motifs, ("motifs", "tables")) | nested, FORMAT, VERSION)
