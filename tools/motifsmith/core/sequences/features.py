"""A first pass over the lines of GTF or GFF3, which settles those that only add an exon to the last transcript."""

import numpy as np

from motifsmith.core.runtime.jit import borrowing, kernel
from motifsmith.core.types import Codes, Ints

# What a type of feature is, and what becomes of a line. The first two also tell whether a part codes.
EXON, CODING, TRANSCRIPT, IGNORED, UNSETTLED = range(5)

_TAB, _LINE_END, _SPACE, _QUOTE, _COMMA, _SEMICOLON, _ZERO, _PLUS, _MINUS = b'\t\n ",;0+-'


@borrowing
def _same(text: Codes, start: int, end: int, other: Codes, other_start: int, other_end: int) -> bool:
    if end - start != other_end - other_start:
        return False
    same = 0
    while start + same < end and text[start + same] == other[other_start + same]:
        same += 1
    return start + same == end


@borrowing
def _number(text: Codes, start: int, end: int) -> int:
    """-1 for anything but up to nine digits."""
    value = 0
    for i in range(start, end):
        if not _ZERO <= text[i] <= _ZERO + 9 or end - start > 9:
            return -1
        value = 10 * value + int(np.int64(text[i])) - _ZERO
    return value


@borrowing
def _value(text: Codes, start: int, end: int, key: Codes) -> tuple[int, int]:
    """Where the value after `key` lies. It is empty if there is none, or if it lists several."""
    for i in range(start, end - len(key)):
        opens = text[i] == key[0] and text[i - 1] in (_TAB, _SPACE, _SEMICOLON)
        if opens and _same(text, i, i + len(key), key, 0, len(key)):
            last = i + len(key)
            while last < end and text[last] not in (_QUOTE, _SEMICOLON, _COMMA):
                last += 1
            return (0, 0) if text[last] == _COMMA else (i + len(key), last)
    return 0, 0


@kernel
def settle_lines(
    text: Codes, line_ends: Ints, keys: tuple[Codes, Codes, Codes], types: Codes, bounds: Ints, meanings: Ints
) -> Ints:
    """For each line what it is, and for an EXON or CODING its start from 0 and its end.

    Those have the chromosome, strand, transcript and gene of the last UNSETTLED line, which is a part or a TRANSCRIPT.
    The `keys` are those of the transcript in a part and in its own line, and of the gene, if parts name that too.
    Type i is types[bounds[i]:bounds[i + 1]].
    """
    lines, tabs = np.full((len(line_ends), 3), UNSETTLED), np.zeros(8, np.int64)
    chromosome = value = gene = (0, 0)
    strand = 0
    for line in range(len(line_ends)):
        first, last, count = line_ends[line - 1] + 1 if line else 0, line_ends[line], 0
        for i in range(first, last):
            if text[i] == _TAB:
                tabs[count] = i
                count += 1
                if count == 8:
                    break
        meaning = UNSETTLED
        for i in range(len(meanings) if count == 8 and text[tabs[6] - 1] in (_PLUS, _MINUS) else 0):
            if _same(text, tabs[1] + 1, tabs[2], types, bounds[i], bounds[i + 1]):
                meaning = meanings[i]
        if meaning == IGNORED:
            lines[line, 0] = IGNORED
            continue
        own = own_gene = (0, 0)
        if meaning != UNSETTLED:
            own = _value(text, tabs[7] + 1, last, keys[1] if meaning == TRANSCRIPT else keys[0])
            own_gene = _value(text, tabs[7] + 1, last, keys[2]) if len(keys[2]) else own
        same = own[0] < own[1] and _same(text, *own, text, *value) and _same(text, *own_gene, text, *gene)
        if meaning <= CODING and same and own_gene[0] < own_gene[1] and text[tabs[6] - 1] == text[strand]:
            start, end = _number(text, tabs[2] + 1, tabs[3]), _number(text, tabs[3] + 1, tabs[4])
            if 1 <= start <= end and _same(text, first, tabs[0], text, *chromosome):
                lines[line] = meaning, start - 1, end
                continue
        chromosome, value, gene, strand = (first, tabs[0]), own, own_gene, tabs[6] - 1
    return lines
