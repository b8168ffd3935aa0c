"""Options for what is known about where sites lie."""

from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.options.common import ControlOptions
from motifsmith.options.declare import Group, group, option

# Words of this many bases make a prior and seed GRISOTTO, as in the papers. Tables of all words bound it.
WORD_WIDTH = 8
MIN_WORD_WIDTH, MAX_WORD_WIDTH = 3, 10


@group
class PriorOptions(Group):
    """Evidence."""

    prior: tuple[Path, ...] = option(
        default=(), metavar="PSP", help="where sites are likely, as the tool `prior` or MEME's psp-gen writes it"
    )
    prior_weight: tuple[float, ...] = option(
        default=(), low=0, high=1e6, help="how much each prior counts against the others, in order; by default equally"
    )

    @property
    def n_priors(self) -> int:
        return len(self.prior)

    @property
    def weights(self) -> tuple[float, ...]:
        return self.prior_weight or (1.0,) * self.n_priors

    def __post_init__(self) -> None:
        super().__post_init__()
        if len(self.weights) != self.n_priors:
            counts = f"priors: {self.n_priors}, weights: {len(self.weights)}"
            raise UsageError(f"give --prior-weight once for each prior, or not at all ({counts})")
        if self.weights and not any(self.weights):
            raise UsageError("every --prior-weight is 0; at least one must be above 0")


@group
class OrthologOptions(Group):
    """Evidence."""

    orthologs: Path | None = option(
        default=None,
        metavar="FILE",
        help="the same regions in other species: MAF, or FASTA in which each sequence is followed by its "
        "orthologues, aligned or not",
    )
    control_orthologs: Path | None = option(
        default=None,
        metavar="FILE",
        help="aligned orthologues of the controls, on which xxmotif then calibrates conservation",
    )


@group
class PriorSourceOptions(PriorOptions, OrthologOptions, ControlOptions):
    """Sources."""

    width: int = option(
        default=WORD_WIDTH, low=MIN_WORD_WIDTH, high=MAX_WORD_WIDTH, help="bases in a site; other widths can use it too"
    )
    track: tuple[Path, ...] = option(
        default=(),
        metavar="FILE",
        help="a value for each base, high where sites are likely (coverage, conservation, duplex instability): "
        "bedGraph, bigWig, or '>name' followed by the values",
    )
    inverse_track: tuple[Path, ...] = option(
        default=(), metavar="FILE", help="a track that is low where sites are likely, such as nucleosome occupancy"
    )
    coordinates: Path | None = option(
        default=None,
        metavar="BED",
        help="where the sequences and controls lie, by name, for bedGraph and bigWig; not needed for names like "
        "chr1:100-200",
    )
    summit_spread: float | None = option(
        default=None, low=1, help="favour sites near the summit; they lie about this many bases from it"
    )
    summits: Path | None = option(
        default=None,
        metavar="TSV",
        help="a table of names and the summit's base in each sequence, from 1; by default the summit is the centre",
    )
    discriminative: bool = option(
        default=False,
        help="use the controls not as a source of their own, but to favour the words whose conservation or track "
        "values are higher in the sequences than in the controls (DC, DN, DE)",
    )
    control_orthologs: Path | None = option(
        default=None, metavar="FILE", help="orthologues of the controls, for --discriminative with --orthologs"
    )
    prior_weight: tuple[float, ...] = option(
        default=(),
        low=0,
        high=1e6,
        help="how much each source counts, in the order --prior, --control, --orthologs, --track, --inverse-track, "
        "--summit-spread; by default equally",
    )

    @property
    def n_priors(self) -> int:
        single = (self.control and not self.discriminative, self.orthologs, self.summit_spread)
        return len(self.prior + self.track + self.inverse_track) + sum(map(bool, single))

    def __post_init__(self) -> None:
        super().__post_init__()
        tracks = self.track + self.inverse_track
        if self.discriminative and not (self.control and (self.orthologs or tracks)):
            raise UsageError("--discriminative needs --control, and --orthologs or a track")
        if bool(self.control_orthologs) != bool(self.discriminative and self.orthologs):
            raise UsageError("--control-orthologs goes together with --discriminative and --orthologs")
        if self.summits and not self.summit_spread:
            raise UsageError("--summits needs --summit-spread")
        if self.coordinates and not tracks:
            raise UsageError("--coordinates needs --track or --inverse-track")
        if not self.n_priors:
            raise UsageError("give a source: --control, --orthologs, --track, --summit-spread or --prior")
