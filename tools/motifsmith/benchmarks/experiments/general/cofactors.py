"""Whether a method reports exactly the planted motifs when some are much rarer than others."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from motifsmith import pipeline
from motifsmith.accuracy.null_sequences import markov_sequences
from motifsmith.accuracy.simulate import Implant, plant, random_motif
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.background import Background
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Table, Value
from motifsmith.options.common import BackgroundOptions
from motifsmith.options.settings import Settings
from motifsmith.prepare.control import shuffle

_SAME = 0.8


@dataclass(frozen=True)
class Parameters:
    """Sites go into dinucleotide shuffles of `peaks` or, without that file, into uniform sequences."""

    peaks: Path | None = None
    method: str = "auto"
    shares: tuple[float, ...] = (0.4, 0.15, 0.05)
    width: int = 10
    bits: float = 15.0
    repeats: int = 10
    seed: int = 1
    n_sequences: int = 2000
    length: int = 100


def run(parameters: Parameters, threads: int) -> list[Table]:
    peaks = read_sequences(parameters.peaks) if parameters.peaks else None
    settings = Settings(method=parameters.method, threads=1)
    lengths = np.full(parameters.n_sequences, parameters.length)

    def trial(number: int) -> list[Value]:
        rng = np.random.default_rng([parameters.seed, number])
        empty = shuffle(peaks, 2, rng) if peaks else markov_sequences(rng, lengths, Background.uniform())
        implants = [Implant(random_motif(rng, parameters.width, parameters.bits), s) for s in parameters.shares]
        data = pipeline.masked(Dataset(sequences=plant(rng, empty, implants, True).sequences))
        data = pipeline.with_background(data, BackgroundOptions(), parameters.method)
        reported = pipeline.assess(data, pipeline.search(data, settings), settings).reported(None).motifs
        found = sum(
            any(best_cosine(implant.motif.probabilities, each.probabilities, True).value > _SAME for each in reported)
            for implant in implants
        )
        return [number, len(reported), found, int(found == len(reported) == len(implants))]

    rows = map_in_order(trial, range(1, parameters.repeats + 1), threads)
    # Motifs reported, planted motifs among them, and whether the two sets are the same.
    return [Table("cofactors", ["trial", "reported", "found", "exact"], rows)]
