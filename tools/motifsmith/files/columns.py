"""Writing many lines at once, with no Python object for each.

A column is a (lines, bytes) array in which zero bytes are padding.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.types import Codes, Flags, Floats, Ints

Parts = list[Codes | bytes]

_POWERS = np.array([float(f"1e{exponent}") for exponent in range(309)])
_SMALLEST = 1e-300


def picked(texts: Sequence[str], indices: Ints) -> Codes:
    """texts[i] for each of the indices."""
    try:
        encoded = np.array(texts, np.bytes_)
    except UnicodeEncodeError:
        encoded = np.array([text.encode(errors="replace") for text in texts], np.bytes_)
    return encoded[indices].view(np.uint8).reshape(len(indices), encoded.itemsize)


def whole_numbers(values: Ints, least_digits: int = 1) -> Codes:
    """Of numbers that are not negative."""
    count = max(len(str(values.max(initial=0))), least_digits)
    digits = np.empty((count, len(values)), np.uint8)
    rest: NDArray[np.unsignedinteger] = values.astype(np.uint32 if count < 10 else np.uint64)
    for place in range(count):
        tens = rest // 10
        digits[-1 - place] = rest - tens * 10 + ord("0")
        if place >= least_digits:
            digits[-1 - place] *= rest > 0
        rest = tens
    return digits.T


def _with_point(scaled: Ints, decimals: int) -> Parts:
    digits = whole_numbers(scaled, decimals + 1)
    return [digits[:, :-decimals], b".", digits[:, -decimals:]]


def fixed(values: Floats, decimals: int) -> Codes:
    """As the format `.<decimals>f`."""
    scaled = np.rint(values * _POWERS[decimals]).astype(np.int64)
    return side_by_side([picked(["", "-"], (scaled < 0).astype(np.int64)), *_with_point(abs(scaled), decimals)])


def probabilities(values: Floats, decimals: int) -> Codes:
    """As the format `.<decimals>e`, of numbers from 0 to 1."""
    values = np.clip(values, _SMALLEST, 1.0)
    exponents = np.searchsorted(_POWERS, (1 - 0.5 / _POWERS[decimals + 1]) / values)
    scaled = np.clip(np.rint(values * _POWERS[exponents + decimals]), _POWERS[decimals], _POWERS[decimals + 1] - 1)
    signs = picked(["e-", "e+"], (exponents == 0).astype(np.int64))
    return side_by_side([*_with_point(scaled.astype(np.int64), decimals), signs, whole_numbers(exponents, 2)])


def or_missing(texts: Codes, missing: Flags, word: bytes = b"NA") -> Codes:
    """Put a word in place of the cells that are `missing`."""
    texts = np.pad(texts, ((0, 0), (0, len(word) - texts.shape[1]))) if texts.shape[1] < len(word) else texts
    texts[missing] = np.frombuffer(word.ljust(texts.shape[1], b"\0"), np.uint8)
    return texts


def side_by_side(parts: Sequence[Codes | bytes]) -> Codes:
    """Columns as one. Plain bytes stand in every line."""
    count = next(len(part) for part in parts if not isinstance(part, bytes))
    arrays = (np.frombuffer(part, np.uint8) if isinstance(part, bytes) else part for part in parts)
    return np.hstack([np.broadcast_to(array, (count, array.shape[-1])) for array in arrays])


def lines(parts: Sequence[Codes | bytes]) -> bytes:
    return side_by_side([*parts, b"\n"]).tobytes().translate(None, b"\0")
