"""The genes of a genome."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from motifsmith.core.types import Flags, Ints
from motifsmith.model.regions import Regions


class Gene(NamedTuple):
    """`aliases` include its transcripts' identifiers. A `minor` gene is a pseudogene, a lncRNA or dubious."""

    id: str
    symbol: str
    aliases: Sequence[str]
    minor: bool


class Transcripts(NamedTuple):
    """Parallel arrays. The coding part includes the stop codon, and is empty at 0 where there is none."""

    genes: Ints
    starts: Ints
    ends: Ints
    coding_starts: Ints
    coding_ends: Ints
    canonical: Flags


class Exons(NamedTuple):
    """Parallel arrays, by transcript and then by start. Those of one transcript do not touch."""

    transcripts: Ints
    starts: Ints
    ends: Ints


@dataclass(frozen=True, eq=False)
class Annotation:
    """`places` are the genes' extents and strands. Every gene has a transcript, and every transcript an exon."""

    genes: Sequence[Gene]
    places: Regions
    transcripts: Transcripts
    exons: Exons
