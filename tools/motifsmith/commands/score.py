"""Write the table of sequences or peaks by motifs: which hold a motif, and how strongly.

With --genome, the input may be peaks. Each keeps its own row and name.
"""

from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.options.common import FileOutput
from motifsmith.options.declare import Group, group, option
from motifsmith.options.scan import ScoreTableOptions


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


def run(options: Options) -> None:
    from motifsmith.files.output import check_writable
    from motifsmith.formats.tables.score_matrix import name_files, write_dense, write_sparse
    from motifsmith.scanning import motifs_to_scan
    from motifsmith.scoring import score_file

    for path in name_files(options.output) if options.sparse else ():
        check_writable(path)
    motifs = motifs_to_scan(options)
    write = write_sparse if options.sparse else write_dense
    write(
        options.output, [each.id for each in motifs.motifs], score_file(motifs, options, options.sparse), options.value
    )
