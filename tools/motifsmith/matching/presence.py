"""How sure it is that each sequence holds a site of each motif."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple, Self

import numpy as np

from motifsmith.core.matrices.scan import pair_codes
from motifsmith.core.matrices.scan_many import make_panel
from motifsmith.core.matrices.site_odds import CERTAIN, Places, count_holders, weigh_sites
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import MARGIN, Codes, Flags, Floats, Ints
from motifsmith.model.motif import ASSUMED_SITES, Motif, strands_of
from motifsmith.model.sequences import Sequences

# The odds against a site, before a sequence is read.
_PRIOR_AGAINST = 2.0
# A matrix from another experiment is trusted only so far, however many sites it was counted from.
_BACKGROUND_SHARE = 0.01
# Windows with less than this share of the odds that make a site are left out, which saves most of the time.
_FLOOR = 1 / 4
_CHUNK = 256


class Counts(NamedTuple):
    """For each motif: the summed probabilities of a site, the sequences that hold one, and those with it central."""

    sites: Floats
    holders: Ints
    central: Ints


class Presence(NamedTuple):
    """`levels` and `centres` are (sequences, motifs); `widths` are the motifs' and `lengths` the sequences'.

    levels: the probability of a site, from 0 to CERTAIN. From a half up, the sequence is said to hold one.
    centres: where in the sequence the best window's middle lies, if the level is above 0.
    """

    levels: Codes
    centres: Places
    widths: Ints
    lengths: Ints

    def counts(self, chosen: Flags) -> Counts:
        levels, holders, central = count_holders(*self, chosen)
        return Counts(levels / CERTAIN, holders, central)

    def of_motifs(self, indices: Ints) -> "Presence":
        levels, centres = np.ascontiguousarray(self.levels[:, indices]), np.ascontiguousarray(self.centres[:, indices])
        return Presence(levels, centres, self.widths[indices], self.lengths)

    @classmethod
    def empty(cls, sequences: Sequences, count: int, order: Literal["C", "F"] = "C") -> Self:
        """Make room for `count` motifs. In the order F, the values of each motif lie together."""
        shape, places = (len(sequences), count), np.int16 if sequences.lengths.max() < 1 << 15 else np.int32
        levels, centres = np.zeros(shape, np.uint8, order), np.zeros(shape, places, order)
        return cls(levels, centres, np.zeros(count, np.int64), sequences.lengths)


def presence(sequences: Sequences, motifs: Sequence[Motif], both_strands: bool, threads: int = 1) -> Presence:
    """P(site) = S / (S + k), where S sums the odds of the windows, and k is the prior odds against any one.

    k is that of a sequence of the median length, but no more than a motif's best word can outweigh.
    """
    frequencies = sequences.composition + 0.01
    frequencies = frequencies + frequencies[::-1] * both_strands
    frequencies /= frequencies.sum()
    matrices = [motif.log_odds(frequencies, _BACKGROUND_SHARE * (motif.n_sites or ASSUMED_SITES)) for motif in motifs]
    strands = 1 + both_strands
    usual = math.log2(_PRIOR_AGAINST * strands * max(float(np.median(sequences.lengths)), 1.0))
    bits = np.array([min(usual, float(matrix.max(axis=1).sum()) - 0.1) for matrix in matrices])
    oriented = [strand for matrix in matrices for strand in strands_of(matrix, both_strands)]
    panel = make_panel(oriented, np.repeat(bits + math.log2(_FLOOR), strands).tolist())
    found, against = Presence.empty(sequences, len(motifs)), np.exp2(bits)
    found.widths[:] = [motif.width for motif in motifs]

    def weigh(first: int) -> None:
        rows = slice(first, first + _CHUNK)
        starts, ends = sequences.starts[rows], sequences.ends[rows]
        # The pairs of all the sequences would take as much memory as their bases.
        codes, bounds = sequences.codes[starts[0] : ends[-1] + MARGIN], (starts - starts[0], ends - starts[0])
        weigh_sites(codes, pair_codes(codes), *bounds, panel, against, found.levels[rows], found.centres[rows])

    map_in_order(weigh, range(0, len(sequences), _CHUNK), threads)
    return found
