"""Which known motifs are enriched, by family: in each group, along a score, or against controls or shuffles."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from motifsmith.analyses.genes import SiteGene, site_genes
from motifsmith.matching.families import Family, find_families
from motifsmith.matching.family_names import listed_factors
from motifsmith.matching.site_calls import CalledSites, call_sites, with_cut_off_of_group
from motifsmith.model.dataset import Dataset
from motifsmith.model.enrichment import FamilyRow, rows_of
from motifsmith.model.groups import Groups
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.settings import EnrichmentSettings
from motifsmith.significance.by_family import FamilyTests, enrichment_by_family
from motifsmith.significance.designs import Design, choose_design

# A member does about as well as the best with this share of its ln p, which is 70% of its excess of sites.
_AS_WELL = 0.5


@dataclass(frozen=True, eq=False)
class Enrichment:
    """`enriched` holds the best member of each family that leads in some group, and `genes` those motifs' sites."""

    data: Dataset
    known: MotifSet
    tests: FamilyTests
    enriched: MotifSet
    genes: Sequence[SiteGene] | None


def known_families(data: Dataset, known: MotifSet, options: EnrichmentSettings) -> list[Family]:
    return find_families(known.motifs, data.both_strands, data.rna, options.family_similarity, options.threads)


def _with_factors(tests: FamilyTests, known: MotifSet) -> FamilyTests:
    """List for each family the factors of the members that do about as well as its best, on the same side."""
    by_id, members = {motif.id: motif for motif in known}, defaultdict(list)
    for cells in tests.motifs.rows:
        row = dict[str, Any](zip(tests.motifs.columns, cells, strict=True))
        members[row["group"], row["family"]].append((row["log_p_value"], row["effect"] > 0, row["motif"]))

    def factors(row: FamilyRow) -> str | None:
        ranked = sorted(members[row.group, row.family])
        near = (m for log_p, up, m in ranked if up == (row.effect > 0) and log_p <= _AS_WELL * ranked[0][0])
        return ", ".join(listed_factors(by_id[motif] for motif in near)) or None

    rows = [row._replace(factors=factors(row)) for row in rows_of(tests.families, FamilyRow)]
    return tests._replace(families=replace(tests.families, rows=rows))


def family_tests(
    data: Dataset, design: Design, known: MotifSet, families: Sequence[Family], threads: int
) -> FamilyTests:
    return _with_factors(enrichment_by_family(design, known.motifs, families, data.both_strands, threads), known)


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
    tests = family_tests(data, design, known, known_families(data, known, options), options.threads)
    by_id = {motif.id: motif for motif in known.motifs}
    leading = [row for row in rows_of(tests.families, FamilyRow) if row.leads and row.effect > 0]
    enriched, genes = replace(known, motifs=tuple(dict.fromkeys(by_id[row.motif] for row in leading))), None
    if data.genomic_names and data.annotation:
        called = [_sites(data, motif, leading, groups, tests.bins is not None) for motif in enriched.motifs]
        genes = site_genes(data.annotation, data.sequences, enriched, called)
    return Enrichment(data, known, tests, enriched, genes)
