"""The line search of Moré and Thuente (1994), which finds a step that meets the strong Wolfe conditions.

scipy has it only in a private module, and importing scipy.optimize takes longer than most searches.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

DECREASE = 1e-4
_MOST_TRIALS = 12


class Trial(NamedTuple):
    """The function and its derivative at a step, with whatever else the caller worked out there."""

    step: float
    value: float
    slope: float
    result: Any = None


def _cubic(a: Trial, b: Trial) -> float | None:
    """The minimum of the cubic with both values and both slopes, if it has one."""
    mean = a.slope + b.slope - 3 * (a.value - b.value) / (a.step - b.step)
    square = mean * mean - a.slope * b.slope
    root = math.copysign(math.sqrt(max(square, 0)), b.step - a.step)
    divisor = b.slope - a.slope + 2 * root
    return b.step - (b.step - a.step) * (b.slope + root - mean) / divisor if square > 0 and divisor else None


def _next_step(best: Trial, new: Trial, other: Trial | None) -> float:
    """The paper's four cases. `other` is the far end of the bracket, once there is one."""
    span, cubic = new.step - best.step, _cubic(best, new)
    if new.value > best.value:
        quadratic = best.step - best.slope * span**2 / (2 * (new.value - best.value - best.slope * span))
        cubic = quadratic if cubic is None else cubic
        return cubic if abs(cubic - best.step) < abs(quadratic - best.step) else (cubic + quadratic) / 2
    crossed = new.slope * best.slope < 0
    if not crossed and abs(new.slope) >= abs(best.slope):
        return new.step + 4 * span if other is None else _cubic(new, other) or (new.step + other.step) / 2
    secant = best.step + span * best.slope / (best.slope - new.slope)
    if crossed:
        return cubic if cubic is not None and abs(cubic - new.step) >= abs(secant - new.step) else secant
    if cubic is None or (cubic - new.step) * span <= 0:
        cubic = new.step + 4 * span if other is None else other.step
    if other is None:
        return min(max(cubic, secant, new.step + 1.1 * span), new.step + 4 * span)
    return min(cubic, secant, new.step + 0.66 * (other.step - new.step), key=lambda step: abs(step - new.step))


def line_search(function: Callable[[float], Trial], start: Trial, step: float, limit: float, curvature: float) -> Trial:
    """Minimise from `start`, whose slope is negative, trying `step` first and going no further than `limit`.

    The result has a sufficient decrease, or is `start`. Unless it is at the limit or the trials ran out, its
    slope is at most `curvature` times the first in size.
    """
    tilt = DECREASE * start.slope
    best, other, spans = start, None, [math.inf, math.inf]

    def tilted(trial: Trial) -> Trial:
        return Trial(trial.step, trial.value - tilt * trial.step, trial.slope - tilt)

    for _ in range(_MOST_TRIALS):
        new = function(min(step, limit))
        if new.value <= start.value + DECREASE * start.slope * new.step:
            if abs(new.slope) <= -curvature * start.slope or (new.step == limit and new.slope < 0):
                return new
            # From here on the function itself has a minimum in reach, so it is searched without the tilt.
            tilt = 0.0 if new.slope > 0 else tilt
        step = _next_step(tilted(best), tilted(new), other and tilted(other))
        if tilted(new).value > tilted(best).value:
            other = new
        else:
            best, other = new, best if tilted(new).slope * (best.step - new.step) < 0 else other
        if other is not None:
            spans.append(abs(other.step - best.step))
            if spans[-1] > 0.66 * spans[-3] or (step - best.step) * (step - other.step) >= 0:
                step = (best.step + other.step) / 2
    return best
