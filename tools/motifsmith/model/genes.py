"""The genes of a genome."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Flags, Ints
from motifsmith.model.regions import Regions


class Gene(NamedTuple):
    """A `minor` gene is a pseudogene, a lncRNA or dubious. A `coding` one has a CDS, or is said to code."""

    id: str
    symbol: str
    minor: bool
    coding: bool


class Names(NamedTuple):
    """The names of one kind, such as the values of one attribute, each with the target that bears it."""

    names: Sequence[str]
    targets: Ints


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
    """Every gene lies on one strand of one contig and has a transcript, and every transcript has an exon.

    A target is a gene or a transcript, as one number: the gene's index, or the transcript's plus the number of genes.

    places: the genes' extents and strands.
    names: by kind, what genes and transcripts are called, beside the genes' identifiers and symbols.
    circular: the contigs whose ends meet.
    """

    genes: Sequence[Gene]
    places: Regions
    transcripts: Transcripts
    exons: Exons
    names: Mapping[str, Names]
    circular: frozenset[str]

    @cached_property
    def gene_of(self) -> Ints:
        """This array gives the gene of each target."""
        return np.append(np.arange(len(self.genes)), self.transcripts.genes)
