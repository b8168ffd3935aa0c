"""Running programs in turn, and the ratios of their costs."""

import logging
import statistics
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from motifsmith.benchmarks.stopwatch import Cost, measure
from motifsmith.errors import DataError
from motifsmith.model.motif import Table, Value

log = logging.getLogger(__name__)

OURS = "motifsmith"
MOTIFSMITH = (sys.executable, "-m", "motifsmith")

Command = Sequence[str | Path]
Rounds = Mapping[str, Sequence[Cost]]


def run_once(name: str, command: Command, folder: Path) -> Cost:
    messages = folder / "messages.txt"
    status, cost = measure(command, messages, folder)
    if status:
        last_words = messages.read_text(errors="replace").strip().rpartition("\n")[2]
        raise DataError(f"{name} ended with status {status}: {last_words}")
    return cost


def race(commands: Mapping[str, Command], repeats: int, folder: Path) -> Rounds:
    """Each program's cost in each round. The order turns, so that a change in the machine's load falls on all."""
    names = list(commands)
    costs: dict[str, list[Cost]] = {name: [] for name in names}
    for turn in range(repeats):
        for name in names[turn % len(names) :] + names[: turn % len(names)]:
            costs[name].append(run_once(name, commands[name], folder))
            log.info("round %d, %s: %.2f CPU s, %.2f s, %.0f MiB", turn + 1, name, *costs[name][-1])
    return costs


def _total(costs: Sequence[Cost]) -> Cost:
    cpu, wall, peak = zip(*costs, strict=True)
    return Cost(sum(cpu), sum(wall), max(peak))


def ratio_table(races: Mapping[str, Rounds], reference: str = OURS) -> Table:
    """Medians over the rounds. A ratio is a program's cost over the `reference`'s in the same round."""
    if len(races) > 1:
        names = next(iter(races.values()))
        by_round = {name: zip(*(rounds[name] for rounds in races.values()), strict=True) for name in names}
        races = {**races, "all": {name: [_total(costs) for costs in each] for name, each in by_round.items()}}
    rows = []
    for label, rounds in races.items():
        for name, costs in rounds.items():
            row: list[Value] = [label, name]
            for theirs, ours in zip(zip(*costs, strict=True), zip(*rounds[reference], strict=True), strict=True):
                ratios = [a / b for a, b in zip(theirs, ours, strict=True)]
                figures = statistics.median(theirs), statistics.median(ratios), min(ratios), max(ratios)
                row += [round(figure, 2) for figure in figures]
            rows.append(row)
    columns = ["input", "program"]
    for field in Cost._fields:
        columns += [field, *(f"{field.partition('_')[0]}_{part}" for part in ("ratio", "least", "most"))]
    return Table("speed", columns, rows)
