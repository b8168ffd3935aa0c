"""The enrichment of motifs that were not found in these sequences, such as a database's."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.statistics.ranks import least_hypergeometric
from motifsmith.core.types import Flags, Floats
from motifsmith.matching.pvalues import log_q_values
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import ASSUMED_SITES, Motif, MotifSet, Table, Value
from motifsmith.model.sequences import Sequences
from motifsmith.significance.rank_tests import falling
from motifsmith.significance.tier_one import Comparison, best_of_hits, rounded

COLUMNS = (
    "motif",
    "name",
    "consensus",
    "log_p_value",
    "log_q_value",
    "percent",
    "null_percent",
    "ratio",
    "min_bits",
    "region",
)

# In peaks, the middle tells the bound factor from those that are merely common in promoters and enhancers.
_REGIONS = ("whole", "middle")

# A matrix from another experiment is trusted only so far, however many sites it was counted from.
_BACKGROUND_SHARE = 0.01


class _BestTest(NamedTuple):
    """`holders` sequences and `null_holders` null ones have a site of `threshold` bits or more in `region`."""

    log_p: float
    region: str
    threshold: float
    holders: int
    null_holders: int


def _middle_quarters(sequences: Sequences) -> Flags:
    edges = np.zeros(len(sequences.codes), np.int8)
    edges[sequences.starts + sequences.lengths * 3 // 8] += 1
    edges[sequences.ends - sequences.lengths * 3 // 8] -= 1
    return np.cumsum(edges, dtype=np.int8) > 0


def _best_by_region(comparison: Comparison, sequences: Sequences, middles: Flags, log_odds: Floats) -> list[Floats]:
    """The sequences' best scores in each of _REGIONS, falling."""
    sites = comparison.hits(sequences, log_odds)
    central = sites.take(middles[sites.positions + sites.width // 2])
    return [falling(best_of_hits(sequences, each)) for each in (sites, central)]


def _enrichment(comparison: Comparison, middles: Sequence[Flags], log_odds: Floats) -> _BestTest:
    """Fisher's test at the best region and threshold, times the number tried, which makes it a valid p-value."""
    own = _best_by_region(comparison, comparison.sequences, middles[0], log_odds)
    other = _best_by_region(comparison, comparison.null, middles[1], log_odds)
    tests = [least_hypergeometric(*pair) for pair in zip(own, other, strict=True)]
    region = int(np.argmin([log_p for log_p, _, _ in tests]))
    log_p, threshold, _ = tests[region]
    log_p = min(log_p + math.log(max(sum(tried for _, _, tried in tests), 1)), 0.0)
    holders, null_holders = (int((each[region] >= threshold).sum()) for each in (own, other))
    return _BestTest(log_p, _REGIONS[region], threshold, holders, null_holders)


def enrichment_table(data: Dataset, known: MotifSet, seed: int, threads: int) -> Table:
    """The table has a row for each known motif, the most significant first."""
    comparison = Comparison.of(data, seed)
    middles = [_middle_quarters(each) for each in (comparison.sequences, comparison.null)]

    def enrichment_of(motif: Motif) -> _BestTest:
        pseudocount = _BACKGROUND_SHARE * (motif.n_sites or ASSUMED_SITES)
        return _enrichment(comparison, middles, rounded(motif.log_odds(data.background.frequencies, pseudocount)))

    results = map_in_order(enrichment_of, known.motifs, threads)
    ranked = sorted(zip(known.motifs, results, strict=True), key=lambda pair: pair[1].log_p)
    log_q = log_q_values(np.array([result.log_p for _, result in ranked]))
    count, null_count = len(comparison.sequences), len(comparison.null)
    rows: list[list[Value]] = [
        [
            motif.id,
            motif.name,
            motif.consensus(data.rna),
            result.log_p,
            q,
            100 * result.holders / count,
            100 * result.null_holders / null_count,
            (result.holders + 1) / (count + 1) / ((result.null_holders + 1) / (null_count + 1)),
            result.threshold if math.isfinite(result.threshold) else None,
            result.region,
        ]
        for (motif, result), q in zip(ranked, log_q.tolist(), strict=True)
    ]
    facts: dict[str, Value] = {"sequences": count, "null_sequences": null_count, "null": comparison.source}
    return Table("known_enrichment", COLUMNS, rows, facts)
