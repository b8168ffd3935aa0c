"""Finding an experiment, giving it its parameters and writing its results."""

import dataclasses
import importlib
import types
import typing
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from motifsmith.errors import UsageError
from motifsmith.files.output import check_writable, together


def experiment_names() -> list[str]:
    return sorted(path.stem for path in Path(__file__).parent.glob("*/[a-z]*.py"))


def load_experiment(name: str) -> types.ModuleType:
    (path,) = Path(__file__).parent.glob(f"*/{name}.py")
    return importlib.import_module(f"{__package__}.{path.parent.name}.{name}")


def _converted(name: str, value: Any, annotation: Any) -> Any:
    """Turn a value from YAML into the type that its field declares."""
    origin, inner = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is types.UnionType:
        return None if value is None else _converted(name, value, inner[0])
    if origin is tuple:
        return tuple(_converted(name, each, inner[0]) for each in (value if isinstance(value, list) else [value]))
    # YAML reads 1e-3 as text.
    accepted = {float: (float, int, str), Path: (str,)}.get(annotation, (annotation,))
    try:
        if type(value) in accepted:
            return annotation(value)
    except ValueError:
        pass
    raise UsageError(f"the parameter {name} is {value!r}; it must be of type {annotation.__name__}")


def parameters_of(declared: Any, given: Mapping[str, Any]) -> Any:
    fields, annotations = dataclasses.fields(declared), typing.get_type_hints(declared)
    names = [field.name for field in fields]
    if unknown := sorted(set(given) - set(names)):
        raise UsageError(f"the experiment has no parameter {unknown[0]}; it has {', '.join(names)}")
    for field in fields:
        if field.name not in given and field.default is field.default_factory is dataclasses.MISSING:
            raise UsageError(f"the experiment needs the parameter {field.name}")
    return declared(**{name: _converted(name, value, annotations[name]) for name, value in given.items()})


def run_experiment(name: str, given: Mapping[str, Any], folder: Path, threads: int) -> None:
    if name not in experiment_names():
        raise UsageError(f"there is no experiment {name!r}; there are {', '.join(experiment_names())}")
    check_writable(folder, folder=True)
    from motifsmith.files.png import figure_file
    from motifsmith.formats.tables.table import write_table

    experiment = load_experiment(name)
    tables = experiment.run(parameters_of(experiment.Parameters, given), threads)
    with together(outdated=[folder / "plot.png"] * hasattr(experiment, "plot")):
        for table in tables:
            write_table(folder / f"{table.name}.tsv", table.columns, table.rows)
    if hasattr(experiment, "plot"):
        with figure_file(folder / "plot.png") as figure:
            experiment.plot(tables, figure)
