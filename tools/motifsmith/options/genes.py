"""Options for genes as the input, and for the genes near sites."""

from pathlib import Path
from typing import NamedTuple

from motifsmith.errors import UsageError
from motifsmith.options.declare import Group, changed, group, option

# Bases that stand for a UTR where the annotation has none.
BARE_UTRS = {"5utr": 100, "3utr": 200}


class PromoterRule(NamedTuple):
    """A rule suits genomes whose coding genes start up to `spacing` bases apart, in the median."""

    spacing: float
    upstream: int
    downstream: int
    operons: bool


PROMOTER_RULES = {
    "bacterial": PromoterRule(1300, 300, 0, True),
    "compact": PromoterRule(2600, 800, 0, False),
    "sparse": PromoterRule(float("inf"), 500, 100, False),
}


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
class ExpressedOptions(Group):
    """Genes."""

    expressed: Path | None = option(
        default=None,
        metavar="GENES",
        help="a list or table of the genes that your cells express. Only those are listed as the factors of known "
        "motifs, and a list of genes takes its control from them",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        # Only a tool's own options, which have an output, show all that was given.
        uses = [name for name in ("annotation", "known") if hasattr(self, name)] if hasattr(self, "output") else []
        if self.expressed and uses and not any(getattr(self, name) for name in uses):
            raise UsageError(f"--expressed needs --{' or --'.join(uses)}")


@group
class GeneOptions(AnnotationOptions, ExpressedOptions):
    """Genes."""

    gene_part: str | None = option(
        default=None,
        choices=("promoter", "5utr", "3utr", "transcript"),
        help="what to take of each gene; by default the promoter, and with --rna the 3'UTR",
    )
    promoter_rule: str | None = option(
        default=None,
        choices=tuple(PROMOTER_RULES),
        help="promoters as in bacteria (300 bases, shared by an operon), in compact genomes such as yeast's (800), or "
        "in sparse ones (500, and 100 after the start); by default as suits the density of coding genes",
    )
    upstream: int | None = option(
        default=None,
        low=0,
        high=100_000,
        help="bases of promoter before the gene's start; by default as --promoter-rule has it",
    )
    downstream: int | None = option(
        default=None,
        low=0,
        high=100_000,
        help="bases of promoter after the gene's start; by default as --promoter-rule has it",
    )
    stop_at_genes: bool = option(default=True, help="end a promoter where the neighbouring gene begins")
    name_column: str | None = option(
        default=None,
        metavar="NAME",
        help="the input's column of genes, by its name or its number from 1; by default the one that names the most",
    )
    name_kind: str | None = option(
        default=None,
        metavar="KIND",
        help="match the input's names only to this kind: identifier, symbol, or an attribute or database of the "
        "annotation, such as locus_tag or HGNC; by default to any, but numbers only to Entrez identifiers",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        given = [each for each in changed(GeneOptions, self) if each.name != "expressed"]
        if self.annotation is None and given:
            raise UsageError(f"{given[0].switch} needs --annotation")
