"""How an option is declared, and what the command line, the config schema and Galaxy read from that.

A group of options is a dataclass under `@group`, titled by its docstring. A tool's options inherit from the
groups that it takes. The field `n_motifs` is the flag `--n-motifs` and the config key `n_motifs`.
"""

import dataclasses
import inspect
import math
import numbers
import os
import types
import typing
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, dataclass
from pathlib import Path
from typing import Any, Self, TypeVar, dataclass_transform

from motifsmith.errors import UsageError

Class = TypeVar("Class", bound=type)
_NO_EFFECT = ("threads", "figures", "png", "write_vcf")


@dataclass(frozen=True)
class Option:
    """A declared option. `kind` is bool, int, float, str or Path; `repeated` ones are tuples of that.

    Left unset, an option of a method takes the value `tuned`, or with --as-published the value `published`.
    """

    name: str
    section: str
    kind: type
    repeated: bool
    default: Any
    help: str
    low: float | None = None
    high: float | None = None
    choices: tuple[str, ...] = ()
    metavar: str | None = None
    positional: bool = False
    tuned: Any = None
    published: Any = None

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def switch(self) -> str:
        """The flag that changes the default: `--no-mask` where that is on."""
        return self.flag.replace("--", "--no-", 1) if self.default is True else self.flag

    @property
    def two_way(self) -> bool:
        """Whether this is a flag with a `--no-` form, whose default depends on the input."""
        return self.kind is bool and self.default is None

    @property
    def required(self) -> bool:
        return self.default is MISSING

    def check(self, value: Any) -> None:
        if value is None:
            return
        for each in value if self.repeated else [value]:
            if self.choices and each not in self.choices:
                raise UsageError(f"{self.flag} is {each!r}; it must be one of {', '.join(self.choices)}")
            if self.kind is float and not math.isfinite(each):
                raise UsageError(f"{self.flag} is {each}; it must be a finite number")
            if self.low is not None and each < self.low:
                raise UsageError(f"{self.flag} is {each}; it must be at least {self.low}")
            if self.high is not None and each > self.high:
                raise UsageError(f"{self.flag} is {each}; it must be at most {self.high}")

    def converted(self, value: Any) -> Any:
        """Turn `value` into this option's type. One value will do for a repeated option."""
        values = value if self.repeated and isinstance(value, list | tuple) else [value]
        accepted: Any = {Path: (str, os.PathLike), int: numbers.Integral, float: numbers.Real}.get(self.kind, self.kind)
        for each in values:
            if not isinstance(each, accepted):
                raise UsageError(f"{self.name} is {each!r}; it must be of type {self.kind.__name__}")
        typed = [each if isinstance(each, Path) else self.kind(each) for each in values]
        return tuple(typed) if self.repeated else typed[0]

    def arguments(self, value: Any) -> list[str]:
        """Spell `value` for a command line. The default takes no words."""
        if value is None or value == self.default:
            return []
        if self.kind is bool:
            return [self.flag if value else self.flag.replace("--", "--no-", 1)]
        prefix = "" if self.positional else self.flag + "="
        return [f"{prefix}{each}" for each in (value if self.repeated else [value])]


def option(*, help: str, default: Any = MISSING, **limits: Any) -> Any:
    """Declare a field of a group. `limits` are the fields of `Option` from `low` on."""
    return dataclasses.field(default=default, metadata={"help": help, **limits})


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(option,))
def group(cls: Class) -> Class:
    return typing.cast(Class, dataclass(frozen=True, kw_only=True, eq=False, repr=False)(cls))


def declared(options: type) -> Iterator[Option]:
    """The options of a group or tool: its own, then each inherited group's."""
    seen = set()
    for owner in options.__mro__:
        for name, annotation in inspect.get_annotations(owner).items():
            if name in seen:
                continue
            seen.add(name)
            field = vars(owner)["__dataclass_fields__"][name]
            origin = typing.get_origin(annotation)
            kind = typing.get_args(annotation)[0] if origin in (tuple, types.UnionType) else annotation
            section = (owner.__doc__ or "").partition("\n")[0].rstrip(".")
            yield Option(name, section, kind, origin is tuple, field.default, **field.metadata)


def changed(options: type, values: Any) -> list[Option]:
    """Those of a group's options whose value in `values` is not the default."""
    return [each for each in declared(options) if getattr(values, each.name) != each.default]


def spelt(options: type, values: Any) -> list[str]:
    """Spell those of a group's settings that are not the default. Files, and what changes no result, are left out."""
    named = (each for each in changed(options, values) if each.kind is not Path and each.name not in _NO_EFFECT)
    return [
        word
        for each in named
        if "FASTA" not in (each.metavar or "")
        for word in each.arguments(getattr(values, each.name))
    ]


@group
class Group:
    """The base of every group: values are checked against their bounds when options are made."""

    def __post_init__(self) -> None:
        for each in declared(type(self)):
            each.check(getattr(self, each.name))

    @classmethod
    def of(cls, values: "Group | Mapping[str, Any]") -> Self:
        """Make these options from what `values` has for them, and defaults for the rest."""
        given = values if isinstance(values, Mapping) else vars(values)
        return cls(**{field.name: given[field.name] for field in dataclasses.fields(cls) if field.name in given})

    @classmethod
    def from_keywords(cls, **keywords: Any) -> Self:
        """A Python caller may misspell a name or give a path as text."""
        known = {each.name: each for each in declared(cls)}
        for name in keywords.keys() - known.keys():
            raise UsageError(f"there is no option {name!r}")
        return cls(**{name: known[name].converted(value) for name, value in keywords.items() if value is not None})
