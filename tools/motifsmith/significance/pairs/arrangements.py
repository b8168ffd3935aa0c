"""One pair in one orientation, with the counts that its sites would give if they ignored each other."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.matching.site_pairs import CoreSites, Places, facing, pair_places, without_copies
from motifsmith.model.motif import SIGNIFICANT
from motifsmith.model.sequences import Sequences
from motifsmith.model.spacing import ORIENTATIONS
from motifsmith.significance.pairs.gap_tests import Wave, gap_test, helical_wave, level_of, sums_within, surprise

# Positions are blurred by this many bases, so that a pair is still seen in sequences that were centred on a site.
_BLUR = 2
# A partner on this much of a matrix's information is a part of that matrix.
_SHARED_BITS = 2.0


@dataclass(frozen=True, eq=False)
class Arrangement:
    """`first` to the left of `second`, with `counts` for each gap between their cores. `sequences` are unmasked."""

    sequences: Sequences
    first: CoreSites
    second: CoreSites
    orientation: int
    counts: Ints

    @classmethod
    def of(
        cls, sequences: Sequences, first: CoreSites, second: CoreSites, orientation: int, counts: Ints
    ) -> "Arrangement":
        """The pair, read from the other side where that puts both motifs on the strand as given."""
        if orientation == 3 or (orientation == 2 and not second.has_strand):
            return cls(sequences, second, first, 0, counts)
        return cls(sequences, first, second, orientation, counts)

    @property
    def margin(self) -> int:
        """The columns of the two matrices that lie between their cores."""
        return self.first.margins(self.orientation >= 2)[1] + self.second.margins(bool(self.orientation & 1))[0]

    @property
    def description(self) -> dict[str, Any]:
        """The fields of an `OrientedPair`."""
        return {
            "first": self.first.motif,
            "second": self.second.motif,
            "orientation": ORIENTATIONS[self.orientation],
            "cores": (self.first.core(self.orientation >= 2), self.second.core(bool(self.orientation & 1))),
            "margin": self.margin,
            "counts": self.counts,
        }

    def _from_centre(self, places: Places) -> Ints:
        """Where each place begins, counted from its sequence's centre in the direction of reading."""
        centres = (self.sequences.starts[places.owners] + self.sequences.ends[places.owners]) // 2
        return np.where(places.reverse, centres - places.positions - places.length, places.positions - centres)

    @cached_property
    def exposure(self) -> Floats:
        """The gaps between the sites of different sequences, laid centre on centre. It knows of summits and ends."""
        left, right = facing(self.first, self.orientation >= 2), facing(self.second, bool(self.orientation & 1))
        ends, starts = self._from_centre(left) + left.length, self._from_centre(right)
        low, high = min(ends.min(), starts.min()), max(ends.max(), starts.max()) + 1
        crossed = np.zeros(len(self.counts), np.int64)
        for reverse in (False, True):
            before = np.bincount(ends[left.reverse == reverse] - low, minlength=high - low)
            after = np.bincount(starts[right.reverse == reverse] - low, minlength=high - low + len(crossed) - 1)
            crossed += np.correlate(after, before)
        crossed = np.maximum(crossed - self.counts, 0) + 1
        return sums_within(crossed, _BLUR) / sums_within(np.ones(len(crossed)), _BLUR)

    def _apart(self) -> Flags:
        """The gaps at which neither core lies on columns that the other matrix says much about."""
        apart = np.ones(len(self.counts), np.bool_)
        sides = (self.first, self.orientation >= 2, self.second), (self.second, not self.orientation & 1, self.first)
        for sites, reverse, other in sides:
            bits = sites.motif.information
            beyond = bits[: sites.offset][::-1] if reverse else bits[sites.offset + sites.width :]
            for gap in range(min(len(beyond), len(apart))):
                apart[gap] &= beyond[gap : gap + other.width].sum() < _SHARED_BITS
        return apart

    def peaks(self, log_tests: float) -> Iterator["Peak"]:
        """Give the gaps up to an E-value of 1. A significant one no longer serves as a neighbour of the others."""
        compared, waiting = np.ones(len(self.counts), np.bool_), self._apart()
        while True:
            hopeful = np.flatnonzero(waiting & (surprise(self.counts, compared) > log_tests)).tolist()
            tests = [(gap_test(self.counts, self.exposure, gap, compared)[0], gap) for gap in hopeful]
            if not tests or min(tests)[0] > -log_tests:
                return
            gap = min(tests)[1]
            waiting[gap] = False
            places = pair_places(self.first, self.second, self.orientation, gap)
            places = without_copies(self.sequences, places, self.first.width, self.second.width)
            peak = Peak(self, gap, places, compared.copy(), log_tests)
            if (log_evalue := peak.test()[0]) <= 0:
                compared[gap] = log_evalue > math.log(SIGNIFICANT)
                yield peak

    def wave(self, peaks: list[int]) -> tuple[Wave, Floats]:
        """The helical wave and the trend under it, with the gaps `peaks` cut down to that trend."""
        exposure, counts = self.exposure.copy(), self.counts.astype(np.float64)
        exposure[peaks] = counts[peaks] = 0
        trend = self.exposure * level_of(counts, exposure)
        counts[peaks] = trend[peaks]
        return helical_wave(counts, trend), trend


class Peak(NamedTuple):
    """A gap that stands out from those `compared`, and its `places` but for copies of repeats."""

    arrangement: Arrangement
    gap: int
    places: Places
    compared: Flags
    log_tests: float

    def test(self, count: int | None = None) -> tuple[float, float]:
        """Give ln of the E-value and the expected count, if only `count` of the places held the pair."""
        counts = self.arrangement.counts.copy()
        counts[self.gap] = len(self.places.positions) if count is None else count
        log_p, expected = gap_test(counts, self.arrangement.exposure, self.gap, self.compared)
        return log_p + self.log_tests, expected
