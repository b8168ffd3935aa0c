"""Counting an RNA motif again, from the sites that set the input apart from its controls.

A protein's sites in RNA lie in stretches that are rich in its bases. EM takes every faint match there for a site, and
its matrix describes the stretch more than the word that is read.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.types import Floats
from motifsmith.matching.alignment import best_cosine
from motifsmith.matching.sites import best_of_each_sequence, find_sites, site_counts
from motifsmith.model.motif import Motif, column_bits
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites

ROUNDS = 4

# A further column must raise the log likelihood ratio by this factor. The stretch around a site adds a little to it.
COLUMN_GAIN = 1.1

# A column beside the motif with this many bits belongs to it, even if the others part the sets as well without it.
SHARP_BITS = 1.0

# A matrix with a lower cosine to where it started has drifted to another motif.
LEAST_COSINE = 0.6

_SMOOTHING, _PSEUDOCOUNT = 0.01, 0.25


class _Parting(NamedTuple):
    """A matrix at the cut-off that parts the two sets best: the log likelihood ratio, and the sites in either set."""

    matrix: Floats
    gain: float
    sites: list[Sites]


def _parting(matrix: Floats, sets: Sequence[Sequences]) -> _Parting:
    log_odds = np.log2(4 * normalised(matrix + _SMOOTHING))
    sites = [find_sites(each, log_odds, 0.0, False) for each in sets]
    scores = [np.sort(-best_of_each_sequence(*each).scores) for each in zip(sets, sites, strict=True)]
    if not len(scores[0]):
        return _Parting(matrix, 0.0, sites)
    holders = np.array([np.searchsorted(each, scores[0], "right") for each in scores])
    sizes = np.array([[each.window_counts(len(matrix)).sum() + 1] for each in sets])
    expected = holders.sum(axis=0) * sizes / sizes.sum()
    gains = (holders * np.log(np.maximum(holders, 1) / expected)).sum(axis=0) * (holders[0] > expected[0])
    return _Parting(matrix, gains.max(), [each.take(each.scores >= -scores[0][gains.argmax()]) for each in sites])


def _excess(parting: _Parting, sets: Sequence[Sequences], flank: int = 1) -> Floats:
    """The bases of each sequence's best site and of `flank` columns on either side, less what the controls explain."""
    own, other = (
        site_counts(sequences, best_of_each_sequence(sequences, sites), flank=flank)
        for sequences, sites in zip(sets, parting.sites, strict=True)
    )
    bound, unbound = (each.window_counts(1).sum() for each in sets)
    return normalised(np.maximum(own - other * bound / max(unbound, 1), 0) + _PSEUDOCOUNT)


def _richest_parts(matrix: Floats, widths: tuple[int, int]) -> Iterator[Floats]:
    """For each width, the run of columns with the most information."""
    for width in range(min(widths[0], len(matrix)), min(widths[1], len(matrix)) + 1):
        first = int(np.convolve(column_bits(matrix), np.ones(width), "valid").argmax())
        yield matrix[first : first + width]


def _with_sharp_flanks(parting: _Parting, sets: Sequence[Sequences], widest: int) -> Floats:
    room = max(widest - len(parting.matrix), 0)
    frame = _excess(parting, sets, room)
    first, end, bits = room, len(frame) - room, column_bits(frame)
    frame[first:end] = parting.matrix
    while end - first < widest and max(bits[first - 1], bits[end]) >= SHARP_BITS:
        first, end = (first - 1, end) if bits[first - 1] > bits[end] else (first, end + 1)
    return frame[first:end]


def sharpened(motifs: Sequence[Motif], bound: Sequences, unbound: Sequences, widths: tuple[int, int]) -> list[Motif]:
    """Each motif is counted among the bases that the sites of those before it leave."""
    sets, result = [bound, unbound], []
    for motif in motifs:
        best = _parting(motif.probabilities, sets)
        for _ in range(ROUNDS if best.gain > 0 else 0):
            parts = _richest_parts(_excess(best, sets), widths)
            alike = [each for each in parts if best_cosine(each, motif.probabilities, False).value >= LEAST_COSINE]
            trials = (_parting(each, sets) for each in alike)
            best = max(trials, key=lambda each: each.gain / COLUMN_GAIN ** len(each.matrix), default=best)
        result.append(replace(motif, probabilities=_with_sharp_flanks(best, sets, widths[1])))
        sets = [each.erased(sites.positions, sites.width) for each, sites in zip(sets, best.sites, strict=True)]
    return result
