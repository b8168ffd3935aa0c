"""The summed odds of all of a sequence's windows, and the derivatives of that sum.

A window's odds are the product of an entry for each of its bases and one for its place along the sequence. It may hang
over an end by a quarter of its width, where it gains and loses nothing. A window with an N inside has no odds.
"""

from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.jit import borrowing, inner, kernel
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


class _Room(NamedTuple):
    """What is known of the sequence in hand: its letters, their words, and each window's place and odds by strand."""

    letters: Codes
    words: Ints
    places: Codes
    odds: Floats


@inner
def _word_tables(columns: Floats, both_strands: bool) -> Floats:
    """(words of the matrix, codes of a word, strands)"""
    width = len(columns)
    tables = np.empty((-(-width // _WORD), _LETTERS**_WORD, 2))
    for word in range(len(tables)):
        table, size = tables[word], 1
        table[0, 0], table[0, 1] = 1.0, 1.0 if both_strands else 0.0
        for column in range(word * _WORD, (word + 1) * _WORD):
            for letter in range(_LETTERS - 1, -1, -1):
                forward = backward = 0.0 if letter == N and column < width else 1.0
                if letter < N and column < width:
                    forward, backward = columns[column, letter], columns[width - 1 - column, 3 - letter]
                for code in range(size):
                    table[letter * size + code, 0] = table[code, 0] * forward
                    table[letter * size + code, 1] = table[code, 1] * backward
            size *= _LETTERS
    return tables


@inner
def _room_for(stretches: Stretches, chosen: Ints, width: int) -> _Room:
    size = 0
    for sequence in chosen:
        size = max(size, stretches.ends[sequence] - stretches.starts[sequence])
    size += 2 * (width + _WORD)
    return _Room(np.empty(size, np.uint8), np.empty(size, np.uint16), np.empty(size, np.uint8), np.empty((size, 2)))


@borrowing
def _read(bases: Codes, width: int, hanging: int, room: _Room, last_count: int) -> int:
    """Fill in the letters, words and places, and give the number of windows."""
    letters, words, places, _ = room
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
    (_, words, places, odds), total = room, 0.0
    for window in range(count):
        forward = backward = place_odds[places[window]]
        for word in range(len(tables)):
            code = words[np.uint64(window + _WORD * word)]
            forward, backward = forward * tables[word, code, 0], backward * tables[word, code, 1]
        odds[window, 0], odds[window, 1] = forward, backward
        total += forward + backward
    return total


@kernel
def summed_odds(stretches: Stretches, chosen: Ints, entries: Entries) -> Floats:
    """The sum for each chosen sequence."""
    (codes, starts, ends, both_strands), (columns, place_odds), width = stretches, entries, len(entries.columns)
    tables, room = _word_tables(columns, both_strands), _room_for(stretches, chosen, width)
    sums, count = np.empty(len(chosen)), 0
    for row, sequence in enumerate(chosen):
        count = _read(codes[starts[sequence] : ends[sequence]], width, width // 4, room, count)
        sums[row] = _sum_windows(tables, place_odds, room, count)
    return sums


@kernel
def occupancy_slopes(
    stretches: Stretches, chosen: Ints, entries: Entries, flank: int, chain: Floats, faintest: float, out: Floats
) -> Floats:
    """The `summed_odds`; and in the rows of `out` the derivatives of ln(1 + sum), by each column's and place's numbers.

    `chain` (columns, bases, 3) has the derivatives of a base's ln odds by its column's three numbers. A place's number
    is its ln odds. Windows with less than the share `faintest` of their sequence's sum are taken to be like the rest.
    The `flank` columns at either end may hang over, besides a quarter of the others.
    """
    (codes, starts, ends, both_strands), (columns, place_odds), width = stretches, entries, len(entries.columns)
    tables, room = _word_tables(columns, both_strands), _room_for(stretches, chosen, width)
    sums, count, odds, strong = np.empty(len(chosen)), 0, room.odds.ravel(), np.empty(room.odds.size, np.uint64)
    tallies, by_place = np.zeros((2, width, _LETTERS)), np.zeros(PLACES)
    for row, sequence in enumerate(chosen):
        count = _read(codes[starts[sequence] : ends[sequence]], width, flank + (width - 2 * flank) // 4, room, count)
        total = sums[row] = _sum_windows(tables, place_odds, room, count)
        n_strong, kept, least = np.uint64(0), 0.0, total * min(faintest, 0.25 / max(count, 1))
        for i in range(2 * count):
            strong[n_strong] = i
            n_strong += np.uint64(odds[i] > least)
        for i in strong[:n_strong]:
            window, tally, weight = i >> np.uint64(1), tallies[i & np.uint64(1)], odds[i]
            for column in range(width):
                tally[column, room.letters[window + np.uint64(column)]] += weight
            by_place[room.places[window]] += weight
            kept += weight
        share = total / (1 + total) / kept if kept else 0.0
        for column in range(width):
            first = second = third = 0.0
            for base in range(4):
                weight = share * (tallies[0, column, base] + tallies[1, width - 1 - column, 3 - base])
                tallies[0, column, base] = tallies[1, width - 1 - column, 3 - base] = 0.0
                first, second = first + weight * chain[column, base, 0], second + weight * chain[column, base, 1]
                third += weight * chain[column, base, 2]
            out[row, 3 * column], out[row, 3 * column + 1], out[row, 3 * column + 2] = first, second, third
        for place in range(PLACES):
            out[row, 3 * width + place], by_place[place] = share * by_place[place], 0.0
    return sums
