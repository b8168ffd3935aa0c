"""The benchmark's tables. Times and memory stand in tables of their own, so that the others never vary."""

import itertools
import statistics
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from motifsmith.accuracy.judging import Prediction, Verdict, judge
from motifsmith.accuracy.summary import measure_table, pooled, sign_tests
from motifsmith.benchmarks.comparison.plan import Plan, Run
from motifsmith.benchmarks.comparison.search import read_record
from motifsmith.benchmarks.stopwatch import Cost
from motifsmith.inputs.motifs import load_known
from motifsmith.model.motif import Motif, Table, Value

_RUN_COLUMNS = ("dataset", "method", "seed", "set")


class Outcome(NamedTuple):
    run: Run
    failed: bool
    cost: Cost
    verdict: Verdict


Outcomes = Mapping[tuple[str, str], Sequence[Outcome]]


def _outcome(plan: Plan, run: Run, database: Sequence[Motif]) -> Outcome:
    folder, dataset = plan.folder(run), plan.datasets[run.dataset]
    failed, cost = read_record(folder)
    nothing = failed or not (folder / "motifs.meme").stat().st_size
    prediction = Prediction() if nothing else Prediction.in_folder(folder)
    return Outcome(run, failed, cost, judge(plan.case(run), prediction, not dataset.rna, dataset.n_motifs, database))


def _verdicts(outcomes: Sequence[Outcome]) -> list[Verdict]:
    return [outcome.verdict for outcome in outcomes]


def _accuracy(groups: Outcomes) -> list[Table]:
    summed = (
        ((*key, len(group), sum(each.failed for each in group)), pooled(_verdicts(group)))
        for key, group in groups.items()
    )
    single = (((*each.run, int(each.failed)), each.verdict.measures) for group in groups.values() for each in group)
    tests = [
        (*first, second[1], measure, *test)
        for first, second in itertools.combinations(groups, 2)
        if first[0] == second[0]
        for measure, test in sign_tests(_verdicts(groups[first]), _verdicts(groups[second])).items()
    ]
    columns = ["dataset", "method", "versus", "measure", "wins", "losses", "p_value"]
    return [
        measure_table("accuracy", ["dataset", "method", "runs", "failed"], summed),
        measure_table("accuracy_by_run", [*_RUN_COLUMNS, "failed"], single),
        Table("sign_tests", columns, tests),
    ]


def _cost(groups: Outcomes) -> list[Table]:
    summed: list[list[Value]] = []
    for key, group in groups.items():
        cpu, wall, peak = zip(*(each.cost for each in group), strict=True)
        figures = statistics.fmean(cpu), min(cpu), max(cpu), statistics.fmean(wall), max(peak)
        summed.append([*key, *(round(figure, 2) for figure in figures)])
    single: list[list[Value]] = [
        [*each.run, *(round(x, 2) for x in each.cost)] for group in groups.values() for each in group
    ]
    columns = ["dataset", "method", "cpu_s", "least_cpu_s", "most_cpu_s", "wall_s", "peak_mib"]
    return [
        Table("cost", columns, summed),
        Table("cost_by_run", [*_RUN_COLUMNS, *Cost._fields], single),
    ]


def benchmark_tables(plan: Plan) -> dict[str, Table]:
    database = load_known(plan.database).motifs if plan.database else ()
    groups = {
        (dataset, method): [_outcome(plan, run, database) for run in plan.runs(dataset, method)]
        for dataset, method in itertools.product(plan.datasets, plan.methods)
    }
    return {table.name: table for table in _accuracy(groups) + _cost(groups)}
