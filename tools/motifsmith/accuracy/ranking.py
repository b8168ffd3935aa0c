"""How well scores separate two sets, and whether one method beats another."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.core.statistics.special import log_binomial_tail
from motifsmith.core.types import Flags, Floats


def partial_auc(positives: Floats, negatives: Floats, false_rate: float = 0.05) -> float:
    """The area under the ROC curve up to `false_rate`, as a share of the ideal one (XXmotif, figure S3).

    Tied scores make a straight stretch of the curve. Chance gives `false_rate` / 2.
    """
    cutoffs = np.unique(np.append(positives, negatives))[::-1]
    true, false = (np.append(0, len(each) - np.searchsorted(np.sort(each), cutoffs)) for each in (positives, negatives))
    allowed = false_rate * len(negatives)
    kept = int(np.searchsorted(false, allowed))
    edge = np.interp(allowed, false[kept - 1 : kept + 1], true[kept - 1 : kept + 1])
    area = np.trapezoid(np.append(true[:kept], edge), np.append(false[:kept], allowed))
    return float(area) / (allowed * len(positives))


def roc_auc(positives: Floats, negatives: Floats) -> float:
    """The chance that a positive outscores a negative, a tie counting half."""
    return partial_auc(positives, negatives, 1.0)


class SignTest(NamedTuple):
    wins: int
    losses: int
    p_value: float


def sign_test(first: Sequence[float] | Floats | Flags, second: Sequence[float] | Floats | Flags) -> SignTest:
    """The two-sided sign test on paired results; a win is a pair where `first` is higher. Ties are left out."""
    wins, losses = int(np.greater(first, second).sum()), int(np.less(first, second).sum())
    log_tail = log_binomial_tail(float(max(wins, losses)), float(wins + losses), 0.5)
    return SignTest(wins, losses, min(2 * math.exp(log_tail), 1.0))
