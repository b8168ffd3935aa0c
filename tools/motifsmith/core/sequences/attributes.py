"""The values of the attributes in lines of GTF or GFF3, less those that a feature's earlier lines or its gene have."""

import numpy as np

from motifsmith.core.runtime.jit import borrowing, kernel
from motifsmith.core.types import Codes, Ints

LONGEST_NAME = 100

_TAB, _LINE_END, _SPACE, _QUOTE, _COMMA, _SEMICOLON, _EQUALS, _I, _D = b'\t\n ",;=ID'
_PRIME = 1_099_511_628_211


@borrowing
def _skip(text: Codes, i: int, end: int, marks: tuple[int, int, int]) -> int:
    while i < end and (text[i] in marks or text[i] == _TAB):
        i += 1
    return i


@borrowing
def _until(text: Codes, i: int, end: int, marks: tuple[int, int, int]) -> int:
    while i < end and text[i] not in marks:
        i += 1
    return i


@borrowing
def _ninth_column(text: Codes, start: int, end: int) -> int:
    """Editors turn tabs into spaces."""
    i = start
    for _ in range(8):
        i = _until(text, i, end, (_TAB, _TAB, _TAB)) + 1
    if i > end:
        i = start
        for _ in range(8):
            i = _until(text, _skip(text, i, end, (_SPACE, _SPACE, _SPACE)), end, (_SPACE, _TAB, _TAB))
    return i


@borrowing
def _hash(text: Codes, start: int, end: int, value: int) -> int:
    for i in range(start, end):
        value = (value ^ int(np.int64(text[i]))) * _PRIME
    return value


@borrowing
def _copy_line(text: Codes, start: int, end: int, words: Codes, at: int) -> int:
    for i in range(start, end):
        words[at + i - start] = text[i]
    words[at + end - start] = _LINE_END
    return at + end - start + 1


@kernel
def attribute_values(text: Codes, lines: Ints, is_gtf: bool, recent: Ints, words: Codes, rows: Ints) -> tuple[int, int]:
    """Write each value to `words` as a line, after a line with its key, and give the numbers of bytes and of rows.

    Each of `lines` is a start, an end, a feature, its parent, and whether the line is that of a part, whose ID names
    nothing. Nor does a value with a space. Each of `rows` gets the key's hash and the feature.
    `recent` is a table of the hashes of pairs, with their features.
    The numbers are -1 if `words` or `rows` is too short.
    """
    size = count = 0
    for line in range(len(lines)):
        end, feature, parent, is_part = lines[line, 1], lines[line, 2], lines[line, 3], lines[line, 4]
        i = _ninth_column(text, lines[line, 0], end)
        while i < end:
            key = _skip(text, i, end, (_SPACE, _SEMICOLON, _QUOTE))
            i = key_end = _until(text, key, end, (_SPACE if is_gtf else _EQUALS, _SEMICOLON, _SEMICOLON))
            key_hash = _hash(text, key, key_end, 1)
            if is_part and key_end - key == 2 and text[key] == _I and text[key + 1] == _D:
                i = _until(text, i, end, (_SEMICOLON, _SEMICOLON, _SEMICOLON))
            while i < end and text[i] != _SEMICOLON:
                first = _skip(text, i + 1, end, (_SPACE, _QUOTE, _QUOTE))
                if is_gtf and text[first - 1] == _QUOTE and first < end and text[first] != _SEMICOLON:
                    last = _until(text, first, end, (_QUOTE, _QUOTE, _QUOTE))
                else:
                    last = _until(text, first, end, (_SEMICOLON, _SEMICOLON if is_gtf else _COMMA, _SEMICOLON))
                i = _until(text, last, end, (_SEMICOLON, _SEMICOLON if is_gtf else _COMMA, _SEMICOLON))
                while last > first and text[last - 1] in (_SPACE, _QUOTE, _TAB):
                    last -= 1
                if not 0 < last - first <= LONGEST_NAME or key_end - key > LONGEST_NAME:
                    continue
                pair = _hash(text, first, last, key_hash * _PRIME)
                slot = (pair ^ pair >> 24) % len(recent)
                repeats = recent[slot, 0] == pair and recent[slot, 1] in (feature, parent)
                if repeats or _until(text, first, last, (_SPACE, _SPACE, _SPACE)) < last:
                    continue
                if count == len(rows) or size + 2 * LONGEST_NAME + 2 > len(words):
                    return -1, -1
                recent[slot, 0], recent[slot, 1], rows[count, 0], rows[count, 1] = pair, feature, key_hash, feature
                size = _copy_line(text, first, last, words, _copy_line(text, key, key_end, words, size))
                count += 1
    return size, count
