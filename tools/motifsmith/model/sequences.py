"""A set of sequences as one flat array."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from motifsmith.core.types import MARGIN, Bits, Codes, Floats, Ints, N
from motifsmith.model.alphabet import decode, encode


@dataclass(frozen=True, eq=False)
class Sequences:
    """Sequence i is codes[starts[i]:ends[i]].

    One N follows each sequence and MARGIN of them stand at both ends, so a window that holds no N lies within
    one sequence. A "position" is an index into `codes`; any per-base evidence is an array parallel to it.
    Sets with the same lengths have the same layout.
    """

    names: Sequence[str]
    codes: Codes
    starts: Ints
    ends: Ints
    label: str = "sequences"

    @classmethod
    def from_lengths(cls, names: Sequence[str], codes: Codes, lengths: Ints, label: str = "sequences") -> Self:
        """`codes` have their margins and separators already."""
        ends = MARGIN + np.cumsum(lengths + 1) - 1
        return cls(names, codes, ends - lengths, ends, label)

    @classmethod
    def from_texts(cls, names: Sequence[str], texts: Sequence[bytes], label: str = "sequences") -> Self:
        lengths = np.fromiter(map(len, texts), np.int64, len(texts))
        codes = encode(b"N".join([b"N" * (MARGIN - 1), *texts, b"N" * MARGIN]))
        return cls.from_lengths(names, codes, lengths, label)

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def lengths(self) -> Ints:
        return self.ends - self.starts

    @cached_property
    def index_of(self) -> Mapping[str, int]:
        """Each sequence's index, by its name."""
        return {name: index for index, name in enumerate(self.names)}

    def text(self, index: int, rna: bool = False) -> str:
        return decode(self.codes[self.starts[index] : self.ends[index]], rna)

    def with_codes(self, codes: Codes) -> Self:
        """The same names and layout with other bases: masked or shuffled ones, say."""
        return replace(self, codes=codes)

    def erased(self, positions: Ints, width: int) -> Self:
        """A copy with N over the windows at `positions`."""
        codes = self.codes.copy()
        codes[positions[:, None] + np.arange(width)] = N
        return self.with_codes(codes)

    def source_positions(self, indices: Ints) -> Ints:
        """For each position of `subset(indices)`, the position here: carries per-base evidence over."""
        spans = self.lengths[indices] + 1
        shifts = np.repeat(self.starts[indices] - (np.cumsum(spans) - spans), spans)
        return np.pad(np.arange(len(shifts)) + shifts, MARGIN)

    def subset(self, indices: Ints) -> Self:
        names = [self.names[i] for i in indices.tolist()]
        # Positions take many times the memory of the bases, so they are made for a part at a time.
        lengths = self.lengths[indices]
        parts = np.array_split(indices, min(int(lengths.sum() >> 22), len(indices)) + 1)
        codes = np.concatenate([self.codes[self.source_positions(part)[MARGIN:-MARGIN]] for part in parts])
        return self.from_lengths(names, np.pad(codes, MARGIN, constant_values=N), lengths, self.label)

    def sequence_of(self, positions: Ints) -> Ints:
        """The index of the sequence that holds each position."""
        return np.searchsorted(self.starts, positions, "right") - 1

    def position_bins(self, positions: Ints, owners: Ints, width: int, n_bins: int) -> Ints:
        """Where along its sequence each window lies. Of n windows, window i is in the bin that holds (i + 1/2) / n."""
        starts = self.starts[owners]
        return (2 * (positions - starts) + 1) * n_bins // (2 * (self.ends[owners] - starts - width + 1))

    @staticmethod
    def windows_before_edges(n_windows: Ints, n_bins: int) -> Ints:
        """A row for each of `n_windows`: how many of them lie before each edge of `position_bins`."""
        return (2 * n_windows[:, None] * np.arange(n_bins + 1) + n_bins - 1) // (2 * n_bins)

    def window_counts(self, width: int) -> Ints:
        """For each sequence, the windows of `width` bases that hold no N, on one strand."""
        starts, lengths = self.known_runs
        windows = np.maximum(lengths - width + 1, 0)
        return np.bincount(self.sequence_of(starts), windows, len(self)).astype(np.int64)

    @cached_property
    def known_runs(self) -> tuple[Ints, Ints]:
        """The start and the length of each run of bases without an N."""
        unknown = self.codes == N
        edges = np.flatnonzero(unknown[1:] != unknown[:-1]) + 1
        return edges[::2], edges[1::2] - edges[::2]

    @cached_property
    def composition(self) -> Floats:
        """The shares of A, C, G and T among the known bases; zeros if there are none."""
        counts = np.array([np.count_nonzero(self.codes == base) for base in range(4)])
        return counts / max(counts.sum(), 1)

    @cached_property
    def pairs(self) -> Codes:
        """What `core.matrices.scan` filters on."""
        from motifsmith.core.matrices.scan import pair_codes

        return pair_codes(self.codes)

    @cached_property
    def planes(self) -> Bits:
        """What `core.words.planes` matches words on."""
        from motifsmith.core.words.planes import bit_planes

        return bit_planes(self.codes)


def join(sets: Sequence[Sequences], label: str = "sequences") -> Sequences:
    """Several sets as one, in order."""
    if len(sets) == 1:
        return sets[0]
    lengths = np.concatenate([each.lengths for each in sets])
    codes = np.pad(np.concatenate([each.codes[MARGIN:-MARGIN] for each in sets]), MARGIN, constant_values=N)
    return Sequences.from_lengths([name for each in sets for name in each.names], codes, lengths, label)
