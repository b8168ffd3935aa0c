"""The steps that the rules of workflow/rules/benchmark.smk call."""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path

from motifsmith.benchmarks.comparison.manifest import Source
from motifsmith.benchmarks.comparison.plan import Plan
from motifsmith.benchmarks.comparison.recipes import Recipe
from motifsmith.benchmarks.comparison.search import Search, run_search
from motifsmith.benchmarks.program import run_as_program


def _write_results(plan: Plan) -> None:
    from motifsmith.benchmarks.comparison.plots import ACCURACY, COST, plot_bars
    from motifsmith.benchmarks.comparison.tables import benchmark_tables
    from motifsmith.files.png import figure_file
    from motifsmith.formats.tables.table import write_table

    tables = benchmark_tables(plan)
    for name, table in tables.items():
        write_table(plan.root / f"{name}.tsv", table.columns, table.rows)
    for name, labels in (("accuracy", ACCURACY), ("cost", COST)):
        with figure_file(plan.root / f"{name}.png") as figure:
            plot_bars(tables[name], labels, figure)


def main(arguments: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(prog=f"python -m {__package__}", description=__doc__)
    parser.add_argument("step", choices=("download", "draw", "search", "tables"))
    parser.add_argument("job", type=json.loads, help="what the plan gives for this step")
    parser.add_argument("output", type=Path)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--mirror", help="an address or folder that holds the downloads")
    given = parser.parse_args(arguments)
    if given.step == "download":
        from motifsmith.benchmarks.comparison.download import download

        download(Source(**given.job), given.mirror, given.output)
    elif given.step == "draw":
        from motifsmith.benchmarks.comparison.draw import draw_set

        for recipe in given.job:
            draw_set(Recipe(**recipe), given.output)
    elif given.step == "search":
        run_search(Search(**given.job), given.output, given.threads)
    else:
        _write_results(Plan(given.job, given.output))


if __name__ == "__main__":
    run_as_program(main)
