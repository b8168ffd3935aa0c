"""Scanning under position-specific priors, by weighted p-values (Genovese, Roeder and Wasserman 2006).

A window's weight w is its prior over that of the mean window. Its score gains log2 w and its p-value is divided
by w. As weights average 1, chance still passes a share p of all windows at the cut-off p, and q-values hold.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.matching.pvalues import q_values
from motifsmith.matching.scan import Scanner
from motifsmith.model.background import Background
from motifsmith.model.motif import MotifSet
from motifsmith.model.per_base import spread_over_positions
from motifsmith.model.prior import Prior
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.site_prior import site_prior


class WeightedMatches(NamedTuple):
    """Sites of several motifs, by position, then motif, then strand."""

    motifs: Ints
    positions: Ints
    reverse: Flags
    scores: Floats
    p_values: Floats
    q_values: Floats

    def take(self, which: Ints | Flags) -> Self:
        columns: Sequence[np.ndarray] = self
        return type(self)(*(column[which] for column in columns))


def _window_weights(priors: Sequence[Prior], sequences: Sequences, width: int) -> Floats:
    position_priors, sequence_priors = site_prior(priors, sequences, width)
    windows = sequences.window_counts(width)
    mean = (sequence_priors * windows).sum() / windows.sum() if windows.any() else 1.0
    return position_priors * spread_over_positions(sequence_priors / mean, sequences)


def scan_with_priors(
    sequences: Sequences,
    priors: Sequence[Prior],
    motifs: MotifSet,
    background: Background,
    p_value: float,
    threads: int,
) -> WeightedMatches:
    """Every window whose weighted p-value is at most `p_value`."""
    parts = [(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0, bool), np.empty(0), np.empty(0), np.empty(0))]
    for width in sorted({motif.width for motif in motifs.motifs}):
        numbers = np.array([number for number, motif in enumerate(motifs.motifs) if motif.width == width])
        weights = _window_weights(priors, sequences, width)
        alike = replace(motifs, motifs=[motifs.motifs[number] for number in numbers.tolist()])
        scanner = Scanner(alike, background, min(p_value * weights.max(), 1.0), motifs.both_strands, threads)
        for found in scanner.scan(sequences):
            weight = weights[found.positions]
            weighted = np.minimum(scanner.p_values[found.levels] / weight, 1.0)
            columns = numbers[found.motifs], found.positions, found.reverse, found.scores + np.log2(weight), weighted
            parts.append(WeightedMatches(*columns, np.ones(len(weight))).take(weighted <= p_value))
    every = WeightedMatches(*map(np.concatenate, zip(*parts, strict=True)))
    for number, motif in enumerate(motifs.motifs):
        tests = float(sequences.window_counts(motif.width).sum() * (1 + motifs.both_strands))
        every.q_values[every.motifs == number] = q_values(every.p_values[every.motifs == number], tests)
    return every.take(np.lexsort((every.reverse, every.motifs, every.positions)))
