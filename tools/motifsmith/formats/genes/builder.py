"""From the features of any annotation, in any order, to genes with their transcripts and exons."""

import itertools
import logging
import re
from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.errors import DataError, examples, quoted
from motifsmith.files.limits import MAX_EXONS, MAX_TRANSCRIPTS
from motifsmith.model.genes import Annotation, Exons, Gene, Transcripts
from motifsmith.model.regions import Regions

log = logging.getLogger(__name__)

FURTHEST = 1 << 32
_MINOR = re.compile(r"pseudo|lnc|linc|antisense|dubious|\btec\b|processed_transcript|sense_", re.IGNORECASE)


@dataclass(slots=True)
class Feature:
    """A gene or a transcript. One without a `parent` is a gene; one without children is its own transcript.

    start, end: from 0, and both 0 until a line of its own gives them.
    """

    chromosome: str
    strand: int
    id: str
    symbol: str = ""
    aliases: tuple[str, ...] = ()
    kind: str = ""
    parent: int = -1
    start: int = 0
    end: int = 0
    is_gene: bool = False
    canonical: bool = False


class Builder:
    """`parts` has four numbers for each exon or piece of one: its feature, start, end, and whether it codes."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.features: list[Feature] = []
        self.parts = array("I")

    def add(self, feature: Feature) -> int:
        if len(self.features) >= MAX_TRANSCRIPTS:
            raise DataError(f"it holds too many genes and transcripts: the limit is {MAX_TRANSCRIPTS:,}", self.path)
        self.features.append(feature)
        return len(self.features) - 1

    def check_size(self) -> None:
        if len(self.parts) > 4 * MAX_EXONS:
            raise DataError(f"it holds too many exons and pieces of them: the limit is {MAX_EXONS:,}", self.path)

    def _gene_of(self, index: int) -> int:
        """The nearest feature above that is called a gene, or else the topmost. An operon is no gene."""
        for _ in range(20):
            if self.features[index].is_gene or self.features[index].parent < 0:
                return index
            index = self.features[index].parent
        raise DataError(f"the feature {quoted(self.features[index].id)} is its own parent", self.path)

    def _transcribed(self, with_parts: Ints) -> tuple[Ints, Ints]:
        """The features that count as transcripts, and their genes: all with parts, and a gene's bare features."""
        gene_of = np.array([self._gene_of(index) for index in range(len(self.features))], np.int64)
        counts = np.zeros(len(gene_of), bool)
        counts[with_parts] = True
        for wanted in (False, True):
            served = np.bincount(gene_of[counts], minlength=len(gene_of))[gene_of] > 0
            for index in np.flatnonzero(~served).tolist():
                own, gene = self.features[index], self.features[gene_of[index]]
                is_rna = bool(re.search("RNA$|transcript$", own.kind))
                counts[index] = own.end > 0 and (own.is_gene if wanted else is_rna and (gene.is_gene or own is gene))
        transcripts = np.flatnonzero(counts)
        unstranded = [index for index in transcripts.tolist() if not self.features[index].strand]
        if unstranded:
            names = examples(self.features[index].id for index in unstranded)
            log.warning(
                "%s: leaving out %d transcripts without a strand, such as %s", self.path, len(unstranded), names
            )
        transcripts = transcripts[~np.isin(transcripts, unstranded)]
        return transcripts, gene_of[transcripts]

    def _gene(self, index: int, transcripts: Iterable[int]) -> Gene:
        own, below = self.features[index], [self.features[each] for each in transcripts]
        symbol = own.symbol or next((each.symbol for each in below if each.symbol), "")
        aliases = (
            name for each in (own, *below) for name in (each.id, *each.aliases) if name not in (own.id, symbol, "")
        )
        return Gene(own.id, symbol, tuple(dict.fromkeys(aliases)), bool(_MINOR.search(own.kind or below[0].kind)))

    def finish(self) -> Annotation:
        """The builder is spent afterwards."""
        parts = np.asarray(self.parts).reshape(-1, 4)
        features, gene_features = self._transcribed(np.flatnonzero(np.bincount(parts[:, 0])))
        if not len(features):
            raise DataError("it holds no genes: expected features such as gene, mRNA, exon or CDS", self.path)
        kept, genes = np.unique(gene_features, return_inverse=True)
        parents = (self.features[index] for index in kept.tolist())
        if absent := [each.id for each in parents if not (each.is_gene or each.end)]:
            cause = "%s: %d parents have no line as a gene or RNA on their parts' chromosome, such as %s"
            log.warning(cause + "; each counts as a gene", self.path, len(absent), examples(absent))
        order = np.argsort(genes, kind="stable")
        bounds, members = np.searchsorted(genes[order], np.arange(len(kept) + 1)).tolist(), features[order].tolist()
        named = [
            self._gene(index, members[a:b]) for index, a, b in zip(kept.tolist(), bounds, bounds[1:], strict=False)
        ]
        # A trans-spliced gene has transcripts on both strands, and goes by its first.
        chromosomes, strands = zip(
            *((f.chromosome, f.strand) for f in (self.features[members[a]] for a in bounds[:-1])), strict=True
        )
        own = ((f.start, f.end, f.canonical) for f in map(self.features.__getitem__, features.tolist()))
        described = np.fromiter(itertools.chain.from_iterable(own), np.int64).reshape(-1, 3)
        number = np.full(len(self.features), -1, np.int32)
        self.features.clear()
        number[features] = np.arange(len(features))
        owners = number[parts[:, 0]]
        if (owners < 0).any():
            parts, owners = parts[owners >= 0], owners[owners >= 0]
        coding = parts[:, 3] > 0
        coding_starts, coding_ends = _extents(owners[coding], parts[coding, 1], parts[coding, 2], len(features))
        exons = _exons(owners, parts[:, 1], parts[:, 2], described[:, :2])
        starts, ends = _extents(*exons, len(features))
        places = Regions.of(chromosomes, *_extents(genes, starts, ends, len(kept)), strands)
        transcripts = Transcripts(genes, starts, ends, coding_starts, coding_ends, described[:, 2] > 0)
        return Annotation(named, places, transcripts, exons)


