"""Say how each allele of some variants changes the predicted binding, and whose site it makes or breaks.

Give a model from discover, known motifs, or both. With both, the effect is the model's and the motifs name the site.
"""

import contextlib
import logging
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from motifsmith.errors import UsageError
from motifsmith.options.common import (
    MODEL_HELP,
    MOTIFS_HELP,
    FolderOutput,
    MotifInput,
    SeedOptions,
    StrandOptions,
    ThreadOptions,
    parse_share,
)
from motifsmith.options.declare import Group, group, option
from motifsmith.options.figures import FIGURES, FigureOptions
from motifsmith.options.scan import ScanBackground
from motifsmith.options.tool import PAGE, USE, Example, Output, Tool

if TYPE_CHECKING:
    from motifsmith.analyses.variants import VariantEffects
    from motifsmith.formats.variants.records import Effects, Variants

log = logging.getLogger(__name__)


@group
class VariantInput(Group):
    """Input."""

    variants: Path = option(
        positional=True, metavar="VCF", help="VCF, BCF, or a table of chrom, pos, ref and alt; - is standard input"
    )
    genome: Path = option(metavar="FASTA", help="the genome that the variants were called on, as FASTA or 2bit")
    model: Path | None = option(default=None, metavar="JSON", help=MODEL_HELP)
    annotation: Path | None = option(
        default=None, metavar="FILE", help="for RNA: genes as GTF, GFF3 or GenBank, which give each variant its strand"
    )


@group
class EffectOptions(Group):
    """Effects."""

    flank: int | None = option(
        default=None,
        low=1,
        high=5000,
        help="bases on either side of a change; by default half the length that the model was trained on, 35 to 500",
    )
    p_value: float = option(default=1e-3, low=1e-30, high=1, help="a site is a window with a p-value up to this")


@group
class VcfOptions(Group):
    """Output."""

    write_vcf: bool = option(default=False, help="also write the VCF again, with the effects as INFO fields")


@group
class ShareOptions(Group):
    """Running."""

    variant_share: str | None = option(
        default=None, metavar="I/N", help="weigh only the Ith of N shares of the variants, and write only share.bin"
    )
    variant_shares: tuple[Path, ...] = option(
        default=(), metavar="FILE", help="take the effects from the files that --variant-share wrote, in their order"
    )


@group
class Options(
    VariantInput,
    MotifInput,
    StrandOptions,
    EffectOptions,
    ScanBackground,
    FolderOutput,
    FigureOptions,
    VcfOptions,
    ThreadOptions,
    SeedOptions,
    ShareOptions,
):
    """Input."""

    motifs: Path | None = option(default=None, metavar="FILE", help=MOTIFS_HELP)  # type: ignore[assignment]

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (self.model or self.motifs):
            raise UsageError("give --model, --motifs or both")
        if self.variant_share and self.variant_shares:
            raise UsageError("give --variant-share or --variant-shares, not both")
        if self.motif_id and not self.motifs:
            raise UsageError("--motif-id needs --motifs")
        parse_share(self.variant_share, "--variant-share")


_VARIANTS = {"variants": "variants.vcf", "genome": "genome.fa"}
TOOL = Tool(
    USE,
    usage=[
        "variants.vcf --genome hg38.fa --model results/model.json -o effects",
        "variants.vcf --genome hg38.fa --motifs jaspar:vertebrates -o effects",
    ],
    common=["model", "motifs", "write_vcf"],
    outputs=[
        Output("variants.tsv", "effects"),
        Output("variants.vcf", "annotated VCF", when="write_vcf"),
        Output(PAGE, "report"),
        FIGURES,
    ],
    examples=[
        Example(
            _VARIANTS | {"model": "model.json", "write_vcf": True},
            expect={"variants.tsv": r"in_AP1\t\w\t\w\t-[1-9]\.\d+\t[01]\.\d+\tok\tAP1", "variants.vcf": "MS_EFFECT=-"},
        ),
        Example(_VARIANTS | {"motifs": "motifs.meme"}, expect={PAGE: "in_AP1"}),
    ],
    in_sheet=True,
)


def analyse(options: Options) -> "VariantEffects":
    """The variants are read and weighed as the result's batches are asked for."""
    from motifsmith.analyses.prediction import caveats
    from motifsmith.analyses.variants import Summary, VariantEffects, summarised
    from motifsmith.formats.variants.any_format import read_variants
    from motifsmith.formats.variants.shares import open_shares
    from motifsmith.inputs.prediction.variants import load_weights

    weights, summary = load_weights(options), Summary()
    for caveat in caveats(weights.model) if weights.model else ():
        log.warning("%s", caveat)

    def batches() -> Iterator[tuple["Variants", "Effects"]]:
        variants = read_variants(options.variants, options.write_vcf and not options.variant_share)
        with weights.weigher() as weigher, contextlib.ExitStack() as stack:
            if options.variant_share:
                index, count = parse_share(options.variant_share, "--variant-share")
                own = (batch for number, batch in enumerate(variants) if number % count == index)
                yield from ((batch, weigher.weigh(batch.alleles)) for batch in own)
                return
            stored = (
                stack.enter_context(open_shares(options.variant_shares, weights.digest))
                if options.variant_shares
                else None
            )
            effects_of = stored or (lambda _, batch: weigher.weigh(batch.alleles))
            yield from summarised(variants, effects_of, weigher, summary, options.variants)

    digest = weights.digest if options.variant_share else ""
    return VariantEffects(batches(), summary, weights.model, weights.motifs, weights.flank, options.p_value, digest)


def write(options: Options, result: "VariantEffects") -> None:
    from motifsmith.formats.variants.records import Status
    from motifsmith.formats.variants.shares import SHARE_FILE, write_share
    from motifsmith.report.prediction.variants import write_variants

    if options.variant_share:
        effects = (each for _, each in result.batches)
        write_share(
            options.output / SHARE_FILE, effects, *parse_share(options.variant_share, "--variant-share"), result.digest
        )
        return
    write_variants(options.output, result, options)
    counts = result.summary.statuses
    log.info("weighed %d of %d alleles; open %s", counts[Status.OK], counts.total(), options.output / PAGE)


def figures(result: "VariantEffects") -> Iterable[Any]:
    from motifsmith.report.prediction.variants import variant_figures

    return variant_figures(result)
