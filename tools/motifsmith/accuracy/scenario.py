"""A whole simulated data set, from its options: sequences, controls, scores and the truth."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from motifsmith.accuracy.cases import simulated_files
from motifsmith.accuracy.null_sequences import markov_sequences, real_sequences, split_controls
from motifsmith.accuracy.simulate import Implant, Planted, binding_scores, plant, random_motif
from motifsmith.core.types import Floats
from motifsmith.errors import DataError, UsageError
from motifsmith.files.output import write_text
from motifsmith.formats.background import read_background
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.formats.regions.sites import write_sites
from motifsmith.formats.sequences.fasta import read_sequences, write_sequences
from motifsmith.inputs.motifs import chosen, load_motifs
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites
from motifsmith.options.common import StrandOptions
from motifsmith.options.simulate import USUAL_BITS_PER_COLUMN, USUAL_SHARE, USUAL_WIDTH, SimulationOptions
from motifsmith.prepare.background import train_background

Item = TypeVar("Item")


@dataclass(frozen=True, eq=False)
class Scenario:
    """`signal` holds the sites of the motifs and then those of the decoys; `control` those of the decoys alone."""

    motifs: Sequence[Motif]
    decoys: Sequence[Motif]
    signal: Planted
    control: Planted
    scores: Floats


def _one_each(flag: str, values: Sequence[Item], usual: Sequence[Item]) -> Sequence[Item]:
    """A value for each motif, from none, one or as many as there are motifs."""
    if len(values) not in (0, 1, len(usual)):
        raise UsageError(f"{flag} is given {len(values)} times for {len(usual)} motifs; give it once, or once for each")
    return list(values) * (len(usual) // len(values)) if values else usual


def _motifs_of_file(path: Path, ids: Sequence[str] = ()) -> list[Motif]:
    """The motifs come in the order of `ids`, which the shares follow."""
    if not (motifs := load_motifs(path)).motifs:
        raise DataError("it holds no motif to plant", path)
    return [motif for each in ids for motif in chosen(motifs, [each], path)] or list(motifs)


def _motifs(rng: np.random.Generator, options: SimulationOptions) -> list[Motif]:
    if options.motifs or options.word:
        matrices = _motifs_of_file(options.motifs, options.motif_id) if options.motifs else []
        return matrices + [Motif.from_word(word.upper()) for word in options.word]
    count = max(1, len(options.share), len(options.width), len(options.bits))
    widths = _one_each("--width", options.width, [USUAL_WIDTH] * count)
    bits = _one_each("--bits", options.bits, [USUAL_BITS_PER_COLUMN * width for width in widths])
    try:
        return [random_motif(rng, *shape) for shape in zip(widths, bits, strict=True)]
    except ValueError as error:
        raise UsageError(f"--bits is too high: {error}") from error


def _null_sequences(rng: np.random.Generator, options: SimulationOptions) -> tuple[Sequences, Sequences]:
    """The two sets are drawn as one, so that they share no stretch of real sequence."""
    count = options.n_sequences
    total = count + (count if options.n_controls is None else options.n_controls)
    lengths = rng.integers(options.length, options.max_length or options.length, total, endpoint=True)
    if not options.source:
        both = markov_sequences(rng, lengths, read_background(options.background or Path("uniform")))
    else:
        source = read_sequences(options.source, f"source {options.source}")
        if options.order is None:
            both = real_sequences(rng, lengths, source)
        else:
            both = markov_sequences(rng, lengths, train_background(source, options.order, options.both_strands))
    return split_controls(both, count)


def _labelled(motifs: Sequence[Motif], sites: Sequence[Sites], role: str, rna: bool) -> list[Motif]:
    """Numbered by their role, and named by their old identifier or else their consensus."""
    return [
        Motif(
            probabilities=motif.probabilities,
            id=f"{role}_{number}",
            name=motif.id or motif.consensus(rna),
            n_sites=len(planted),
        )
        for number, (motif, planted) in enumerate(zip(motifs, sites, strict=True), 1)
    ]


def simulate(options: SimulationOptions) -> Scenario:
    # Separate streams keep a seed's motifs and bases the same when, say, only the share changes.
    for_motifs, for_bases, for_sites, for_scores = np.random.default_rng(options.seed).spawn(4)
    motifs = _motifs(for_motifs, options)
    shares = _one_each("--share", options.share, [USUAL_SHARE] * len(motifs))
    width, bits = motifs[0].width, min(max(float(motifs[0].information.sum()), 0.0), 2.0 * motifs[0].width)
    decoys = _motifs_of_file(options.decoys) if options.decoys else []
    decoys += [random_motif(for_motifs, width, bits) for _ in range(options.n_decoys)]
    if (widest := max(motif.width for motif in motifs + decoys)) > (options.max_length or options.length):
        raise UsageError(f"--length {options.length} is too short for a motif of {widest} columns")

    placing = options.site_centre, options.site_spread
    implants = [Implant(motif, share, *placing) for motif, share in zip(motifs, shares, strict=True)]
    lures = [Implant(decoy, options.decoy_share) for decoy in decoys]
    sequences, controls = _null_sequences(for_bases, options)
    signal = plant(for_sites, sequences, implants + lures, options.both_strands)
    true_sites, decoy_sites = signal.sites[: len(motifs)], signal.sites[len(motifs) :]
    return Scenario(
        _labelled(motifs, true_sites, "planted", options.rna),
        _labelled(decoys, decoy_sites, "decoy", options.rna),
        signal,
        plant(for_sites, controls, lures, options.both_strands),
        binding_scores(for_scores, sequences, true_sites[0], options.score_effect),
    )


def write_scenario(folder: Path, name: str, scenario: Scenario, strands: StrandOptions) -> None:
    """Every file is written even if it is empty, so that none is left over from an earlier simulation."""
    files, signal, control = simulated_files(folder, name), scenario.signal, scenario.control
    motifs, decoys = (
        MotifSet(motifs=each, rna=strands.rna, both_strands=strands.both_strands)
        for each in (scenario.motifs, scenario.decoys)
    )
    write_sequences(files["sequences"], signal.sequences, strands.rna)
    write_sequences(files["control"], control.sequences, strands.rna)
    # Our own names need no escaping, which `write_table` would spend most of a large simulation on.
    rows = map("{}\t{:.4f}\n".format, signal.sequences.names, scenario.scores.tolist())
    write_text(files["scores"], "name\tscore\n" + "".join(rows))
    write_motifs(files["known"], motifs, "meme")
    write_sites(files["true_sites"], signal.sequences, motifs, signal.sites[: len(motifs.motifs)])
    write_motifs(folder / f"{name}.decoys.meme", decoys, "meme")
    write_sites(folder / f"{name}.decoys.bed", signal.sequences, decoys, signal.sites[len(motifs.motifs) :])
