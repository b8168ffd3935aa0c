"""Everything that a search looks at."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.model.background import Background
from motifsmith.model.genes import Annotation
from motifsmith.model.motif import MotifSet
from motifsmith.model.orthologs import Orthologs
from motifsmith.model.prior import Prior
from motifsmith.model.sequences import Sequences, join


def _checksum(arrays: Sequence[np.ndarray]) -> str:
    checksum = 0
    for array in arrays:
        # Adding 0 turns -0.0 into 0.0.
        stored = (array.clip(-1e38, 1e38) + 0.0).astype("<f4") if array.dtype.kind == "f" else array
        checksum = zlib.crc32(stored.ravel().data, checksum)
    return f"{checksum:08x}"


@dataclass(frozen=True, eq=False)
class Contrast:
    """Two or more conditions to tell apart, the most bound first."""

    conditions: Sequence[Sequences]


@dataclass(frozen=True, eq=False, kw_only=True)
class Dataset:
    """The sequences and the evidence about them.

    controls: sets in which the motif is not expected.
    contrasts: further comparisons beside that of the sequences with their controls.
    scores: one for each sequence, higher being more bound; NaN where there is none.
    all_bound: low scores mean weaker binding, not none.
    understood: sentences on how the input files were read. They name no file.
    annotation: the genes of the genome that the sequences were cut from.
    genomic_names: the sequences are named by their coordinates.
    """

    sequences: Sequences
    background: Background = field(default_factory=Background.uniform)
    controls: Sequence[Sequences] = ()
    contrasts: Sequence[Contrast] = ()
    scores: Floats | None = None
    all_bound: bool = False
    priors: Sequence[Prior] = ()
    orthologs: Orthologs | None = None
    rna: bool = False
    both_strands: bool = True
    understood: Sequence[str] = ()
    annotation: Annotation | None = None
    genomic_names: bool = False

    @cached_property
    def control(self) -> Sequences | None:
        """All controls as one set."""
        return join(self.controls, "controls") if self.controls else None

    @property
    def only_scores_tell(self) -> bool:
        """Whether the scores, and nothing else, tell the bound sequences from the unbound."""
        return self.scores is not None and not (self.controls or self.all_bound)

    @cached_property
    def digests(self) -> dict[str, str]:
        """A short checksum of each kind of data that is here, to tell later whether a search saw these.

        Numbers count in single precision, as their last digits depend on the CPU.
        """
        of_control = self.orthologs and self.orthologs.of_control
        species = [each for known in (self.orthologs, of_control) if known for each in known.sequences]
        parts: dict[str, list[np.ndarray]] = {
            "sequences": [self.sequences.codes],
            "controls": [each.codes for each in self.sets[1:]],
            "scores": [] if self.scores is None else [np.nan_to_num(self.scores), np.array([self.all_bound])],
            "priors": [prior.probabilities * prior.weight for prior in self.priors],
            "orthologues": [each.codes for each in species],
            "background": [self.background.chain],
        }
        return {name: _checksum(arrays) for name, arrays in parts.items() if arrays}

    @property
    def sets(self) -> list[Sequences]:
        """The sequences, their controls, and the conditions of any further contrasts."""
        return [self.sequences, *self.controls, *(each for contrast in self.contrasts for each in contrast.conditions)]

    def no_motifs(self, method: str) -> MotifSet:
        """The empty result of `method` on these data, to fill with `MotifSet.numbered`."""
        frequencies = np.array(self.background.frequencies)
        return MotifSet(rna=self.rna, both_strands=self.both_strands, frequencies=frequencies, method=method)
