"""Bare operations, whose rates are the limits that the speed benchmark sets the other kernels against."""

import math

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Floats, Ints

Places = NDArray[np.uint16]


@kernel
def spend_cycles(count: int, addend: int, mask: int) -> int:
    """Each operation takes one cycle and waits for the last, and a compiler cannot merge any two."""
    value = 0
    for _ in range(count // 2):
        value = (value + addend) ^ mask
    return value


@kernel
def look_up(table: Ints, places: Places) -> int:
    """The test keeps a compiler from using gather instructions, which are slower. `table` is not negative."""
    total = 0
    for i in range(len(places) // 4):
        total += table[places[4 * i]] + table[places[4 * i + 1]] + table[places[4 * i + 2]] + table[places[4 * i + 3]]
        if total < 0:
            break
    return total


@kernel
def update(table: Ints, places: Places) -> None:
    for i in range(len(places)):
        table[places[i]] += 1


@kernel
def sum_logarithms(values: Floats) -> float:
    total = 0.0
    for i in range(len(values)):
        total += math.log(values[i])
    return total
