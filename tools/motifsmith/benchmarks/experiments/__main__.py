"""Run one experiment, and write its tables and its plot."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from motifsmith.benchmarks.experiments._runner import experiment_names, run_experiment
from motifsmith.benchmarks.program import run_as_program
from motifsmith.files import bounded_yaml


def _setting(text: str) -> tuple[str, Any]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not like sets=100 or lengths=[20,50]")
    return key, bounded_yaml.parse(value, f"the parameter {key}")


def main(arguments: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(prog=f"python -m {__package__}", description=__doc__)
    parser.add_argument("name", choices=experiment_names())
    parser.add_argument("parameters", nargs="*", type=_setting, metavar="KEY=VALUE", help="values are read as YAML")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="DIR", help="the folder to write into")
    parser.add_argument("--threads", type=int, default=1, metavar="N", help="threads to use (default: 1)")
    given = parser.parse_intermixed_args(arguments)
    run_experiment(given.name, dict(given.parameters), given.output, given.threads)


if __name__ == "__main__":
    run_as_program(main)
