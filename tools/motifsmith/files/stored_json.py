"""What our JSON files share: a format name and version, bounded nesting, exact numbers and a readable layout."""

import json
import math
import types
import typing
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from motifsmith import __version__
from motifsmith.errors import DataError, quoted
from motifsmith.files.limits import MAX_NESTING


def _too_deep(stored: Any) -> bool:
    level = [stored]
    for _ in range(MAX_NESTING):
        members = (member for each in level for member in (each.values() if isinstance(each, dict) else each))
        level = [member for member in members if isinstance(member, dict | list)]
    return bool(level)


def parse(text: str, path: Path, format: str, version: int) -> dict[str, Any]:
    """The members of a file of `format`, whose version may be `version` at most."""
    too_deep = DataError(f"its JSON is nested too deeply: the limit is {MAX_NESTING} levels", path)
    try:
        stored = json.loads(text)
    except json.JSONDecodeError as error:
        raise DataError(f"this is not valid JSON: {error.msg}", path, error.lineno) from error
    except ValueError as error:
        raise DataError("its JSON holds a number with thousands of digits", path) from error
    except RecursionError as error:
        raise too_deep from error
    if isinstance(stored, dict | list) and _too_deep(stored):
        raise too_deep
    named = stored.pop("format", None) if isinstance(stored, dict) else None
    if named != format:
        found = quoted(named) if isinstance(named, str) else "not named"
        raise DataError(f"this JSON is not of the format {format!r}: its format is {found}", path)
    written = stored.pop("version", None)
    if type(written) is not int or written < 1:
        raise DataError("its format version is missing or not a whole number", path)
    if written > version:
        known = f"motifsmith {__version__} reads up to version {version}"
        raise DataError(f"this is version {written} of the format {format!r}, and {known}: upgrade motifsmith", path)
    return stored


def conforms(value: Any, annotation: Any) -> bool:
    """Whether parsed JSON is of the annotated type."""
    origin, parts = typing.get_origin(annotation), typing.get_args(annotation)
    if origin in (types.UnionType, typing.Union):
        return any(conforms(value, part) for part in parts)
    if origin in (Mapping, dict):
        return isinstance(value, dict) and all(conforms(each, parts[1]) for each in value.values())
    if origin in (Sequence, list, tuple):
        return isinstance(value, list) and all(conforms(each, parts[0]) for each in value)
    if annotation is float and type(value) is int:
        return abs(value) < 1e308
    return annotation is Any or type(value) is annotation


def _laid_out(value: Any, indent: str) -> str:
    value = value.tolist() if hasattr(value, "tolist") else value
    inner = indent + "  "
    if isinstance(value, Mapping):
        members = [f"{inner}{json.dumps(str(key))}: {_laid_out(each, inner)}" for key, each in value.items()]
        return "{\n" + ",\n".join(members) + f"\n{indent}}}" if members else "{}"
    if isinstance(value, list | tuple):
        items = [_laid_out(each, inner) for each in value]
        if any(item[0] in "[{" for item in items):
            return "[\n" + ",\n".join(inner + item for item in items) + f"\n{indent}]"
        return f"[{', '.join(items)}]"
    if isinstance(value, float) and not math.isfinite(value):
        # JSON has no word for these, but every parser reads 1e999 as infinity.
        return "null" if math.isnan(value) else "1e999" if value > 0 else "-1e999"
    return json.dumps(value)


def render(members: Mapping[str, Any], format: str, version: int) -> str:
    """Strict JSON with a line for each row of numbers. Floats keep every digit; NaN becomes null."""
    return _laid_out({"format": format, "version": version, **members}, "") + "\n"
