"""A motif as a model of binding energy, and its occupancy of each sequence: ln(1 + the summed odds of its windows)."""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.matrices.occupancy import PLACES, Entries, Stretches, summed_odds
from motifsmith.core.types import Floats, Ints
from motifsmith.model.sequences import Sequences

# This much is added to each probability, so that one rare base cannot rule a site out.
FLOOR = 0.01

# In a fit, occupancy is ln(1 + this times the windows' mean odds), so it tells weak sites apart as well as strong ones.
LEVEL = 1.6


class EnergyModel(NamedTuple):
    """A window's odds of being bound are those of its bases under `matrix`, times exp(`places`) for where it lies."""

    matrix: Floats
    places: Floats

    @property
    def odds(self) -> Floats:
        return (self.matrix + FLOOR) / (0.25 + FLOOR)

    @property
    def entries(self) -> Entries:
        return Entries(self.odds, np.exp(self.places))

    def narrowed(self, columns: slice) -> "EnergyModel":
        return self._replace(matrix=self.matrix[columns])

    def occupancy(self, stretches: Stretches, chosen: Ints | None = None) -> Floats:
        chosen = np.arange(len(stretches.starts)) if chosen is None else chosen
        return np.log1p(summed_odds(stretches, chosen, self.entries))

    @property
    def numbers(self) -> Floats:
        """What training varies: for each column the logarithms of A, C and G over T, and then the places."""
        return np.r_[np.log(self.matrix[:, :3] / self.matrix[:, 3:]).ravel(), self.places]

    @classmethod
    def from_numbers(cls, numbers: Floats) -> "EnergyModel":
        ratios = np.ones(((len(numbers) - PLACES) // 3, 4))
        ratios[:, :3] = np.exp(numbers[:-PLACES]).reshape(-1, 3)
        return cls(normalised(ratios), numbers[-PLACES:])

    @property
    def matrix_slopes(self) -> Floats:
        """(columns, bases, 3): the derivatives of the matrix by each column's numbers."""
        return self.matrix[:, :, None] * (np.eye(4, 3) - self.matrix[:, None, :3])


def energy_model(matrix: Floats) -> EnergyModel:
    """The model in which the matrix's average site is bound half of the time, wherever it lies."""
    plain = EnergyModel(matrix, np.zeros(PLACES))
    return plain._replace(places=plain.places - (matrix * np.log(plain.odds)).sum())


def starting_model(stretches: Stretches, matrix: Floats) -> EnergyModel:
    windows = (1 + stretches.both_strands) * max(float((stretches.ends - stretches.starts).mean()), 1.0)
    return EnergyModel(matrix, np.full(PLACES, math.log(LEVEL / windows)))


def stretches_of(sequences: Sequences, both_strands: bool) -> Stretches:
    """Sites hang over into constant flanks, which are Ns by now, as they do over an end."""
    (firsts, lengths), starts, ends = sequences.known_runs, sequences.starts.copy(), sequences.starts.copy()
    owners = sequences.sequence_of(firsts)
    opens, closes = np.diff(owners, prepend=-1) > 0, np.diff(owners, append=len(starts)) > 0
    starts[owners[opens]], ends[owners[closes]] = firsts[opens], (firsts + lengths)[closes]
    return Stretches(sequences.codes, starts, ends, both_strands)
