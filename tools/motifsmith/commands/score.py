"""Write the table of sequences or peaks by motifs: which hold a motif, and how strongly.

With --genome, the input may be peaks. Each keeps its own row and name.
With --model in place of --motifs, the one column is the model's prediction: higher is more bound.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from motifsmith.errors import UsageError
from motifsmith.options.common import GENOMIC_NAMES_HELP, MODEL_HELP, MOTIFS_HELP, FileOutput
from motifsmith.options.declare import Group, changed, group, option
from motifsmith.options.regions import GenomicInput
from motifsmith.options.scan import ScoreTableOptions
from motifsmith.options.tool import USE, Example, Tool

if TYPE_CHECKING:
    from motifsmith.analyses.prediction import Contributions
    from motifsmith.formats.tables.score_matrix import Rows

_FOR_MOTIFS = ("value", "p_value", "background", "motif_id")


@group
class MatrixFormatOptions(Group):
    """Output."""

    format: str | None = option(
        default=None,
        choices=("tsv", "mtx"),
        help="a full table (tsv), or Matrix Market (mtx) with only the cells that have a site; by default mtx only "
        "for a name that ends in .mtx or .mtx.gz",
    )


@group
class TrackOptions(Group):
    """Output."""

    contributions_output: Path | None = option(
        default=None, metavar="FILE", help="with --model, also write what each base contributes, as a bedGraph track"
    )
    genomic_names: bool = option(default=False, help=GENOMIC_NAMES_HELP.replace("sites", "the track"))


@group
class Options(ScoreTableOptions, MatrixFormatOptions, FileOutput, TrackOptions):
    """Input."""

    motifs: Path | None = option(default=None, metavar="FILE", help=MOTIFS_HELP)  # type: ignore[assignment]
    model: Path | None = option(default=None, metavar="JSON", help=f"{MODEL_HELP}, in place of --motifs")

    @property
    def sparse(self) -> bool:
        return self.format == "mtx" if self.format else self.output.name.endswith((".mtx", ".mtx.gz"))

    def __post_init__(self) -> None:
        super().__post_init__()
        if bool(self.motifs) == bool(self.model):
            raise UsageError("give either --motifs or --model")
        if self.contributions_output and not self.model:
            raise UsageError("--contributions-output needs --model")
        for_motifs = [each.flag for each in changed(Options, self) if each.name in _FOR_MOTIFS]
        if self.model and (for_motifs or self.sparse):
            raise UsageError(f"{[*for_motifs, '--format mtx'][0]} is for --motifs, and does not go with --model")
        if self.sparse and (self.output == Path("-") or self.output.parent in (Path("/dev"), Path("/dev/fd"))):
            raise UsageError("--format mtx writes the names beside the matrix, so it needs -o FILE")
        if self.p_value != ScoreTableOptions.p_value and not (self.sparse or self.value == "sites"):
            raise UsageError("--p-value needs --value sites or --format mtx: the other values use every window")


_VALUES = ("occupancy", "best-score", "best-p-value", "sites")
TOOL = Tool(
    USE,
    usage=[
        "peaks.bed --genome hg38.fa --motifs jaspar:vertebrates -o scores.tsv",
        "candidates.fa --model results/model.json",
    ],
    common=["motifs", "model"],
    examples=[
        *(Example({"motifs": "motifs.meme", "value": value}) for value in _VALUES),
        Example({"model": "model.json", "contributions_output": "track.bedgraph"}),
    ],
    in_sheet=True,
)


def analyse(options: ScoreTableOptions, sparse: bool = False) -> tuple[list[str], "Iterator[Rows]"]:
    """Give the titles of the columns, and the rows as they come."""
    from motifsmith.analyses.score import score
    from motifsmith.inputs.motifs import motifs_of
    from motifsmith.inputs.streams import records, scan_background

    motifs = motifs_of(options)
    rows = score(
        records(GenomicInput.of(options)), motifs, scan_background(motifs, options.background), options, sparse
    )
    return [motif.id for motif in motifs.motifs], rows


def predict(options: Options, by_base: bool, loci: list[str] | None = None) -> "Iterator[Contributions]":
    """Give the model's predictions as they come. The places of peaks are added to `loci`."""
    from motifsmith.analyses.prediction import predict
    from motifsmith.inputs.prediction.model import model_of
    from motifsmith.inputs.streams import records

    return predict(records(GenomicInput.of(options), loci), model_of(options), by_base, options.threads)


def _write_predictions(options: Options) -> None:
    from motifsmith.files.output import together
    from motifsmith.formats.regions.contributions import write_contributions
    from motifsmith.formats.tables.score_matrix import write_dense

    loci: list[str] = []
    track, batches = options.contributions_output, predict(options, bool(options.contributions_output), loci)
    with together():
        if track:
            kept = list(batches)
            names = loci or [name for batch in kept for name in batch.rows.names]
            values = (each for batch in kept for each in batch.of_bases)
            write_contributions(track, zip(names, values, strict=True), options.genomic_names or bool(loci))
            batches = iter(kept)
        write_dense(options.output, ["prediction"], (batch.rows for batch in batches), "prediction")


def run(options: Options) -> None:
    from motifsmith.files.output import check_writable
    from motifsmith.formats.tables.score_matrix import name_files, write_dense, write_sparse

    if options.model:
        _write_predictions(options)
        return
    for path in name_files(options.output) if options.sparse else ():
        check_writable(path)
    write = write_sparse if options.sparse else write_dense
    write(options.output, *analyse(options, options.sparse), options.value)
