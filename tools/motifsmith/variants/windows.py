"""Each variant's two alleles, with the genome's bases on either side."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.formats.regions.chromosomes import chromosome_matcher
from motifsmith.formats.sequences.genome import Genome
from motifsmith.formats.variants.records import NO_BASES, Status, Variant
from motifsmith.model.sequences import Sequences

# The most bases that an allele may remove or bring.
LONGEST_CHANGE = 1000

_BASES = b"ACGT"
_PLAIN = bytes.maketrans(b"acgtuUn", b"ACGTTTN")
_COMPLEMENT = bytes.maketrans(_BASES, b"TGCA")


class Change(NamedTuple):
    """The bases that differ between two alleles, and their flanks. `start` is that of `left` in the genome."""

    left: bytes
    ref: bytes
    alt: bytes
    right: bytes
    start: int = 0

    def on_other_strand(self) -> "Change":
        right, ref, alt, left = (part.translate(_COMPLEMENT)[::-1] for part in self[:4])
        return Change(left, ref, alt, right, self.start)


class Alleles(NamedTuple):
    """The windows of some changes: all with the reference allele, and then all with the other.

    starts, ends: the positions of the allele in each.
    """

    sequences: Sequences
    starts: Ints
    ends: Ints

    @classmethod
    def of(cls, changes: Sequence[Change]) -> "Alleles":
        lefts, refs, alts, rights, _ = zip(*changes, strict=True)
        texts = list(map(b"".join, zip(lefts * 2, refs + alts, rights * 2, strict=True)))
        sequences = Sequences.from_texts([""] * len(texts), texts)
        before, after = (np.tile(np.fromiter(map(len, side), np.int64), 2) for side in (lefts, rights))
        return cls(sequences, sequences.starts + before, sequences.ends - after)


def _trimmed(start: int, ref: bytes, alt: bytes) -> tuple[int, bytes, bytes]:
    """Take off the bases that both alleles end with, and then those that they begin with."""
    shorter, first, last = min(len(ref), len(alt)), 0, 0
    while last < shorter and ref[-1 - last] == alt[-1 - last]:
        last += 1
    while first < shorter - last and ref[first] == alt[first]:
        first += 1
    return start + first, ref[first : len(ref) - last], alt[first : len(alt) - last]


class Cutter:
    """Cuts `flank` bases on either side of what a variant changes, or as many as its chromosome has."""

    def __init__(self, genome: Genome, flank: int) -> None:
        self.genome, self.flank = genome, flank
        self._name_of = chromosome_matcher(genome.lengths)

    def bases(self, chromosome: str, start: int, end: int) -> bytes:
        return self.genome.bases(chromosome, start, end).translate(_PLAIN)

    def cut(self, variant: Variant) -> Change | Status:
        """Give the change, or the reason why it cannot be weighed."""
        ref, alt = variant.ref.encode().translate(_PLAIN), variant.alt.encode().translate(_PLAIN)
        start = variant.position - 1
        if variant.ref == NO_BASES:
            start, ref = start + 1, b""
        if variant.alt == NO_BASES:
            alt = b""
        elif not alt:
            return Status.SYMBOLIC
        if others := (ref + alt).translate(None, _BASES):
            return Status.UNKNOWN_BASES if not others.translate(None, b"N") else Status.SYMBOLIC
        if (chromosome := self._name_of(variant.chromosome)) is None:
            return Status.UNKNOWN_CHROMOSOME
        length = self.genome.lengths[chromosome]
        if start < 0 or start + len(ref) > length:
            return Status.REF_MISMATCH
        first = max(start - self.flank, 0)
        text = self.bases(chromosome, first, min(start + len(ref) + self.flank, length))
        if not text.startswith(ref, start - first):
            if text[start - first : start - first + len(ref)].translate(None, _BASES):
                return Status.UNKNOWN_BASES
            return Status.ALT_IS_REF if alt and text.startswith(alt, start - first) else Status.REF_MISMATCH
        if len(ref) == len(alt) == 1:
            return Change(text[: start - first], ref, alt, text[start - first + 1 :], first)
        start, ref, alt = _trimmed(start, ref, alt)
        if max(len(ref), len(alt)) > LONGEST_CHANGE:
            return Status.TOO_LONG
        left, right = text[: start - first][-self.flank :], text[start - first + len(ref) :][: self.flank]
        return Change(left, ref, alt, right, start - len(left))
