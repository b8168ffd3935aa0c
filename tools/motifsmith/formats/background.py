"""MEME's background file: a word and its frequency on each line."""

import itertools
import math
from pathlib import Path

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import DataError, quoted
from motifsmith.files.limits import MAX_TEXT
from motifsmith.files.look_ahead import bounded_lines
from motifsmith.files.output import write_text
from motifsmith.formats.numbers import parse_number
from motifsmith.model.alphabet import letters
from motifsmith.model.background import Background
from motifsmith.options.common import MAX_ORDER

_DIGITS = str.maketrans("ACGTUacgtu", "0123301233")
_SUM_TOLERANCE = 0.05


def _entry(line: str, number: int, path: Path) -> tuple[str, float]:
    word, *rest = line.split()
    if word.strip("ACGTUacgtu") or len(rest) != 1:
        raise DataError(f"expected a word of bases and its frequency, found {quoted(line)}", path, number)
    if len(word) > MAX_ORDER + 1:
        raise DataError(f"a word of {len(word)} bases is order {len(word) - 1}; the limit is {MAX_ORDER}", path, number)
    # A frequency is below 1, so a comma in it can only mark decimals.
    frequency = parse_number(rest[0], "," if "," in rest[0] else ".")
    if frequency is None or not 1e-100 < frequency <= 1:
        raise DataError(f"a frequency lies above 0 and at most at 1, and this is {quoted(rest[0])}", path, number)
    return word, frequency


def _checked(frequencies: list[float], length: int, path: Path) -> Floats:
    if 0 in frequencies:
        word = np.base_repr(frequencies.index(0), 4).zfill(length).translate(str.maketrans("0123", "ACGT"))
        raise DataError(f"the word {word} is missing: each order up to the highest needs all its words", path)
    if abs((total := math.fsum(frequencies)) - 1) > _SUM_TOLERANCE:
        raise DataError(f"the frequencies of the words of length {length} sum to {total:.3g}, not to 1", path)
    return np.array(frequencies)


def read_background(path: Path) -> Background:
    """The model in a file, or the uniform one for the name `uniform`."""
    if str(path) == "uniform":
        return Background.uniform()
    words: list[list[float]] = []
    for number, line in bounded_lines(path, MAX_TEXT):
        if line := line.partition("#")[0].strip():
            word, frequency = _entry(line, number, path)
            words += [[0.0] * 4**length for length in range(len(words) + 1, len(word) + 1)]
            table, code = words[len(word) - 1], int(word.translate(_DIGITS), 4)
            if table[code]:
                raise DataError(f"the word {word} is given twice", path, number)
            table[code] = frequency
    if not words:
        raise DataError("it is empty", path)
    return Background(tuple(_checked(frequencies, length, path) for length, frequencies in enumerate(words, 1)))


def write_background(path: Path, background: Background, rna: bool = False) -> None:
    """Frequencies keep every digit, so that a search gives the same bytes with the file as without."""
    lines = []
    for order, frequencies in enumerate(background.words):
        words = map("".join, itertools.product(letters(rna), repeat=order + 1))
        lines += [
            f"# order {order}",
            *(f"{w} {f!r}" for w, f in zip(words, frequencies.tolist(), strict=True)),
        ]
    write_text(path, "\n".join(lines) + "\n")
