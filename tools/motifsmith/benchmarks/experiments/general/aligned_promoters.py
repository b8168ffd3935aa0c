"""What a real alignment adds to each method, on bound yeast promoters against other promoters."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from motifsmith.accuracy.distances import MATCHING_COSINE
from motifsmith.benchmarks.experiments._suite import Alignments, RealCase, real_cases, searched
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Table, Value
from motifsmith.options.settings import Settings

_FIRST = 3


@dataclass(frozen=True)
class Parameters:
    """`data` holds cases.tsv, reference/*.meme, all the `promoters` and their `orthologs`."""

    data: Path
    methods: tuple[str, ...] = ("auto", "xxmotif", "grisotto")
    promoters: str = "genome/promoters.fa.gz"
    orthologs: str = "genome/promoters.maf.gz"
    every: int = 1


def _right(case: RealCase, data: Dataset, settings: Settings) -> tuple[bool, bool]:
    """Whether the first motif is like a known one, and whether one of the first three is."""
    right = [
        any(best_cosine(motif.probabilities, each.probabilities, True).value >= MATCHING_COSINE for each in case.known)
        for motif in searched(data, settings)[:_FIRST]
    ]
    return any(right[:1]), any(right)


def run(parameters: Parameters, threads: int) -> list[Table]:
    alignments = Alignments.read(parameters.data, parameters.promoters, parameters.orthologs)
    assert alignments
    cases = real_cases(parameters.data, "promoter", parameters.every)
    sets = [case.masked() for case in cases]
    aligned = [replace(data, orthologs=alignments.of(data.sequences)) for data in sets]
    rows: list[list[Value]] = []
    for method in parameters.methods:
        settings = Settings(method=method, n_motifs=_FIRST, threads=threads)
        for used, given in (("no", sets), ("yes", aligned)):
            right = [_right(case, data, settings) for case, data in zip(cases, given, strict=True)]
            rows.append([method, used, len(cases), *np.sum(right, axis=0).tolist()])
    columns = ["method", "orthologues", "cases", "top1", "top3"]
    return [Table("aligned_promoters", columns, rows)]
