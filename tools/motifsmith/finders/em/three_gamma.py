"""The 3-Gamma score: the p-value of a candidate's log likelihood ratio among null sets' (section 1.1.12)."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.finders.em.candidates import Candidate
from motifsmith.model.dataset import Dataset
from motifsmith.significance.gamma import fit_gamma
from motifsmith.significance.null_sets import null_dataset

NULL_SETS = 50

_LEAST_DISTINCT = 10
_NULL_STREAM = 3


class ThreeGamma:
    """A fit for each width and number of sites, from what `search` finds in the null sets."""

    def __init__(self, data: Dataset, search: Callable[[Dataset], Sequence[Candidate]], seed: int, threads: int):
        def searched(run: int) -> Sequence[Candidate]:
            return search(null_dataset(data, "em", np.random.default_rng([seed, _NULL_STREAM, run])))

        ratios = defaultdict(list)
        for candidates in map_in_order(searched, range(NULL_SETS), threads):
            for candidate in candidates:
                ratios[candidate.motif.width, candidate.n_sought].append(candidate.ratio)
        varied = {size: np.array(each) for size, each in ratios.items() if len(set(each)) >= _LEAST_DISTINCT}
        self._fits = {size: fit_gamma(each) for size, each in varied.items()}

    @property
    def log_choices(self) -> float:
        """ln of the number of candidates, which turns the best one's p-value into an E-value."""
        return math.log(max(len(self._fits), 1))

    def score(self, candidate: Candidate) -> float:
        """-ln p; 0 for a size whose null ratios take too few values to be fitted."""
        gamma = self._fits.get((candidate.motif.width, candidate.n_sought))
        return 0.0 - gamma.log_tail(candidate.ratio) if gamma else 0.0