def _extents(owners: np.ndarray, starts: np.ndarray, ends: np.ndarray, count: int) -> tuple[Ints, Ints]:
    """From each owner's first start to its last end; 0 and 0 for one that has none."""
    firsts, lasts = np.full(count, FURTHEST), np.zeros(count, np.int64)
    np.minimum.at(firsts, owners, starts.astype(np.int64))
    np.maximum.at(lasts, owners, ends.astype(np.int64))
    return np.minimum(firsts, lasts), lasts


def _exons(owners: np.ndarray, starts: np.ndarray, ends: np.ndarray, spans: Ints) -> Exons:
    """The parts of each transcript, joined where they touch, and drawn out to the span that its own line gives.

    So a file of coding parts alone has its UTRs too, and a transcript without parts is one exon.
    """
    bare = np.flatnonzero(np.bincount(owners, minlength=len(spans)) == 0)
    # With the owner in the high bits, one sort of each side serves all transcripts.
    keys = []
    for side, edges in enumerate((starts, ends)):
        keys.append(key := np.append(owners, bare))
        key *= FURTHEST
        key[: len(owners)] += edges
        key[len(owners) :] += spans[bare, side]
        key.sort()
    lefts, rights = keys
    opens = np.append(True, lefts[1:] > rights[:-1])
    (owners, starts), ends = np.divmod(lefts[opens], FURTHEST), rights[np.roll(opens, -1)] % FURTHEST
    firsts = np.searchsorted(owners, np.arange(len(spans)))
    lasts, own = np.append(firsts[1:], len(owners)) - 1, spans[:, 1] > 0
    starts[firsts[own]] = np.minimum(starts[firsts], spans[:, 0])[own]
    ends[lasts[own]] = np.maximum(ends[lasts], spans[:, 1])[own]
    return Exons(owners, starts, ends)
