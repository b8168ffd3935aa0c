"""Say which known motifs are enriched, by family: in each group, along a score, or against controls or shuffles.

G-C content, CpG and length are allowed for. With --genome, the input and the controls may be peaks,
and with --annotation too, genes.
"""

import logging
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from motifsmith.commands import _discovery
from motifsmith.options.common import (
    ControlOptions,
    FolderOutput,
    SequenceInput,
    StrandOptions,
)
from motifsmith.options.declare import group
from motifsmith.options.families import GroupOptions
from motifsmith.options.figures import FIGURES, FigureOptions
from motifsmith.options.regions import CaseOptions, RegionOptions
from motifsmith.options.report import KnownInput
from motifsmith.options.scores import ScoreOptions
from motifsmith.options.settings import EnrichmentSettings
from motifsmith.options.tool import PAGE, USE, Example, Output, Tool

if TYPE_CHECKING:
    from motifsmith.analyses.enrichment import Enrichment

log = logging.getLogger(__name__)


@group
class Options(
    SequenceInput,
    KnownInput,
    StrandOptions,
    CaseOptions,
    GroupOptions,
    ControlOptions,
    ScoreOptions,
    RegionOptions,
    FolderOutput,
    FigureOptions,
    EnrichmentSettings,
):
    """Input."""


def _scores(options: Options, only_scores_tell: bool) -> object:
    return not options.has_groups and (options.scores or options.score_column or only_scores_tell)


TOOL = Tool(
    USE,
    usage=[
        "peaks.fa --known jaspar:vertebrates -o enriched",
        "peaks.bed --genome hg38.fa --groups clusters.tsv --known jaspar:vertebrates -o enriched",
    ],
    outputs=(
        *map(Output, ("families.tsv", "enrichment.tsv", "enriched.meme", PAGE)),
        Output("score_bins.tsv", when=_scores),
        *_discovery.GENE_OUTPUTS,
        FIGURES,
    ),
    examples=[
        Example({"known": "motifs.meme"} | evidence)
        for evidence in ({}, {"control": "control.fa"}, {"scores": "scores.tsv"}, {"groups": "groups.tsv"})
    ],
    in_sheet=True,
    summarised=("enriched.meme", "families.tsv"),
)


def analyse(options: Options) -> "Enrichment":
    from motifsmith.analyses.enrichment import enrich
    from motifsmith.inputs.motifs import known_of, with_strands

    known = with_strands(known_of(options), options.known, options)
    options = replace(options, rna=known.rna, one_strand=not known.both_strands)
    if options.annotation and (options.scores or options.score_column) and not (options.max_fdr or options.top):
        # Along a score, every gene of a table counts, and not only those that changed.
        options = replace(options, no_all_bound=True)
    if (options.scores or options.score_column) and options.genome_controls is None:
        options = replace(options, genome_controls=False)
    data, groups = _discovery.load(options)
    # Peaks bring scores along, which grade them only if the user points at them.
    if asked := bool(options.scores or options.score_column):
        if groups or data.scores is None:
            log.warning("the scores are not used, as %s", "there are groups" if groups else "they are all equal")
        elif options.control:
            log.warning("the controls are not used, as there are scores")
    return enrich(data, groups, known, asked, options)


def write(options: Options, result: "Enrichment") -> None:
    from motifsmith.report.captions import caption_of
    from motifsmith.report.families.results import write_enrichment

    write_enrichment(options.output, result, options)
    log.info("%s. Open %s", caption_of(result.tests.families).partition(". ")[0], options.output / PAGE)


def figures(result: "Enrichment") -> Iterable[Any]:
    from motifsmith.report.families.results import enrichment_figures

    return enrichment_figures(result)
