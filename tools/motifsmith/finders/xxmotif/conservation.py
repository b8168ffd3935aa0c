"""Conservation p-values of windows, from aligned orthologues (XXmotif, 3.6)."""

import numpy as np

from motifsmith.core.types import Codes, Floats, Ints, N
from motifsmith.model.per_base import count_in_windows
from motifsmith.model.sequences import Sequences


def _mean_surprises(counts: Floats) -> Floats:
    """-ln p for each cell of a table of (kind of window, mutations), where p = P(at most so many) (eq. 21).

    Counts tie, so a cell gets the mean of -ln u over its own step of the distribution function. The mean over all
    windows is then 1, as for uniform p-values, and a sum over many sites is not ever more conservative.
    """
    upper = np.cumsum(counts, axis=1) / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    integral = upper * (1 - np.log(np.maximum(upper, 1e-300)))
    return np.diff(integral, prepend=0.0) / np.maximum(np.diff(upper, prepend=0.0), 1e-300)


class Conservation:
    """Mutations between the sequences and their orthologues, with the species ordered from near to far."""

    def __init__(self, sequences: Sequences, aligned: Codes) -> None:
        self._codes = sequences.codes
        present = (aligned != N) & (self._codes != N)
        identity = (present & (aligned == self._codes)).sum(axis=1) / np.maximum(present.sum(axis=1), 1)
        filled = aligned[np.argsort(-identity, kind="stable")]
        # A near species with a gap borrows from the next one, which can only overstate its mutations.
        for species in range(len(filled) - 2, -1, -1):
            filled[species] = np.where(filled[species] == N, filled[species + 1], filled[species])
        self._aligned = filled

    def mutations(self, width: int) -> tuple[Ints, Ints]:
        """For the window at each position, the species aligned without a gap, and their mutations in all."""
        n_species, mutations = np.zeros((2, len(self._codes)), np.int64)
        for bases in self._aligned:
            whole = count_in_windows((bases != N) & (self._codes != N), width) == width
            n_species += whole
            mutations += count_in_windows(bases != self._codes, width) * whole
        return n_species, mutations

    def surprises(self, width: int) -> Floats:
        """-ln p of each window, among the input's windows with as many species and as many of G and C."""
        n_species, mutations = self.mutations(width)
        kinds = n_species * (width + 1) + count_in_windows((self._codes == 1) | (self._codes == 2), width)
        row = int(mutations.max()) + 1
        cells = kinds * row + mutations
        counts = np.bincount(cells, minlength=(int(kinds.max()) + 1) * row)
        return _mean_surprises(counts.reshape(-1, row).astype(np.float64)).ravel()[cells]

    def identity(self, positions: Ints, width: int) -> float | None:
        """The share of aligned bases in these windows that are unchanged; None if none is aligned."""
        n_species, mutations = self.mutations(width)
        compared = int(n_species[positions].sum()) * width
        return 1 - int(mutations[positions].sum()) / compared if compared else None
