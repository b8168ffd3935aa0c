"""XXmotif's yeast benchmark by the order of the background, with and without conservation (figure S1, table S1)."""

import itertools
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from motifsmith.benchmarks.experiments._suite import VARIANTS, Alignments, real_cases, searched, successes
from motifsmith.model.motif import Table, Value
from motifsmith.options.settings import Settings

# By the use of conservation, at order 8 and against the Harbison set of motifs.
_PAPER = {False: "99 and 128", True: "105 and 133"}


@dataclass(frozen=True)
class Parameters:
    """`promoters` and their `orthologs` are files in `data`; without the latter there is no conservation."""

    data: Path
    orders: tuple[int, ...] = (0, 2, 5, 8)
    variants: tuple[str, ...] = tuple(VARIANTS)
    promoters: str = "genome/promoters.fa.gz"
    orthologs: str | None = "genome/promoters.maf.gz"
    every: int = 1


def run(parameters: Parameters, threads: int) -> list[Table]:
    cases = real_cases(parameters.data, "promoter", parameters.every)
    sets = {False: [case.masked() for case in cases]}
    if alignments := Alignments.read(parameters.data, parameters.promoters, parameters.orthologs):
        sets[True] = []
        for data in sets[False]:
            of_control = alignments.of(data.control) if data.control else None
            sets[True].append(replace(data, orthologs=replace(alignments.of(data.sequences), of_control=of_control)))
    rows: list[list[Value]] = []
    for variant, conserved, order in itertools.product(parameters.variants, sets, parameters.orders):
        settings = Settings(method="xxmotif", as_published=variant == "published", n_motifs=4, threads=threads)
        pairs = zip(sets[conserved], cases, strict=True)
        counts = np.sum([successes(searched(d, settings, order), case.known, "xxmotif") for d, case in pairs], axis=0)
        paper = _PAPER[conserved] if order == 8 else None
        rows.append([variant, "yes" if conserved else "no", order, len(cases), *counts.tolist(), paper])
    columns = ["variant", "conservation", "order", "cases", "top1", "top4", "paper"]
    return [Table("yeast_orders", columns, rows)]
