"""Options for turning peaks, reads and coverage into sequences."""

from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.options.common import ControlOptions, SeedOptions, SequenceInput, StrandOptions
from motifsmith.options.declare import Group, changed, group, option
from motifsmith.options.scores import ScoreOptions

SUMMIT_WIDTH = 101
USUAL_TOP = 5000


@group
class RegionOptions(Group):
    """Peaks, reads and coverage."""

    genome: Path | None = option(
        default=None,
        metavar="FASTA",
        help="the genome, as FASTA or 2bit; the input and the controls may then be peaks, reads or coverage",
    )
    input_kind: str = option(
        default="auto",
        choices=("auto", "peaks", "reads", "coverage"),
        help="what the input holds; auto tells all apart but reads in BED, which look like peaks",
    )
    region_width: int | None = option(
        default=None,
        low=0,
        high=100_000,
        help=f"bases to take around each summit, or middle; 0 takes whole peaks. By default {SUMMIT_WIDTH} "
        "where there is a summit, and otherwise the whole peak",
    )
    merge: bool = option(default=True, help="join regions that overlap, so that no site counts twice")
    top: int | None = option(
        default=None,
        low=1,
        help=f"keep this many peaks with the best scores; by default all of a peak file, and {USUAL_TOP} from "
        "reads, coverage and each experiment of an ensemble",
    )
    blacklist: Path | None = option(default=None, metavar="BED", help="drop the regions that touch these")
    open_chromatin: Path | None = option(
        default=None,
        metavar="BED",
        help="search these regions, each scored by the input's peaks or reads in it",
    )
    ensemble: tuple[Path, ...] = option(
        default=(),
        metavar="BED",
        help="peaks of another experiment: search the top peaks of all, each scored by the input",
    )
    bandwidth: int = option(
        default=50,
        low=1,
        high=1000,
        help="standard deviation, in bases, of the kernel that smooths reads and coverage",
    )
    fragment_length: int | None = option(
        default=None,
        low=1,
        high=10_000,
        help="extend each read to this length from its 5' end; by default it counts as aligned",
    )
    genome_controls: bool = option(
        default=False,
        help="without control sequences, draw them from the genome to match the regions' lengths and composition",
    )

    @property
    def adds_unbound(self) -> bool:
        """Whether regions are chosen whatever the factor, so that low scores mean no binding."""
        return bool(self.open_chromatin or self.ensemble)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.open_chromatin and self.ensemble:
            raise UsageError("--open-chromatin and --ensemble are two ways to choose the regions; give one")
        if self.genome is None and (given := changed(RegionOptions, self)):
            raise UsageError(f"{given[0].switch} needs --genome")


@group
class GenomicInput(SequenceInput, StrandOptions, ControlOptions, ScoreOptions, RegionOptions, SeedOptions):
    """Input."""
