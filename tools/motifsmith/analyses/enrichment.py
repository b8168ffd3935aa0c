"""Which known motifs are enriched, by family: in each group, along a score, or against controls or shuffles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from motifsmith.analyses.genes import SiteGene, site_genes
from motifsmith.matching.families import find_families
from motifsmith.matching.site_calls import CalledSites, call_sites, with_cut_off_of_group
from motifsmith.model.dataset import Dataset
from motifsmith.model.enrichment import FamilyRow, rows_of
from motifsmith.model.groups import Groups
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.settings import EnrichmentSettings
from motifsmith.significance.by_family import FamilyTests, enrichment_by_family
from motifsmith.significance.designs import Design, choose_design


@dataclass(frozen=True, eq=False)
class Enrichment:
    """`enriched` holds the best member of each family that leads in some group, and `genes` those motifs' sites."""

    data: Dataset
    known: MotifSet
    tests: FamilyTests
    enriched: MotifSet
    genes: Sequence[SiteGene] | None


def family_tests(data: Dataset, design: Design, known: MotifSet, options: EnrichmentSettings) -> FamilyTests:
    families = find_families(known.motifs, data.both_strands, data.rna, options.family_similarity, options.threads)
    return enrichment_by_family(design, known.motifs, families, data.both_strands, options.threads)


def _sites(data: Dataset, motif: Motif, rows: Sequence[FamilyRow], groups: Groups | None, by_rank: bool) -> CalledSites:
    """The cut-off suits the comparison that the motif leads: the ranking, or the group where it is strongest."""
    if groups:
        best = min((row for row in rows if row.motif == motif.id), key=lambda row: row.log_p_value)
        motif = with_cut_off_of_group(data, motif, groups.inside(best.group))
    return call_sites(data, motif, by_rank)


def enrich(
    data: Dataset, groups: Groups | None, known: MotifSet, by_score: bool, options: EnrichmentSettings
) -> Enrichment:
    """Groups come before scores, and scores before controls. Scores that peaks bring along count only `by_score`."""
    design = choose_design(data, groups, by_score or data.only_scores_tell, options.seed)
    tests, by_id = family_tests(data, design, known, options), {motif.id: motif for motif in known.motifs}
    leading = [row for row in rows_of(tests.families, FamilyRow) if row.leads and row.effect > 0]
    enriched, genes = replace(known, motifs=tuple(dict.fromkeys(by_id[row.motif] for row in leading))), None
    if data.genomic_names and data.annotation:
        called = [_sites(data, motif, leading, groups, tests.bins is not None) for motif in enriched.motifs]
        genes = site_genes(data.annotation, data.sequences, enriched, called)
    return Enrichment(data, known, tests, enriched, genes)
