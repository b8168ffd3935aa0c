"""Machine instructions that numba does not offer."""

import functools
import os
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from motifsmith.core.runtime.target import cpu_features

LANES = 64
# The windows whose sums fill half of AVX2's registers.
STRIDE = 4 * LANES
COLUMNS = 8
_REGISTER = 32


def has_byte_shuffle() -> bool:
    """Whether kernels are compiled for a CPU with AVX2. MOTIFSMITH_PORTABLE=1 says no."""
    return os.environ.get("MOTIFSMITH_PORTABLE") != "1" and "+avx2" in cpu_features().split(",")


@intrinsic
def count_bits(typing: Any, word: Any) -> Any:
    """The number of set bits in a uint64."""
    return types.int64(types.uint64), lambda context, builder, signature, args: builder.ctpop(args[0])


@intrinsic
def lowest_bit(typing: Any, word: Any) -> Any:
    """The index of the lowest set bit of a uint64 that is not 0."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.Constant(ir.IntType(1), 1))

    return types.int64(types.uint64), generate


def _unsaturated(context: Any, builder: Any, signature: Any, args: Any, windows: int) -> list[Any]:
    """Generate the words of `unsaturated_stride` for so many windows, which share each load of a table."""
    vector = ir.VectorType(ir.IntType(8), _REGISTER)
    binary = ir.FunctionType(vector, [vector, vector])
    shuffle = cgutils.get_or_insert_function(builder.module, binary, "llvm.x86.avx2.pshuf.b")
    add = cgutils.get_or_insert_function(builder.module, binary, f"llvm.uadd.sat.v{_REGISTER}i8")
    pair_data, table_data = (context.make_array(signature.args[i])(context, builder, args[i]).data for i in (0, 2))

    def number(value: int) -> Any:
        return ir.Constant(ir.IntType(64), value)

    def load(data: Any, offset: Any) -> Any:
        return builder.load(builder.bitcast(builder.gep(data, [offset]), vector.as_pointer()), align=1)

    offsets = range(0, windows, _REGISTER)
    sums = [cgutils.alloca_once_value(builder, ir.Constant(vector, None)) for _ in offsets]
    with cgutils.for_range(builder, args[3]) as loop:
        table = load(table_data, builder.mul(loop.index, number(_REGISTER)))
        first = builder.add(args[1], builder.mul(loop.index, number(2)))
        for offset, total in zip(offsets, sums, strict=True):
            looked_up = builder.call(shuffle, [table, load(pair_data, builder.add(first, number(offset)))])
            builder.store(builder.call(add, [builder.load(total), looked_up]), total)

    def below(total: Any) -> Any:
        lanes = builder.icmp_unsigned("!=", total, ir.Constant(vector, [255] * _REGISTER))
        return builder.zext(builder.bitcast(lanes, ir.IntType(_REGISTER)), ir.IntType(64))

    totals = [builder.load(total) for total in sums]
    halves = zip(totals[::2], totals[1::2], strict=True)
    words = [builder.or_(below(low), builder.shl(below(high), number(_REGISTER))) for low, high in halves]
    return [below(functools.reduce(builder.and_, totals)), *words]


@intrinsic
def unsaturated_lanes(typing: Any, pairs: Any, start: Any, tables: Any, n_tables: Any) -> Any:
    """A bit for each of 64 windows from `start`: is the sum over t of tables[t, pairs[window + 2t]] < 255?

    `tables` has rows of 32 bytes, which hold 16 entries twice, as the shuffle instruction wants them.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _unsaturated(context, builder, signature, args, LANES)[1]

    return types.uint64(pairs, types.int64, tables, types.int64), generate


@intrinsic
def unsaturated_stride(typing: Any, pairs: Any, start: Any, tables: Any, n_tables: Any) -> Any:
    """Give a word that is 0 if no bit is set, and then the words of `unsaturated_lanes` for STRIDE windows."""
    words = types.UniTuple(types.uint64, 1 + STRIDE // LANES)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return context.make_tuple(builder, words, _unsaturated(context, builder, signature, args, STRIDE))

    return words(pairs, types.int64, tables, types.int64), generate


@intrinsic
def tally_columns(typing: Any, tallies: Any, block: Any, codes: Any, logs: Any, start: Any, weight: Any) -> Any:
    """Add the COLUMNS bases from `start` to one block (5, COLUMNS) of `tallies`, skipping any whose log is above 0.

    `weight` goes to the row of each base, and weight · log to the last row. The vectors are LLVM's own, so every CPU
    gets its widest instructions, and each column's sum keeps its order.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        sums, bases, log_data = (
            context.make_array(signature.args[i])(context, builder, args[i]).data for i in (0, 2, 3)
        )
        doubles = ir.VectorType(ir.DoubleType(), COLUMNS)
        zeros = ir.Constant(doubles, None)

        def pointer(data: Any, offset: Any, element: Any) -> Any:
            return builder.bitcast(builder.gep(data, [offset]), ir.VectorType(element, COLUMNS).as_pointer())

        log = builder.fpext(builder.load(pointer(log_data, args[4], ir.FloatType()), align=1), doubles)
        base = builder.load(pointer(bases, args[4], ir.IntType(8)), align=1)
        first_lane = builder.insert_element(zeros, args[5], ir.Constant(ir.IntType(32), 0))
        weights = builder.shuffle_vector(first_lane, zeros, ir.Constant(ir.VectorType(ir.IntType(32), COLUMNS), None))
        usable = builder.fcmp_ordered("<=", log, zeros)
        counted = builder.select(usable, weights, zeros)
        rows = [
            builder.select(builder.icmp_unsigned("==", base, ir.Constant(base.type, [code] * COLUMNS)), counted, zeros)
            for code in range(4)
        ]
        rows.append(builder.select(usable, builder.fmul(weights, log), zeros))
        first = builder.mul(args[1], ir.Constant(args[1].type, len(rows) * COLUMNS))
        for index, row in enumerate(rows):
            place = pointer(sums, builder.add(first, ir.Constant(first.type, index * COLUMNS)), ir.DoubleType())
            builder.store(builder.fadd(builder.load(place, align=1), row), place, align=1)
        return context.get_dummy_value()

    return types.none(tallies, types.int64, codes, logs, types.int64, types.float64), generate
