"""Sequences to scan or to score, some at a time, in memory that does not grow with the file."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from motifsmith.core.types import MARGIN, Ints, N
from motifsmith.formats.background import read_background
from motifsmith.formats.regions.locus import parse_locus
from motifsmith.formats.sequences.fasta import Piece, stream_sequences
from motifsmith.model.background import Background
from motifsmith.model.motif import MotifSet
from motifsmith.model.sequences import Sequences, join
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


def _for_each_row(sequences: Sequences, names: Sequence[str], indices: Ints) -> Sequences:
    """A row that has no sequence gets one N, so that it keeps its place in a table."""
    padded = join([sequences, Sequences.from_texts(["none"], [b"N"])])
    return replace(padded.subset(np.where(indices < 0, len(sequences), indices)), names=names)


def records(options: GenomicInput, loci: list[str] | None = None) -> Iterator[Sequences]:
    """Stream whole records. Every row of peaks or genes gives one, under its own name unless those repeat.

    The rows' places in the genome are added to `loci`.
    """
    if options.is_genomic:
        from motifsmith.inputs.regions import load_regions

        cut = load_regions(options, every_row=True)
        if loci is not None and cut.genomic_names:
            rows = range(len(cut.sequences)) if cut.row_sequences is None else cut.row_sequences.tolist()
            loci += [cut.sequences.names[row] if row >= 0 else "" for row in rows]
        yield (
            cut.sequences
            if cut.row_sequences is None
            else _for_each_row(cut.sequences, cut.row_names, cut.row_sequences)
        )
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
