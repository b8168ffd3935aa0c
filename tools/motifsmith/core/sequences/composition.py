"""A Markov background that follows the bases around each position.

A contrast gives two bases +1 and the other two -1. A band is a set of distances from a position, and its feature is
how far a contrast's mean over those bases exceeds the overall one. Base b then has the chain's probability times
Π (1 + contrast(b) · tilt), normalised, where each contrast's tilt is a weighted sum of its features.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.runtime.jit import borrowing, inner, kernel
from motifsmith.core.sequences.markov import first_row
from motifsmith.core.types import Codes, Floats, Ints, Logs, N

# G or C, then purine, then A or C.
CONTRASTS = np.array([[-1.0, 1.0, 1.0, -1.0], [1.0, -1.0, 1.0, -1.0], [1.0, 1.0, -1.0, -1.0]])

# No band reaches further. A long sequence goes in chunks.
REACH, _CHUNK = 201, 1024

# This many average bases join each band, so that one that a sequence's end cuts short says little.
STEADINESS = 20.0

STRONGEST_TILT = 0.8

# The curvature of the likelihood is smooth, so one place in this many is enough to measure it.
THINNING = 7

_Singles = NDArray[np.float32]


class Surroundings(NamedTuple):
    """excess: (contrasts, 4), each base's contrast less the overall mean.

    bands: rows (step, a, b, c, d) for the distances range(a, b, step) and range(c, d, step); step is 1 or 3.
    """

    chain: Floats
    order: int
    excess: Floats
    bands: Ints


class _Room(NamedTuple):
    """Working arrays for one chunk.

    values: (4, code), each contrast's excess and then 1 for a known base. sums: (step, 4, place), their running sums.
    features: (contrast, band, place). rows: the chain's row at each place.
    """

    values: _Singles
    sums: _Singles
    features: _Singles
    scales: _Singles
    rows: Ints


@inner
def _room(around: Surroundings) -> _Room:
    values, sums = np.zeros((4, N + 1), np.float32), np.zeros((2, 4, _CHUNK + 2 * REACH + 6), np.float32)
    for row in range(4):
        for base in range(N):
            values[row, base] = 1.0 if row == 3 else around.excess[row, base]
    features = np.zeros((3, len(around.bands), _CHUNK), np.float32)
    return _Room(values, sums, features, np.empty(_CHUNK, np.float32), np.empty(_CHUNK, np.int64))


@borrowing
def _running_sums(
    bases: Codes, before: int, length: int, values: _Singles, by_one: _Singles, by_three: _Singles
) -> None:
    """For steps s of 1 and 3, sums[i + s] = sums[i] + value i, over `length` values: `before` zeros, then `bases`."""
    for i in range(before + 3):
        by_one[i] = by_three[i] = 0.0
    ones, threes = by_one[before + 1 :], by_three[before + 3 :]
    total = oldest = older = newest = np.float32(0.0)
    for i in range(len(bases)):
        total += values[bases[i]]
        oldest, older, newest = older, newest, oldest + values[bases[i]]
        ones[i], threes[i] = total, newest
    ones, threes = ones[len(bases) :], threes[len(bases) :]
    for i in range(length - before - len(bases)):
        ones[i] = total
    for i in range((length - before - len(bases) + 2) // 3):
        threes[3 * i], threes[3 * i + 1], threes[3 * i + 2] = oldest, older, newest


@borrowing
def _survey(codes: Codes, start: int, end: int, first: int, around: Surroundings, room: _Room) -> int:
    """Fill the features and chain rows of a chunk from `first`, in the sequence [start, end); give its length."""
    size, scales = min(end - first, _CHUNK), room.scales
    low = max(start, first - REACH)
    bases = codes[low : min(end, first + size + REACH)]
    for row in range(4):
        _running_sums(
            bases, low - first + REACH, size + 2 * REACH, room.values[row], room.sums[0, row], room.sums[1, row]
        )
    for band in range(len(around.bands)):
        step, a, b, c, d = around.bands[band]
        for row in range(3, -1, -1):
            sums = room.sums[step // 3, row]
            from_a, to_b, from_c, to_d = sums[REACH + a :], sums[REACH + b :], sums[REACH + c :], sums[REACH + d :]
            if row == 3:
                for i in range(size):
                    scales[i] = np.float32(1) / (to_b[i] - from_a[i] + to_d[i] - from_c[i] + np.float32(STEADINESS))
            else:
                feature = room.features[row, band]
                for i in range(size):
                    feature[i] = (to_b[i] - from_a[i] + to_d[i] - from_c[i]) * scales[i]
    context = known = 0
    for position in range(max(first - around.order, start), first + size):
        room.rows[np.uint64(max(position - first, 0))] = first_row(known) + context
        base = codes[np.uint64(position)]
        known = min(known + 1, around.order) if base < N else 0
        context = ((context << 2) | (base & 3)) & ((1 << (2 * known)) - 1)
    return size


@borrowing
def _add_moments(bases: Codes, means: Floats, room: _Room, moments: Floats) -> None:
    features, n_bands = room.features, moments.shape[1]
    for place in range(len(bases)):
        for contrast in range(3 if bases[place] < N else 0):
            mean = means[np.uint64(room.rows[place]), contrast]
            for band in range(n_bands):
                moments[contrast, band, -1] += features[contrast, band, place] * (
                    CONTRASTS[contrast, bases[place]] - mean
                )
            if place % THINNING == 0:
                for band in range(n_bands):
                    weighted = THINNING * (1 - mean**2) * features[contrast, band, place]
                    for other in range(n_bands):
                        moments[contrast, band, other] += weighted * features[contrast, other, place]


@kernel
def tilt_moments(codes: Codes, starts: Ints, ends: Ints, around: Surroundings) -> Floats:
    """For each contrast, the normal equations (bands, bands + 1) of its weights: one Newton step from no tilt."""
    n_bands = len(around.bands)
    moments, means, room = np.zeros((3, n_bands, n_bands + 1)), np.zeros((len(around.chain), 3)), _room(around)
    for row in range(len(means)):
        for contrast in range(3):
            for base in range(4):
                means[row, contrast] += around.chain[row, base] * CONTRASTS[contrast, base]
    for i in range(len(starts)):
        for first in range(starts[i], ends[i], _CHUNK):
            size = _survey(codes, starts[i], ends[i], first, around, room)
            _add_moments(codes[first : first + size], means, room, moments)
    return moments


@borrowing
def _tilted(bases: Codes, chain: Floats, weights: Floats, room: _Room, tilts: _Singles, chances: Logs) -> None:
    for contrast in range(3):
        tilt = tilts[contrast]
        for place in range(len(bases)):
            tilt[place] = 0.0
        for band in range(weights.shape[1]):
            weight, feature = np.float32(weights[contrast, band]), room.features[contrast, band]
            for place in range(len(bases)):
                tilt[place] += weight * feature[place]
        for place in range(len(bases)):
            tilt[place] = min(max(tilt[place], np.float32(-STRONGEST_TILT)), np.float32(STRONGEST_TILT))
    for place in range(len(bases)):
        row, strong, purine, amino = np.uint64(room.rows[place]), tilts[0, place], tilts[1, place], tilts[2, place]
        chances[place, 0] = chain[row, 0] * ((1 - strong) * (1 + purine) * (1 + amino))
        chances[place, 1] = chain[row, 1] * ((1 + strong) * (1 - purine) * (1 + amino))
        chances[place, 2] = chain[row, 2] * ((1 + strong) * (1 + purine) * (1 - amino))
        chances[place, 3] = chain[row, 3] * ((1 - strong) * (1 - purine) * (1 - amino))


@kernel
def tilted_chances(codes: Codes, starts: Ints, ends: Ints, around: Surroundings, weights: Floats) -> Logs:
    """(positions from starts[0] to ends[-1], 4): in proportion to P(base | surroundings).

    `weights` is (contrasts, bands).
    """
    room, tilts = _room(around), np.empty((3, _CHUNK), np.float32)
    chances = np.empty((ends[-1] - starts[0], 4), np.float32)
    for place in range(len(chances)):
        for base in range(4):
            chances[place, base] = 1.0
    for i in range(len(starts)):
        for first in range(starts[i], ends[i], _CHUNK):
            size = _survey(codes, starts[i], ends[i], first, around, room)
            _tilted(codes[first : first + size], around.chain, weights, room, tilts, chances[first - starts[0] :])
    return chances
