"""The JSON schemas of the config and of a row of the sample sheet. Their keys are the tools' options."""

import difflib
import functools
from collections.abc import Iterator, Mapping
from typing import Any

from jsonschema import Draft202012Validator

from motifsmith.commands import load_tool, tool_names
from motifsmith.options.declare import Option, declared
from motifsmith.options.files import is_output
from motifsmith.options.tool import PAGE

Schema = dict[str, Any]

# The rules set these, or have no use for them.
_NO_COLUMN = ("repeat", "variant_share", "variant_shares", "group_share", "group_shares", "format")

SHEET_TOOLS = {name: load_tool(name).TOOL for name in tool_names() if load_tool(name).TOOL.in_sheet}


@functools.cache
def columns_of(tool: str) -> dict[str, Option]:
    """A tool's options are its columns in the sheet. Its main input is always in the column `sequences`."""
    options = (each for each in declared(load_tool(tool).Options) if not (is_output(each) or each.name in _NO_COLUMN))
    return {"sequences" if option.positional else option.name: option for option in options}


def result_of(tool: str) -> str:
    """Name a sample's main file: the page, or the table of `score`, which writes no folder."""
    return PAGE if SHEET_TOOLS[tool].outputs else "scores.tsv"


OPTIONS = columns_of("discover")

_TYPES = {bool: "boolean", int: "integer", float: "number"}

_WORKFLOW_KEYS: dict[str, Schema] = {
    "samples": {"description": "the sample sheet", "type": "string", "minLength": 1, "default": "config/samples.tsv"},
    "results": {"description": "the folder to write into", "type": "string", "minLength": 1, "default": "results"},
    "threads": {"description": "the most threads that a job uses", "type": "integer", "minimum": 1, "default": 4},
    "null_jobs": {"description": "jobs to share a sample's null runs", "type": "integer", "minimum": 1, "default": 10},
    "group_jobs": {"description": "jobs to share a sample's groups", "type": "integer", "minimum": 1, "default": 4},
    "vcf_mb_per_job": {
        "description": "a file of variants is shared among jobs, one for so many megabytes of it unpacked",
        "type": "number",
        "exclusiveMinimum": 0,
        "default": 100,
    },
    "benchmark": {
        "description": "what the target `benchmark` compares, or a file with that",
        "type": ["object", "string"],
    },
}
DEFAULTS = {key: schema["default"] for key, schema in _WORKFLOW_KEYS.items() if "default" in schema}

_SHEET_KEYS: dict[str, Schema] = {
    "sample": {"description": "a name, which becomes a folder", "type": "string"},
    "tool": {"description": "what to run", "type": "string", "enum": list(SHEET_TOOLS), "default": "discover"},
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


@functools.cache
def sheet_schema(tool: str | None = None) -> Schema:
    """Describe the rows of one `tool`, or of any. Every row may hold the options of `discover`."""
    schema = _object_schema("A row of the sample sheet", _SHEET_KEYS, without="threads")
    keys = schema["properties"]
    for name in [tool] if tool else SHEET_TOOLS:
        for key, option in columns_of(name).items():
            own = _option_schema(option)
            if key != "threads" and (tool or key not in keys):
                keys[key] = own
            elif key in OPTIONS and not is_shared(option) and own not in keys[key].get("anyOf", ()):
                keys[key] = {"anyOf": [*keys[key].get("anyOf", [keys[key]]), own]}
    return schema | {"required": ["sample", "sequences"]}


def is_shared(option: Option) -> bool:
    """An option may have the name of one of `discover`'s and another meaning. The config's value is then not for it."""
    other = OPTIONS.get("sequences" if option.positional else option.name)
    return other is not None and (option.kind, option.repeated, option.choices) == (
        other.kind,
        other.repeated,
        other.choices,
    )


def unknown(key: str, schema: Mapping[str, Any], noun: str) -> str:
    """Word the refusal of a key that `schema` lacks."""
    near = difflib.get_close_matches(key.lower().replace("-", "_"), schema["properties"], 1)
    return f"there is no {noun} {key!r}; " + (f"did you mean {near[0]!r}?" if near else "see config/README.md")


def faults(values: Mapping[str, Any], schema: Schema) -> Iterator[tuple[str, str]]:
    """Give each key whose name or value `schema` does not allow, and why."""
    for key, value in values.items():
        if key not in schema["properties"]:
            yield key, unknown(str(key), schema, "key")
            continue
        for error in Draft202012Validator(schema["properties"][key]).iter_errors(value):
            yield key, f"{key}: {error.message}"
