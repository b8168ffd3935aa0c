"""How often a method reports a motif where there is none, by the size of the set and the kind of evidence."""

import itertools
import math
from dataclasses import dataclass, replace

import numpy as np

from motifsmith import pipeline
from motifsmith.accuracy.null_sequences import markov_sequences
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.model.background import Background
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import SIGNIFICANT, Table, Value
from motifsmith.model.sequences import Sequences, join
from motifsmith.options.common import BackgroundOptions
from motifsmith.options.settings import Settings

EVIDENCE = ("none", "control", "scores", "control and scores", "RNA", "RNA with a control")


@dataclass(frozen=True)
class Parameters:
    """`repeats` sets for each size and kind of evidence."""

    method: str = "auto"
    sizes: tuple[int, ...] = (10, 50, 300, 2000, 10_000)
    repeats: int = 25
    seed: int = 1


def _background(gc: float, cpg: float) -> Background:
    bases = np.array([1 - gc, gc, gc, 1 - gc]) / 2
    pairs = np.outer(bases, bases)
    pairs[1, 2] *= cpg
    return Background((bases, pairs.ravel() / pairs.sum()))


def _null_set(rng: np.random.Generator, size: int, evidence: str) -> Dataset:
    """Sequences of three kinds that differ in G-C content and in their lack of CpG, as a genome's do."""
    kinds = [_background(rng.uniform(0.35, 0.62), rng.uniform(0.3, 1.0)) for _ in range(3)]
    length = int(rng.choice([100, 200, 500] if size < 1000 else [100]))

    def draw(count: int) -> Sequences:
        shares = np.array_split(np.full(count, length), len(kinds))
        drawn = join([markov_sequences(rng, *each) for each in zip(shares, kinds, strict=True)])
        return drawn.subset(rng.permutation(count))

    data = Dataset(sequences=draw(size), scores=rng.normal(size=size) if "scores" in evidence else None)
    data = replace(data, rna=True, both_strands=False) if "RNA" in evidence else data
    return replace(data, controls=[draw(size * int(rng.choice([1, 4])))]) if "control" in evidence else data


def run(parameters: Parameters, threads: int) -> list[Table]:
    settings = Settings(method=parameters.method, n_motifs=1, threads=1)
    grid = list(itertools.product(parameters.sizes, EVIDENCE))

    def best_log_evalue(task: tuple[int, int]) -> float:
        data = _null_set(np.random.default_rng([parameters.seed, *task]), *grid[task[0]])
        data = pipeline.with_background(data, BackgroundOptions(), parameters.method)
        motifs = pipeline.assess(data, pipeline.search(data, settings), settings).motifs
        return min((motif.log_evalue for motif in motifs if motif.log_evalue is not None), default=math.inf)

    tasks = itertools.product(range(len(grid)), range(parameters.repeats))
    logs = np.reshape(map_in_order(best_log_evalue, tasks, threads), (len(grid), parameters.repeats))
    rows: list[list[Value]] = [
        [size, evidence, len(found), int((found < math.log(SIGNIFICANT)).sum()), int((found < 0).sum())]
        for (size, evidence), found in zip(grid, logs, strict=True)
    ]
    # Null sets whose best motif has E < 0.05 and E < 1. Exact E-values give about 5% and 63%.
    return [Table("false_alarms", ["sequences", "evidence", "sets", "e_0.05", "e_1"], rows)]
