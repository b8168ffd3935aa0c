"""The words of a family of repeats, by which its shortest pieces are recognised."""

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.runtime.jit import kernel
from motifsmith.core.types import Codes, N

WORD = 12


@kernel
def word_codes(codes: Codes, both_strands: bool) -> NDArray[np.int32]:
    """The code of the word that starts at each position, the lower of its two strands'; 4**WORD if it holds an N."""
    words = np.empty(len(codes), np.int32)
    forward = backward = known = 0
    for i in range(len(codes) - 1, -1, -1):
        known = known + 1 if codes[i] < N else 0
        forward = forward >> 2 | (codes[i] & 3) << (2 * WORD - 2)
        backward = (backward << 2 | 3 - (codes[i] & 3)) & (4**WORD - 1)
        words[i] = (min(forward, backward) if both_strands else forward) if known >= WORD else 4**WORD
    return words
