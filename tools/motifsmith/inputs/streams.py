"""Sequences to scan or to score, some at a time, in memory that does not grow with the file."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from motifsmith.core.types import MARGIN, N
from motifsmith.formats.background import read_background
from motifsmith.formats.regions.locus import parse_locus
from motifsmith.formats.sequences.fasta import Piece, stream_sequences
from motifsmith.model.background import Background
from motifsmith.model.motif import MotifSet
from motifsmith.model.sequences import Sequences
from motifsmith.options.regions import GenomicInput

PIECE = 1 << 22


def scan_background(motifs: MotifSet, path: Path | None) -> Background:
    return read_background(path) if path else Background.of_frequencies(motifs.frequencies)


def _check_genomic_names(piece: Piece) -> None:
    lengths: list[int | None] = [*piece.sequences.lengths.tolist()]
    lengths[0] = piece.offset + int(piece.sequences.lengths[0])
    lengths[-1] = lengths[-1] if piece.ends_record else None
    for name, length in zip(piece.sequences.names, lengths, strict=True):
        if length != 0:
            parse_locus(name, length)


def pieces(path: Path, cut: Sequences | None, overlap: int, genomic_names: bool) -> Iterator[Piece]:
    """Stream the file, unless its sequences were `cut` from a genome already."""
    for piece in [Piece(cut, 0, len(cut.codes))] if cut else stream_sequences(path, PIECE, overlap):
        if genomic_names:
            _check_genomic_names(piece)
        yield piece


def records(options: GenomicInput) -> Iterator[Sequences]:
    """Stream whole records. Peaks keep their own names, unless those repeat."""
    if options.is_genomic:
        from motifsmith.inputs.regions import load_regions

        cut = load_regions(options, every_row=True)
        names = next((each for each in cut.aliases if all(each) and len(set(each)) == len(each)), cut.sequences.names)
        yield replace(cut.sequences, names=names)
        return
    # The last record of a piece goes on in the next.
    parts: list[np.ndarray] = []
    for piece in stream_sequences(options.sequences, PIECE, 0):
        sequences, done = piece.sequences, len(piece.sequences) - (not piece.ends_record)
        if done:
            lengths = sequences.lengths[:done]
            lengths[0] += sum(map(len, parts))
            codes = np.concatenate([*parts, sequences.codes[MARGIN : sequences.ends[done - 1] + 1]])
            yield Sequences.from_lengths(sequences.names[:done], np.pad(codes, MARGIN, constant_values=N), lengths)
            parts = []
        parts.append(sequences.codes[sequences.starts[-1] : sequences.ends[-1]])
