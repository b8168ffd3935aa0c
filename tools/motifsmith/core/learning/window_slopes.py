"""The derivatives of the windows' summed odds: by a matrix's entries, and by a sequence's bases."""

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from motifsmith.core.matrices.window_odds import LANES, WORD, Lanes, Words
from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Codes, Floats, Ints, N


@intrinsic
def _tally_windows(typing: Any, words: Any, start: Any, end: Any, tables: Any, weights: Any, tallies: Any) -> Any:
    """Add the weighted odds of each window at [start, end) to the `tallies` of each of its words."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes = Lanes(context, builder, signature, args)
        weight = lanes.load(2)
        with cgutils.for_range(builder, args[2], start=args[1]) as window:
            weighted = builder.fmul(lanes.odds(window.index), weight)
            with lanes.each_word() as word:
                row = lanes.row(window.index, word.index)
                lanes.store(builder.fadd(lanes.load(3, row), weighted), 3, row)
        return context.get_dummy_value()

    return types.none(words, types.int64, types.int64, tables, weights, tallies), generate


@intrinsic
def _add(typing: Any, part: Any, total: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes = Lanes(context, builder, signature, args)
        lanes.store(builder.fadd(lanes.load(1), lanes.load(0)), 1)
        return context.get_dummy_value()

    return types.none(part, total), generate


@kernel
def column_slopes(words: Words, starts: Ints, ends: Ints, tables: Floats, weights: Floats) -> Floats:
    """Differentiate Σ weights[sequence, lane] × summed odds by the ln odds (columns, bases and N, LANES)."""
    tallies, slopes = np.zeros(tables.shape), np.zeros((len(tables) * WORD, N + 1, LANES))
    for i in range(len(starts)):
        _tally_windows(words, starts[i], max(ends[i], starts[i]), tables, weights[i], tallies)
    for word in range(len(tables)):
        tally, size = tallies[word], tables.shape[1]
        for place in range(WORD):
            size //= N + 1
            for letter in range(N + 1):
                for rest in range(size):
                    _add(tally[letter * size + rest], slopes[word * WORD + place, letter])
                    if letter:
                        _add(tally[letter * size + rest], tally[rest])
    return slopes


@kernel
def add_substitutions(codes: Codes, odds: Floats, hanging: int, changes: Floats) -> None:
    """Add to changes[position, base] what the summed odds of one sequence's windows gain if it has that base there.

    `odds` is (columns, 4), and above 0. The `hanging` columns at either end may lie over N or beyond `codes`.
    """
    width = len(odds)
    for start in range(-hanging, len(codes) - width + hanging + 1):
        first, end, product = max(-start, 0), min(width, len(codes) - start), 1.0
        for column in range(first, end):
            if codes[start + column] < N:
                product *= odds[column, codes[start + column]]
            elif hanging <= column < width - hanging:
                product = 0.0
        for column in range(first, end):
            if codes[start + column] < N:
                others = product / odds[column, codes[start + column]]
                for base in range(N):
                    changes[start + column, base] += others * odds[column, base] - product
