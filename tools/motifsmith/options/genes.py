"""Options for genes as the input, and for the genes near sites."""

from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.options.declare import Group, changed, group, option

# Bases that stand for a UTR where the annotation has none.
BARE_UTRS = {"5utr": 100, "3utr": 200}


@group
class AnnotationOptions(Group):
    """Genes."""

    annotation: Path | None = option(
        default=None,
        metavar="FILE",
        help="the genes, as GTF, GFF3 or GenBank, which is the genome too. The input may then be a list or table of "
        "genes, and the results name each site's gene",
    )


@group
class GeneOptions(AnnotationOptions):
    """Genes."""

    gene_part: str | None = option(
        default=None,
        choices=("promoter", "5utr", "3utr", "transcript"),
        help="what to take of each gene; by default the promoter, and with --rna the 3'UTR",
    )
    upstream: int | None = option(
        default=None,
        low=0,
        high=100_000,
        help="bases of promoter before the gene's start; by default 300, 800 or 500, by the density of genes",
    )
    downstream: int | None = option(
        default=None,
        low=0,
        high=100_000,
        help="bases of promoter after the gene's start; by default 100, and none where genes lie as close as in yeast",
    )
    stop_at_genes: bool = option(default=True, help="end a promoter where the neighbouring gene begins")
    expressed: Path | None = option(
        default=None, metavar="GENES", help="a list or table of the genes to take the control from; by default all"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.annotation is None and (given := changed(GeneOptions, self)):
            raise UsageError(f"{given[0].switch} needs --annotation")
