"""The sites from which pairs are counted, and the places where one pair lies."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from motifsmith.core.sequences.site_pairs import AllSites, alike_rows
from motifsmith.core.types import Codes, Flags, Floats, Ints, N
from motifsmith.matching.sites import find_sites
from motifsmith.model.motif import ASSUMED_SITES, Motif, other_strand
from motifsmith.model.sequences import Sequences

# A matrix's core is the run of columns that most exceeds this information in each. A partner may lie on the rest.
CORE_BITS = 0.5
# A fainter core matches nearly everywhere, and within the sites of any other motif. It gets no sites.
LEAST_BITS = 4.0
# A site scores this many bits or, of a short motif, this share of its best word's score.
SITE_BITS, SITE_SHARE = 6.0, 0.75
# This much background softens a matrix, so that a word of six bases may have one mismatch.
_BACKGROUND_SHARE = 0.1
# From this cosine with its other strand, a motif's sites are taken to have no strand.
_PALINDROME = 0.9
# Two places are copies if this many bases on either side, and the gap, hold a common stretch worth this many bits.
COPY_FLANK, _COPY_BITS, _COPIES_COMPARED = 30, 20, 16


@dataclass(frozen=True, eq=False)
class CoreSites:
    """The sites of a motif's informative columns, which are `width` from column `offset`. `positions` rises."""

    motif: Motif
    offset: int
    width: int
    has_strand: bool
    positions: Ints
    reverse: Flags
    owners: Ints

    def core(self, reverse: bool) -> Motif:
        columns = self.motif.probabilities[self.offset : self.offset + self.width]
        return Motif(probabilities=other_strand(columns) if reverse else columns)

    def margins(self, reverse: bool) -> tuple[int, int]:
        """The columns that the matrix has to the left and to the right of its core, on that strand."""
        after = self.motif.width - self.offset - self.width
        return (after, self.offset) if reverse else (self.offset, after)


class Places(NamedTuple):
    """Stretches of one `length` that start at `positions`, and are read on the other strand where `reverse`."""

    positions: Ints
    reverse: Flags
    owners: Ints
    length: int

    def take(self, which: Ints | Flags) -> "Places":
        return Places(self.positions[which], self.reverse[which], self.owners[which], self.length)

    def columns(self, columns: Ints) -> Ints:
        """(places, columns): the position of each column, which may lie outside of the stretch."""
        return self.positions[:, None] + np.where(self.reverse[:, None], self.length - 1 - columns, columns)

    def bases(self, sequences: Sequences, columns: Ints) -> Codes:
        """(places, columns): the bases as each place reads, with N past the ends of its sequence."""
        at = self.columns(columns)
        inside = (at >= sequences.starts[self.owners, None]) & (at < sequences.ends[self.owners, None])
        bases = sequences.codes[at * inside]
        return np.where(self.reverse[:, None] & (bases < N), 3 - bases, bases)


def informative_span(bits: Floats) -> tuple[int, int]:
    """The first column of the core, and the one after its last."""
    running = np.r_[0.0, np.cumsum(bits - min(CORE_BITS, bits.max() / 2))]
    end = int((running - np.minimum.accumulate(running))[1:].argmax()) + 1
    return int(running[:end].argmin()), end


def _local_best(positions: Ints, scores: Floats, width: int) -> Flags:
    """Whether no better window overlaps each. Tiling a run of one base with sites would make a gap of 0."""
    best = np.ones(len(positions), np.bool_)
    for shift in range(1, 2 * width):
        near = positions[shift:] - positions[:-shift] < width
        if not near.any():
            break
        later_wins = scores[shift:] > scores[:-shift] + 1e-9
        best[:-shift] &= ~(near & later_wins)
        best[shift:] &= ~(near & ~later_wins)
    return best


