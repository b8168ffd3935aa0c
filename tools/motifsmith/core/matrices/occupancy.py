"""The summed odds of all of a sequence's windows, and the derivatives of that sum.

A window's odds are the product of an entry for each of its bases and one for its place along the sequence. It may hang
over an end by a quarter of its width, where it gains and loses nothing. A window with an N inside has no odds.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.runtime.jit import borrowing, kernel
from motifsmith.core.types import Codes, Floats, Ints, N

# The parts of a sequence end at these shares of its length. They are finest where a peak's summit is.
_PLACE_EDGES = (0.25, 0.38, 0.44, 0.5, 0.56, 0.62, 0.75)
PLACES = len(_PLACE_EDGES) + 1

# Odds are looked up for a word of four letters at a time. A letter is a base, N, or beyond the end.
_WORD, _BEYOND, _LETTERS = 4, N + 1, N + 2


class Stretches(NamedTuple):
    """Sequences, less any Ns at their ends."""

    codes: Codes
    starts: Ints
    ends: Ints
    both_strands: bool


class Entries(NamedTuple):
    """The odds of each base in each column, and those of each place."""

    columns: Floats
    places: Floats


class Slopes(NamedTuple):
    """Asks for the derivatives of ln(1 + sum), in a row of `out` for each sequence: by three numbers for each column,
    and then by each place's ln odds.

    chain: (columns, bases, 3), the derivatives of a base's ln odds by its column's numbers.
    faintest: windows with a smaller share of their sequence's sum are taken to be like the rest.
    """

    chain: Floats
    faintest: float
    out: Floats


_NO_SLOPES = Slopes(np.empty((0, 4, 3)), 0.0, np.empty((0, 0)))


class _Room(NamedTuple):
    """For the sequence in hand: its letters and their words, each window's place and odds by strand, and a list."""

    letters: Codes
    words: NDArray[np.uint16]
    places: Codes
    odds: Floats
    strong: Ints


def _word_tables(columns: Floats, both_strands: bool) -> Floats:
    """(words of the matrix, codes of a word, strands)"""
    width = len(columns)
    odds = np.ones((2, width + -width % _WORD, _LETTERS))
    odds[0, :width, :N], odds[1, :width, :N], odds[:, :width, N] = columns, columns[::-1, ::-1], 0.0
    odds[1, 0] *= both_strands
    pairs = (odds[:, 1::2, :, None] * odds[:, ::2, None]).reshape(2, -1, _LETTERS**2)
    words = (pairs[:, 1::2, :, None] * pairs[:, ::2, None]).reshape(2, -1, _LETTERS**_WORD)
    return np.stack([*words], axis=2)


@borrowing
def _read(bases: Codes, width: int, hanging: int, room: _Room, last_count: int) -> int:
    """Fill in the letters, words and places, and give the number of windows."""
    letters, words, places, _, _ = room
    inside, count = letters[hanging:], max(len(bases) + 2 * hanging - width + 1, 0)
    for i in range(hanging):
        letters[i] = _BEYOND
    for i in range(len(bases)):
        inside[i] = bases[i]
    for i in range(hanging + 2 * _WORD):
        inside[np.uint64(len(bases) + i)] = _BEYOND
    for i in range(len(bases) + 2 * hanging + _WORD):
        words[i] = letters[i] + _LETTERS * (letters[i + 1] + _LETTERS * (letters[i + 2] + _LETTERS * letters[i + 3]))
    for window in range(count if count != last_count else 0):
        along, place = (window - hanging + width / 2) / len(bases), 0
        for edge in _PLACE_EDGES:
            place += along > edge
        places[window] = place
    return count


@borrowing
def _sum_windows(tables: Floats, place_odds: Floats, room: _Room, count: int) -> float:
    (_, words, places, odds, _), total = room, 0.0
    for window in range(count):
        forward = backward = place_odds[places[window]]
        for word in range(len(tables)):
            code = words[np.uint64(window + _WORD * word)]
            forward, backward = forward * tables[word, code, 0], backward * tables[word, code, 1]
        odds[window, 0], odds[window, 1] = forward, backward
        total += forward + backward
    return total


@borrowing
def _tally(room: _Room, count: int, least: float, tallies: Floats, by_place: Floats) -> float:
    """Add the windows with odds above `least` to the tallies (strands, columns, letters), and give their sum."""
    (letters, _, places, odds, strong), n_strong, kept = room, np.uint64(0), 0.0
    for window in range(count):
        for strand in range(2):
            strong[n_strong] = 2 * window + strand
            n_strong += np.uint64(odds[window, strand] > least)
    for i in range(n_strong):
        start, side = strong[i] >> 1, strong[i] & 1
        weight = odds[start, side]
        for column in range(tallies.shape[1]):
            tallies[side, column, letters[np.uint64(start + column)]] += weight
        by_place[places[start]] += weight
        kept += weight
    return kept


@borrowing
def _write_slopes(tallies: Floats, by_place: Floats, chain: Floats, scale: float, row: Floats) -> None:
    """The tallies are emptied as they are read."""
    width = len(chain)
    for column in range(width):
        first = second = third = 0.0
        for base in range(4):
            weight = scale * (tallies[0, column, base] + tallies[1, width - 1 - column, 3 - base])
            tallies[0, column, base] = tallies[1, width - 1 - column, 3 - base] = 0.0
            first, second = first + weight * chain[column, base, 0], second + weight * chain[column, base, 1]
            third += weight * chain[column, base, 2]
        row[3 * column], row[3 * column + 1], row[3 * column + 2] = first, second, third
    for place in range(len(by_place)):
        row[3 * width + place], by_place[place] = scale * by_place[place], 0.0


@kernel
def _sum_sequences(
    stretches: Stretches,
    chosen: Ints,
    tables: Floats,
    place_odds: Floats,
    hanging: int,
    room: _Room,
    slopes: Slopes,
    tallies: Floats,
    by_place: Floats,
    sums: Floats,
) -> None:
    (codes, starts, ends, _), (chain, faintest, out), count = stretches, slopes, 0
    for row in range(len(chosen)):
        count = _read(codes[starts[chosen[row]] : ends[chosen[row]]], tallies.shape[1], hanging, room, count)
        total = sums[row] = _sum_windows(tables, place_odds, room, count)
        if row < len(out):
            kept = _tally(room, count, total * min(faintest, 0.25 / max(count, 1)), tallies, by_place)
            _write_slopes(tallies, by_place, chain, total / (1 + total) / kept if kept else 0.0, out[row])


def summed_odds(
    stretches: Stretches, chosen: Ints, entries: Entries, flank: int = 0, slopes: Slopes = _NO_SLOPES
) -> Floats:
    """The sum for each chosen sequence. The `flank` columns at either end may hang over, and a quarter of the rest."""
    width, sums = len(entries.columns), np.empty(len(chosen))
    size = int((stretches.ends[chosen] - stretches.starts[chosen]).max(initial=0)) + 2 * (width + _WORD)
    letters, words, places = np.empty(size, np.uint8), np.empty(size, np.uint16), np.empty(size, np.uint8)
    room = _Room(letters, words, places, np.empty((size, 2)), np.empty(2 * size, np.int64))
    tables, hanging = _word_tables(entries.columns, stretches.both_strands), flank + (width - 2 * flank) // 4
    _sum_sequences(
        stretches,
        chosen,
        tables,
        entries.places,
        hanging,
        room,
        slopes,
        np.zeros((2, width, _LETTERS)),
        np.zeros(PLACES),
        sums,
    )
    return sums
