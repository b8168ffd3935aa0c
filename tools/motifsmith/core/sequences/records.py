"""Splitting FASTA text into the codes of its bases and the names of its records."""

import numpy as np

from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.types import Codes, Ints, N

# What a byte may stand for, beside a base.
IGNORED, ILLEGAL = N + 1, N + 2

_TAB, _LINE_END, _RETURN, _SPACE, _HEADER, _COMMENT, _OTHER_COMMENT = b"\t\n\r >;#"


@inner
def _past_blanks(text: Codes, i: int) -> int:
    while i < len(text) and (text[np.uint64(i)] == _SPACE or text[np.uint64(i)] == _TAB):
        i += 1
    return i


@inner
def _opens_remark(byte: int) -> bool:
    return (byte == _HEADER) | (byte == _COMMENT) | (byte == _OTHER_COMMENT)


@kernel
def split_records(text: Codes, code_of: Codes, codes: Codes, names: Codes, starts: Ints) -> tuple[int, int, int]:
    """Fill `codes`, `names` and `starts`, and give their lengths; -1 for the first if a byte is ILLEGAL.

    A header or a comment follows a line end, and is whole. A header becomes an N, after which its record starts,
    and its first word goes to `names` with a line end. It takes two bytes of the text at least.
    """
    n_codes = n_letters = n_records = i = 0
    while i < len(text):
        byte = text[np.uint64(i)]
        i += 1
        if code_of[byte] <= N:
            codes[np.uint64(n_codes)] = code_of[byte]
            n_codes += 1
        elif code_of[byte] == ILLEGAL:
            return -1, 0, 0
        elif byte == _LINE_END:
            i = _past_blanks(text, i)
            if i == len(text) or not _opens_remark(text[i]):
                continue
            if text[i] == _HEADER:
                i = _past_blanks(text, i + 1)
                while i < len(text) and text[np.uint64(i)] != _SPACE and not _TAB <= text[np.uint64(i)] <= _RETURN:
                    names[np.uint64(n_letters)] = text[np.uint64(i)]
                    n_letters, i = n_letters + 1, i + 1
                names[n_letters], codes[n_codes], starts[n_records] = _LINE_END, N, n_codes + 1
                n_codes, n_letters, n_records = n_codes + 1, n_letters + 1, n_records + 1
            while i < len(text) and text[np.uint64(i)] != _LINE_END:
                i += 1
    return n_codes, n_letters, n_records
