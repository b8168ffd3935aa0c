"""Run `discover` on a folder of sets with known answers, such as those of Tompa et al. 2005, and judge it.

The figures are those of `discover` on each set followed by `evaluate --sets`, without a process for each.
"""

import shlex
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from motifsmith import cli
from motifsmith.accuracy.cases import Case, find_cases
from motifsmith.accuracy.judging import Prediction, Verdict, judge
from motifsmith.accuracy.summary import measure_table, pooled
from motifsmith.errors import DataError
from motifsmith.model.motif import Table


@dataclass(frozen=True)
class Parameters:
    """`discover` holds more options for it. `groups` are patterns of set names, each pooled in a row of its own."""

    folder: Path
    discover: str = ""
    n_motifs: int | None = 1
    rna: bool = False
    groups: tuple[str, ...] = ("*",)
    seed: int = 1


def _verdict(case: Case, parameters: Parameters, threads: int) -> Verdict:
    with tempfile.TemporaryDirectory() as folder:
        given = {"output": folder, "control": case.control, "scores": case.scores, "n-motifs": parameters.n_motifs}
        arguments = [f"--{flag}={value}" for flag, value in given.items() if value]
        arguments += [f"--seed={parameters.seed}", f"--threads={threads}", "--quiet", *["--rna"] * parameters.rna]
        if cli.run(["discover", *arguments, *shlex.split(parameters.discover), "--", str(case.sequences)]):
            raise DataError("discover stopped on this set", case.sequences)
        return judge(case, Prediction.in_folder(Path(folder)), not parameters.rna)


def run(parameters: Parameters, threads: int) -> Sequence[Table]:
    cases = [
        case for case in find_cases(parameters.folder) if any(fnmatchcase(case.name, g) for g in parameters.groups)
    ]
    if not cases:
        raise DataError(f"no set's name matches {' or '.join(parameters.groups)}", parameters.folder)
    verdicts = [_verdict(case, parameters, threads) for case in cases]
    groups = {group: [each for each in verdicts if fnmatchcase(each.name, group)] for group in parameters.groups}
    summed = (((group, len(members)), pooled(members)) for group, members in groups.items())
    return [
        measure_table("accuracy", ["group", "sets"], summed),
        measure_table("accuracy_by_set", ["set"], (([v.name], v.measures) for v in verdicts)),
    ]