def core_sites(sequences: Sequences, motif: Motif, both_strands: bool) -> CoreSites:
    frequencies = sequences.composition + 0.01
    frequencies = frequencies + frequencies[::-1] * both_strands
    first, end = informative_span(motif.information)
    pseudocount = _BACKGROUND_SHARE * (motif.n_sites or ASSUMED_SITES)
    log_odds = motif.log_odds(frequencies / frequencies.sum(), pseudocount)[first:end]
    centred = motif.probabilities[first:end] - 0.25
    palindrome = both_strands and (centred * other_strand(centred)).sum() >= _PALINDROME * (centred**2).sum()
    best = float(log_odds.max(axis=1).sum())
    threshold = min(SITE_BITS, SITE_SHARE * best) if motif.information[first:end].sum() >= LEAST_BITS else best + 1
    sites = find_sites(sequences, log_odds, threshold, both_strands)
    sites = sites.take(_local_best(sites.positions, sites.scores, sites.width))
    owners = sequences.sequence_of(sites.positions)
    return CoreSites(motif, first, sites.width, not palindrome, sites.positions, sites.reverse, owners)


def merged(each: Sequence[CoreSites]) -> tuple[AllSites, list[Ints]]:
    """All the sites in one list, and the indices there of each motif's."""
    sizes = [len(sites.positions) for sites in each]
    columns = [(s.positions, s.reverse, np.full(len(s.positions), i), s.owners) for i, s in enumerate(each)]
    positions, reverse, motifs, owners = map(np.concatenate, zip(*columns, strict=True))
    order = np.argsort(positions, kind="stable")
    indices = np.empty(len(order), np.int64)
    indices[order] = np.arange(len(order))
    widths, has_strand = np.array([s.width for s in each]), np.array([s.has_strand for s in each])
    whole = AllSites(positions[order], reverse[order], motifs[order], owners[order], widths, has_strand)
    return whole, np.split(indices, np.cumsum(sizes)[:-1])


def facing(sites: CoreSites, reverse: bool, both_strands: bool = True) -> Places:
    """The sites, each read so that the motif is on the strand `reverse`. One without a strand is read both ways."""
    places = Places(sites.positions, sites.reverse != reverse, sites.owners, sites.width)
    if sites.has_strand or not both_strands:
        return places
    twice = places.take(np.arange(2 * len(sites.positions)) // 2)
    return twice._replace(reverse=np.arange(len(twice.positions)) % 2 == 1)


def extended(places: Places, length: int) -> Places:
    """The stretches of `length` bases that begin as `places` do."""
    return Places(places.positions - places.reverse * (length - places.length), places.reverse, places.owners, length)


def first_in_sequence(places: Places) -> Places:
    return places.take(np.diff(places.owners, prepend=-1) > 0)


def pair_places(first: CoreSites, second: CoreSites, orientation: int, gap: int) -> Places:
    """Where the pair lies, at most once in a sequence, read with `first` on the left."""
    places = extended(facing(first, orientation >= 2), first.width + gap + second.width)
    wanted = places.positions + ~places.reverse * (first.width + gap)
    found = np.minimum(np.searchsorted(second.positions, wanted), len(second.positions) - 1)
    fits = (second.positions[found] == wanted) & (second.owners[found] == places.owners)
    if second.has_strand:
        fits &= (second.reverse[found] != places.reverse) == bool(orientation & 1)
    return first_in_sequence(places.take(fits))


def bridged(places: Places, first_width: int, second_width: int, sites: CoreSites) -> Flags:
    """Whether one of `sites` lies on both the first and the second site of each place."""
    inner = np.sort(places.columns(np.array([first_width - 1, places.length - second_width])))
    before = np.searchsorted(sites.positions, inner[:, 0], "right") - 1
    return (before >= 0) & (np.r_[sites.positions, 0][before] + sites.width > inner[:, 1])


def without_copies(sequences: Sequences, places: Places, first_width: int, second_width: int) -> Places:
    """The places but those that are alike outside of the two sites, as the copies of a repeat are."""
    columns = np.r_[-COPY_FLANK:0, first_width : places.length - second_width, places.length + np.arange(COPY_FLANK)]
    return places.take(~alike_rows(places.bases(sequences, columns), _COPIES_COMPARED, _COPY_BITS))
