"""The JSON schemas of the config and of a row of the sample sheet. Their keys are the options of `discover`."""

import difflib
from collections.abc import Iterator, Mapping
from typing import Any

from jsonschema import Draft202012Validator

from motifsmith.commands import discover
from motifsmith.options.declare import Option, declared

Schema = dict[str, Any]

OPTIONS = {option.name: option for option in declared(discover.Options) if option.name not in ("output", "repeat")}

_TYPES = {bool: "boolean", int: "integer", float: "number"}

_WORKFLOW_KEYS: dict[str, Schema] = {
    "samples": {"description": "the sample sheet", "type": "string", "minLength": 1, "default": "config/samples.tsv"},
    "results": {"description": "the folder to write into", "type": "string", "minLength": 1, "default": "results"},
    "threads": {"description": "the most threads that a job uses", "type": "integer", "minimum": 1, "default": 4},
    "null_jobs": {"description": "jobs to share a sample's null runs", "type": "integer", "minimum": 1, "default": 10},
    "benchmark": {
        "description": "what the target `benchmark` compares, or a file with that",
        "type": ["object", "string"],
    },
}
DEFAULTS = {key: schema["default"] for key, schema in _WORKFLOW_KEYS.items() if "default" in schema}

_SHEET_KEYS: dict[str, Schema] = {
    "sample": {"description": "a name, which becomes a folder", "type": "string"},
    "tool": {"description": "what to run", "type": "string", "enum": ["discover", "enrich"], "default": "discover"},
    "motifs": {"description": "motifs to fit to the sample, in place of a search", "type": "string"},
    "description": {"description": "free text for the summary page", "type": "string"},
}


def _option_schema(option: Option) -> Schema:
    value: Schema = {"type": _TYPES.get(option.kind, "string")}
    limits = {"minimum": option.low, "maximum": option.high, "enum": list(option.choices) or None}
    value |= {keyword: limit for keyword, limit in limits.items() if limit is not None}
    if option.repeated:
        value = value | {"type": [value["type"], "array"], "items": value}
        value.pop("enum", None)
    elif not option.required and option.default is not None:
        value["default"] = option.default if option.kind in _TYPES else str(option.default)
    return {"description": option.help, **value}


def _object_schema(title: str, own: Mapping[str, Schema], without: str) -> Schema:
    options = {name: _option_schema(option) for name, option in OPTIONS.items() if name not in (without, *own)}
    return {
        "$schema": Draft202012Validator.META_SCHEMA["$schema"],
        "title": title,
        "type": "object",
        "additionalProperties": False,
        "properties": {**own, **options},
    }


def config_schema() -> Schema:
    return _object_schema("The workflow's config", _WORKFLOW_KEYS, without="sequences")


def sheet_schema() -> Schema:
    schema = _object_schema("A row of the sample sheet", _SHEET_KEYS, without="threads")
    return schema | {"required": ["sample", "sequences"]}


def unknown(key: str, schema: Mapping[str, Any], noun: str) -> str:
    """What to say of a key that `schema` lacks."""
    near = difflib.get_close_matches(key.lower().replace("-", "_"), schema["properties"], 1)
    return f"there is no {noun} {key!r}; " + (f"did you mean {near[0]!r}?" if near else "see config/README.md")


def faults(values: Mapping[str, Any], schema: Schema) -> Iterator[tuple[str, str]]:
    """Each key whose name or value `schema` does not allow, and why."""
    for key, value in values.items():
        if key not in schema["properties"]:
            yield key, unknown(str(key), schema, "key")
            continue
        for error in Draft202012Validator(schema["properties"][key]).iter_errors(value):
            yield key, f"{key}: {error.message}"
