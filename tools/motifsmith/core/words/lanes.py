"""Reading the words at 32 positions at once. Codes are `core.sequences.markov`'s.

The vectors are LLVM's own, which it builds from whatever the CPU has, so there is no second, scalar form.
"""

import functools
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from motifsmith.core.types import Ints, N

WORDS_AT_ONCE = 32

_BYTES, _WORDS = (ir.VectorType(ir.IntType(bits), WORDS_AT_ONCE) for bits in (8, 32))


class Pattern(NamedTuple):
    """A window holds a word if it has no N in any of `columns`, and the last `length` of those spell it.

    On both strands, a word has the lower of its own code and its reverse complement's.
    """

    columns: Ints
    length: int
    both_strands: bool


@functools.cache
def word_pattern(length: int, both_strands: bool, gap: int = 0, known_gap: bool = False) -> Pattern:
    """A word of up to 15 bases, with `gap` free positions in its middle, which may hold N unless `known_gap`."""
    half = length // 2
    columns = [*range(half, half + gap * known_gap), *range(half), *range(half + gap, length + gap)]
    # Columns are read four at a time, as many as a byte holds.
    return Pattern(np.array(columns[:1] * (-len(columns) % 4) + columns, np.int64), length, both_strands)


def _all(vector: Any, value: int) -> Any:
    return ir.Constant(vector, [value] * WORDS_AT_ONCE)


def _broadcast(builder: Any, number: Any) -> Any:
    lane = builder.insert_element(_all(_WORDS, 0), builder.trunc(number, _WORDS.element), _WORDS.element(0))
    return builder.shuffle_vector(lane, lane, _all(_WORDS, 0))


def _packed(builder: Any, bases: list[Any]) -> Any:
    """The code of four bases, in each lane."""
    code = functools.reduce(lambda code, base: builder.add(builder.shl(code, _all(_BYTES, 2)), base), bases)
    return builder.zext(code, _WORDS)


def _read_columns(builder: Any, codes: Any, columns: Any) -> list[Any]:
    """The last 16 columns as a word, the same in reverse order, and the bitwise or of all the bases."""
    forward, backward, seen = (cgutils.alloca_once_value(builder, _all(kind, 0)) for kind in (_WORDS, _WORDS, _BYTES))
    number = ir.IntType(64)
    with cgutils.for_range_slice(builder, number(0), columns.nitems, number(4)) as (first, _):
        offsets = [builder.load(builder.gep(columns.data, [builder.add(first, number(i))])) for i in range(4)]
        places = [builder.bitcast(builder.gep(codes, [offset]), _BYTES.as_pointer()) for offset in offsets]
        bases = [builder.load(place, align=1) for place in places]
        builder.store(functools.reduce(builder.or_, bases, builder.load(seen)), seen)
        byte = _all(_WORDS, 8)
        builder.store(builder.or_(builder.shl(builder.load(forward), byte), _packed(builder, bases)), forward)
        top = builder.shl(_packed(builder, bases[::-1]), _all(_WORDS, 24))
        builder.store(builder.or_(builder.lshr(builder.load(backward), byte), top), backward)
    return [builder.load(each) for each in (forward, backward, seen)]


@intrinsic
def read_words(typing: Any, codes: Any, first: Any, pattern: Any, words: Any) -> Any:
    """Fill the uint32 `words` for the 32 windows from `first`, with 4 ** length where a window holds none.

    Gives a bit for each window that holds a word. The margin after the last sequence makes room for the reads.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        columns, length, both_strands = cgutils.unpack_tuple(builder, args[2])
        source, target = (context.make_array(signature.args[i])(context, builder, args[i]).data for i in (0, 3))
        columns = context.make_array(pattern[0])(context, builder, columns)
        forward, backward, seen = _read_columns(builder, builder.gep(source, [args[1]]), columns)
        bits = _broadcast(builder, builder.add(length, length))
        n_words = builder.shl(_all(_WORDS, 1), bits)
        word = builder.and_(forward, builder.sub(n_words, _all(_WORDS, 1)))
        other = builder.lshr(builder.xor(backward, _all(_WORDS, -1)), builder.sub(_all(_WORDS, 32), bits))
        other = builder.select(both_strands, other, word)
        word = builder.select(builder.icmp_unsigned("<", other, word), other, word)
        known = builder.icmp_signed("<", seen, _all(_BYTES, N))
        builder.store(builder.select(known, word, n_words), builder.bitcast(target, _WORDS.as_pointer()), align=4)
        return builder.zext(builder.bitcast(known, ir.IntType(WORDS_AT_ONCE)), ir.IntType(64))

    if codes.layout == "C" and codes.dtype == types.uint8 and words.dtype == types.uint32:
        return types.uint64(codes, types.int64, pattern, words), generate
    return None
