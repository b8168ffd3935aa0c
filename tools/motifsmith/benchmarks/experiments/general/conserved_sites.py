"""Whether aligned orthologues bring out a word that is too rare to be found in the sequences alone."""

from dataclasses import dataclass, replace

import numpy as np

from motifsmith import pipeline
from motifsmith.accuracy.distances import MATCHING_COSINE
from motifsmith.accuracy.null_sequences import markov_sequences
from motifsmith.accuracy.simulate import Implant, plant, simulated_orthologs
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, Table, Value
from motifsmith.options.common import BackgroundOptions
from motifsmith.options.settings import Settings


@dataclass(frozen=True)
class Parameters:
    """`sets` sets of uniform sequences for each number of `sites`."""

    method: str = "xxmotif"
    word: str = "TGACCTAG"
    sites: tuple[int, ...] = (8, 11)
    sets: int = 10
    sequences: int = 100
    length: int = 200
    seed: int = 1


def conserved_set(rng: np.random.Generator, n_sites: int, parameters: Parameters) -> Dataset:
    blank = markov_sequences(rng, np.full(parameters.sequences, parameters.length))
    planted = plant(rng, blank, [Implant(Motif.from_word(parameters.word), n_sites / parameters.sequences)])
    data = Dataset(sequences=planted.sequences, orthologs=simulated_orthologs(rng, planted.sequences, planted.sites[0]))
    return pipeline.with_background(data, BackgroundOptions(), parameters.method)


def run(parameters: Parameters, threads: int) -> list[Table]:
    rng, settings = np.random.default_rng(parameters.seed), Settings(method=parameters.method, threads=threads)
    wanted = Motif.from_word(parameters.word).probabilities
    rows: list[list[Value]] = []
    for n_sites in parameters.sites:
        sets = [conserved_set(rng, n_sites, parameters) for _ in range(parameters.sets)]
        for used, given in (("no", [replace(data, orthologs=None) for data in sets]), ("yes", sets)):
            best = [m for d in given for m in pipeline.assess(d, pipeline.search(d, settings), settings).motifs[:1]]
            right = [each for each in best if best_cosine(each.probabilities, wanted, True).value >= MATCHING_COSINE]
            rows.append([n_sites, used, len(sets), len(right), sum(each.significant for each in right)])
    # Sets in which the word comes first, and those of them in which it is significant.
    columns = ["sites", "orthologues", "sets", "first", "significant"]
    return [Table("conserved_sites", columns, rows)]
