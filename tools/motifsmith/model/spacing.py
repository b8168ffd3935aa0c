"""How the sites of two motifs lie to each other."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from motifsmith.core.types import Floats, Ints
from motifsmith.model.motif import SIGNIFICANT, Motif, MotifSet

# The left and the right motif are each forward or reversed. A spreadsheet would take +- for a formula.
ORIENTATIONS = ("FF", "FR", "RF", "RR")
# Bases in a turn of B-DNA.
HELICAL_TURN = 10.5


@dataclass(frozen=True, eq=False, kw_only=True)
class Pair:
    """Two motifs that go together. `log_evalue` is ln of the number of pairs this good that chance would give."""

    first: Motif
    second: Motif
    log_evalue: float

    @property
    def significant(self) -> bool:
        return self.log_evalue < math.log(SIGNIFICANT)


@dataclass(frozen=True, eq=False, kw_only=True)
class OrientedPair(Pair):
    """`first` lies to the left of `second`, on the strands of `orientation`.

    cores: the informative columns of the two matrices, on those strands.
    margin: the other columns of the two that lie between the cores.
    counts: the sequences that hold the pair with 0, 1, 2... bases between the cores.
    """

    orientation: str
    cores: tuple[Motif, Motif]
    margin: int
    counts: Ints


@dataclass(frozen=True, eq=False, kw_only=True)
class FixedGap(OrientedPair):
    """A gap that more `sequences` hold than the `expected` number, which the nearby gaps give.

    gap: the bases between the two matrices as they were given; negative where their margins overlap.
    composite: the base frequencies of the aligned pairs; None where a better pair explains this one.
    explained_by: the index of a better pair that lies on the same bases, and without which this one is nothing.
    resembles: a known motif that is close to the composite.
    """

    gap: int
    sequences: int
    expected: float
    composite: Motif | None = None
    explained_by: int | None = None
    resembles: Motif | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Periodicity(OrientedPair):
    """Counts that rise and fall with the helical turn, by `amplitude` of their `trend`.

    phase: the first gap, between the matrices as they were given, at which they are highest.
    """

    trend: Floats
    amplitude: float
    phase: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Cooccurrence(Pair):
    """More `sequences` hold both motifs than their composition and length lead one to expect."""

    sequences: int
    expected: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Spacings:
    """Each list has the best first, down to an E-value of 1.

    motifs: those that were tried; `n_sites` has the number of sites of each.
    n_sequences: those that were looked at.
    hidden_share: of the known bases, those that lie in repeats and were left out.
    """

    fixed: Sequence[FixedGap] = ()
    periodic: Sequence[Periodicity] = ()
    cooccurring: Sequence[Cooccurrence] = ()
    motifs: Sequence[Motif] = ()
    n_sites: Sequence[int] = ()
    n_sequences: int = 0
    widest_gap: int = 0
    hidden_share: float = 0.0
    rna: bool = False
    both_strands: bool = True

    @property
    def composites(self) -> MotifSet:
        """The matrices of the significant gaps that no better pair explains."""
        motifs = tuple(each.composite for each in self.fixed if each.significant and each.composite)
        return MotifSet(motifs=motifs, rna=self.rna, both_strands=self.both_strands)
