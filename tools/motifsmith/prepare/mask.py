"""Hiding the sequence that makes false motifs: copies, two-letter stretches and tandem repeats (XXmotif, 4.1)."""

from functools import partial

import numpy as np

from motifsmith.core.runtime.threads import map_in_order, run_side_by_side
from motifsmith.core.sequences.repeats import (
    CopySearch,
    mask_copies,
    mask_tandem_repeats,
    mask_two_letter_stretches,
    sample_seeds,
)
from motifsmith.core.types import MARGIN, Ints
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.flanks import without_flanks

SHORTEST_REPEAT = 50
# A repeat of period 3, 4 or 5 also has twice that period.
_PERIODS = range(6, 11)

# At +1 and -2 a base, this score meets the paper's E = 0.62 m n exp(-1.33 S) < 1e-10 up to m n = 1e16. The E-value
# alone would mask 30 identical bases in a usual set, and those may be a long binding site.
_COPY_SCORE = 45

_PIECE = 1 << 18
_PIECES_AT_ONCE = 16


def mask(sequences: Sequences, both_strands: bool, threads: int = 1) -> Sequences:
    """The sequences with N over constant flanks, repeats, and every copy of a stretch but its first."""
    sequences = without_flanks(sequences)
    codes, masked = sequences.codes, sequences.codes.copy()
    search = CopySearch.begin(codes, sequences.starts, sequences.ends, _COPY_SCORE)
    end = len(codes) - MARGIN

    def seeds_from(first: int) -> Ints:
        seeds = np.empty(_PIECE + 1, np.int64)
        return seeds[: sample_seeds(codes, first, min(first + _PIECE, end), both_strands, seeds)]

    def mask_pieces(firsts: range, seeds: list[Ints]) -> None:
        for piece in zip(firsts, seeds, strict=True):
            mask_copies(search, *piece, masked)

    repeats = [
        partial(mask_two_letter_stretches, codes, SHORTEST_REPEAT, masked),
        *(partial(mask_tandem_repeats, codes, period, SHORTEST_REPEAT, masked) for period in _PERIODS),
    ]
    pieces = range(MARGIN, end, _PIECE)
    for index in range(0, len(pieces), _PIECES_AT_ONCE):
        firsts = pieces[index : index + _PIECES_AT_ONCE]
        # Copies are found in order, so the other threads look for repeats meanwhile.
        run_side_by_side([partial(mask_pieces, firsts, map_in_order(seeds_from, firsts, threads)), *repeats], threads)
        repeats = []
    return sequences.with_codes(masked)
