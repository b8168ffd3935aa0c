"""Measures of association between condition and motif occurrence (Discrover, eq. 1 to 7, 29 and 87).

`present` holds the sequences with the motif in each condition, and `totals` all of them. Conditions run along
the first axis, so that many motifs can be scored at once. Information is in nats, summed over the sequences.
"""

import math

import numpy as np

from motifsmith.core.statistics.special import log_gamma_tail, log_hypergeometric_tail
from motifsmith.core.types import Floats
from motifsmith.model.motif import COLUMN_RANKINGS

PSEUDOCOUNT = 1.0
BITS = 1 / math.log(2)

COLUMN_COST = math.log(COLUMN_RANKINGS)


def _sum_of_x_log_x(counts: Floats, axes: int | tuple[int, ...]) -> Floats:
    return (counts * np.log(np.maximum(counts, 1e-300))).sum(axis=axes)


def mutual_information(table: Floats) -> Floats:
    """N I(row; column) of the counts in the first two axes, which is half the G statistic."""
    rows, columns = table.sum(axis=1), table.sum(axis=0)
    margins = _sum_of_x_log_x(rows, 0) + _sum_of_x_log_x(columns, 0)
    return _sum_of_x_log_x(table, (0, 1)) - margins + _sum_of_x_log_x(rows.sum(axis=0, keepdims=True), 0)


def conditional_information(table: Floats) -> float:
    """N I(X; Y | Z) of counts by (X, Y, Z), after the pseudocount has joined each."""
    return float(mutual_information(table + PSEUDOCOUNT).sum())


def contingency(present: Floats, totals: Floats) -> Floats:
    """Counts by condition and by presence, then absence."""
    return np.stack([present, totals - present], axis=1)


def direction(present: Floats, totals: Floats) -> Floats:
    """1 where the motif is commoner in the first condition than in the others together, else -1."""
    return np.where(present[0] * totals.sum(axis=0) > present.sum(axis=0) * totals[0], 1.0, -1.0)


def mico(present: Floats, totals: Floats) -> Floats:
    """The mutual information of condition and motif occurrence, with pseudocounts."""
    return mutual_information(contingency(present, totals) + PSEUDOCOUNT)


def signed_mico(present: Floats, totals: Floats) -> Floats:
    """MICO, negative for a motif that the first condition lacks.

    Pseudocounts make a motif that occurs nowhere look enriched in the smaller set, so the counts have to agree.
    """
    smoothed = direction(present + PSEUDOCOUNT, totals + 2 * PSEUDOCOUNT)
    return mico(present, totals) * np.minimum(direction(present, totals), smoothed)


def dfreq(present: Floats, totals: Floats) -> Floats:
    """The difference between the shares of two conditions."""
    return present[0] / totals[0] - present[1] / totals[1]


def mcc(present: Floats, totals: Floats) -> Floats:
    """Matthews' correlation for two conditions; 0 if every sequence or none has the motif."""
    holders = present[0] + present[1]
    spread = totals[0] * totals[1] * holders * (totals[0] + totals[1] - holders)
    return (totals[1] * present[0] - totals[0] * present[1]) / np.sqrt(np.where(spread > 0, spread, np.inf))


def pearson_chi_squared(present: Floats, totals: Floats) -> float:
    table = contingency(present, totals)
    expected = totals[:, None] * table.sum(axis=0) / totals.sum()
    return float(((table - expected) ** 2 / np.maximum(expected, 1e-300)).sum())


def log_fisher(present: Floats, totals: Floats) -> float:
    """ln p of Fisher's one-sided test of the first condition against the others, on rounded counts."""
    counts = present.round()
    return log_hypergeometric_tail(float(counts[0]), float(totals.sum()), float(counts.sum()), float(totals[0]))


def normalised_enrichment(present: Floats, totals: Floats) -> float | None:
    """The first condition's share as a z-score among the others'; None unless two of those differ."""
    shares = present / totals
    spread = float(shares[1:].std(ddof=1)) if len(shares) > 2 else 0.0
    return float(shares[0] - shares[1:].mean()) / spread if spread else None


def log_chi_squared_tail(statistic: float, degrees: int) -> float:
    return log_gamma_tail(degrees / 2, float(statistic) / 2)


def corrected_log_p(information: float, degrees: int, width: int) -> float:
    """ln of the G-test's p-value times the number of motifs of this width. It can be above 0."""
    return log_chi_squared_tail(2 * information, degrees) + width * COLUMN_COST
