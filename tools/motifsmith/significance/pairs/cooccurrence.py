"""Whether two motifs share sequences more often than the composition and length of those explain."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from motifsmith.core.statistics.products import cross
from motifsmith.core.statistics.special import log_binomial_tail
from motifsmith.core.types import Floats, Ints
from motifsmith.matching.site_pairs import CoreSites
from motifsmith.model.sequences import Sequences
from motifsmith.model.spacing import Cooccurrence
from motifsmith.significance.covariates import composition_basis

# The null hypothesis allows this many times the expected count, as the covariates do not hold all of composition.
TOLERATED_FOLD = 1.2


def _by_composition(sequences: Sequences, sites: Sequence[CoreSites], holders: list[Ints], both: bool) -> Floats:
    """Give the sequences that each two motifs share if they are independent but for composition and length."""
    basis = composition_basis(sequences, both)
    coefficients = np.column_stack([basis[each].sum(axis=0) for each in holders]) / len(basis)
    expected, terms = cross(coefficients, coefficients) * len(basis), np.ascontiguousarray(basis.T)
    for index, each in enumerate(sites):
        totals = basis[each.owners].sum(axis=0)[:, None] / len(basis)
        expected[index, index] = _with_two(np.maximum(cross(totals, terms)[0], 0)).sum()
    return expected


def _with_two(means: Floats) -> Floats:
    """A motif with itself takes two sites, whose number is Poisson's."""
    return 1 - np.exp(-means) * (1 + means)


def cooccurrences(
    sequences: Sequences, sites: Sequence[CoreSites], together: Sequence[Ints], both_strands: bool
) -> list[Cooccurrence]:
    """Give the pairs up to an E-value of 1. together[i] counts the sequences with motif i and each from i on."""
    holders = [each.owners[np.diff(each.owners, prepend=-1) > 0] for each in sites]
    sizes, log_tests = np.array([len(each) for each in holders]), math.log(len(sites) * (len(sites) + 1) / 2)

    def beyond(expected: Floats) -> Iterator[Cooccurrence]:
        for index, counts in enumerate(together):
            for other in (index + np.flatnonzero(counts > TOLERATED_FOLD * expected[index, index:] + 1)).tolist():
                count, mean = int(counts[other - index]), float(expected[index, other])
                trials = float(len(sequences) if other == index else min(sizes[index], sizes[other]))
                log_e = log_binomial_tail(float(count), trials, TOLERATED_FOLD * mean / trials) + log_tests
                if log_e < 0:
                    first, second = sites[index].motif, sites[other].motif
                    yield Cooccurrence(first=first, second=second, log_evalue=log_e, sequences=count, expected=mean)

    # Where few sequences hold a motif the regression is rough, so plain independence is the least that is expected.
    plain = np.outer(sizes, sizes) / len(sequences)
    np.fill_diagonal(plain, len(sequences) * _with_two(np.array([len(each.owners) for each in sites]) / len(sequences)))
    if not any(beyond(plain)):
        return []
    return list(beyond(np.maximum(plain, _by_composition(sequences, sites, holders, both_strands))))
