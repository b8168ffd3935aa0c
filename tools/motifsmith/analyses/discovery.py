"""Finding motifs, and describing those of any source in a set of sequences."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from motifsmith import pipeline
from motifsmith.analyses.findings import Finding, examine
from motifsmith.analyses.genes import SiteGene, site_genes
from motifsmith.analyses.prediction import model_of, prediction_tables
from motifsmith.analyses.spacing import spacings_of_discovery, with_known
from motifsmith.analyses.support import vetted, with_support
from motifsmith.messages import PROGRESS
from motifsmith.model.background import Background
from motifsmith.model.binding_model import BindingModel
from motifsmith.model.dataset import Dataset
from motifsmith.model.groups import Groups
from motifsmith.model.motif import Motif, MotifSet, Table
from motifsmith.model.spacing import Spacings
from motifsmith.options.settings import DescriptionSettings, DiscoverySettings, EnrichmentSettings, Settings

if TYPE_CHECKING:
    from motifsmith.matching.families import Family

log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False, kw_only=True)
class Discovery:
    """`motifs` and their `findings` include the near misses; `reported` and `genes` leave them out."""

    data: Dataset
    motifs: MotifSet
    reported: MotifSet
    findings: Sequence[Finding]
    pairs: Spacings
    known: MotifSet | None
    genes: Sequence[SiteGene]
    model: BindingModel | None = None


def _search(data: Dataset, options: DiscoverySettings) -> tuple[MotifSet, Background]:
    settings = Settings.of(options)
    searched = pipeline.masked(data, options.threads) if options.mask else data
    pipeline.warn_of_much_masking(data.sequences, searched.sequences)
    searched = pipeline.with_background(searched, options, options.method, options.threads)
    motifs = pipeline.fitted(searched, pipeline.search(searched, settings, progress=True), settings)
    motifs = pipeline.assess(searched, motifs, settings)
    return replace(motifs, searched=searched.digests), searched.background


def search_groups(
    data: Dataset, groups: Groups, names: Sequence[str], options: DiscoverySettings
) -> Mapping[str, Sequence[Motif]]:
    """Search each of the groups `names` against the others."""
    from motifsmith.analyses import markers

    pipeline.announce_threads(options.threads)
    return markers.search_groups(data, groups, names, lambda each: _search(each, options)[0])


def discover(
    data: Dataset,
    groups: Groups | None,
    known: MotifSet | None,
    options: DiscoverySettings,
    by_group: Mapping[str, Sequence[Motif]] | None = None,
) -> Discovery:
    """The search sees masked sequences. Sites are then called in all of the sequence, copies and repeats included.

    `by_group` is what `search_groups` gave, if the groups have been searched already.
    """
    if groups:
        from motifsmith.analyses.markers import merge_markers

        by_group = by_group or search_groups(data, groups, groups.names, options)
        trained = pipeline.with_background(data, options, options.method, options.threads)
        motifs, background = merge_markers(trained, groups, by_group, options), trained.background
    else:
        pipeline.announce_search(data, Settings.of(options))
        motifs, background = _search(data, options)
    return describe(
        replace(data, background=background), replace(motifs, settings=options.recorded()), groups, known, options
    )


def _enrichment_tables(
    data: Dataset,
    reported: MotifSet,
    groups: Groups | None,
    known: MotifSet | None,
    families: Sequence["Family"],
    options: DescriptionSettings,
) -> list[Table]:
    from motifsmith.analyses.enrichment import family_tests
    from motifsmith.significance import enrichment_table
    from motifsmith.significance.by_family import FEWEST_SEQUENCES, marker_table
    from motifsmith.significance.designs import choose_design

    design, tables = choose_design(data, groups, data.only_scores_tell, options.seed), []
    if groups and reported.motifs:
        tables.append(marker_table(design, reported.motifs, data.both_strands, options.threads))
    if known is not None:
        tables.append(enrichment_table(data, known, options.seed, options.threads))
        if len(design.sequences) >= FEWEST_SEQUENCES:
            tables += family_tests(data, design, known, families, options.threads).summary
    return tables


def describe(
    data: Dataset, motifs: MotifSet, groups: Groups | None, known: MotifSet | None, options: DescriptionSettings
) -> Discovery:
    """Find the motifs' sites, genes and nearest known motifs, test the known ones, and train the model."""
    pipeline.warn_of_short_sequences(data, motifs)
    # Motifs that no search of ours proposed are the user's choice, whatever their E-values.
    n_motifs = options.n_motifs or (None if motifs.method else len(motifs.motifs))
    families = []
    if known is not None:
        from motifsmith.analyses.enrichment import known_families
        from motifsmith.matching.naming import Namer

        families = known_families(data, known, EnrichmentSettings.of(options))
        # A known DNA motif is stored on either strand, so even a search of one strand is compared with both.
        namer = Namer(families, known.motifs, both_strands=not motifs.rna)
        motifs = replace(motifs, motifs=tuple(map(namer.named, motifs)))
    findings = with_support(data, motifs, examine(data, motifs, n_motifs, known, options.threads), bool(groups))
    motifs, findings = vetted(data, motifs, findings, n_motifs, options.keep_repeats, options.threads)
    if groups or known is not None:
        for table in _enrichment_tables(data, motifs.reported(n_motifs), groups, known, families, options):
            motifs = motifs.with_table(table)
    model = None
    if options.train_model and not groups:
        log.log(PROGRESS, "training the model")
        model = model_of(data, motifs, options.seed, options.threads)
        for table in prediction_tables(model, motifs):
            motifs = motifs.with_table(table)
    reported, genes = motifs.reported(n_motifs), []
    if data.annotation and data.genomic_names:
        genes = site_genes(data.annotation, data.sequences, reported, [f.called for f in findings if f.reported])
    pairs = spacings_of_discovery(data, reported, options.keep_repeats, options.threads)
    return Discovery(
        data=data,
        motifs=motifs,
        reported=reported,
        findings=findings,
        pairs=pairs if known is None else with_known(pairs, namer.closest),
        known=known,
        genes=genes,
        model=model,
    )
