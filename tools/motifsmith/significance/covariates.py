"""G-C content, CpG and length, which must never pass for a factor, and what they leave unexplained of an outcome."""

import itertools
from typing import NamedTuple

import numpy as np

from motifsmith.core.sequences.base_counts import count_bases
from motifsmith.core.statistics.products import cross
from motifsmith.core.statistics.regression import logistic_regression
from motifsmith.core.types import Flags, Floats
from motifsmith.model.sequences import Sequences

# The quantiles at which each covariate's curve may bend, by the least number of sequences that pays for them.
_KNOTS = {1000: (0.1, 0.35, 0.65, 0.9), 200: (0.3, 0.7), 0: ()}
_RIDGE = 0.5


class Outcome(NamedTuple):
    """For each sequence: the outcome less what the covariates predict, and that residual's moments by chance.

    `rises` and `falls` are the means of its cube's positive and negative parts.
    """

    residuals: Floats
    variances: Floats
    rises: Floats
    falls: Floats


def product(matrix: Floats, coefficients: Floats) -> Floats:
    """matrix @ coefficients, for a vector of them."""
    return cross(coefficients[:, None].copy(), np.ascontiguousarray(matrix.T))[0]


def _curves(covariates: list[Floats]) -> Floats:
    """(sequences, terms): a constant, a broken line in each covariate, and their products.

    The terms are orthogonal, each with a mean square of 1. One that adds nothing is left out.
    """
    count = len(covariates[0])
    knots = next(knots for least, knots in _KNOTS.items() if count >= least)
    centred = [each - each.mean() for each in covariates if each.min() < each.max()]
    terms = centred + [np.maximum(each - knot, 0) for each in centred for knot in np.quantile(each, knots)]
    terms += [first * second for first, second in itertools.combinations(centred, 2) if knots]
    basis = [np.ones(count)]
    for term in terms:
        rest = term
        for earlier in basis:
            rest = rest - (rest * earlier).mean() * earlier
        if (rest**2).mean() > 1e-10 * (term**2).mean() and 2 * len(basis) < count:
            basis.append(rest / np.sqrt((rest**2).mean()))
    return np.column_stack(basis)


def length_basis(sequences: Sequences) -> Floats:
    return _curves([np.log(np.maximum(sequences.lengths, 1))])


def composition_basis(sequences: Sequences, both_strands: bool) -> Floats:
    """On one strand, A against T and C against G are part of the composition too."""
    a, c, g, t, cpg = count_bases(sequences.codes, sequences.starts, sequences.ends)
    known = np.maximum(a + c + g + t, 1)
    covariates = [(c + g) / known, np.sqrt(cpg / known), np.log(known)]
    return _curves(covariates if both_strands else [*covariates, (a - t) / known, (c - g) / known])


def membership(inside: Flags, basis: Floats) -> Outcome:
    """Being in a group, after a logistic regression on the basis. A ridge keeps it finite where groups lie apart."""
    penalties = np.full(basis.shape[1], _RIDGE)
    penalties[0], share = 1e-9, float(inside.mean())
    fit = logistic_regression(basis, inside.astype(np.float64), np.diag(penalties), np.log([share / (1 - share)]), 5e-7)
    chances = np.exp(-np.logaddexp(0, -fit.predictors))
    variances = chances * (1 - chances) * _for_fitting(basis)
    return Outcome(inside - chances, variances, variances * (1 - chances) ** 2, variances * chances**2)


def _for_fitting(basis: Floats) -> float:
    """The fit takes up some of the variance."""
    return len(basis) / (len(basis) - basis.shape[1])


def _fitted(values: Floats, basis: Floats) -> Floats:
    return product(basis, cross(values[:, None].copy(), basis)[0] / len(basis))


def graded(scores: Floats, basis: Floats) -> Outcome:
    """The logit of each score's rank, in standard deviations, after a linear regression on the basis.

    Ranks make the unit and outliers harmless, and the logit gives weight to both ends of the list.
    """
    _, places, counts = np.unique(scores, return_inverse=True, return_counts=True)
    ranks = (np.cumsum(counts) - counts / 2)[places] / len(scores)
    values = np.log(ranks / (1 - ranks))
    residuals = (values - _fitted(values, basis)) / values.std()
    # The spread, too, may depend on the covariates.
    squares = residuals**2 * _for_fitting(basis)
    variances = np.maximum(_fitted(squares, basis), squares.mean() / 4 + 1e-12)
    cubes = (residuals / np.sqrt(variances)) ** 3
    rises, falls = (np.maximum(side, 0).mean() * variances**1.5 for side in (cubes, -cubes))
    return Outcome(residuals, variances, rises, falls)
