"""Null sequences. Each function keeps the names, the layout and every N of the set that it is given."""

import numpy as np

from motifsmith.core.arrays import equal_parts
from motifsmith.core.sequences.resample import match_pieces, sample_chain, shuffle_pieces
from motifsmith.core.types import Bits, Ints, N
from motifsmith.model.background import Background
from motifsmith.model.sequences import Sequences

LOCAL_WINDOW = 100

_PART = 1 << 22


def _state(rng: np.random.Generator) -> Bits:
    return rng.integers(1 << 64, size=1, dtype=np.uint64)


def _pieces(sequences: Sequences, window: int | None) -> tuple[Ints, Ints]:
    """Starts and ends of the runs of known bases, each cut into equal parts of about `window`."""
    starts, lengths = sequences.known_runs
    parts = np.maximum((lengths + window // 2) // window, 1) if window else np.ones_like(lengths)
    return equal_parts(starts, lengths, parts)[:2]


def shuffle(sequences: Sequences, k: int, rng: np.random.Generator, window: int | None = None) -> Sequences:
    """Shuffle each run of known bases, keeping its count of every word of up to `k` bases exactly.

    With `window`, bases stay within parts of about that length, which keeps the local composition too.
    """
    starts, ends = _pieces(sequences, window)
    # A shuffle leaves its first and last k - 1 bases alone, so parts that share them keep the words at the cut.
    continued = np.flatnonzero(starts[1:] == ends[:-1]) + 1
    run_starts = np.maximum.accumulate(np.where(sequences.codes[starts - 1] == N, starts, 0))
    starts[continued] = np.maximum(starts[continued] - (k - 1), run_starts[continued])
    codes = sequences.codes.copy()
    shuffle_pieces(codes, starts, ends, k, _state(rng))
    return sequences.with_codes(codes)


def markov_sample(sequences: Sequences, background: Background, rng: np.random.Generator) -> Sequences:
    codes = sequences.codes.copy()
    # The chain starts afresh in each sequence, so a large set can go in parts, which bounds the memory.
    last_of_parts = np.searchsorted(sequences.ends, np.arange(_PART, sequences.ends.max(initial=0), _PART))
    for part in np.split(codes, np.unique(sequences.ends[last_of_parts])):
        sample_chain(part, background.chain, background.order, rng.random(len(part)))
    return sequences.with_codes(codes)


def _partners(
    sequences: Sequences, source: Sequences, rng: np.random.Generator, window: int, share: float
) -> tuple[Ints, Ints]:
    """The positions of a random `share` of the sequences' pieces, and those of matching pieces of `source`."""
    if not source.composition.any():
        raise ValueError("the source holds no known base")
    starts, ends = _pieces(sequences, window)
    # The last pieces have the least choice, so the order is random.
    order = rng.permutation(len(starts))[: round(share * len(starts))]
    origins = np.zeros(len(sequences.codes), np.int64)
    match_pieces(sequences.codes, starts[order], ends[order], source.codes, _state(rng), origins)
    positions = np.flatnonzero(origins)
    return positions, origins[positions]


def matched(sequences: Sequences, source: Sequences, rng: np.random.Generator, window: int = LOCAL_WINDOW) -> Sequences:
    """Real sequence from `source`, with the A-T content that the sequences have in each part of about `window`.

    Nothing is drawn twice while the source lasts, because a search would take the copies for a motif.
    """
    positions, origins = _partners(sequences, source, rng, window, 1.0)
    codes = sequences.codes.copy()
    codes[positions] = source.codes[origins]
    return sequences.with_codes(codes)


def exchange(
    sequences: Sequences, control: Sequences, share: float, rng: np.random.Generator, window: int = LOCAL_WINDOW
) -> tuple[Sequences, Sequences]:
    """Relabel: both sets after a `share` of the sequences' parts have changed places with matched control."""
    positions, origins = _partners(sequences, control, rng, window, share)
    codes, control_codes = sequences.codes.copy(), control.codes.copy()
    codes[positions], control_codes[origins] = control.codes[origins], sequences.codes[positions]
    return sequences.with_codes(codes), control.with_codes(control_codes)
