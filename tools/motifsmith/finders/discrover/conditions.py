"""The conditions of all contrasts, as one set of sequences."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from motifsmith.core.types import Flags, Floats, Ints, N
from motifsmith.errors import DataError
from motifsmith.finders.discrover.association import corrected_log_p, signed_mico
from motifsmith.model.dataset import Dataset
from motifsmith.model.sequences import Sequences, join
from motifsmith.prepare.control import shuffle

# A small input is shuffled several times over, because a control's own noise costs power.
_CONTROL_BASES = 200_000
_MOST_SHUFFLES = 4


@dataclass(frozen=True, eq=False)
class Conditions:
    """Condition c is sequences bounds[c] to bounds[c + 1]. A contrast is a slice of conditions, its signal first.

    published: models are trained on them as in the paper.
    """

    sequences: Sequences
    labels: Sequence[str]
    bounds: Ints
    contrasts: Sequence[slice]
    both_strands: bool
    published: bool = False

    @classmethod
    def of_sets(cls, contrasts: Sequence[Sequence[Sequences]], both_strands: bool) -> "Conditions":
        sets = [each for contrast in contrasts for each in contrast]
        edges = itertools.accumulate(map(len, contrasts), initial=0)
        slices = [slice(first, last) for first, last in itertools.pairwise(edges)]
        return cls(join(sets), [each.label for each in sets], np.cumsum([0, *map(len, sets)]), slices, both_strands)

    @cached_property
    def sizes(self) -> Ints:
        return np.diff(self.bounds)

    @cached_property
    def totals(self) -> Floats:
        return self.sizes.astype(np.float64)

    @cached_property
    def is_signal(self) -> Flags:
        """For each sequence, whether it is in the first condition of its contrast."""
        return self.spread(np.isin(np.arange(len(self.sizes)), [contrast.start for contrast in self.contrasts]))

    @cached_property
    def base_counts(self) -> Floats:
        """(condition, base)."""
        edges = [*self.sequences.starts[self.bounds[:-1]].tolist(), len(self.sequences.codes)]
        parts = (self.sequences.codes[first:last] for first, last in itertools.pairwise(edges))
        return np.array([[np.count_nonzero(part == base) for base in range(N)] for part in parts], np.float64)

    @cached_property
    def signal_bases(self) -> Floats:
        return self.base_counts[[contrast.start for contrast in self.contrasts]].sum(axis=0)

    @property
    def degrees(self) -> int:
        """The degrees of freedom of the G-test over all contrasts."""
        return len(self.sizes) - len(self.contrasts)

    def sums(self, per_sequence: Floats) -> Floats:
        """For each condition."""
        return np.add.reduceat(per_sequence, self.bounds[:-1])

    def spread(self, per_condition: np.ndarray) -> np.ndarray:
        """For each sequence."""
        return np.repeat(per_condition, self.sizes)

    def summed(self, measure: Callable[[Floats, Floats], Floats], present: Floats) -> Floats:
        """A measure of association, added over the contrasts. `present` is by condition, then by motif if any."""
        totals = self.totals.reshape(-1, *[1] * (present.ndim - 1))
        return np.sum([measure(present[contrast], totals[contrast]) for contrast in self.contrasts], axis=0)

    def log_p(self, present: Floats, width: int) -> float:
        """The corrected ln p of a motif. A contrast in which it is depleted counts against it."""
        return corrected_log_p(float(self.summed(signed_mico, present)), self.degrees, width)

    def with_sequences(self, sequences: Sequences) -> "Conditions":
        return replace(self, sequences=sequences)


def _shuffles(signal: Sequences, label: str, rng: np.random.Generator, published: bool) -> Sequences:
    copies = 1 if published else min(max(_CONTROL_BASES // max(int(signal.lengths.sum()), 1), 1), _MOST_SHUFFLES)
    return replace(join([shuffle(signal, 2, rng) for _ in range(copies)]), label=label)


def _check(contrast: Sequence[Sequences]) -> None:
    for each in contrast:
        if not each.composition.any():
            raise DataError(f"the condition '{each.label}' is empty: it has no base A, C, G, T or U")
    for first, second in itertools.combinations(contrast, 2):
        if np.array_equal(first.codes, second.codes):
            raise DataError(f"'{first.label}' and '{second.label}' are the same sequences, so nothing tells them apart")


def conditions_of(data: Dataset, seed: int, published: bool = False) -> Conditions:
    """The data's contrasts. A set that stands alone is contrasted with its dinucleotide shuffles."""
    rng = np.random.default_rng(seed)
    contrasts = [[data.sequences, *data.controls], *(list(each.conditions) for each in data.contrasts)]
    for number, contrast in enumerate(contrasts, 1):
        _check(contrast)
        if len(contrast) == 1:
            contrast.append(
                _shuffles(contrast[0], "shuffles" if number == 1 else f"contrast {number} shuffles", rng, published)
            )
    return replace(Conditions.of_sets(contrasts, data.both_strands), published=published)
