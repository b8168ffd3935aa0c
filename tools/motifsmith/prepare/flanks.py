"""The constant flanks of a library: the primers and linkers that SELEX reads and array probes begin and end with."""

import numpy as np

from motifsmith.core.types import MARGIN, Codes, N
from motifsmith.model.sequences import Sequences

# A flank has at least this many columns, in each of which this share of the sequences has one base.
SHORTEST, AGREEMENT = 4, 0.9

_FEWEST_SEQUENCES, _JUDGED_SEQUENCES = 30, 1000


def _agreed(bases: Codes) -> Codes:
    """The consensus of the leading columns that agree."""
    shares = np.array([(bases == base).mean(axis=0) for base in range(N)])
    length = int(np.argmin(np.r_[shares.max(axis=0) >= AGREEMENT, False]))
    return shares.argmax(axis=0)[: length * (length >= SHORTEST)].astype(np.uint8)


def constant_flanks(sequences: Sequences) -> tuple[Codes, Codes]:
    """The bases that nearly all sequences start with, and those that they end with; none if nothing lies between."""
    nothing = np.zeros(0, np.uint8)
    if len(sequences) < _FEWEST_SEQUENCES:
        return nothing, nothing
    judged = slice(0, len(sequences), len(sequences) // _JUDGED_SEQUENCES + 1)
    starts, ends = sequences.starts[judged, None], sequences.ends[judged, None]
    typical = int(np.median(ends - starts))
    offsets = np.arange(min(typical, MARGIN))
    before, after = _agreed(sequences.codes[starts + offsets]), _agreed(sequences.codes[ends - 1 - offsets])[::-1]
    return (before, after) if len(before) + len(after) < typical and len(before) < MARGIN else (nothing, nothing)


def without_flanks(sequences: Sequences) -> Sequences:
    """The sequences with N over their constant flanks."""
    before, after = map(len, constant_flanks(sequences))
    if not before + after:
        return sequences
    codes, starts, ends = sequences.codes.copy(), sequences.starts, sequences.ends
    for offset in range(before):
        codes[np.minimum(starts + offset, ends)] = N
    for offset in range(after):
        codes[np.maximum(ends - 1 - offset, starts - 1)] = N
    return sequences.with_codes(codes)
