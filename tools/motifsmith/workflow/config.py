"""The workflow's config: its own keys, and the options that hold for every sample."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from motifsmith.errors import DataError
from motifsmith.files import bounded_yaml
from motifsmith.files.limits import MAX_YAML
from motifsmith.formats.names import unfit_for_rules
from motifsmith.workflow.schema import DEFAULTS, OPTIONS, config_schema, faults

Place = tuple[str | Path, int | None]


@dataclass(frozen=True)
class Config:
    """`places` has the file and line of each key, for messages."""

    samples: Path
    results: str
    threads: int
    null_jobs: int
    options: Mapping[str, Any]
    places: Mapping[str, Place]
    vcf_mb_per_job: float
    group_jobs: int


def check_config_file(path: Path) -> dict[str, Place]:
    """Refuse a file on which Snakemake's own reader would fail or hang, and give the place of each key."""
    try:
        with path.open(encoding="utf-8") as stream:
            text = stream.read(MAX_YAML + 1)
    except UnicodeError as error:
        raise DataError("Snakemake reads only UTF-8: save it as that", path) from error
    # JSON may be indented with tabs, which YAML forbids.
    text = text.replace("\t", " ") if text.lstrip().startswith("{") else text
    return {key: (path, line) for key, line in bounded_yaml.parse_with_lines(text, path)[1].items()}


def _typed(key: str, value: Any) -> Any:
    """YAML reads `5` as a number even where the option is text, and `5.0` as no whole number."""
    if isinstance(value, list):
        return [_typed(key, each) for each in value]
    kind = OPTIONS[key].kind if key in OPTIONS else None
    if kind is str and type(value) is int:
        return str(value)
    return int(value) if kind is int and isinstance(value, float) and value.is_integer() else value


def load_config(config: Mapping[str, Any], files: Sequence[str | Path] = (), typed: Sequence[str] = ()) -> Config:
    """Check `config`, which Snakemake merged from `files`, in that order, and the keys `typed` after --config."""
    places: dict[str, Place] = dict.fromkeys(config, ("the config", None))
    for path in files:
        places |= check_config_file(Path(path))
    places |= dict.fromkeys(typed, ("--config", None))
    given = {key: _typed(key, value) for key, value in config.items() if value is not None}
    for key, cause in faults(given, config_schema()):
        raise DataError(cause, *places[key])
    own = DEFAULTS | given
    if unfit := unfit_for_rules(own["results"]):
        raise DataError(f"results: {unfit}", *places["results"])
    options = {key: value for key, value in given.items() if key in OPTIONS and key not in DEFAULTS}
    paths = Path(own["samples"]), str(Path(own["results"]))
    return Config(*paths, own["threads"], own["null_jobs"], options, places, own["vcf_mb_per_job"], own["group_jobs"])
