"""Say which known motifs are enriched, by family: in each group, along a score, or against controls or shuffles.

G-C content, CpG and length are allowed for. With --genome, the input and the controls may be peaks,
and with --annotation too, genes.
"""

import logging
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from motifsmith.commands import _results
from motifsmith.options.common import (
    ControlOptions,
    FolderOutput,
    SeedOptions,
    SequenceInput,
    StrandOptions,
    ThreadOptions,
)
from motifsmith.options.declare import Group, group, option
from motifsmith.options.families import FamilyOptions, GroupOptions
from motifsmith.options.regions import CaseOptions, RegionOptions
from motifsmith.options.report import KNOWN_HELP
from motifsmith.options.scores import ScoreOptions

if TYPE_CHECKING:
    from motifsmith.significance.by_family import FamilyTests

log = logging.getLogger(__name__)

WRITES = ("families.tsv", "enrichment.tsv", "score_bins.tsv", "enriched.meme", "report.html")


@group
class KnownInput(Group):
    """Input."""

    known: Path = option(metavar="FILE", help=KNOWN_HELP)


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
    FamilyOptions,
    FolderOutput,
    ThreadOptions,
    SeedOptions,
):
    """Input."""


def run(options: Options) -> "FamilyTests":
    from motifsmith.files.output import one_at_a_time
    from motifsmith.inputs.known import load_known
    from motifsmith.matching.families import find_families
    from motifsmith.report.captions import caption_of
    from motifsmith.report.families.results import write_enrichment
    from motifsmith.scanning import with_strands
    from motifsmith.significance.by_family import enrichment_by_family
    from motifsmith.significance.designs import choose_design

    known = with_strands(load_known(options.known), options.known, options)
    options = replace(options, rna=known.rna, one_strand=not known.both_strands)
    if options.annotation and (options.scores or options.score_column) and not (options.max_fdr or options.top):
        # Along a score, every gene of a table counts, and not only those that changed.
        options = replace(options, no_all_bound=True)
    data, groups, genomic_names = _results.load(options)
    # Peaks bring scores along, which grade them only if the user points at them.
    if asked := bool(options.scores or options.score_column):
        if groups or data.scores is None:
            log.warning("the scores are not used, as %s", "there are groups" if groups else "they are all equal")
        elif options.control:
            log.warning("the controls are not used, as there are scores")
    design = choose_design(data, groups, asked or data.only_scores_tell, options.seed)
    families = find_families(known.motifs, data.both_strands, data.rna, options.family_similarity, options.threads)
    result = enrichment_by_family(design, known.motifs, families, data.both_strands, options.threads)
    with one_at_a_time(options.output):
        write_enrichment(options.output, result, known, data, groups, genomic_names)
    log.info("%s Open %s", caption_of(result.families).partition(". ")[0] + ".", options.output / "report.html")
    return result
