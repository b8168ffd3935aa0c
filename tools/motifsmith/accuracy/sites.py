"""How well predicted sites agree with true ones, by nucleotide and by site (Discrover, eqs. 89 to 93)."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.arrays import overlapping_pairs
from motifsmith.core.types import Ints
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites


class Intervals(NamedTuple):
    """Sites of any widths, as half-open ranges of positions. They may overlap."""

    starts: Ints
    ends: Ints


def _ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else None


@dataclass(frozen=True)
class Confusion:
    """True and false positives and negatives, of nucleotides (n) and of sites (s).

    Adding the counts of several sets pools them: the "combined" summary of Tompa et al. 2005.
    """

    ntp: int = 0
    nfp: int = 0
    nfn: int = 0
    ntn: int = 0
    stp: int = 0
    sfp: int = 0
    sfn: int = 0

    def __add__(self, other: Self) -> Self:
        return type(self)(*(ours + theirs for ours, theirs in zip(astuple(self), astuple(other), strict=True)))

    @property
    def ncc(self) -> float:
        """Matthews' correlation over nucleotides; its limit, 0, where nothing or everything is a site."""
        margins = (self.ntp + self.nfn) * (self.ntn + self.nfp) * (self.ntp + self.nfp) * (self.ntn + self.nfn)
        return (self.ntp * self.ntn - self.nfp * self.nfn) / math.sqrt(margins) if margins else 0.0

    @property
    def ssn(self) -> float | None:
        return _ratio(self.stp, self.stp + self.sfn)

    @property
    def sppv(self) -> float | None:
        return _ratio(self.stp, self.stp + self.sfp)

    @property
    def sap(self) -> float | None:
        """The arithmetic mean of sSn and sPPV."""
        return None if self.ssn is None or self.sppv is None else (self.ssn + self.sppv) / 2

    @property
    def sf1(self) -> float | None:
        """The harmonic mean of sSn and sPPV; 0 if either is."""
        return _ratio(2 * self.stp, 2 * self.stp + self.sfp + self.sfn)

    def measures(self) -> dict[str, float | None]:
        return {"nCC": self.ncc, "sSn": self.ssn, "sPPV": self.sppv, "sAP": self.sap, "sF1": self.sf1}


def _in_order(sites: Intervals | Sites | Sequence[Sites]) -> Intervals:
    if not isinstance(sites, Intervals):
        sets = [sites] if isinstance(sites, Sites) else sites
        none = np.zeros(0, np.int64)
        starts = np.concatenate([none, *(each.positions for each in sets)])
        sites = Intervals(starts, np.concatenate([none, *(each.positions + each.width for each in sets)]))
    order = np.argsort(sites.starts, kind="stable")
    return Intervals(sites.starts[order], sites.ends[order])


def _bases_covered(sites: Intervals) -> int:
    """The size of the union of intervals that are in order."""
    reach = np.maximum.accumulate(sites.ends)
    return int((reach - np.maximum(sites.starts, np.append(0, reach)[:-1])).sum())


def _half_covered(sites: Intervals, others: Intervals) -> int:
    """How many sites share at least half of their bases with one of the others, which are in order."""
    site, other = overlapping_pairs(*sites, *others)
    shared = np.minimum(sites.ends[site], others.ends[other]) - np.maximum(sites.starts[site], others.starts[other])
    return len(np.unique(site[2 * shared >= (sites.ends - sites.starts)[site]]))


def count_agreement(
    sequences: Sequences, truth: Intervals | Sites | Sequence[Sites], predicted: Intervals | Sites | Sequence[Sites]
) -> Confusion:
    """Strands are ignored.

    A true site is found if one prediction covers at least half of it. A prediction is false unless one true site
    covers at least half of it.
    """
    truth, predicted = _in_order(truth), _in_order(predicted)
    both = Intervals(np.append(truth.starts, predicted.starts), np.append(truth.ends, predicted.ends))
    true, called, either = _bases_covered(truth), _bases_covered(predicted), _bases_covered(_in_order(both))
    found = _half_covered(truth, predicted)
    return Confusion(
        ntp=true + called - either,
        nfp=either - true,
        nfn=either - called,
        ntn=int(sequences.lengths.sum()) - either,
        stp=found,
        sfp=len(predicted.starts) - _half_covered(predicted, truth),
        sfn=len(truth.starts) - found,
    )
