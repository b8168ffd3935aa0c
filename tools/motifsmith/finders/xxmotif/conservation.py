"""Conservation p-values of windows, from aligned orthologues (XXmotif, 3.6)."""

import numpy as np

from motifsmith.core.types import Codes, Floats, Ints, N
from motifsmith.model.dataset import Dataset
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
    """Mutations between the sequences and their orthologues, with the species ordered from near to far.

    control: the windows that calibrate the p-values, if these sequences' own do not.
    published: windows are alike by all four counts of bases, and tied ones take the upper bound of their p-value.
    """

    def __init__(
        self, sequences: Sequences, aligned: Codes, control: "Conservation | None" = None, published: bool = False
    ) -> None:
        self._codes, self.control, self._published = sequences.codes, control, published
        present = (aligned != N) & (self._codes != N)
        identity = (present & (aligned == self._codes)).sum(axis=1) / np.maximum(present.sum(axis=1), 1)
        filled = aligned[np.argsort(-identity, kind="stable")]
        # A near species with a gap borrows from the next one, which can only overstate its mutations.
        for species in range(len(filled) - 2, -1, -1):
            filled[species] = np.where(filled[species] == N, filled[species + 1], filled[species])
        self._aligned = filled

    @classmethod
    def of(cls, data: Dataset, published: bool) -> "Conservation | None":
        """None without aligned orthologues."""
        if data.orthologs is None or data.orthologs.aligned is None:
            return None
        aligned = data.orthologs.of_control.aligned if data.orthologs.of_control else None
        control = None if aligned is None or data.control is None else cls(data.control, aligned, None, published)
        return cls(data.sequences, data.orthologs.aligned, control, published)

    def mutations(self, width: int) -> tuple[Ints, Ints]:
        """For the window at each position, the species aligned without a gap, and their mutations in all."""
        n_species, mutations = np.zeros((2, len(self._codes)), np.int64)
        for bases in self._aligned:
            whole = count_in_windows((bases != N) & (self._codes != N), width) == width
            n_species += whole
            mutations += count_in_windows(bases != self._codes, width) * whole
        return n_species, mutations

    def _kinds(self, width: int) -> tuple[Ints, Ints]:
        """For each window, a number for its species and composition, and its mutations."""
        kinds, mutations = self.mutations(width)
        bases = [self._codes == base for base in range(3)]
        for counted in bases if self._published else [bases[1] | bases[2]]:
            kinds = kinds * (width + 1) + count_in_windows(counted, width)
        return kinds, mutations

    def surprises(self, width: int) -> Floats:
        """-ln p of each window, among the calibrating windows of its kind."""
        kinds, mutations = own = self._kinds(width)
        their_kinds, their_mutations = self.control._kinds(width) if self.control else own
        used = np.bincount(np.concatenate([kinds, their_kinds])) > 0
        rows, row = used.cumsum() - 1, int(max(mutations.max(), their_mutations.max())) + 1
        cells, size = rows[kinds] * row + mutations, int(used.sum()) * row
        counts = np.bincount(rows[their_kinds] * row + their_mutations, minlength=size).reshape(-1, row).astype(float)
        if self.control:
            # A window is one of its own kind, so that no p-value is 0 for want of controls.
            counts[:, 0] += 1
        if self._published:
            shares = np.cumsum(counts, axis=1) / counts.sum(axis=1, keepdims=True)
            return -np.log(shares.ravel()[cells])
        return _mean_surprises(np.maximum(counts, 1e-6) if self.control else counts).ravel()[cells]

    def identity(self, positions: Ints, width: int) -> float | None:
        """The share of aligned bases in these windows that are unchanged; None if none is aligned."""
        n_species, mutations = self.mutations(width)
        compared = int(n_species[positions].sum()) * width
        return 1 - int(mutations[positions].sum()) / compared if compared else None
