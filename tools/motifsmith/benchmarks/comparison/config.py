"""Reading and checking the benchmark's config."""

import logging
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from motifsmith.benchmarks.comparison.plan import Plan, Run
from motifsmith.errors import DataError
from motifsmith.files import bounded_yaml
from motifsmith.files.text import read_text
from motifsmith.formats.names import unfit_for_rules

log = logging.getLogger(__name__)


def _read_yaml(path: Path) -> Any:
    return bounded_yaml.parse(read_text(path), path)


def _with_methods_at_hand(config: Mapping[str, Any], source: str | Path) -> Mapping[str, Any]:
    methods = dict(config.get("methods", {}))
    for name, method in config.get("methods", {}).items():
        if "needs" in method and not shutil.which(method["needs"]):
            log.warning("%s is not on PATH, so the method %s is left out", method["needs"], name)
            del methods[name]
    if "methods" in config and not methods:
        raise DataError("methods: none of their programs is on PATH", source)
    return {**config, "methods": methods}


def load_plan(given: Mapping[str, Any] | str | Path, schema: Path, root: str | Path) -> Plan:
    """`given` is the config itself or its file."""
    from jsonschema import Draft202012Validator
    from jsonschema.exceptions import best_match

    config, source = (
        (given, "the config's benchmark") if isinstance(given, Mapping) else (_read_yaml(Path(given)), given)
    )
    if error := best_match(Draft202012Validator(_read_yaml(schema)).iter_errors(config)):
        place = ".".join(map(str, error.absolute_path)) or "the top level"
        # The schema's comments put its rules on combinations in words.
        comment = error.schema.get("$comment") if error.validator in ("oneOf", "anyOf", "pattern") else None
        raise DataError(f"{place}: {comment or error.message}", source)
    plan = Plan(_with_methods_at_hand(config, source), root)
    for name, cases in plan.own_cases.items():
        for cause in filter(None, (unfit_for_rules(path) for case in cases.values() for path in case.files)):
            raise DataError(f"datasets.{name}: {cause}", source)
    return plan


def run_of(wildcards: Any) -> Run:
    return Run(wildcards.dataset, wildcards.finder, int(wildcards.seed), wildcards.case)
