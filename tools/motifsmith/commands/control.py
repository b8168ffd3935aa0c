"""Make null sequences: shuffles, Markov samples, or real sequence of the same length and local A-T content."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING

from motifsmith.errors import DataError, UsageError
from motifsmith.options.common import MAX_ORDER, FileOutput, SeedOptions, SequenceInput, StrandOptions
from motifsmith.options.declare import Group, group, option
from motifsmith.options.tool import PREPARE, Example, Tool

if TYPE_CHECKING:
    import numpy as np

    from motifsmith.model.sequences import Sequences

log = logging.getLogger(__name__)

_PIECE, _LEAST_POOL, _AMPLE_POOL = 2000, 5_000_000, 100_000_000


@group
class NullOptions(Group):
    """Null sequences."""

    kind: str | None = option(
        default=None,
        choices=("shuffle", "markov", "matched"),
        help="how to make them; by default matched if there is a --source or --genome, and otherwise shuffle",
    )
    kmer: int = option(
        default=2,
        low=1,
        high=MAX_ORDER + 1,
        help="keep words of this length: exactly in each sequence (shuffle), or on average in the set (markov)",
    )
    source: Path | None = option(default=None, metavar="FASTA", help="a background set to draw from")
    genome: Path | None = option(default=None, metavar="FASTA", help="a genome to draw from, as FASTA or 2bit")
    local_window: int | None = option(
        default=None,
        low=10,
        help="keep the composition of each stretch of about this many bases; by default 100 for matched, and "
        "whole sequences for shuffle",
    )
    sets: int = option(default=1, low=1, high=1000, help="null sequences to make for each input sequence")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.source and self.genome:
            raise UsageError("give --source or --genome, not both")
        if self.kind and (self.kind == "matched") != bool(self.source or self.genome):
            raise UsageError("--kind matched, and no other kind, takes --source or --genome")
        if self.kind == "markov" and self.local_window:
            raise UsageError("--local-window needs --kind shuffle or matched")


@group
class Options(SequenceInput, StrandOptions, FileOutput, NullOptions, SeedOptions):
    """Input."""


def _source(path: Path, is_genome: bool, needed: int, rng: "np.random.Generator") -> "Sequences":
    """Read a whole background set, or enough of a genome to hold its rare compositions too."""
    from motifsmith.formats.sequences.fasta import read_sequences
    from motifsmith.formats.sequences.genome import open_genome
    from motifsmith.inputs.peaks.chooser import cut
    from motifsmith.prepare.regions import scattered

    if is_genome:
        pieces = max(min(20 * needed, _AMPLE_POOL), 3 * needed, _LEAST_POOL) // _PIECE
        with open_genome(path) as genome:
            source = cut(scattered(genome.lengths, _PIECE, pieces, rng), genome)
    else:
        source = read_sequences(path)
    available = source.window_counts(1).sum()
    if not available:
        raise DataError("it holds no A, C, G or T to draw from", path)
    if available < needed:
        log.warning("%s has %d bases for the %d needed, so some are drawn twice", path, available, needed)
    return source


TOOL = Tool(
    PREPARE, usage=["peaks.fa -o shuffled.fa"], examples=[Example({"kind": kind}) for kind in ("shuffle", "markov")]
)


def run(options: Options) -> None:
    from dataclasses import replace

    import numpy as np

    from motifsmith.formats.sequences.fasta import read_sequences, write_sequences
    from motifsmith.model.sequences import join
    from motifsmith.prepare import control
    from motifsmith.prepare.background import train_background

    given, rng = read_sequences(options.sequences), np.random.default_rng(options.seed)
    names = [f"{name}_null{number}" for number in range(1, options.sets + 1) for name in given.names]
    template = replace(join([given] * options.sets), names=names)
    if path := options.source or options.genome:
        source = _source(path, bool(options.genome), int(template.window_counts(1).sum()), rng)
        null = control.matched(template, source, rng, options.local_window or control.LOCAL_WINDOW)
    elif options.kind == "markov":
        null = control.markov_sample(template, train_background(given, options.kmer - 1, options.both_strands), rng)
    else:
        null = control.shuffle(template, options.kmer, rng, options.local_window)
    write_sequences(options.output, null, options.rna)
