"""Whether priors steer a search, in simulated sequence.

In one part two motifs are planted equally often, and a prior marks the sites of either. In the other a motif is
too rare to be found, and is conserved in simulated orthologues among stretches that are conserved by chance.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from motifsmith import pipeline
from motifsmith.accuracy.distances import MATCHING_COSINE
from motifsmith.accuracy.null_sequences import markov_sequences
from motifsmith.accuracy.simulate import Implant, plant, random_motif, simulated_orthologs
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.background import Background
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, Table, Value
from motifsmith.options.common import BackgroundOptions
from motifsmith.options.settings import Settings
from motifsmith.prepare.priors import conservation_prior, prior_from_scores

_WIDTH, _BITS = 8, 14.0


@dataclass(frozen=True)
class Parameters:
    """`common` and `rare` are the shares of the sequences that get a site."""

    methods: tuple[str, ...] = ("grisotto", "em")
    sets: int = 20
    sequences: int = 50
    length: int = 400
    common: float = 0.8
    rare: float = 0.16
    seed: int = 1


def _trials(rng: np.random.Generator, parameters: Parameters) -> Iterator[tuple[str, Dataset, Motif]]:
    """Each condition, with its data and the motif that should come first."""
    blank = markov_sequences(rng, np.full(parameters.sequences, parameters.length), Background.uniform())
    motifs = [random_motif(rng, _WIDTH, _BITS) for _ in range(2)]
    both = plant(rng, blank, [Implant(motif, parameters.common) for motif in motifs])
    data = Dataset(sequences=both.sequences)
    yield "A first, no prior", data, motifs[0]
    for name, motif, sites in zip("AB", motifs, both.sites, strict=True):
        marks = np.isin(np.arange(len(blank.codes)), sites.positions).astype(float)
        prior = prior_from_scores(marks, blank, _WIDTH, "prior")
        yield f"{name} first, prior on {name}", replace(data, priors=[prior]), motif
    rare = plant(rng, blank, [Implant(motifs[0], parameters.rare)])
    data = Dataset(sequences=rare.sequences)
    yield "rare motif first, no prior", data, motifs[0]
    prior = conservation_prior(replace(data, orthologs=simulated_orthologs(rng, data.sequences, rare.sites[0])))
    yield "rare motif first, C prior", replace(data, priors=[prior]), motifs[0]


def run(parameters: Parameters, threads: int) -> Sequence[Table]:
    hits: dict[str, Counter[str]] = {}
    for number in range(parameters.sets):
        for condition, data, wanted in _trials(np.random.default_rng([parameters.seed, number]), parameters):
            for method in parameters.methods:
                settings = Settings(method=method, n_motifs=1, threads=threads)
                found = pipeline.search(pipeline.with_background(data, BackgroundOptions(), method), settings).motifs
                right = any(
                    best_cosine(m.probabilities, wanted.probabilities, True).value >= MATCHING_COSINE for m in found
                )
                hits.setdefault(condition, Counter())[method] += right
    rows: list[list[Value]] = [[name, *(counts[m] for m in parameters.methods)] for name, counts in hits.items()]
    return [Table("planted_priors", ["outcome", *parameters.methods], rows)]
