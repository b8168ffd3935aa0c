"""IUPAC words in bulk, as rows of base sets that are filled up with zeros."""

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Codes, Floats
from motifsmith.core.words.extension import WordSpace, extend_words
from motifsmith.model.alphabet import COMPLEMENT_SET

_COMPLEMENT = COMPLEMENT_SET.tobytes().ljust(256)
_BATCH = 64


def word_key(row: Codes, both_strands: bool) -> bytes:
    """The same for a word and, on two strands, its reverse complement."""
    word = row.tobytes().rstrip(b"\0")
    return min(word, word[::-1].translate(_COMPLEMENT)) if both_strands else word


def score_words(space: WordSpace, words: Codes, grow: bool, threads: int) -> tuple[Floats, Codes, Floats]:
    """`extend_words`, on several threads."""
    batches = [words[first : first + _BATCH] for first in range(0, len(words), _BATCH)]
    own, children, values = zip(
        *map_in_order(lambda rows: extend_words(space, rows, grow), batches, threads), strict=True
    )
    return np.concatenate(own), np.concatenate(children), np.concatenate(values)
