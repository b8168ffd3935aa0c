"""The size, length and composition of each set of sequences, and where a control is unlike the input."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.analyses.findings import Finding
from motifsmith.core.types import N
from motifsmith.model.alphabet import decode
from motifsmith.model.dataset import Dataset
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.flanks import constant_flanks

_GC_GAP = 0.05
_LENGTH_RATIO = 1.25
_USUAL_WIDTH, _WIDE = 200, 1000


class Profile(NamedTuple):
    """`gc` is a share of the known bases, and None without any; `unknown` is a share of all bases."""

    label: str
    n_sequences: int
    n_bases: int
    shortest: int
    longest: int
    gc: float | None
    unknown: float

    @property
    def mean_length(self) -> float:
        return self.n_bases / max(self.n_sequences, 1)


def profile(sequences: Sequences) -> Profile:
    lengths = sequences.lengths if len(sequences) else np.zeros(1, np.int64)
    n_bases, n_known = int(lengths.sum()), int(np.count_nonzero(sequences.codes != N))
    gc = float(sequences.composition[1:3].sum()) if n_known else None
    unknown = (n_bases - n_known) / max(n_bases, 1)
    return Profile(sequences.label, len(sequences), n_bases, int(lengths.min()), int(lengths.max()), gc, unknown)


def mismatches(data: Dataset) -> Iterator[str]:
    """Yield a sentence for each way in which a control differs enough from the input to mislead."""
    if not data.controls:
        return
    bound = profile(data.sequences)
    for control in map(profile, data.controls):
        name = control.label if len(data.controls) > 1 else "the control"
        if bound.gc is not None and control.gc is not None and abs(bound.gc - control.gc) >= _GC_GAP:
            yield (
                f"G-C content is {bound.gc:.0%} in the sequences but {control.gc:.0%} in {name}: a motif "
                f"rich in {'G and C' if bound.gc > control.gc else 'A and ' + 'TU'[data.rna]} may reflect only that"
            )
        shorter, longer = sorted([bound.mean_length, control.mean_length])
        if longer > _LENGTH_RATIO * shorter:
            yield (
                f"Mean length is {bound.mean_length:,.0f} nt in the sequences but {control.mean_length:,.0f} nt in "
                f"{name}: the longer ones hold more sites by chance alone"
            )


def too_wide(data: Dataset, findings: Sequence[Finding]) -> Iterator[str]:
    """A sentence if the regions are much wider than where sites gather, or than a factor's sites usually spread."""
    length = float(np.median(data.sequences.lengths)) if len(data.sequences) else 0.0
    remedy = "cut them around their summits, as --region-width {} does with peaks and a genome"
    for finding in (each for each in findings[:1] if each.support.centred):
        middle = finding.support.middle * length
        if 2 * (width := max(round(middle / 50) * 100, _USUAL_WIDTH)) <= length:
            where = f"The sites of the first motif gather in the middle {middle:,.0f} of {length:,.0f} nt"
            yield f"{where}, and the rest dilutes the motifs: {remedy.format(width)}"
            return
    # The parts of genes have no summit, and options of their own.
    if length >= _WIDE and not data.annotation:
        cause = f"In regions of {length:,.0f} nt, chance matches may outnumber a factor's sites"
        yield f"{cause}: {remedy.format(_USUAL_WIDTH)}"


def flanks(data: Dataset) -> Iterator[str]:
    """Yield a sentence for each constant flank of the input."""
    for verb, bases in zip(("start", "end"), constant_flanks(data.sequences), strict=True):
        if len(bases):
            yield f"Nearly all sequences {verb} with {decode(bases, data.rna)}, which is left out as a constant flank."
