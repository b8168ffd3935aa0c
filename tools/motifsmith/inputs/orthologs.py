"""Orthologues, fitted to the sequences."""

import logging
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from motifsmith.core.types import Codes, N
from motifsmith.errors import DataError, examples, quoted
from motifsmith.formats.sequences.alignments import GAP
from motifsmith.inputs.ortholog_blocks import Piece, read_pieces, ungapped
from motifsmith.inputs.priors import warn_of_missing
from motifsmith.model.alphabet import decode, encode
from motifsmith.model.orthologs import Orthologs
from motifsmith.model.sequences import Sequences

log = logging.getLogger(__name__)

# Unrelated sequences agree at about 28% of their bases, and alignable ones at over 50%.
_LEAST_IDENTITY = 0.4
# With more names than this for each row of the largest block, the names are those of genes, not of species.
_NAMES_PER_ROW = 4


def _refuse_other_bases(piece: Piece, sequences: Sequences, path: Path) -> None:
    """N matches anything, since either side may be masked."""
    given = encode(ungapped(piece.reference))
    own = sequences.codes[sequences.starts[piece.number] + piece.offset :][: len(given)]
    if len(wrong := np.flatnonzero((given != own) & (given != N) & (own != N))):
        at = int(wrong[0])
        cause = f"has {decode(given[at : at + 1])} at base {piece.offset + at + 1}, and the sequence has "
        name = quoted(sequences.names[piece.number])
        raise DataError(f"the block of {name} {cause}{decode(own[at : at + 1])}", path, piece.line)


def _by_place(pieces: list[Piece]) -> list[Piece]:
    return [p._replace(rows={f"species {n}": text for n, text in enumerate(p.rows.values(), 1)}) for p in pieces]


def _aligned(pieces: Sequence[Piece], species: Sequence[str], sequences: Sequences, path: Path) -> Codes | None:
    """None for rows without gaps that differ in length or do not agree column by column."""
    gapped = any(GAP in text for piece in pieces for text in (piece.reference, *piece.rows.values()))
    aligned, row_of = np.full((len(species), len(sequences.codes)), N, np.uint8), {s: i for i, s in enumerate(species)}
    for piece in pieces:
        columns = np.flatnonzero(np.frombuffer(piece.reference, np.uint8) != ord(GAP))
        start = sequences.starts[piece.number] + piece.offset
        for name, text in piece.rows.items():
            if len(text) == len(piece.reference):
                aligned[row_of[name], start : start + len(columns)] = encode(text)[columns]
            elif text and gapped:
                cause = f"{quoted(name)} has {len(text)} columns, and the sequence has {len(piece.reference)}"
                raise DataError(f"in the block of {quoted(sequences.names[piece.number])}, {cause}", path, piece.line)
            elif text:
                return None
    known = (aligned != N) & (sequences.codes != N)
    if not gapped and np.count_nonzero(known & (aligned == sequences.codes)) < _LEAST_IDENTITY * known.sum():
        log.warning("%s: the rows are equally long but agree no better than chance; they count as unaligned", path)
        return None
    return aligned


def _whole_orthologs(pieces: Sequence[Piece], species: str, sequences: Sequences) -> Sequences:
    """An N stands between pieces that do not adjoin."""
    parts: list[list[bytes]] = [[] for _ in sequences.names]
    reached = [0] * len(sequences)
    for piece in pieces:
        if text := ungapped(piece.rows.get(species, b"")):
            apart = parts[piece.number] and reached[piece.number] != piece.offset
            parts[piece.number].append(b"N" + text if apart else text)
            reached[piece.number] = piece.offset + len(ungapped(piece.reference))
    return Sequences.from_texts(sequences.names, [b"".join(each) for each in parts], species)


def read_orthologs(path: Path, sequences: Sequences) -> Orthologs:
    pieces = read_pieces(path, sequences)
    for piece in pieces:
        _refuse_other_bases(piece, sequences, path)
    pieces = sorted((piece for piece in pieces if piece.rows), key=lambda piece: piece[:2])
    if not pieces:
        raise DataError(
            f"it holds no orthologue of any sequence; they are named like {examples(sequences.names)}", path
        )
    if len({name for piece in pieces for name in piece.rows}) > _NAMES_PER_ROW * max(len(p.rows) for p in pieces):
        log.warning("%s: the names do not tell the species, so each orthologue's place in its block does", path)
        pieces = _by_place(pieces)
    species = list(dict.fromkeys(name for piece in pieces for name in piece.rows))
    aligned = _aligned(pieces, species, sequences, path)
    whole = [_whole_orthologs(pieces, name, sequences) for name in species]
    warn_of_missing(path, sequences, np.any([each.lengths > 0 for each in whole], axis=0), "orthologue")
    return Orthologs(species, whole, aligned)
