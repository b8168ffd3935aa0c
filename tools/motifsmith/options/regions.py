"""Options for turning peaks, reads and coverage into sequences."""

from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.options.common import ControlOptions, SeedOptions, SequenceInput, StrandOptions
from motifsmith.options.declare import Group, changed, group, option
from motifsmith.options.genes import GeneOptions
from motifsmith.options.scores import ScoreOptions

SUMMIT_WIDTH = 101
USUAL_TOP = 5000
USUAL_FDR = 0.05
USUAL_MAPQ = 10
LAYOUT_NAMES = (
    *("bed", "bed12", "narrowpeak", "broadpeak", "gappedpeak", "gff", "saf", "names", "table"),
    *("macs", "seacr", "idr", "homer", "clipper", "pureclip", "bioconductor"),
)


@group
class CaseOptions(Group):
    """Input."""

    mask_lower_case: bool = option(
        default=False, help="read lower case as N, in sequences, controls and the genome: RepeatMasker marks repeats so"
    )


@group
class LayoutOptions(Group):
    """Layout of the peak file."""

    layout: str = option(
        default="auto", choices=("auto", *LAYOUT_NAMES), help="the layout of the input; auto tells it from the content"
    )
    summit_column: str | None = option(
        default=None,
        metavar="NAME",
        help="the column with each summit, as a position or an offset from the start, by its name or its number from 1",
    )
    origin: int | None = option(
        default=None, low=0, high=1, help="what the input's starts count from; by default as its layout has it"
    )


@group
class RegionOptions(LayoutOptions, GeneOptions):
    """Peaks, reads and coverage."""

    genome: Path | None = option(
        default=None,
        metavar="FASTA",
        help="the genome, as FASTA or 2bit; the input and the controls may then be peaks, reads or coverage",
    )
    input_kind: str = option(
        default="auto",
        choices=("auto", "peaks", "reads", "coverage", "genes"),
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
        help=f"keep this many peaks or genes with the best scores; by default all of a peak file, and {USUAL_TOP} from "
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
        help="extend each read to this length from its 5' end; by default a pair of DNA counts as its fragment, and "
        "any other read as aligned",
    )
    min_mapq: int | None = option(
        default=None,
        low=0,
        high=255,
        help=f"leave out reads in BAM of a lower mapping quality; by default {USUAL_MAPQ}, and 0 with --read-filters",
    )
    read_filters: bool = option(
        default=False,
        help="cERMIT's filters: leave out reads with over four alignments and pile-ups on one base, and count at most "
        "five reads at a base",
    )
    library_strand: str | None = option(
        default=None,
        choices=("forward", "reverse"),
        help="whether a single read, or the first of a pair, has the RNA's strand (forward) or the other one "
        "(reverse, as with dUTP); by default forward for single reads and reverse for pairs, as in eCLIP",
    )
    max_fdr: float | None = option(
        default=None,
        low=0,
        high=1,
        help="of a table of fold changes, search the rows that changed at this FDR, against the other rows; by "
        f"default {USUAL_FDR} for genes and for groups, while peaks are otherwise all ranked",
    )
    only_group: str | None = option(
        default=None,
        metavar="LABEL",
        help="of an input that holds several groups or comparisons, take this one alone",
    )
    no_all_bound: bool = option(
        default=False, help="the rows with low scores are not bound, so they serve as controls; see --all-bound"
    )
    genome_controls: bool | None = option(
        default=None,
        help="draw controls from the genome where none are given; by default for peaks, reads and coverage. They "
        "match the regions in length, G-C content and CpG",
    )

    @property
    def is_genomic(self) -> bool:
        """Whether the input goes through `load_regions`."""
        return self.genome is not None or self.annotation is not None

    @property
    def fdr_limit(self) -> float | None:
        """Up to which a row counts as changed. `--top` alone takes the best rows whatever their FDR."""
        return self.max_fdr if self.max_fdr is not None or self.top else USUAL_FDR

    @property
    def adds_unbound(self) -> bool:
        """Whether regions are chosen whatever the factor, so that low scores mean no binding."""
        return bool(self.open_chromatin or self.ensemble)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.open_chromatin and self.ensemble:
            raise UsageError("--open-chromatin and --ensemble are two ways to choose the regions; give one")
        if self.no_all_bound and getattr(self, "all_bound", False):
            raise UsageError("give --all-bound or --no-all-bound, not both")
        # The input alone, which has no word of groups, is checked as part of a tool's options.
        without_genome = ["no_all_bound", "expressed", *["genome_controls"] * (not self.genome_controls)]
        without_genome += ["max_fdr"] * bool(getattr(self, "groups", type(self) is GenomicInput))
        given = [each for each in changed(RegionOptions, self) if each.name not in without_genome]
        if self.input_kind == "genes" and self.annotation is None:
            raise UsageError("--input-kind genes needs --annotation")
        if given and not self.is_genomic:
            raise UsageError(f"{given[0].switch} needs --genome")


@group
class GenomicInput(SequenceInput, StrandOptions, CaseOptions, ControlOptions, ScoreOptions, RegionOptions, SeedOptions):
    """Input."""
