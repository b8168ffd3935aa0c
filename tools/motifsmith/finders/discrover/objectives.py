"""What training raises (Discrover, eq. 8 to 28).

Every objective is a function of each sequence's ln F, its log-likelihood less that of the path without a site.
The posterior of at least one site is 1 - 1/F (eq. 66). An objective gives its value and its derivative by each
ln F; the chain rule then needs only one weighted backward pass. Values grow with the number of sequences.
"""

from collections.abc import Callable

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import UsageError
from motifsmith.finders.discrover import association
from motifsmith.finders.discrover.association import PSEUDOCOUNT
from motifsmith.finders.discrover.conditions import Conditions

Objective = Callable[[Conditions, Floats], tuple[float, Floats]]
_TableScore = Callable[[Floats, Floats], tuple[float, Floats]]

_TWO_CONDITIONS = ("mcc", "dlogl", "dfreq")


def occurrence(log_ratios: Floats) -> Floats:
    """The posterior probability that each sequence has a site."""
    return -np.expm1(-log_ratios)


def _mico(present: Floats, totals: Floats) -> tuple[float, Floats]:
    holders, others = present + PSEUDOCOUNT, totals - present + PSEUDOCOUNT
    slopes = np.log(holders / others) - np.log(holders.sum() / others.sum())
    sign = float(association.direction(holders, holders + others))
    return sign * float(association.mico(present, totals)), sign * slopes


def _mcc(present: Floats, totals: Floats) -> tuple[float, Floats]:
    """N times the MCC. The paper's eq. 26 prints the second term twice, and with the wrong sign."""
    present, totals = present + PSEUDOCOUNT, totals + 2 * PSEUDOCOUNT
    total, holders = totals.sum(), present.sum()
    value, spread = float(association.mcc(present, totals)), holders * (total - holders)
    slopes = np.array([totals[1], -totals[0]]) / np.sqrt(totals.prod() * spread)
    return total * value, total * (slopes - value * (total / 2 - holders) / spread)


def _dfreq(present: Floats, totals: Floats) -> tuple[float, Floats]:
    """N times the difference of the shares."""
    return totals.sum() * float(association.dfreq(present, totals)), totals.sum() * np.array([1, -1]) / totals


def _of_tables(score: _TableScore) -> Objective:
    """The objective that scores each contrast's table of expected counts."""

    def objective(conditions: Conditions, log_ratios: Floats) -> tuple[float, Floats]:
        held = occurrence(log_ratios)
        present = conditions.sums(held)
        values, slopes = zip(*(score(present[c], conditions.totals[c]) for c in conditions.contrasts), strict=True)
        return sum(values), conditions.spread(np.concatenate(slopes)) * (1 - held)

    return objective


def _class_probability(held: Floats, sizes: Floats) -> tuple[float, Floats]:
    """Σ ln P(class | sequence) / P(class) in one contrast, and its derivative by each of `held`.

    Eq. 15 is P(class | sequence) = p P(class | motif) + (1 - p) P(class | no motif). Those two tables are
    re-estimated from the expected counts, and the derivative follows that too.
    """
    classes = np.repeat(np.arange(len(sizes)), sizes.astype(np.int64))
    present = np.bincount(classes, held)
    shares, counts = (held, 1 - held), (present + PSEUDOCOUNT, sizes - present + PSEUDOCOUNT)
    tables = [count / count.sum() for count in counts]
    right = held * tables[0][classes] + (1 - held) * tables[1][classes]
    slopes = (tables[0] - tables[1])[classes] / right
    for sign, share, count, table in zip((1, -1), shares, counts, tables, strict=True):
        by_table = np.bincount(classes, share / right)
        slopes += sign * ((by_table - (by_table * table).sum()) / count.sum())[classes]
    return float(np.log(right).sum() - (sizes * np.log(sizes / sizes.sum())).sum()), slopes


def _mmie(conditions: Conditions, log_ratios: Floats) -> tuple[float, Floats]:
    held, bounds = occurrence(log_ratios), conditions.bounds
    parts = (
        _class_probability(held[bounds[c.start] : bounds[c.stop]], conditions.totals[c]) for c in conditions.contrasts
    )
    values, slopes = zip(*parts, strict=True)
    return sum(values), np.concatenate(slopes) * (1 - held)


def _dlogl(conditions: Conditions, log_ratios: Floats) -> tuple[float, Floats]:
    """Each control is weighted to its signal's number of bases, or the larger set would decide alone."""
    bases = conditions.base_counts.sum(axis=1)
    weights = conditions.spread(np.concatenate([[1, -bases[c][0] / bases[c][1]] for c in conditions.contrasts]))
    return float((weights * log_ratios).sum()), weights


def _likelihood(conditions: Conditions, log_ratios: Floats) -> tuple[float, Floats]:
    return float(log_ratios[conditions.is_signal].sum()), conditions.is_signal.astype(np.float64)


OBJECTIVES: dict[str, Objective] = {
    "mico": _of_tables(_mico),
    "mmie": _mmie,
    "mcc": _of_tables(_mcc),
    "dlogl": _dlogl,
    "dfreq": _of_tables(_dfreq),
    "baum-welch": _likelihood,
}


def check_fit(objective: str, conditions: Conditions) -> None:
    for contrast in conditions.contrasts:
        labels = conditions.labels[contrast]
        if objective in _TWO_CONDITIONS and len(labels) > 2:
            raise UsageError(
                f"--objective {objective} compares two conditions, but a contrast has {len(labels)} "
                f"({', '.join(labels)}); use mico or mmie"
            )
