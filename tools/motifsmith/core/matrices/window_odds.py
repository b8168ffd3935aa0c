"""The odds of every window, for the sum that a threshold would cut short. Vector lanes run over the matrices.

A window's odds are the product of a table's entries for each WORD bases of it. N has a digit of its own in a word's
code. Where its odds are 0, a window that leaves its sequence counts for nothing.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Codes, Floats, Ints, N

LANES = 16
WORD = 4

Words = NDArray[np.uint16]


@kernel
def odds_tables(columns: Floats) -> Floats:
    """Turn the odds (columns, bases and N, LANES) into tables (columns / WORD, codes of a word, LANES)."""
    tables = np.empty((len(columns) // WORD, (N + 1) ** WORD, LANES))
    for word in range(len(tables)):
        table, size = tables[word], 1
        for lane in range(LANES):
            table[0, lane] = 1.0
        for place in range(WORD):
            for prefix in range(size - 1, -1, -1):
                for letter in range(N, -1, -1):
                    _multiply(table[prefix], columns[word * WORD + place, letter], table[prefix * (N + 1) + letter])
            size *= N + 1
    return tables


@kernel
def word_codes(codes: Codes) -> Words:
    """The code of the WORD bases that start at each position."""
    words = np.zeros(len(codes), np.uint16)
    for i in range(len(codes) - WORD + 1):
        code = 0
        for place in range(WORD):
            code = code * (N + 1) + codes[i + place]
        words[i] = code
    return words


class Lanes:
    """Writes the LLVM code for the vector of one window's odds, from a kernel's `words` and `tables`.

    The vectors are LLVM's own, so they stay in registers, and each lane's sum keeps its order on every CPU.
    """

    def __init__(self, context: Any, builder: Any, signature: Any, args: Any) -> None:
        self.builder, self.vector, self.whole = builder, ir.VectorType(ir.DoubleType(), LANES), ir.IntType(64)
        self.arrays = [
            context.make_array(kind)(context, builder, value)
            for kind, value in zip(signature.args, args, strict=True)
            if isinstance(kind, types.Array)
        ]

    def variable(self) -> Any:
        return cgutils.alloca_once_value(self.builder, ir.Constant(self.vector, None))

    def address(self, array: int, row: Any = None) -> Any:
        offset = self.builder.mul(row or self.whole(0), self.whole(LANES))
        return self.builder.bitcast(self.builder.gep(self.arrays[array].data, [offset]), self.vector.as_pointer())

    def load(self, array: int, row: Any = None) -> Any:
        return self.builder.load(self.address(array, row), align=8)

    def store(self, value: Any, array: int, row: Any = None) -> None:
        self.builder.store(value, self.address(array, row), align=8)

    def each_word(self, first: int = 0) -> Any:
        n_words = self.builder.extract_value(self.arrays[1].shape, 0)
        return cgutils.for_range(self.builder, n_words, start=self.whole(first))

    def row(self, position: Any, word: Any) -> Any:
        """Find the row of the tables for one word of the window at `position`."""
        builder, whole = self.builder, self.whole
        code = builder.load(builder.gep(self.arrays[0].data, [builder.add(position, builder.mul(word, whole(WORD)))]))
        return builder.add(builder.mul(word, whole((N + 1) ** WORD)), builder.zext(code, whole))

    def odds(self, position: Any) -> Any:
        builder, product = self.builder, self.variable()
        builder.store(self.load(1, self.row(position, self.whole(0))), product)
        with self.each_word(1) as word:
            builder.store(builder.fmul(builder.load(product), self.load(1, self.row(position, word.index))), product)
        return builder.load(product)


@intrinsic
def _multiply(typing: Any, first: Any, second: Any, product: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes = Lanes(context, builder, signature, args)
        lanes.store(builder.fmul(lanes.load(0), lanes.load(1)), 2)
        return context.get_dummy_value()

    return types.none(first, second, product), generate


@intrinsic
def _add_windows(typing: Any, words: Any, start: Any, end: Any, tables: Any, sums: Any, best: Any) -> Any:
    """Set `sums` and `best` to the sum and the highest of the odds of the windows at [start, end)."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes = Lanes(context, builder, signature, args)
        total, highest = lanes.variable(), lanes.variable()
        with cgutils.for_range(builder, args[2], start=args[1]) as window:
            new, old = lanes.odds(window.index), builder.load(highest)
            builder.store(builder.fadd(builder.load(total), new), total)
            builder.store(builder.select(builder.fcmp_ordered(">", old, new), old, new), highest)
        lanes.store(builder.load(total), 2)
        lanes.store(builder.load(highest), 3)
        return context.get_dummy_value()

    return types.none(words, types.int64, types.int64, tables, sums, best), generate


@kernel
def window_odds(words: Words, starts: Ints, ends: Ints, tables: Floats) -> Floats:
    """(2, sequences, LANES): the sum and the highest of the odds of the windows that start in each [start, end)."""
    result = np.empty((2, len(starts), LANES))
    for i in range(len(starts)):
        _add_windows(words, starts[i], max(ends[i], starts[i]), tables, result[0, i], result[1, i])
    return result
