"""Options of `scan` and `score`."""

from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.options.common import GENOMIC_NAMES_HELP, MotifInput, SequenceInput, StrandOptions, ThreadOptions
from motifsmith.options.declare import Group, group, option
from motifsmith.options.priors import PriorOptions
from motifsmith.options.regions import RegionOptions


@group
class SiteFormatOptions(Group):
    """Output."""

    format: str = option(default="tsv", choices=("tsv", "bed", "gff3"), help="FIMO's table (tsv), BED or GFF3")


@group
class CoordinateOptions(Group):
    """Output."""

    genomic_names: bool = option(default=False, help=GENOMIC_NAMES_HELP)


@group
class ScanBackground(Group):
    """Sites."""

    background: Path | None = option(
        default=None,
        metavar="BFILE",
        help="a background file, or 'uniform'; by default the base frequencies in the motif file",
    )


@group
class ScanInput(SequenceInput, MotifInput, StrandOptions, RegionOptions, ThreadOptions, ScanBackground):
    """Sites."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.genome_controls:
            raise UsageError("--genome-controls is for tools that take controls")


@group
class ScoreTableOptions(ScanInput):
    """Sites."""

    value: str = option(
        default="occupancy",
        choices=("occupancy", "best-score", "best-p-value", "sites"),
        help="what a cell holds: ln of the mean odds of the windows (occupancy), the best window's score in bits or "
        "its p-value, or the number of sites",
    )
    p_value: float = option(default=1e-4, low=1e-30, high=1, help="a site is a window with a p-value up to this")


@group
class ScanOptions(ScanInput, PriorOptions, CoordinateOptions):
    """Sites."""

    p_value: float = option(default=1e-4, low=1e-30, high=1, help="report windows with a p-value up to this")
    decode: str = option(
        default="matrix",
        choices=("matrix", "viterbi", "posterior"),
        help="score windows by the matrix, or decode with the HMM that hmm-train stored: its best path, or posteriors",
    )
    min_posterior: float = option(
        default=0.5, low=1e-6, high=1, help="with --decode posterior, report sites at least this probable"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.decode != "matrix" and (self.background or self.p_value != ScanOptions.p_value):
            raise UsageError(f"--decode {self.decode} uses the HMM's own background and has no p-values")
        if self.decode != "matrix" and self.prior:
            raise UsageError(f"--decode {self.decode} takes no --prior")
        if self.decode != "posterior" and self.min_posterior != ScanOptions.min_posterior:
            raise UsageError("--min-posterior needs --decode posterior")
