"""Write the table of sequences or peaks by motifs: which hold a motif, and how strongly.

With --genome, the input may be peaks. Each keeps its own row and name.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from motifsmith.errors import UsageError
from motifsmith.options.common import FileOutput
from motifsmith.options.declare import Group, group, option
from motifsmith.options.regions import GenomicInput
from motifsmith.options.scan import ScoreTableOptions
from motifsmith.options.tool import USE, Example, Tool

if TYPE_CHECKING:
    from motifsmith.formats.tables.score_matrix import Rows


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
class Options(ScoreTableOptions, MatrixFormatOptions, FileOutput):
    """Input."""

    @property
    def sparse(self) -> bool:
        return self.format == "mtx" if self.format else self.output.name.endswith((".mtx", ".mtx.gz"))

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.sparse and (self.output == Path("-") or self.output.parent in (Path("/dev"), Path("/dev/fd"))):
            raise UsageError("--format mtx writes the names beside the matrix, so it needs -o FILE")
        if self.p_value != ScoreTableOptions.p_value and not (self.sparse or self.value == "sites"):
            raise UsageError("--p-value needs --value sites or --format mtx: the other values use every window")


_VALUES = ("occupancy", "best-score", "best-p-value", "sites")
TOOL = Tool(USE, examples=[Example({"motifs": "motifs.meme", "value": value}) for value in _VALUES])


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


def run(options: Options) -> None:
    from motifsmith.files.output import check_writable
    from motifsmith.formats.tables.score_matrix import name_files, write_dense, write_sparse

    for path in name_files(options.output) if options.sparse else ():
        check_writable(path)
    write = write_sparse if options.sparse else write_dense
    write(options.output, *analyse(options, options.sparse), options.value)
