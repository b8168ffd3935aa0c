"""Letters, base codes and IUPAC symbols."""

import functools

import numpy as np

from motifsmith.core.types import Codes, Ints, N

# A symbol's index is its set of bases: bit 0 is A, bit 1 C, bit 2 G and bit 3 T.
IUPAC = "-ACMGRSVTWYHKDBN"
ALLOWED = (np.arange(16)[:, None] >> np.arange(4) & 1).astype(bool)
SET_SIZES = ALLOWED.sum(axis=1)
SYMBOL_COLUMNS = ALLOWED / np.maximum(SET_SIZES, 1)[:, None]
COMPLEMENT_SET = (ALLOWED[:, ::-1] @ (1 << np.arange(4))).astype(np.uint8)

_CODE_OF = bytes("ACGT".find(chr(b).upper().replace("U", "T")) % (N + 1) if b < 128 else N for b in range(256))
_SET_OF = {symbol: index for index, symbol in enumerate(IUPAC) if index} | {"U": 8}


def letters(rna: bool) -> str:
    return "ACGU" if rna else "ACGT"


def encode(text: bytes) -> Codes:
    """Codes of the letters in either case; U is T, and anything else is N."""
    return np.frombuffer(bytearray(text).translate(_CODE_OF), np.uint8)


def decode(codes: Codes, rna: bool = False) -> str:
    return codes.tobytes().translate(f"{letters(rna)}N".encode().ljust(256)).decode()


def reverse_complement(codes: Codes) -> Codes:
    return np.array([3, 2, 1, 0, N], np.uint8)[codes[::-1]]


def reverse_complement_words(length: int) -> Ints:
    """The code of the reverse complement of each word of `length` bases."""
    return np.arange(4**length)[::-1].reshape((4,) * length).T.ravel()


@functools.cache
def canonical_words(length: int, both_strands: bool) -> Ints:
    """The code under which each word is counted: on two strands, the lower of its own and its reverse complement's."""
    codes = np.arange(4**length)
    return np.minimum(codes, reverse_complement_words(length)) if both_strands else codes


def word_sets(word: str) -> Codes:
    """An IUPAC word as the base sets that `core.words.planes` matches. Raises KeyError for any other letter."""
    return np.array([_SET_OF[symbol] for symbol in word.upper()], np.uint8)


def sets_of_codes(codes: Ints, length: int) -> Codes:
    """Exact words of `length` bases, from their codes to base sets along a new last axis."""
    return (1 << (codes[..., None] >> 2 * np.arange(length)[::-1] & 3)).astype(np.uint8)


def word_text(sets: Codes, rna: bool = False) -> str:
    word = "".join(IUPAC[symbol] for symbol in sets.tolist())
    return word.replace("T", "U") if rna else word


def reverse_complement_sets(sets: Codes) -> Codes:
    """Of a word, or of each row of words."""
    return COMPLEMENT_SET[sets[..., ::-1]]
