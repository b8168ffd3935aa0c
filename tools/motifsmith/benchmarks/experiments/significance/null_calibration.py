"""Whether second-tier p-values are uniform on sets with nothing in them.

Without `promoters` the sets are independent letters, and the null runs shuffle them. With it they are drawn from
half of the promoters, and the other half is their control.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from motifsmith import pipeline
from motifsmith.accuracy.null_sequences import markov_sequences
from motifsmith.benchmarks.experiments.significance._promoters import Promoters
from motifsmith.errors import UsageError
from motifsmith.model.background import Background
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Table, Value
from motifsmith.options.common import BackgroundOptions
from motifsmith.options.settings import Settings

_LEVELS = (0.01, 0.05, 0.1, 0.25, 0.5)
_LETTERS = Background.of_frequencies(np.array([0.3, 0.2, 0.2, 0.3]))
_CONTROLS = 200


@dataclass(frozen=True)
class Parameters:
    promoters: Path | None = None
    method: str = "em"
    sets: int = 200
    sequences: int = 16
    length: int = 200
    null_runs: int = 50
    seed: int = 1


def _null_set(promoters: Promoters | None, parameters: Parameters, rng: np.random.Generator) -> Dataset:
    lengths = np.full(parameters.sequences, parameters.length)
    if promoters is None:
        return Dataset(sequences=markov_sequences(rng, lengths, _LETTERS))
    control = promoters.control.subset(rng.permutation(len(promoters.control))[:_CONTROLS])
    return Dataset(sequences=promoters.draw(rng, lengths), controls=[control])


def _best_p_value(data: Dataset, settings: Settings) -> float:
    data = pipeline.with_background(data, BackgroundOptions(), settings.method)
    motifs = pipeline.assess(data, pipeline.search(data, settings), settings).motifs
    evalues = [math.exp(motif.log_evalue) for motif in motifs if motif.log_evalue is not None]
    return -math.expm1(-min(evalues, default=math.inf))


def run(parameters: Parameters, threads: int) -> Sequence[Table]:
    if min(parameters.sets, parameters.sequences, parameters.length, parameters.null_runs) < 1:
        raise UsageError("the parameters sets, sequences, length and null_runs must be at least 1")
    rng = np.random.default_rng(parameters.seed)
    promoters = Promoters.read(parameters.promoters, rng) if parameters.promoters else None
    search = {"method": parameters.method, "n_motifs": 1, "null_runs": parameters.null_runs, "threads": threads}
    p_values = np.sort(
        [
            _best_p_value(_null_set(promoters, parameters, rng), Settings.of(search | {"seed": number}))
            for number in range(parameters.sets)
        ]
    )
    below = [int((p_values < level).sum()) for level in _LEVELS]
    rates: list[list[Value]] = [[level, n, 100 * n / parameters.sets] for level, n in zip(_LEVELS, below, strict=True)]
    quantiles = np.column_stack([np.arange(1, parameters.sets + 1) / (parameters.sets + 1), p_values]).tolist()
    return [
        # false_alarms: sets with p under each level.
        Table("false_alarms", ["level", "sets", "percent"], rates),
        # quantiles: the best motif's p-value in each set.
        Table("quantiles", ["uniform", "observed"], quantiles),
    ]


def plot(tables: Sequence[Table], figure: Any) -> None:
    from scipy.stats import beta

    uniform, observed = np.array(tables[1].rows, float).T
    ranks = np.arange(1, len(uniform) + 1)
    axes = figure.subplots()
    axes.fill_between(uniform, *beta.interval(0.95, ranks, ranks[::-1]), color="0.9", label="95% of uniform samples")
    axes.plot(uniform, uniform, color="0.4", linewidth=1)
    axes.plot(uniform, observed, ".", label=f"{len(uniform)} null sets")
    axes.set(xscale="log", yscale="log", xlabel="uniform quantile", ylabel="second-tier p-value")
    axes.legend(frameon=False)
