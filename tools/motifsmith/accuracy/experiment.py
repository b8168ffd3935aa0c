"""A simulated data set as the files of an experiment: a genome with peaks, variants in them, and counts by sample."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from motifsmith.accuracy.null_sequences import markov_sequences
from motifsmith.accuracy.scenario import Scenario
from motifsmith.core.types import Floats, Ints
from motifsmith.files.output import write_text
from motifsmith.formats.tables.table import write_table
from motifsmith.model.alphabet import decode
from motifsmith.model.motif import other_strand
from motifsmith.prepare.background import train_background

_CHROMOSOME, _BETWEEN_PEAKS, _ORDER = "chr1", 900, 1
_VARIANTS_OF_A_KIND = 20
_CONDITIONS, _REPLICATES, _FOLD = ("untreated", "treated"), 3, 2.0


def _genome(rng: np.random.Generator, scenario: Scenario) -> tuple[str, Ints]:
    """Give the chromosome, and the start of each peak. The bases between the peaks have their composition."""
    peaks = scenario.signal.sequences
    gaps = markov_sequences(rng, np.full(len(peaks) + 1, _BETWEEN_PEAKS), train_background(peaks, _ORDER, True))
    own, others = (
        [decode(each.codes[a:b]) for a, b in zip(each.starts, each.ends, strict=True)] for each in (peaks, gaps)
    )
    text = "".join(gap + peak for gap, peak in zip(others, [*own, ""], strict=True))
    return text, np.cumsum(peaks.lengths + _BETWEEN_PEAKS) - peaks.lengths


def _variants(
    rng: np.random.Generator, scenario: Scenario, genome: str, starts: Ints
) -> Iterator[tuple[int, str, str]]:
    """Give the place, name and new base of variants that break each motif's best sites, and of some that touch none."""
    peaks = scenario.signal.sequences
    shifts, free = starts - peaks.starts, np.ones(len(peaks), bool)
    for sites in scenario.signal.sites:
        free[peaks.sequence_of(sites.positions)] = False
    for motif, sites in zip(scenario.motifs, scenario.signal.sites, strict=False):
        for number, site in enumerate(np.argsort(-sites.scores, kind="stable")[:_VARIANTS_OF_A_KIND].tolist(), 1):
            matrix = other_strand(motif.probabilities) if sites.reverse[site] else motif.probabilities
            first = int(sites.positions[site] + shifts[peaks.sequence_of(sites.positions[[site]])[0]])
            column = int(matrix.max(axis=1).argmax())
            bases = ("ACGT"[base] for base in np.argsort(matrix[column], kind="stable"))
            yield first + column, f"breaks_{motif.id}_{number}", next(b for b in bases if b != genome[first + column])
    for number, peak in enumerate(np.flatnonzero(free)[:_VARIANTS_OF_A_KIND].tolist(), 1):
        place = int(starts[peak] + rng.integers(peaks.lengths[peak]))
        yield place, f"neutral_{number}", str(rng.choice([base for base in "ACGT" if base != genome[place]]))


def _counts(rng: np.random.Generator, scenario: Scenario) -> Ints:
    """Peaks and samples differ in depth. The treatment raises the peaks that hold the last motif."""
    peaks, n_samples = scenario.signal.sequences, len(_CONDITIONS) * _REPLICATES
    means: Floats = np.outer(rng.lognormal(4, 0.6, len(peaks)), rng.uniform(0.7, 1.4, n_samples))
    means[peaks.sequence_of(scenario.signal.sites[len(scenario.motifs) - 1].positions), _REPLICATES:] *= _FOLD
    return rng.poisson(means * rng.lognormal(0, 0.2, means.shape))


def write_experiment(folder: Path, name: str, scenario: Scenario, seed: int) -> None:
    rng, peaks = np.random.default_rng([seed, 1]), scenario.signal.sequences
    genome, starts = _genome(rng, scenario)
    lines = (genome[start : start + 100] for start in range(0, len(genome), 100))
    write_text(folder / f"{name}.genome.fa", "\n".join([f">{_CHROMOSOME}", *lines, ""]))
    placed = zip(
        peaks.names, starts.tolist(), peaks.lengths.tolist(), np.exp(scenario.scores / 2).tolist(), strict=True
    )
    rows = [(_CHROMOSOME, at, at + size, peak, 0, ".", signal, -1, -1, size // 2) for peak, at, size, signal in placed]
    write_table(folder / f"{name}.narrowPeak", None, rows, 4)
    head = f"##fileformat=VCFv4.2\n##contig=<ID={_CHROMOSOME},length={len(genome)}>\n"
    head += "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n"
    variants = sorted(_variants(rng, scenario, genome, starts))
    records = (f"{_CHROMOSOME}\t{at + 1}\t{title}\t{genome[at]}\t{base}\t.\t.\t.\n" for at, title, base in variants)
    write_text(folder / f"{name}.vcf", head + "".join(records))
    samples = {f"{each}_{number + 1}": each for each in _CONDITIONS for number in range(_REPLICATES)}
    counts = ([peak, *row] for peak, row in zip(peaks.names, _counts(rng, scenario).tolist(), strict=True))
    write_table(folder / f"{name}.counts.tsv", ["peak", *samples], counts)
    write_table(folder / f"{name}.samples.tsv", ["sample", "condition"], samples.items())
