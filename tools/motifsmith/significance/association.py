"""Whether the presence of a motif goes with an outcome, once the covariates are taken out of both.

The statistic is T = Σ e·r over the sequences, with e the outcome's residual and r the motif's. It is centred if
either regression is right.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.site_odds import CERTAIN, shared_sites
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.statistics.products import cross
from motifsmith.core.statistics.special import log_normal_tail
from motifsmith.core.types import Codes, Floats, Ints
from motifsmith.matching.presence import Presence
from motifsmith.significance.covariates import Outcome

_ROWS, _MOTIFS = 256, 64
_RIDING, _BY_CHANCE = 0.5, 0.1


class Association(NamedTuple):
    """For each motif: T; its z-score, with the sign of T; ln of the two-sided p-value; Σ r²; and Σ |e|·P(site)."""

    totals: Floats
    z: Floats
    log_p: Floats
    spread: Floats
    sites: Floats


def residual_blocks(levels: Codes, basis: Floats) -> Iterator[tuple[slice, Floats]]:
    """P(site) less its regression on the basis, for some sequences at a time."""
    blocks = [slice(first, first + _ROWS) for first in range(0, len(levels), _ROWS)]
    coefficients = np.zeros((basis.shape[1], levels.shape[1]))
    for rows in blocks:
        coefficients += cross(basis[rows], levels[rows] / CERTAIN)
    coefficients /= len(levels)
    for rows in blocks:
        yield rows, levels[rows] / CERTAIN - cross(np.ascontiguousarray(basis[rows].T), coefficients)


def z_scores(totals: Floats, variances: Floats, skews: Floats) -> Floats:
    """The signed root of the deviance of a scaled Poisson count with this variance and third moment.

    A few sites in a small group are far likelier than a normal tail says. `skews` leave out the terms that would
    shorten the tail, so the result errs towards 0.
    """
    variances = np.maximum(variances, 1e-9)
    excess = np.maximum(np.abs(totals) * skews / variances**2, 1e-6)
    damping = 2 * ((1 + excess) * np.log1p(excess) - excess) / excess**2
    return totals * np.sqrt(damping / variances)


def associate(levels: Codes, basis: Floats, outcomes: Sequence[Outcome], threads: int = 1) -> list[Association]:
    """One for each outcome. `levels` is (sequences, motifs)."""
    residuals, variances, rises, falls = (np.column_stack(each) for each in zip(*outcomes, strict=True))
    both_ways, one_way = (rises + falls) / 2, (rises - falls) / 2

    def sums_of(first: int) -> Floats:
        some = np.ascontiguousarray(levels[:, first : first + _MOTIFS])
        sums = np.zeros((6, len(outcomes), some.shape[1]))
        for rows, r in residual_blocks(some, basis):
            squares = r * r
            cubes = squares * r
            sums[0] += cross(residuals[rows], r)
            sums[1] += cross(variances[rows], squares)
            sums[2] += cross(both_ways[rows], np.abs(cubes))
            sums[3] += cross(one_way[rows], cubes)
            sums[4] += squares.sum(axis=0)
            sums[5] += cross(np.abs(residuals[rows]), some[rows] / CERTAIN)
        return sums

    parts = map_in_order(sums_of, range(0, levels.shape[1], _MOTIFS), threads)
    totals, variance, even, odd, spread, sites = np.concatenate(parts, axis=2)
    z = z_scores(totals, variance, even + np.sign(totals) * odd)
    log_p = [np.array([min(log_normal_tail(abs(each)) + math.log(2), 0.0) for each in row]) for row in z.tolist()]
    return [Association(*each) for each in zip(totals, z, log_p, spread, sites, strict=True)]


def carriers(found: Presence, order: Ints, outcome: Outcome) -> list[tuple[float, int | None]]:
    """For motifs in `order` of strength: the share of T from sites on earlier motifs' sites, and what each rides on.

    Above a half, a motif rides on the one that takes most, or on what that one rides on.
    """
    levels, centres = np.ascontiguousarray(found.levels.T), np.ascontiguousarray(found.centres.T)
    result: list[tuple[float, int | None]] = []
    for taken in shared_sites(levels, centres, found.widths, order, outcome.residuals, _BY_CHANCE).T:
        share, chief = min(float(taken.sum()), 1.0), int(taken.argmax())
        result.append((share, None if share <= _RIDING else chief if result[chief][1] is None else result[chief][1]))
    return result
