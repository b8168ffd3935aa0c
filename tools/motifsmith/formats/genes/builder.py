"""From the features of any annotation, in any order, to genes with their transcripts and exons."""

import itertools
import logging
import re
from array import array
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.errors import DataError, examples, quoted
from motifsmith.files.limits import MAX_EXONS, MAX_TRANSCRIPTS
from motifsmith.formats.genes.kinds import NameKinds
from motifsmith.formats.genes.loci import Feature, loci, predictions
from motifsmith.model.genes import Annotation, Exons, Gene, Transcripts
from motifsmith.model.regions import Regions

log = logging.getLogger(__name__)

FURTHEST = 1 << 32
_MINOR = re.compile(r"pseudo|lnc|linc|antisense|dubious|\btec\b|processed_transcript|sense_", re.IGNORECASE)
_CODING = re.compile(r"protein.coding|\bmRNA", re.IGNORECASE)


class Builder:
    """`parts` has four numbers for each exon or piece of one: its feature, start, end, and whether it codes."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.features: list[Feature] = []
        self.parts = array("I")
        self.circular: set[str] = set()
        self.names = NameKinds()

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

    def _transcribed(self, with_parts: Ints, gene_of: Ints) -> Ints:
        """Transcripts are all features with parts, every mRNA, and the bare features of a gene that has neither."""
        counts = np.array([each.kind == "mRNA" and each.end > 0 for each in self.features], bool)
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
        return transcripts[~np.isin(transcripts, unstranded)]

    def _places(self, parts: np.ndarray) -> Regions:
        """Each feature spans its own line and its parts."""
        starts, ends = _extents(parts[:, 0], parts[:, 1], parts[:, 2], len(self.features))
        own = np.array([(each.start, each.end, each.strand) for each in self.features], np.int64)
        starts = np.where(own[:, 1] > 0, np.where(ends > 0, np.minimum(starts, own[:, 0]), own[:, 0]), starts)
        return Regions.of("", starts, np.maximum(ends, own[:, 1]), own[:, 2])

    def _genes(self, parts: np.ndarray, features: Ints, tops: Ints) -> tuple[list[Gene], Regions, Ints]:
        """Give the genes, their places, and the gene of each of the transcripts `features`; -1 for a prediction."""
        spans = self._places(parts).take(features)
        indices, genes = loci(self.features, tops[features], spans)
        heads, strands = [self.features[index] for index in indices.tolist()], np.zeros(len(indices), np.int64)
        strands[genes] = spans.strands
        extents = _extents(genes, spans.starts, spans.ends, len(heads))
        places = Regions.of([head.chromosome for head in heads], *extents, strands)
        has_cds = np.bincount(parts[:, 0], parts[:, 3], len(self.features))[features] > 0
        below: list[list[Feature]] = [[] for _ in heads]
        for gene, index in zip(genes.tolist(), features.tolist(), strict=True):
            below[gene].append(self.features[index])
        named = list(map(_gene, heads, below, (np.bincount(genes, has_cds) > 0).tolist()))
        kept = ~predictions(heads, places, np.array([gene.coding for gene in named]))
        if not kept.all():
            names = examples(head.id for head in itertools.compress(heads, ~kept))
            log.info(
                "%s: leaving out %d coding features that belong to no gene, such as %s", self.path, sum(~kept), names
            )
        if absent := [each.id for each in itertools.compress(heads, kept) if not (each.is_gene or each.end)]:
            cause = "%s: %d parents have no line as a gene or RNA on their parts' chromosome, such as %s"
            log.warning(cause + "; each counts as a gene", self.path, len(absent), examples(absent))
        return list(itertools.compress(named, kept)), places.take(kept), np.where(kept, np.cumsum(kept) - 1, -1)[genes]

    def finish(self) -> Annotation:
        """The builder is spent afterwards."""
        parts = np.asarray(self.parts).reshape(-1, 4)
        tops = np.array([self._gene_of(index) for index in range(len(self.features))], np.int64)
        features = self._transcribed(np.flatnonzero(np.bincount(parts[:, 0])), tops)
        if not len(features):
            raise DataError("it holds no genes: expected features such as gene, mRNA, exon or CDS", self.path)
        named, places, genes = self._genes(parts, features, tops)
        features, genes = features[genes >= 0], genes[genes >= 0]
        own = ((f.start, f.end, f.canonical, f.is_gene) for f in map(self.features.__getitem__, features.tolist()))
        described = np.fromiter(itertools.chain.from_iterable(own), np.int64).reshape(-1, 4)
        number, first_genes = np.full(len(self.features), -1, np.int32), np.full(len(self.features), len(named))
        self.features.clear()
        number[features] = np.arange(len(features))
        np.minimum.at(first_genes, tops[features], genes)
        targets = np.where(first_genes < len(named), first_genes, -1)[tops]
        targets[features] = np.where(described[:, 3], genes, len(named) + number[features])
        owners = number[parts[:, 0]]
        if (owners < 0).any():
            parts, owners = parts[owners >= 0], owners[owners >= 0]
        coding = parts[:, 3] > 0
        coding_starts, coding_ends = _extents(owners[coding], parts[coding, 1], parts[coding, 2], len(features))
        exons = _exons(owners, parts[:, 1], parts[:, 2], described[:, :2])
        starts, ends = _extents(*exons, len(features))
        transcripts = Transcripts(genes, starts, ends, coding_starts, coding_ends, described[:, 2] > 0)
        # The names take the most memory, so they come last.
        del parts, owners, self.parts
        names = self.names.finish(targets, np.append(np.arange(len(named)), genes))
        return Annotation(named, places, transcripts, exons, names, frozenset(self.circular))


def _gene(own: Feature, below: Sequence[Feature], has_cds: bool) -> Gene:
    symbol = own.symbol or next((each.symbol for each in below if each.symbol), "")
    minor = bool(_MINOR.search(own.kind or below[0].kind))
    return Gene(own.id, symbol, minor, has_cds or (not minor and bool(_CODING.search(f"{own.kind} {below[0].kind}"))))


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
