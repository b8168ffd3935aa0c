"""Discrover's dilution series: how a motif changes as its sites are embedded in more and more random sequence."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from motifsmith import pipeline
from motifsmith.accuracy.null_sequences import markov_sequences, padded
from motifsmith.accuracy.simulate import Implant, plant
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, Table, Value
from motifsmith.model.sequences import Sequences
from motifsmith.options.settings import Settings
from motifsmith.prepare.background import train_background

_SIMULATED_COUNT, _SIMULATED_LENGTH = 2000, 35
_SIMULATED_MISMATCHES = 0.12


@dataclass(frozen=True)
class Parameters:
    """`sites` is a FASTA file of short bound RNAs with the motif `word`; without it they are simulated."""

    sites: Path | None = None
    word: str = "NNUGUANAUANN"
    lengths: tuple[int, ...] = (0, 64, 128, 256, 512, 1024)
    objectives: tuple[str, ...] = ("mico", "mmie")
    seed: int = 1


def _simulated(rng: np.random.Generator, word: str) -> Sequences:
    exact = Motif.from_word(word).probabilities
    implant = Implant(Motif(probabilities=exact + (0.25 - exact) * _SIMULATED_MISMATCHES / 0.75), share=0.6)
    null_sequence = markov_sequences(rng, np.full(_SIMULATED_COUNT, _SIMULATED_LENGTH))
    return plant(rng, null_sequence, [implant], both_strands=False).sequences


def run(parameters: Parameters, threads: int) -> Sequence[Table]:
    rng = np.random.default_rng(parameters.seed)
    bound = read_sequences(parameters.sites) if parameters.sites else _simulated(rng, parameters.word)
    dinucleotides = train_background(bound, 1, both_strands=False)
    rows: list[Sequence[Value]] = []
    for length in parameters.lengths:
        signal = padded(rng, bound, length, dinucleotides)
        control = markov_sequences(rng, signal.lengths, dinucleotides)
        data = Dataset(sequences=signal, controls=[control], rna=True, both_strands=False)
        for objective in parameters.objectives:
            settings = Settings(method="discrover", objective=objective, word=(parameters.word,), threads=threads)
            for motif in pipeline.search(data, settings).motifs:
                figures = (float(motif.information.sum()), motif.statistics["MICO (bits)"], motif.n_sites)
                rows.append((objective, float(signal.lengths.mean()), motif.name, *figures))
    columns = ("objective", "mean_length", "consensus", "information_bits", "mico_bits", "sites")
    # dilution: flanks and controls have the sites' dinucleotides.
    return [Table("dilution", columns, rows)]


def plot(tables: Sequence[Table], figure: Any) -> None:
    axes, rows = figure.subplots(), tables[0].rows
    for objective in dict.fromkeys(row[0] for row in rows):
        axes.semilogx(*zip(*((row[1], row[3]) for row in rows if row[0] == objective), strict=True), label=objective)
    axes.set(xlabel="mean length (nt)", ylabel="information (bits)")
    axes.legend()
