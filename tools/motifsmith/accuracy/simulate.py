"""Random motifs, their sites planted in sequences, and the scores and orthologues that follow from those."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from motifsmith.core.arrays import normalised
from motifsmith.core.types import Codes, Flags, Floats, Ints, N
from motifsmith.model.motif import Motif
from motifsmith.model.orthologs import Orthologs
from motifsmith.model.per_base import window_sums
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites

log = logging.getLogger(__name__)

_SPECIES = 4
# The chance that a base differs in an orthologue: in general, and in sites and other conserved stretches.
_DIVERGENCE, _CONSERVED_DIVERGENCE = 0.35, 0.03
_CONSERVED_SHARE = 0.05


@dataclass(frozen=True)
class Implant:
    """A motif with one site in each of a `share` of the sequences.

    Sites lie anywhere or, given a `spread` in bases, normally around `centre`: 0 is a sequence's start, 1 its end.
    """

    motif: Motif
    share: float = 1.0
    centre: float = 0.5
    spread: float | None = None


@dataclass(frozen=True, eq=False)
class Planted:
    """Sequences and, for each implant, its sites, scored in bits against uniform bases."""

    sequences: Sequences
    sites: Sequence[Sites]


def random_motif(rng: np.random.Generator, width: int, bits: float) -> Motif:
    """A matrix with `bits` of information in all: Dirichlet(1) columns, raised to the one power that gives it."""
    if not 0 <= bits <= 2 * width:
        raise ValueError(f"{width} columns cannot hold {bits} bits")
    logits = np.log(rng.dirichlet(np.ones(4), width))
    logits -= logits.max(axis=1, keepdims=True)
    low, high = -30.0, 30.0
    for _ in range(45):
        log_power = (low + high) / 2
        weights = np.exp(logits * np.exp(log_power))
        motif = Motif(probabilities=normalised(weights))
        low, high = (log_power, high) if motif.information.sum() < bits else (low, log_power)
    return motif


class _FreeWindows:
    """The windows of one width that touch no blocked position, numbered from left to right."""

    def __init__(self, blocked: Flags, width: int) -> None:
        walls = np.flatnonzero(blocked)
        counts = np.diff(walls) - width
        self._starts = np.append(0, walls[:-1][counts > 0] + 1)
        self._counts = np.append(0, counts[counts > 0])
        self._before = np.cumsum(self._counts) - self._counts

    def left_of(self, positions: Ints) -> Ints:
        run = np.searchsorted(self._starts, positions, "right") - 1
        return self._before[run] + np.minimum(positions - self._starts[run], self._counts[run])

    def start(self, numbers: Ints) -> Ints:
        run = np.searchsorted(self._before, numbers, "right") - 1
        return self._starts[run] + numbers - self._before[run]


def _places(rng: np.random.Generator, sequences: Sequences, blocked: Flags, implant: Implant) -> Ints:
    """Where the implant's sites start, in order."""
    free = _FreeWindows(blocked, implant.motif.width)
    first, beyond = free.left_of(sequences.starts), free.left_of(sequences.ends)
    wanted = round(implant.share * len(sequences))
    chosen = np.sort(rng.permutation(np.flatnonzero(beyond > first))[:wanted])
    if len(chosen) < wanted:
        log.warning("only %d of %d sites of width %d found room", len(chosen), wanted, implant.motif.width)
    first, beyond = first[chosen], beyond[chosen]
    if implant.spread is None:
        return free.start(rng.integers(first, beyond))
    # Draws beyond either end are mirrored back, so that they do not pile up there.
    span = sequences.lengths[chosen] - implant.motif.width + 1
    drawn = rng.normal(implant.centre * (span - 1) + 0.5, implant.spread)
    offsets = np.abs((drawn + span) % (2 * span) - span).astype(np.int64)
    return free.start(np.clip(free.left_of(sequences.starts[chosen] + offsets), first, beyond - 1))


def _draw_words(rng: np.random.Generator, motif: Motif, count: int) -> tuple[Codes, Floats]:
    words, scores = np.empty((count, motif.width), np.uint8), np.zeros(count)
    for index, column in enumerate(motif.probabilities):
        words[:, index] = rng.choice(4, count, p=column / column.sum())
        scores += np.log2(4 * column[words[:, index]])
    return words, scores


def plant(
    rng: np.random.Generator, sequences: Sequences, implants: Sequence[Implant], both_strands: bool = True
) -> Planted:
    """Write sites over the bases. Implants choose sequences independently; no site covers another or an N."""
    codes, blocked = sequences.codes.copy(), sequences.codes == N
    planted = []
    for implant in implants:
        width = implant.motif.width
        positions = _places(rng, sequences, blocked, implant)
        words, scores = _draw_words(rng, implant.motif, len(positions))
        reverse = (rng.random(len(positions)) < 0.5) & both_strands
        words[reverse] = 3 - words[reverse, ::-1]
        sliding_window_view(codes, width, writeable=True)[positions] = words
        sliding_window_view(blocked, width, writeable=True)[positions] = True
        planted.append(Sites(width, positions, reverse, scores))
    return Planted(sequences.with_codes(codes), planted)


def binding_scores(rng: np.random.Generator, sequences: Sequences, sites: Sites, effect: float = 2.0) -> Floats:
    """A measurement of each sequence: standard normal noise, plus `effect` where it holds a site."""
    scores = rng.standard_normal(len(sequences))
    scores[sequences.sequence_of(sites.positions)] += effect
    return scores


def simulated_orthologs(rng: np.random.Generator, sequences: Sequences, sites: Sites) -> Orthologs:
    """Independent descendants without gaps, in which the sites and some stretches as wide are conserved."""
    codes = sequences.codes
    starts = rng.random(len(codes)) < _CONSERVED_SHARE / sites.width
    starts[sites.positions] = True
    conserved = window_sums(starts[::-1], sites.width)[::-1]
    changed = rng.random((_SPECIES, len(codes))) < np.where(conserved, _CONSERVED_DIVERGENCE, _DIVERGENCE)
    aligned = np.where(changed & (codes != N), (codes + rng.integers(1, 4, changed.shape)) % 4, codes).astype(np.uint8)
    return Orthologs([f"species {n + 1}" for n in range(_SPECIES)], list(map(sequences.with_codes, aligned)), aligned)
