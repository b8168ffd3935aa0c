"""Sites by sequence name and coordinate, as files hold them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.types import Codes, Flags, Floats, Ints
from motifsmith.formats.regions.locus import parse_locus
from motifsmith.model.alphabet import letters
from motifsmith.model.motif import MotifSet
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.regions import along_blocks


@dataclass(frozen=True, eq=False)
class SiteRows:
    """Sites of any motifs, ready to write, as parallel arrays.

    sequences, motifs: indices into `names` and into a MotifSet.
    starts, ends: 0-based and half-open.
    bases: each site's letters on its own strand, as a column of `files.columns`.
    gaps: in a genome, the introns within each site.
    """

    names: Sequence[str]
    sequences: Ints
    motifs: Ints
    starts: Ints
    ends: Ints
    reverse: Flags
    scores: Floats
    bases: Codes
    p_values: Floats | None = None
    q_values: Floats | None = None
    gaps: NDArray[np.object_] | None = None

    def take(self, which: slice) -> Self:
        """Some of the rows, with only the names that they use."""
        arrays: dict[str, Any] = {
            name: value[which] for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        # Rows come sequence by sequence. If they did not, a name would merely be kept twice.
        changes = np.diff(arrays["sequences"], prepend=-1) != 0
        used, arrays["sequences"] = arrays["sequences"][changes], changes.cumsum() - 1
        return replace(self, names=[self.names[i] for i in used.tolist()], **arrays)

    def in_genome(self) -> Self:
        """These rows in the coordinates of the genome, which the sequences' names give."""
        loci = list(map(parse_locus, self.names))
        chromosomes, *numbers, introns = zip(*loci, strict=True)
        first, last, flipped = (np.array(values)[self.sequences] for values in numbers)
        starts = np.where(flipped, last - self.ends, first + self.starts)
        ends, gaps = starts + self.ends - self.starts, np.fromiter([()] * len(starts), object)
        for row in np.flatnonzero(np.array(list(map(bool, introns)))[self.sequences]).tolist():
            locus = loci[self.sequences[row]]
            blocks, width = locus.blocks, self.ends[row] - self.starts[row]
            offset = sum(end - start for start, end in blocks) - self.ends[row] if locus.reverse else self.starts[row]
            starts[row], ends[row] = along_blocks(blocks, offset), along_blocks(blocks, offset + width - 1) + 1
            gaps[row] = tuple(gap for gap in locus.gaps if starts[row] < gap[0] < ends[row])
        return replace(self, names=chromosomes, starts=starts, ends=ends, reverse=self.reverse ^ flipped, gaps=gaps)


def site_rows(
    sequences: Sequences,
    motifs: MotifSet,
    indices: Ints,
    positions: Ints,
    reverse: Flags,
    scores: Floats,
    widths: Ints | None = None,
    *,
    spelt: bool = True,
) -> SiteRows:
    """The rows for sites at `positions` of the flat codes, each of the motif that `indices` names.

    Unless they are `spelt`, they have no bases.
    """
    if widths is None:
        widths = np.array([motif.width for motif in motifs.motifs], np.int64)[indices]
    alphabet = letters(motifs.rna)
    letter_of = np.frombuffer(f"{alphabet}N{alphabet[::-1]}N".encode(), np.uint8)
    first, step = np.where(reverse, positions + widths - 1, positions), np.where(reverse, -1, 1)
    strand = reverse * np.uint8(5)
    bases = np.empty((widths.max(initial=1) if spelt else 0, len(positions)), np.uint8)
    for column in range(len(bases)):
        bases[column] = letter_of[sequences.codes[first + step * column] + strand] * (column < widths)
    owners = sequences.sequence_of(positions)
    starts = positions - sequences.starts[owners]
    rows = SiteRows(sequences.names, owners, indices, starts, starts + widths, reverse, scores, bases.T)
    return rows.take(slice(None))
