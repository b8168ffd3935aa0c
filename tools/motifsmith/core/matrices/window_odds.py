"""The odds of every window, for the sum that a threshold would cut short. Vector lanes run over the matrices.

A window's odds are the product of a table's entries for each WORD bases of it. N has a digit of its own in a word's
code, with odds of 0 within the matrix, so a window that leaves its sequence counts for nothing.
"""

from collections.abc import Sequence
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


def odds_tables(matrices: Sequence[Floats]) -> Floats:
    """(words of the widest matrix, codes of a word, LANES), from up to LANES matrices of log2 odds."""
    n_words = -(-max(map(len, matrices)) // WORD)
    odds = np.ones((n_words * WORD, N + 1, LANES))
    for lane, matrix in enumerate(matrices):
        odds[: len(matrix), :N, lane], odds[: len(matrix), N, lane] = np.exp2(matrix), 0.0
    tables = np.ones((n_words, 1, LANES))
    for place in range(WORD):
        tables = (tables[:, :, None] * odds[place::WORD, None]).reshape(n_words, -1, LANES)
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


@intrinsic
def _add_windows(typing: Any, words: Any, start: Any, end: Any, tables: Any, sums: Any, best: Any) -> Any:
    """Set `sums` and `best` to the sum and the highest of the odds of the windows at [start, end).

    The vectors are LLVM's own, so they stay in registers, and each lane's sum keeps its order on every CPU.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        codes, table, *results = (
            context.make_array(signature.args[i])(context, builder, args[i]) for i in (0, 3, 4, 5)
        )
        vector, whole = ir.VectorType(ir.DoubleType(), LANES), ir.IntType(64)

        def lanes_at(data: Any, row: Any) -> Any:
            return builder.bitcast(builder.gep(data, [builder.mul(row, whole(LANES))]), vector.as_pointer())

        def factor(position: Any, word: Any) -> Any:
            code = builder.load(builder.gep(codes.data, [builder.add(position, builder.mul(word, whole(WORD)))]))
            row = builder.add(builder.mul(word, whole((N + 1) ** WORD)), builder.zext(code, whole))
            return builder.load(lanes_at(table.data, row), align=8)

        total, highest, odds = (cgutils.alloca_once_value(builder, ir.Constant(vector, None)) for _ in range(3))
        with cgutils.for_range(builder, args[2], start=args[1]) as window:
            builder.store(factor(window.index, whole(0)), odds)
            with cgutils.for_range(builder, builder.extract_value(table.shape, 0), start=whole(1)) as word:
                builder.store(builder.fmul(builder.load(odds), factor(window.index, word.index)), odds)
            new, old = builder.load(odds), builder.load(highest)
            builder.store(builder.fadd(builder.load(total), new), total)
            builder.store(builder.select(builder.fcmp_ordered(">", old, new), old, new), highest)
        for value, result in zip((total, highest), results, strict=True):
            builder.store(builder.load(value), lanes_at(result.data, whole(0)), align=8)
        return context.get_dummy_value()

    return types.none(words, types.int64, types.int64, tables, sums, best), generate


@kernel
def window_odds(words: Words, starts: Ints, ends: Ints, tables: Floats) -> Floats:
    """(2, sequences, LANES): the sum and the highest of the odds of the windows that start in each [start, end)."""
    result = np.empty((2, len(starts), LANES))
    for i in range(len(starts)):
        _add_windows(words, starts[i], max(ends[i], starts[i]), tables, result[0, i], result[1, i])
    return result
