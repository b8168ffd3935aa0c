"""`discover` on several threads against one, start-up aside: runs take turns in one process that has run it before."""

import contextlib
import pkgutil
import statistics
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any
from unittest import mock

from motifsmith import cli
from motifsmith.benchmarks.speed.finders import THREE_MOTIFS
from motifsmith.benchmarks.speed.race import OURS
from motifsmith.core.runtime.threads import usable_threads
from motifsmith.errors import DataError, UsageError
from motifsmith.model.motif import Table, Value

WHOLE = "whole run"

# The functions that `discover` calls in turn. A stage of the search is named by its first argument.
_STAGES = {
    "inputs.groups.load_inputs": "reading",
    "pipeline.masked": "masking",
    "pipeline.with_background": "background",
    "pipeline.run_stage": None,
    "pipeline.assess": "significance",
    "analyses.discovery.describe": "results",
    "report.results.write_discovery": "results",
}

Seconds = Mapping[str, float]


@contextlib.contextmanager
def _timing_stages() -> Iterator[dict[str, float]]:
    """The wall time of each stage. One that runs within another, as in a null run, is part of that."""
    seconds: dict[str, float] = defaultdict(float)
    running: list[str] = []

    def timed(function: Callable[..., Any], name: str | None) -> Callable[..., Any]:
        def call(*arguments: Any, **keywords: Any) -> Any:
            if running:
                return function(*arguments, **keywords)
            running.append(name or arguments[0])
            began = time.perf_counter()
            result = function(*arguments, **keywords)
            seconds[running.pop()] += time.perf_counter() - began
            return result

        return call

    with contextlib.ExitStack() as patches:
        for place, name in _STAGES.items():
            target = f"motifsmith.{place}"
            patches.enter_context(mock.patch(target, timed(pkgutil.resolve_name(target), name)))
        yield seconds


def _run(arguments: Sequence[str], threads: int, folder: Path) -> Seconds:
    with _timing_stages() as seconds:
        began = time.perf_counter()
        if cli.run([*arguments, "--threads", str(threads), "-o", str(folder / str(threads)), "--quiet"]):
            raise DataError("discover failed, so there is nothing to time")
        return {**seconds, WHOLE: time.perf_counter() - began}


def speed_up_table(rounds: Sequence[tuple[Seconds, Seconds]], threads: int) -> Table:
    """Medians over the rounds. A ratio is one thread's time over that of several in the same round."""
    rows: list[list[Value]] = []
    for stage in rounds[0][0]:
        one, several = ([pair[side][stage] for pair in rounds] for side in (0, 1))
        ratios = [a / b for a, b in zip(one, several, strict=True)]
        times = [round(1000 * statistics.median(each), 1) for each in (one, several)]
        rows.append([stage, *times, *(round(summary(ratios), 2) for summary in (statistics.median, min, max))])
    return Table("threads", ["stage", "wall_ms_1", f"wall_ms_{threads}", "ratio", "least", "most"], rows)


def race_threads(
    fasta: Path, options: Sequence[str], threads: int, repeats: int, folder: Path, all_motifs: bool = False
) -> list[Table]:
    if threads < 2:
        raise UsageError(f"--threads is {threads}; it must be at least 2, to be compared with one thread")
    if (usable := usable_threads(threads)) < threads:
        raise UsageError(f"--threads is {threads}, but only {usable} of the cores can be used by this process")
    arguments = ["discover", str(fasta), *([] if all_motifs else THREE_MOTIFS[OURS]), *options]
    # This run imports the modules and loads the kernels.
    _run(arguments, threads, folder)
    rounds = []
    for turn in range(repeats):
        seconds = {count: _run(arguments, count, folder) for count in ((threads, 1) if turn % 2 else (1, threads))}
        rounds.append((seconds[1], seconds[threads]))
    for path in sorted((folder / "1").iterdir()):
        if path.read_bytes() != (folder / str(threads) / path.name).read_bytes():
            raise DataError(f"{path.name} differs between 1 and {threads} threads")
    return [speed_up_table(rounds, threads)]
