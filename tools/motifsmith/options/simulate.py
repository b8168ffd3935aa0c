"""Options of a simulation."""

import re
from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.options.common import MAX_ORDER, SeedOptions, StrandOptions
from motifsmith.options.declare import Group, group, option

USUAL_NAME = "simulated"
USUAL_WIDTH = 10
USUAL_BITS_PER_COLUMN = 1.4
USUAL_SHARE = 0.5


@group
class NullSequenceOptions(Group):
    """Sequences."""

    n_sequences: int = option(default=1000, low=1, help="sequences to make")
    n_controls: int | None = option(default=None, low=0, help="controls to make; by default as many as sequences")
    length: int = option(default=100, low=1, help="bases in each sequence")
    max_length: int | None = option(default=None, low=1, help="draw lengths evenly from --length up to this")
    background: Path | None = option(
        default=None, metavar="BFILE", help="draw the bases from this Markov model; by default they are uniform"
    )
    source: Path | None = option(default=None, metavar="FASTA", help="cut the sequences from this real sequence")
    order: int | None = option(
        default=None, low=0, high=MAX_ORDER, help="draw the bases from a Markov model of --source, of this order"
    )


@group
class PlantingOptions(Group):
    """Planted motifs."""

    motifs: Path | None = option(default=None, metavar="FILE", help="matrices to plant; by default random ones")
    motif_id: tuple[str, ...] = option(
        default=(), metavar="NAME", help="plant only the motifs with this identifier or name"
    )
    word: tuple[str, ...] = option(default=(), metavar="IUPAC", help="a word to plant, such as TGASTCA")
    width: tuple[int, ...] = option(
        default=(), low=1, high=100, help=f"columns of a random motif; by default {USUAL_WIDTH}"
    )
    bits: tuple[float, ...] = option(
        default=(), low=0, help=f"information in a random motif; by default {USUAL_BITS_PER_COLUMN} for each column"
    )
    share: tuple[float, ...] = option(
        default=(),
        low=0,
        high=1,
        help=f"share of the sequences with a site; by default {USUAL_SHARE}. Give this, --width and --bits once for "
        "all motifs, or once for each",
    )
    site_spread: float | None = option(
        default=None, low=0, help="standard deviation, in bases, of the sites' places; by default they lie anywhere"
    )
    site_centre: float = option(
        default=0.5, low=0, high=1, help="where sites gather, given --site-spread: 0 is the start and 1 the end"
    )
    score_effect: float = option(default=2.0, help="what a site of the first motif adds to a standard normal score")


@group
class DecoyOptions(Group):
    """Decoys."""

    decoys: Path | None = option(default=None, metavar="FILE", help="matrices to plant in sequences and controls alike")
    n_decoys: int = option(default=0, low=0, high=100, help="random decoys, as wide and informative as the first motif")
    decoy_share: float = option(default=USUAL_SHARE, low=0, high=1, help="share of each set with a site of a decoy")


@group
class SimulationOptions(NullSequenceOptions, PlantingOptions, DecoyOptions, StrandOptions, SeedOptions):
    """Sequences."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.max_length and self.max_length < self.length:
            raise UsageError(f"--max-length {self.max_length} is below --length {self.length}")
        if self.background and self.source:
            raise UsageError("give --background or --source, not both")
        if self.order is not None and not self.source:
            raise UsageError("--order needs --source, to train the model on")
        if self.motif_id and not self.motifs:
            raise UsageError("--motif-id needs --motifs")
        if (self.motifs or self.word) and (self.width or self.bits):
            raise UsageError("--width and --bits describe random motifs; they do not go with --motifs or --word")
        if self.site_spread is None and self.site_centre != PlantingOptions.site_centre:
            raise UsageError("--site-centre needs --site-spread")
        for word in self.word:
            if not re.fullmatch("[ACGTURYSWKMBDHVN]+", word.upper()):
                raise UsageError(f"--word is {word!r}; it must be made of IUPAC letters, such as TGASTCA")
