"""Which families differ among groups of columns: an F-test with a moderated variance (Smyth 2004)."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.statistics.special import log_normal_tail
from motifsmith.core.types import Floats, Ints
from motifsmith.matching.pvalues import log_q_values
from motifsmith.model.signal.activity import GroupTest

# The families lend each other at most this many degrees of freedom, since many of them share their sites.
_MOST_LENT = 4.0


def log_f_tail(ratios: Floats, between: float, within: float) -> Floats:
    """ln P(F > ratio). Where a float cannot hold that, a geometric series bounds the incomplete beta function."""
    from scipy import special

    a, b, x = within / 2, between / 2, within / (within + between * ratios)
    exact = special.betainc(a, b, x)
    with np.errstate(divide="ignore", invalid="ignore"):
        first = a * np.log(x) + b * np.log1p(-x) - math.log(a) - special.betaln(a, b)
        return np.where(exact > 1e-300, np.log(exact), first - np.log1p(-x * max((a + b) / (a + 1), 1)))


def _moderated(variances: Floats, free: float) -> tuple[Floats, float]:
    """The variances drawn towards each other, as far as their scatter allows, and their degrees of freedom."""
    from scipy import special

    if len(variances) < 2:
        return variances, free
    logs = np.log(variances) - special.digamma(free / 2) + math.log(free / 2)
    tried = np.linspace(0.1, _MOST_LENT, 40)
    lent = tried[np.abs(special.polygamma(1, tried / 2) + special.polygamma(1, free / 2) - logs.var(ddof=1)).argmin()]
    prior = math.exp(logs.mean() + special.digamma(lent / 2) - math.log(lent / 2))
    return (lent * prior + free * variances) / (lent + free), float(lent + free)


def compare_groups(z_scores: NDArray[np.float32], pooled: Floats, names: Sequence[str], members: Ints) -> GroupTest:
    """Each column is one replicate of the group that `members` gives it; -1 is none. A group has two or more.

    Close replicates would show that any set of rows differs a little among the groups. So a family's rows must also
    differ more than other rows do, by the z-scores of the `pooled` groups, and its p-value is the larger of the two.
    """
    sizes = np.bincount(members[members >= 0], minlength=len(names))
    means, within = np.zeros((len(z_scores), len(names))), np.zeros(len(z_scores))
    for group in range(len(names)):
        values = z_scores[:, members == group].astype(np.float64)
        means[:, group] = values.mean(axis=1)
        within += ((values - means[:, group, None]) ** 2).sum(axis=1)
    free = float(sizes.sum() - len(names))
    if len(names) < 2 or not len(z_scores):
        return GroupTest(names, members, means, None, None)
    overall = (means * sizes).sum(axis=1, keepdims=True) / sizes.sum()
    between = (sizes * (means - overall) ** 2).sum(axis=1) / (len(names) - 1)
    variances, free = _moderated(np.maximum(within / free, 1e-6), free)
    # Two groups have the same z-scores but for the sign.
    log_sides = math.log(2 * len(names) if len(names) > 2 else 2)
    of_rows = np.array([log_normal_tail(z) + log_sides for z in np.abs(pooled).max(axis=1).tolist()])
    log_p = np.clip(of_rows, log_f_tail(between / variances, len(names) - 1, free), 0)
    order, log_q = np.argsort(log_p, kind="stable"), np.empty(len(log_p))
    log_q[order] = np.minimum(log_q_values(log_p[order]), 0)
    return GroupTest(names, members, means, log_p, log_q)
