"""cERMIT on ranked yeast promoters (tables 1 and 2), and on 3'UTRs after a change in a microRNA (table 3)."""

import itertools
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from motifsmith import pipeline
from motifsmith.benchmarks.experiments._suite import VARIANTS, Alignments, real_cases, successes
from motifsmith.model.motif import Table, Value
from motifsmith.options.settings import Settings

_PAPER = {
    "promoters": "75 of 156, and 92 of 150",
    "promoters with orthologues": "87 of 156, and 114 of 150",
    "microRNA": "4 of 5 first",
}


@dataclass(frozen=True)
class Parameters:
    """The cases are the suite `scored` of `data`. Those of RNA expect a seed match, given as a word, and all run.

    `promoters` and their `orthologs` are files in `data`; without the latter there is no conservation.
    """

    data: Path
    promoters: str = "genome/promoters.fa.gz"
    orthologs: str | None = "genome/promoters.maf.gz"
    every: int = 1


def run(parameters: Parameters, threads: int) -> list[Table]:
    counts: dict[tuple[str, str], list[list[int]]] = {}
    seeds: list[list[Value]] = []
    cases = real_cases(parameters.data, "scored")
    rna, dna = ([case for case in cases if case.options.rna == is_rna] for is_rna in (True, False))
    alignments = Alignments.read(parameters.data, parameters.promoters, parameters.orthologs if dna else None)
    for case in rna + dna[:: parameters.every]:
        data = case.masked()
        words = tuple(motif.word for motif in case.known if motif.word and data.rna)
        sets = {"microRNA" if data.rna else "promoters": data}
        if alignments and not data.rna:
            sets["promoters with orthologues"] = replace(data, orthologs=alignments.of(data.sequences))
        for (kind, each), (variant, published) in itertools.product(sets.items(), VARIANTS.items()):
            settings = Settings(method="cermit", as_published=published, n_motifs=4, score_word=words, threads=threads)
            found = pipeline.search(each, settings)
            hits = successes(found.motifs, case.known, "harbison", data.both_strands)
            counts.setdefault((kind, variant), []).append(hits)
            if published and found.tables and found.motifs:
                (word, _, z_score), best = found.tables[0].rows[0], found.motifs[0]
                seeds.append([case.name, word, z_score, best.word, round(best.score or 0.0, 3)])
    rows: list[list[Value]] = [
        [*key, len(each), *np.sum(each, axis=0).tolist(), _PAPER[key[0]]] for key, each in counts.items()
    ]
    return [
        Table("ranked_sets", ["data", "variant", "cases", "top1", "top4", "paper"], rows),
        Table("seed_matches", ["case", "seed", "seed_J", "best_word", "best_J"], seeds),
    ]
