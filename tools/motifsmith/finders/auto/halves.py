"""Whether a motif's sites fall into two unlike kinds, as they do when EM has blended two factors."""

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.matrices.refit import Guess
from motifsmith.core.types import Codes
from motifsmith.finders.auto.fit import Fit
from motifsmith.matching.alignment import best_cosine

# Halves are worth trying if their cosine is lower, and the smaller has this many sites and this share of them.
UNLIKE, FEWEST_SITES, LEAST_SHARE = 0.8, 20, 0.2

_JUDGED_SITES, _STEPS, _PSEUDOCOUNT = 600, 12, 0.5


def halves(codes: Codes, fit: Fit, both_strands: bool) -> tuple[Guess, Guess] | None:
    """A mixture of two matrices is fitted to the sites, from the two columns' bases that go together most."""
    guess, sites = fit.guess, fit.sites.take(np.arange(0, len(fit.sites), len(fit.sites) // _JUDGED_SITES + 1))
    if len(sites) < 2 * FEWEST_SITES:
        return None
    reverse = sites.reverse[:, None]
    bases = codes[sites.positions[:, None] + np.where(reverse, sites.width - 1 - guess.columns, guess.columns)]
    held = ((bases ^ 3 * reverse)[:, :, None] == np.arange(4)).reshape(len(sites), -1) * 1.0
    centred = held - held.mean(axis=0)
    together = np.einsum("ij,ik->jk", centred, centred) * (1 - np.kron(np.eye(len(guess.columns)), np.ones((4, 4))))
    first = 0.1 + 0.8 * held[:, (together**2).sum(axis=1).argmax()]
    for _ in range(_STEPS):
        shares = np.array([first, 1 - first]) * sites.scores
        matrices = [normalised(np.einsum("i,ij->j", each, held).reshape(-1, 4) + _PSEUDOCOUNT) for each in shares]
        sizes = shares.sum(axis=1) + _PSEUDOCOUNT
        odds = np.exp(np.einsum("ij,j->i", held, np.log(matrices[0] / matrices[1]).ravel())) * sizes[0] / sizes[1]
        first = odds / (1 + odds)
    alike = best_cosine(matrices[0], matrices[1], both_strands).value > UNLIKE
    if alike or sizes.min() < max(FEWEST_SITES, LEAST_SHARE * sizes.sum()):
        return None
    one, other = (
        guess._replace(probabilities=matrix, rate=guess.rate * size / sizes.sum())
        for matrix, size in zip(matrices, sizes, strict=True)
    )
    return one, other
