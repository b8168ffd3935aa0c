"""The first tier's tests, on each sequence's best score (sections 1.1.5 to 1.1.11 of the paper)."""

import math

import numpy as np

from motifsmith.core.statistics.ranks import least_hypergeometric, least_sign, log_mann_whitney
from motifsmith.core.statistics.special import log_binomial_tail, log_hypergeometric_tail
from motifsmith.core.types import Floats, Ints


def falling(scores: Floats) -> Floats:
    return -np.sort(-scores)


def log_p_of(
    test: str, scores: Floats, null_scores: Floats, partners: Ints, threshold: float, n_sites: int | None
) -> float:
    """One test on the best scores of the sequences and of their null partners.

    MW, tMW and Fisher look only at the top `n_sites` sequences, and at the same share of the null ones. The sign
    tests use each sequence's first partner.
    """
    if test in ("sign", "msign"):
        own, other = scores[partners[: len(scores)]], null_scores[: len(scores)]
        wins, losses = own[own > other], other[other > own]
        if test == "sign":
            return log_binomial_tail(float(len(wins)), float(len(wins) + len(losses)), 0.5)
        return least_sign(falling(wins), falling(losses))
    own, other = falling(scores), falling(null_scores)
    if test == "mhg":
        return least_hypergeometric(own, other)[0]
    if n_sites is not None:
        own, other = own[:n_sites], other[: math.ceil(n_sites * len(other) / len(own))]
    if test == "mw":
        return log_mann_whitney(own, other)
    sites, null_sites = own[own >= threshold], other[other >= threshold]
    if test == "tmw":
        return log_mann_whitney(sites, null_sites)
    drawn = float(len(sites) + len(null_sites))
    return log_hypergeometric_tail(float(len(sites)), float(len(own) + len(other)), float(len(own)), drawn)
