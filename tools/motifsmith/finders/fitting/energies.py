"""A motif as a model of binding energy, and its occupancy of each sequence."""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.matrices.occupancy import PLACE_COLUMNS, Core, Letters, occupancies, read_letters, window_odds
from motifsmith.core.types import Floats
from motifsmith.finders.fitting.response import Response
from motifsmith.matching.sites import find_sites

# This much is added to each probability, so that one rare base cannot rule a site out.
FLOOR = 0.01

# A window is left out if its odds of being bound are under this, or its score against uniform bases under that.
FAINTEST, LOWEST_SCORE = 0.002, -1.0

# The scan leaves out the columns at either end whose weights differ by less than this.
_FLAT = 0.5


class EnergyModel(NamedTuple):
    """A window's ln odds of being bound are `offset` plus its `weights`: a row for each column, then those of place."""

    weights: Floats
    offset: float

    @property
    def width(self) -> int:
        return len(self.weights) - PLACE_COLUMNS

    @property
    def columns(self) -> Floats:
        return self.weights[:-PLACE_COLUMNS]

    def levelled(self) -> "EnergyModel":
        """The same odds, from rows whose mean odds are 1."""
        levels = np.log(np.exp(self.weights).mean(axis=1, keepdims=True))
        return EnergyModel(self.weights - levels, self.offset + float(levels.sum()))

    def resized(self, before: int, after: int) -> "EnergyModel":
        """With flat columns added at either end or, for negative numbers, columns dropped."""
        weights, offset = self.levelled()
        kept = weights[max(-before, 0) : self.width - max(-after, 0)]
        columns = np.pad(kept, ((max(before, 0), max(after, 0)), (0, 0)))
        return EnergyModel(np.vstack([columns, weights[-PLACE_COLUMNS:]]), offset)

    def matrix(self) -> Floats:
        """The inverse of `energy_model`."""
        return normalised(np.maximum(normalised(np.exp(self.columns)) * (1 + 4 * FLOOR) - FLOOR, FLOOR / 10))


def energy_model(matrix: Floats) -> EnergyModel:
    """The model in which the matrix's average site is bound half of the time."""
    columns = np.log(4 * normalised(matrix + FLOOR))
    return EnergyModel(np.pad(columns, ((0, PLACE_COLUMNS), (0, 0))), -float((matrix * columns).sum()))


def likely_windows(response: Response, model: EnergyModel) -> Letters:
    """The windows that can matter. They may hang over an end by a quarter of the width, and with any flat columns."""
    sequences, model = response.sequences, model.levelled()
    spans = np.ptp(model.columns, axis=1)
    first, last = np.flatnonzero(spans >= min(_FLAT, spans.max()))[[0, -1]]
    core, lowest = model.columns[first : last + 1], max(math.log(FAINTEST) - model.offset, LOWEST_SCORE)
    hits = find_sites(sequences, core, lowest, response.both_strands)
    where = (sequences.starts, sequences.ends), sequences.known_runs, (hits.positions, hits.reverse)
    flanked = Core(core, int(first), model.width - 1 - int(last))
    return read_letters(sequences.codes, *where, flanked, lowest, 1 + response.both_strands)


def occupancy_of(response: Response, model: EnergyModel) -> Floats:
    letters = likely_windows(response, model)
    return occupancies(letters.bounds, window_odds(letters.rows, *model))
