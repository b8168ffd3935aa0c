"""Motifs as IUPAC words, one to a line, each with or without a name before or after it."""

import re
from collections.abc import Sequence
from pathlib import Path

from motifsmith.errors import DataError, quoted
from motifsmith.formats.motifs.matrix import Line
from motifsmith.formats.names import one_word
from motifsmith.model.motif import Motif, MotifSet

# Longer runs of bases are sequences.
_WORD = re.compile("[ACGTURYSWKMBDHVN]{3,50}", re.IGNORECASE)
# The words stand in one of the first columns, and their name is the first of the other cells.
_COLUMNS = 3
SAMPLE = 100


def _cells(line: str) -> list[str]:
    delimiter = next((mark for mark in "\t,;" if mark in line), None)
    return [cell for each in line.split(delimiter) if (cell := each.strip(' "'))]


def word_column(lines: Sequence[Line]) -> int | None:
    """Find the column that mostly holds words. GATA and MYC are words too, so the one with more bases wins."""
    rows = [_cells(line) for _, line in lines]
    if any(line.startswith(">") for _, line in lines):
        return None
    words = [[row[i] for row in rows if row[i:] and _WORD.fullmatch(row[i])] for i in range(_COLUMNS)]
    column = max(reversed(range(_COLUMNS)), key=lambda i: (len(words[i]), len("".join(words[i]))))
    return column if 2 * len(words[column]) >= len(rows) else None


def parse(lines: Sequence[Line], path: Path) -> MotifSet:
    column, motifs, rna = word_column(lines[:SAMPLE]) or 0, [], False
    for number, line in lines:
        cells = _cells(line)
        word = "".join(cells[column : column + 1])
        if _WORD.fullmatch(word):
            name = next(iter(cells[:column] + cells[column + 1 :]), "")
            motifs.append(Motif.from_word(word.upper(), id=one_word(name) or word.upper(), name=name))
            rna |= "U" in word.upper()
        elif number != lines[0][0] or word.lower() not in ("motif", "word", "consensus", "iupac", "sequence"):
            raise DataError(f"expected a word of 3 to 50 IUPAC letters, found {quoted(line)}", path, number)
    return MotifSet(motifs=tuple(motifs), rna=rna, both_strands=not rna)
