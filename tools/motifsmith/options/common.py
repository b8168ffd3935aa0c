"""Options that many tools share."""

import re
from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.options.declare import Group, group, option
from motifsmith.options.stages import STAGES

METHODS = tuple(STAGES)
MAX_ORDER = 8
MIN_WIDTH, MAX_WIDTH = 3, 30
MODEL_HELP = "the model.json that discover, report or model-train wrote"
MOTIFS_HELP = "motifs.json, a file in MEME, JASPAR, TRANSFAC or HOMER format, IUPAC words, or such as 'jaspar:fungi'"
GENOMIC_NAMES_HELP = "names are chr:start-end, as bedtools writes them: give sites in genome coordinates"


def parse_share(text: str | None, flag: str) -> tuple[int, int]:
    """Read I/N as the index of a share, from 0, and the number of shares."""
    match = re.fullmatch(r"(\d{1,9})/(\d{1,9})", text or "1/1")
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise UsageError(f"{flag} is {text!r}; it must be I/N with I from 1 to N, such as 2/10")
    return int(match[1]) - 1, int(match[2])


@group
class SequenceInput(Group):
    """Input."""

    sequences: Path = option(positional=True, metavar="SEQS", help="the sequences, as FASTA; - is standard input")


@group
class MotifChoice(Group):
    """Input."""

    motif_id: tuple[str, ...] = option(
        default=(), metavar="NAME", help="use only the motifs with this identifier, name or factor; commas part several"
    )


@group
class MotifInput(MotifChoice):
    """Input."""

    motifs: Path = option(metavar="FILE", help=MOTIFS_HELP)


@group
class FileOutput(Group):
    """Output."""

    output: Path = option(default=Path("-"), metavar="FILE", help="the file to write; - is standard output")


@group
class FolderOutput(Group):
    """Output."""

    output: Path = option(metavar="DIR", help="the folder to write into")


@group
class StrandOptions(Group):
    """Input."""

    rna: bool = option(default=False, help="the sequences are RNA: use one strand, and write U")
    one_strand: bool = option(default=False, help="use only the strand as written, for DNA too")

    @property
    def both_strands(self) -> bool:
        return not (self.rna or self.one_strand)


@group
class ControlOptions(Group):
    """Evidence."""

    control: tuple[Path, ...] = option(default=(), metavar="FASTA", help="sequences without the motif")


@group
class BoundOptions(Group):
    """Evidence."""

    all_bound: bool = option(
        default=False,
        help="even the sequences with low scores are bound, as peaks are: weigh them by score, and do not "
        "take them as controls. Implied by --genome, except with --open-chromatin or --ensemble",
    )


@group
class OrderOptions(Group):
    """Background."""

    order: int | None = option(
        default=None,
        low=0,
        high=MAX_ORDER,
        help="order of the Markov background; by default, what suits the method and the data",
    )


@group
class BackgroundOptions(OrderOptions):
    """Background."""

    background: Path | None = option(
        default=None,
        metavar="BFILE",
        help="a background file, or 'uniform'; by default one is trained on the controls, or else on the input",
    )


@group
class MethodOptions(Group):
    """Search."""

    method: str = option(default="auto", choices=METHODS, help="how to search")


@group
class CountOptions(Group):
    """Search."""

    n_motifs: int | None = option(
        default=None,
        low=1,
        high=100,
        help="report this many motifs whatever their E-value; by default, those with E < 0.05",
    )


@group
class ThreadOptions(Group):
    """Running."""

    threads: int = option(default=0, low=0, help="threads to use; 0 is every core allotted. Results do not change")


@group
class SeedOptions(Group):
    """Running."""

    seed: int = option(default=1, low=0, help="seed of the random numbers")


@group
class KeepRepeatOptions(Group):
    """Search."""

    keep_repeats: bool = option(
        default=False, help="let diverged repeats, such as Alu and poly-A, be motifs; by default they are set apart"
    )


@group
class SearchOptions(MethodOptions, CountOptions, KeepRepeatOptions, ThreadOptions, SeedOptions):
    """Search."""

    min_width: int | None = option(
        default=None, low=MIN_WIDTH, high=MAX_WIDTH, help="fewest columns; by default the method's"
    )
    max_width: int | None = option(
        default=None, low=MIN_WIDTH, high=MAX_WIDTH, help="most columns; by default the method's"
    )
    model: str = option(
        default="zoops",
        choices=("oops", "zoops", "mops"),
        help="sites in a sequence: one (oops), zero or one (zoops), or any number (mops; xxmotif only)",
    )
    max_bases: int = option(
        default=250_000_000,
        low=1000,
        help="the most bases that auto searches, at about 15 bytes each; of more it takes a sample, or the best",
    )
    fit: str = option(
        default="auto",
        choices=("auto", "always", "never"),
        help="end by fitting each matrix to the scores or the controls; by default, with --method auto on scores alone",
    )

    def width_range(self, usual_min: int, usual_max: int) -> tuple[int, int]:
        """The bounds on width, given a method's usual ones, which yield to those that the user set."""
        low = self.min_width or min(usual_min, self.max_width or usual_min)
        return low, self.max_width or max(usual_max, low)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.min_width and self.max_width and self.min_width > self.max_width:
            raise UsageError(f"--min-width {self.min_width} is above --max-width {self.max_width}")
        if self.model == "mops" and self.method != "xxmotif":
            raise UsageError("--model mops needs --method xxmotif")
