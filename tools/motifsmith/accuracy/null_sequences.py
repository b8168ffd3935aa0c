"""Sequence without motifs, to plant sites in."""

import logging

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from motifsmith.core.types import MARGIN, Ints, N
from motifsmith.errors import DataError
from motifsmith.model.background import Background
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.control import markov_sample

log = logging.getLogger(__name__)

_UNIFORM = Background.uniform()


def _blank(lengths: Ints, prefix: str) -> Sequences:
    """Numbered sequences of A alone."""
    codes = np.pad(np.zeros(int((lengths + 1).sum()), np.uint8), MARGIN, constant_values=N)
    blank = Sequences.from_lengths([f"{prefix}_{number}" for number in range(1, len(lengths) + 1)], codes, lengths)
    codes[blank.ends] = N
    return blank


def markov_sequences(
    rng: np.random.Generator, lengths: Ints, background: Background = _UNIFORM, prefix: str = "seq"
) -> Sequences:
    return markov_sample(_blank(lengths, prefix), background, rng)


def real_sequences(rng: np.random.Generator, lengths: Ints, source: Sequences, prefix: str = "seq") -> Sequences:
    """Random stretches of `source` without N. None overlaps another while the source lasts.

    The source is cut into tiles that hold the longest stretch, and each stretch lies anywhere in a tile of its own.
    """
    result, longest = _blank(lengths, prefix), int(lengths.max(initial=1))
    starts, sizes = source.known_runs
    tiles = sizes // longest
    if not tiles.any():
        raise DataError(f"no stretch of {longest} bases without N is to be had from the {source.label}")
    if tiles.sum() < len(lengths):
        message = "the %s can give only %d separate stretches of %d bases, not %d; copies may look like motifs"
        log.warning(message, source.label, tiles.sum(), longest, len(lengths))
    chosen = np.resize(rng.permutation(tiles.sum()), len(lengths))
    run = np.searchsorted(np.cumsum(tiles), chosen, "right")
    room = sizes[run] // tiles[run]
    origins = starts[run] + (chosen - (np.cumsum(tiles) - tiles)[run]) * room + rng.integers(room - lengths + 1)
    for length in np.unique(lengths).tolist():
        alike = lengths == length
        stretches = sliding_window_view(source.codes, length)[origins[alike]]
        sliding_window_view(result.codes, length, writeable=True)[result.starts[alike]] = stretches
    return result


def split_controls(sequences: Sequences, count: int) -> tuple[Sequences, Sequences]:
    """The first `count` sequences, and the rest as numbered controls. Unlike `subset`, it indexes no single base."""
    codes, cut = sequences.codes, int(sequences.ends[count - 1]) + 1
    margin, shift = codes[:MARGIN], cut - MARGIN
    first = Sequences(
        sequences.names[:count], np.append(codes[:cut], margin), sequences.starts[:count], sequences.ends[:count]
    )
    names = [f"control_{number}" for number in range(1, len(sequences) - count + 1)]
    rest = np.append(margin, codes[cut:]), sequences.starts[count:] - shift, sequences.ends[count:] - shift
    return first, Sequences(names, *rest, "control")


def padded(rng: np.random.Generator, sequences: Sequences, length: int, background: Background) -> Sequences:
    """Dilution by context: each sequence shorter than `length` in the middle of Markov flanks that bring it to that."""
    flanked = markov_sequences(rng, np.maximum(sequences.lengths, length), background)
    shifts = flanked.starts + (flanked.lengths - sequences.lengths) // 2 - sequences.starts
    bases = np.delete(np.arange(MARGIN, len(sequences.codes) - MARGIN), sequences.ends - MARGIN)
    flanked.codes[bases + np.repeat(shifts, sequences.lengths)] = sequences.codes[bases]
    return Sequences(sequences.names, flanked.codes, flanked.starts, flanked.ends, sequences.label)
