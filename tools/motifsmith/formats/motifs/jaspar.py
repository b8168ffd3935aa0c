"""JASPAR's format and its relatives: a matrix under a `>` line, with a row for each base or for each position.

That covers JASPAR's `.jaspar` and `.pfm`, HOCOMOCO's `.pcm` and `.pfm`, ENCODE's, ATtRACT's, and a lone matrix.
"""

import itertools
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import DataError
from motifsmith.files.limits import MAX_COLUMNS
from motifsmith.formats.motifs.matrix import Line, base_order, check_width, count_texts, motif_of, numbers, sound_motifs
from motifsmith.formats.names import one_word
from motifsmith.model.alphabet import IUPAC
from motifsmith.model.motif import Motif, MotifSet

# Other readers of JASPAR's and TRANSFAC's formats take no U, so we write T, and this word where they skip it.
RNA_MARK = "alphabet=ACGU"

_PUNCTUATION = str.maketrans("[]|:", "    ")


class _Entry(NamedTuple):
    """`by_base` says whether a row of `matrix` is a base; None where it has four unlabelled rows of four."""

    line: int
    title: str
    matrix: Floats
    by_base: bool | None
    rna: bool = False


def titled_blocks(lines: Sequence[Line]) -> list[tuple[Line, Sequence[Line]]]:
    """Pair each title, without its `>`, with the lines under it."""
    if not lines[0][1].startswith(">"):
        lines = [(lines[0][0], ">"), *lines]
    starts = [i for i, (_, line) in enumerate(lines) if line.startswith(">")]
    bounds = itertools.pairwise([*starts, len(lines)])
    return [((lines[start][0], lines[start][1][1:]), lines[start + 1 : end]) for start, end in bounds]


def _names_bases(labels: Sequence[str], matrix: Floats) -> bool:
    """Whether the labels are the four bases in order, and the columns sum to 1 as those of a matrix by base would."""
    return "".join(labels) == "ACGT" and bool(np.allclose(matrix.sum(0), 1, atol=0.02))


def _entry(title: Line, body: Sequence[Line], path: Path) -> _Entry:
    check_width(len(body) - 1, path, title[0])
    rows = [(number, line.translate(_PUNCTUATION).split(maxsplit=MAX_COLUMNS + 1)) for number, line in body]
    if not rows:
        return _Entry(*title, np.empty((0, 4)), None)
    if re.fullmatch("[A-Za-z]+", body[0][1]):
        raise DataError("expected a matrix, found letters: is this a file of sequences?", path, body[0][0])
    first = rows[0][1]
    if len(first) == 4 and "".join(first).isalpha():
        matrix = np.array([numbers(words, path, number, 4) for number, words in rows[1:]]).reshape(-1, 4)
        return _Entry(*title, matrix[:, base_order(first, path, rows[0][0])], False, "U" in first)
    labels = ["".join(words[:1]) for _, words in rows] if "".join(first[:1]).isalpha() else []
    skip = 1 if labels else 0
    matrix = np.array([numbers(words[skip:], path, number, len(first) - skip) for number, words in rows])
    # ENCODE's rows are positions, each behind its consensus letter, which may happen to spell ACGT.
    spelt = matrix.shape[1] == 4 and set("".join(labels)) <= set(IUPAC) and np.allclose(matrix.sum(1), 1, atol=0.02)
    if labels and spelt and not re.search(r"[\[|:]", body[0][1]) and not _names_bases(labels, matrix):
        return _Entry(*title, matrix, False)
    if labels:
        return _Entry(*title, matrix[base_order(labels, path, title[0])], True, "U" in labels)
    if 4 not in matrix.shape:
        shape = f"{len(matrix)} rows of {len(first)} numbers"
        raise DataError(f"this matrix has {shape}; it needs four rows or four columns, for A, C, G, T", path, title[0])
    return _Entry(*title, matrix, None if matrix.shape == (4, 4) else len(matrix) == 4)


def _square_is_by_base(entry: _Entry, others: set[bool | None], path: Path) -> bool:
    """A square is read like the file's other matrices, or else so that every position has the same total."""
    if len(others) == 1:
        return True in others
    columns_even, rows_even = (np.ptp(s) <= 0.025 * s.max() for s in (entry.matrix.sum(0), entry.matrix.sum(1)))
    if columns_even == rows_even and (entry.matrix != entry.matrix.T).any():
        cause = "cannot tell whether the rows of this 4 by 4 matrix are bases or positions: label them A, C, G, T"
        raise DataError(cause, path, entry.line)
    return bool(columns_even)


def parse(lines: Sequence[Line], path: Path) -> MotifSet:
    entries = [_entry(title, body, path) for title, body in titled_blocks(lines)]
    layouts = {entry.by_base for entry in entries} - {None}

    def motif(entry: _Entry) -> Motif:
        unsure = entry.by_base is None and len(entry.matrix)
        by_base = _square_is_by_base(entry, layouts, path) if unsure else entry.by_base
        rows = np.ascontiguousarray(entry.matrix.T) if by_base else entry.matrix
        names = [word for word in entry.title.split() if word != RNA_MARK]
        # ATtRACT writes the width where others write a name.
        name = "" if names[1:] == [str(len(rows))] and not by_base else " ".join(names[1:])
        return motif_of(rows, path, entry.line, id="".join(names[:1]), name=name)

    rna = any(entry.rna or RNA_MARK in entry.title.split() for entry in entries)
    return MotifSet(motifs=sound_motifs(motif, entries), rna=rna, both_strands=not rna)


def render(motifs: MotifSet) -> str:
    lines = []
    for motif in motifs.motifs:
        name = " ".join([*motif.name.split(), *[RNA_MARK] * motifs.rna])
        lines.append(f">{one_word(motif.id)}\t{name}".rstrip())
        for base, counts in zip("ACGT", zip(*count_texts(motif), strict=True), strict=True):
            lines.append(f"{base}  [ {' '.join(count.rjust(7) for count in counts)} ]")
    return "".join(line + "\n" for line in lines)
