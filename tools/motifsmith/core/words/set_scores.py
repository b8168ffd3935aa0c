"""Scoring a set of regions against random sets of its size, and choosing a word's best move."""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.intrinsics import count_bits
from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Codes, Flags, Floats, Ints
from motifsmith.core.words.sets import ANY_BASE, FLANK, ONE_REGION, SIZE_SHIFT

# A way to write words at random, so that their probabilities sum to 1. After each symbol the word goes on at
# once, goes on after a gap, or ends. A symbol's share is by the number of bases that it allows.
_GO_ON, _GAP, _END = 0.75, 0.1, 0.15
_LONGER_GAP = 0.8
_SYMBOL_COSTS = (0.0, -math.log(0.7 / 4), -math.log(0.28 / 6), -math.log(0.02 / 4))

# More than any score, so that a word outside the bounds on width moves towards them first.
_PER_COLUMN_OUT_OF_BOUNDS = 1e9


class Objective(NamedTuple):
    """deviates[x] is how unusual a mean evidence of x is for one region, as a normal deviate.

    total: the summed weight of all regions. penalty: 1 to charge a word for its complexity, or 0.
    """

    deviates: Floats
    total: int
    min_size: int
    max_size: int
    min_width: int
    max_width: int
    penalty: float


@inner
def _squared_deviates(weight: int, deviates: Floats) -> float:
    size = weight >> SIZE_SHIFT
    mean = (weight & (ONE_REGION - 1)) / size
    below = min(int(mean), len(deviates) - 2)
    deviate = deviates[below] + (mean - below) * (deviates[below + 1] - deviates[below])
    return size * deviate * deviate


@kernel
def surprise(weight: int, objective: Objective) -> float:
    """m I(mean inside) + (d - m) I(mean outside), with I = deviate² / 2; negative if the set's mean is the lower.

    Minus infinity if the set's size m is out of bounds.
    """
    size, rest = weight >> SIZE_SHIFT, objective.total - weight
    if not objective.min_size <= size <= objective.max_size:
        return -math.inf
    value = (_squared_deviates(weight, objective.deviates) + _squared_deviates(rest, objective.deviates)) / 2
    higher = (weight & (ONE_REGION - 1)) / size > (rest & (ONE_REGION - 1)) / (rest >> SIZE_SHIFT)
    return value if higher else -value


@kernel
def surprises(weights: Ints, objective: Objective) -> Floats:
    values = np.empty(len(weights))
    for i in range(len(weights)):
        values[i] = surprise(weights[i], objective)
    return values


@kernel
def word_cost(word: Codes) -> tuple[float, int]:
    """-ln of the chance of writing this word at random, and its width. Ns at its ends are no part of it."""
    cost, first, last = -math.log(_END), -1, -1
    for column in range(len(word)):
        if word[column] != ANY_BASE:
            gap = column - last - 1
            if first < 0:
                first = column
            elif gap:
                cost -= math.log(_GAP * (1 - _LONGER_GAP)) + (gap - 1) * math.log(_LONGER_GAP)
            else:
                cost -= math.log(_GO_ON)
            cost += _SYMBOL_COSTS[count_bits(np.uint64(word[column]))]
            last = column
    return cost, last - first + 1


@kernel
def word_charge(word: Codes, objective: Objective) -> float:
    """What a word's score loses by its complexity, or by a width out of bounds."""
    cost, width = word_cost(word)
    excess = max(objective.min_width - width, width - objective.max_width, 0)
    return objective.penalty * cost + _PER_COLUMN_OUT_OF_BOUNDS * excess


@kernel
def allowed_moves(frame: Codes, published: bool) -> Flags:
    """(column, symbol): any base, symbol of two bases or N. The paper's word only gains a base at an end, loses an
    end from six columns up, or loosens a column: a base to two, and an inner two to N.
    """
    allowed, first, last = np.zeros((len(frame), 16), np.bool_), FLANK, len(frame) - FLANK - 1
    for column in range(len(frame)):
        own = count_bits(np.uint64(frame[column]))
        for symbol in range(1, 16):
            size = count_bits(np.uint64(symbol))
            if not published:
                allowed[column, symbol] = symbol != frame[column] and size != 3
            elif not first <= column <= last:
                allowed[column, symbol] = size == 1 and first - 1 <= column <= last + 1
            elif size == 4:
                allowed[column, symbol] = own == 2 if first < column < last else last - first >= 5
            else:
                allowed[column, symbol] = size == 2 and own == 1 and (symbol & frame[column]) != 0
    return allowed


@kernel
def best_move(frame: Codes, sums: Ints, allowed: Flags, objective: Objective) -> tuple[int, int]:
    """The column and symbol that score best, given `neighbour_weights` of the word in `frame`. (-1, 0) for none."""
    best, move = -math.inf, (-1, 0)
    for column in range(len(frame)):
        own = frame[column]
        for symbol in range(1, 16):
            if allowed[column, symbol]:
                frame[column] = symbol
                score = surprise(sums[column, symbol], objective) - word_charge(frame, objective)
                if score > best:
                    best, move = score, (column, symbol)
        frame[column] = own
    return move
