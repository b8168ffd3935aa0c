"""Choosing the stretches of a genome to cut, from peaks, reads or coverage."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from motifsmith.core.types import Floats, Ints
from motifsmith.errors import DataError, UsageError
from motifsmith.formats.genes.names import GeneIndex
from motifsmith.formats.regions.chromosomes import same_chromosomes
from motifsmith.formats.regions.peaks import read_peaks
from motifsmith.formats.sequences.genome import Genome
from motifsmith.formats.tables.cells import SAMPLE, most, sample
from motifsmith.formats.tables.table import TextTable
from motifsmith.inputs.notes import told
from motifsmith.inputs.peaks.assays import Peaks, load_signal, on_genome
from motifsmith.inputs.results.rows import Rows
from motifsmith.model.alphabet import decode, encode, reverse_complement
from motifsmith.model.genes import Annotation
from motifsmith.model.groups import Groups
from motifsmith.model.regions import NO_SUMMIT, Regions
from motifsmith.model.sequences import Sequences
from motifsmith.options.regions import SUMMIT_WIDTH, USUAL_TOP, GenomicInput
from motifsmith.prepare.density import Signal, call_peaks, with_highest_enrichment
from motifsmith.prepare.evidence import above_unbound, evidence, varying
from motifsmith.prepare.regions import (
    best_first,
    best_overlapping,
    centred,
    distinct,
    merged,
    outside,
    touching,
)

log = logging.getLogger(__name__)

_FEW_READS = 1000


@dataclass(frozen=True, eq=False, kw_only=True)
class GenomicData:
    """What `regions` writes.

    genomic_names: the sequences were cut from the genome, and are named by their coordinates.
    implied_control: the one control was not asked for, but comes with the input.
    lacks_control: controls were to be drawn, and the genome has too few.
    understood: a sentence on how each file was read.
    aliases, table: with `every_row`, other names of the sequences, and the input's rows that they stand for.
    row_names, row_sequences: with `every_row`, a name for every row of the input, and its sequence's index or -1.
    groups: the groups that the sequences are in, if they were asked for and there are any.
    """

    sequences: Sequences
    controls: Sequence[Sequences] = ()
    scores: Floats | None = None
    genomic_names: bool = True
    all_bound: bool = False
    implied_control: bool = False
    lacks_control: bool = False
    understood: Sequence[str] = ()
    annotation: Annotation | None = None
    aliases: Sequence[Sequence[str]] = ()
    table: TextTable | None = None
    row_names: Sequence[str] = ()
    row_sequences: Ints | None = None
    groups: Groups | None = None


def cut(regions: Regions, genome: Genome, label: str = "sequences", names: Sequence[str] | None = None) -> Sequences:
    places = zip(regions.chromosomes.tolist(), regions.blocks(), strict=True)
    texts = [b"".join(genome.bases(chromosome, *block) for block in blocks) for chromosome, blocks in places]
    for index in np.flatnonzero(regions.strands < 0):
        texts[index] = decode(reverse_complement(encode(texts[index]))).encode()
    return Sequences.from_texts(names or regions.names, texts, label)


def _names_genes(peaks: Peaks, annotation: Annotation) -> bool:
    """Tell whether a table of fold changes begins with genes, or names the very genes whose coordinates it gives."""
    if peaks.scoring.changes is None:
        return False
    index, table, places = GeneIndex(annotation), peaks.file.table, annotation.places
    spelling = same_chromosomes(set(peaks.regions.chromosomes.tolist()), set(places.chromosomes.tolist()))
    rows = sample(list(zip(table.rows, peaks.regions.rows(), strict=True)))

    def lies_at(name: str, chromosome: str, start: int, end: int, _: int) -> bool:
        if (gene := index.gene(name)) is None or gene < 0 or places.chromosomes[gene] != spelling.get(chromosome):
            return False
        return bool(abs(places.starts[gene] - start) + abs(places.ends[gene] - end) < (end - start) / 5)

    if most(index.gene(row[0], numbers=False) is not None for row, _ in rows):
        return True
    return any(most(lies_at(row[i], *place) for row, place in rows) for i in range(min(table.width, SAMPLE)))


@dataclass(frozen=True, eq=False)
class Chooser:
    """The steps that the input and the controls share. `understood` gathers a sentence for each file."""

    options: GenomicInput
    genome: Genome
    blacklist: Regions
    annotation: Annotation | None = None
    understood: list[str] = field(default_factory=list)

    def tell(self, path: Path, subject: str, *words: str) -> None:
        self.understood.append(told(path, f"{subject} was", "; ".join(filter(None, words))))

    def peaks(self, path: Path, subject: str) -> Regions:
        """Of a file other than the input."""
        peaks = on_genome(read_peaks(path, spliced=self.options.rna), self.genome, self.options, is_input=False)
        self.tell(path, subject, peaks.file.understood, peaks.scoring.understood.partition(" (--")[0])
        return peaks.regions

    def usable(self, peaks: Regions, path: Path) -> tuple[Regions, Ints]:
        """The stretch to cut for each peak that lies in the genome and outside the blacklist, and those peaks' rows."""
        width = self.options.region_width
        if width != 0:
            peaks = centred(peaks, width or SUMMIT_WIDTH, width is not None or peaks.summits != NO_SUMMIT)
        lengths = np.array([self.genome.lengths[name] for name in peaks.chromosomes.tolist()], np.int64)
        clipped = replace(peaks, starts=np.maximum(peaks.starts, 0), ends=np.minimum(peaks.ends, lengths))
        inside = np.flatnonzero(clipped.starts < clipped.ends)
        if past := np.count_nonzero((peaks.starts < 0) | (peaks.ends > lengths)):
            fault = f"{past} of {len(peaks)} regions pass a chromosome's end, {len(peaks) - len(inside)} of them wholly"
            if not len(inside):
                raise DataError(f"{fault}; is this the right genome?", path)
            log.warning("%s: %s; they are clipped", path, fault)
        allowed = inside[~touching(clipped.take(inside), self.blacklist)]
        if not len(allowed):
            raise DataError(f"the blacklist covers all {len(inside)} regions", path)
        if len(allowed) < len(inside):
            log.info("%s: leaving out %d of the regions, for touching the blacklist", path, len(inside) - len(allowed))
        return clipped.take(allowed), allowed

    def windows(self, peaks: Regions, path: Path, top: int | None = None) -> Regions:
        """The stretches to cut for the `top` best peaks that the blacklist leaves; for all, without scores."""
        allowed, _ = self.usable(peaks, path)
        return best_first(allowed, top if varying(allowed.scores) else None)

    def joined(self, regions: Regions) -> Regions:
        return best_first(merged(regions)) if self.options.merge else distinct(regions)

    def candidates(self, peaks: Regions, path: Path) -> Regions:
        """The paper's two ways to choose regions whatever the factor: open chromatin, or an ensemble."""
        if chromatin := self.options.open_chromatin:
            return self.joined(self.windows(self.peaks(chromatin, "The open chromatin"), chromatin, self.options.top))
        experiments = [(peaks, path), *((self.peaks(other, "An experiment"), other) for other in self.options.ensemble)]
        top = self.options.top or USUAL_TOP
        return self.joined(Regions.joined([self.windows(each, name, top) for each, name in experiments]))

    def _extent(self, peaks: Regions) -> str:
        width, with_summit = self.options.region_width, peaks.summits != NO_SUMMIT
        if width == 0 or (width is None and not with_summit.any()):
            return "whole peaks are taken"
        return f"{width or SUMMIT_WIDTH} bases are taken around each {'summit' if with_summit.any() else 'middle'}"

    def tell_of_input(self, peaks: Peaks, use: str = "") -> None:
        words = peaks.file.understood, self._extent(peaks.regions), peaks.scoring.understood, use
        self.tell(peaks.path, "The input", *words)
        if self.annotation and self.options.input_kind == "auto" and _names_genes(peaks, self.annotation):
            log.warning("%s: its rows are genes, and are cut at their coordinates; see --input-kind genes", peaks.path)

    def rows(self, peaks: Peaks) -> Rows:
        """Give the rows that have a region to cut."""
        self.tell_of_input(peaks)
        regions, rows = self.usable(peaks.regions, peaks.path)
        file = peaks.file.only(np.isin(np.arange(len(peaks.regions)), rows).tolist())
        unstranded = replace(file.regions, strands=0 * file.regions.strands)
        from_one, whole = replace(unstranded, starts=unstranded.starts + 1), peaks.whole
        return Rows(
            path=peaks.path,
            keys=regions.names,
            aliases=[file.names, file.regions.names, unstranded.names, from_one.names],
            scores=regions.scores,
            cut=lambda some: cut(regions.take(some), self.genome),
            table=file.table,
            regions=regions,
            every_name=whole.names
            if all(whole.names) and len(set(whole.names)) == len(whole.names)
            else whole.regions.names,
            positions=np.flatnonzero(peaks.known)[rows],
        )

    def of_changed_peaks(self, peaks: Peaks) -> tuple[Regions, Regions]:
        """Give the peaks that changed, and the others."""
        options, path = self.options, peaks.path
        changed, words = peaks.scoring.changed(options, peaks.file.table)
        self.tell_of_input(peaks, f"{np.count_nonzero(changed):,} of {len(changed):,} {words}, and are searched")
        regions, rows = self.usable(peaks.regions, path)
        chosen = self.joined(best_first(regions.take(changed[rows]), options.top))
        others = self.joined(outside(regions, chosen))
        if not (len(chosen) and (len(others) or options.control)):
            raise DataError(f"no peak is left {'as a control' if len(chosen) else 'to search'}; see --max-fdr", path)
        return chosen, others

    def of_peaks(self, given: Peaks, all_bound: bool) -> Regions:
        peaks, file, path = given.regions, given.file, given.path
        use = "all count as bound" if all_bound else "those with low scores count as unbound"
        self.tell_of_input(given, use if varying(peaks.scores) and not self.options.adds_unbound else "")
        if self.options.adds_unbound:
            regions = self.candidates(peaks, path)
            heights = above_unbound(peaks.scores)
            return replace(regions, scores=np.nan_to_num(best_overlapping(regions, replace(peaks, scores=heights))))
        if self.options.top and self.options.top < len(peaks) and not varying(peaks.scores):
            raise DataError("--top needs scores that differ, and it has none; see --score-column", path)
        if file.layout.keeps_order and not varying(peaks.scores):
            regions = self.joined(self.windows(replace(peaks, scores=-np.arange(len(peaks), dtype=float)), path))
            return replace(regions, scores=np.full(len(regions), np.nan))
        regions = self.joined(self.windows(peaks, path, self.options.top))
        crowded = len(peaks) > max(2 * len(regions), _FEW_READS)
        if crowded and self.options.input_kind == "auto" and not self.options.top:
            log.warning("%s: most of its peaks overlap; if they are reads, give --input-kind reads", path)
        return regions

    def signal(self, path: Path, kind: str, subject: str, *more: str) -> Signal:
        signal, understood = load_signal(path, kind, self.genome, self.options)
        self.tell(path, subject, understood, *more)
        return signal

    def of_signal(self, path: Path, kind: str, controls: Sequence[tuple[Path, str]]) -> Regions:
        options = self.options
        if options.scores or options.score_column:
            raise UsageError(f"{path} holds {kind}, which give the scores; --scores and --score-column are for peaks")
        signal = self.signal(path, kind, "The input", "regions are scored by their enrichment, high being bound")
        others = [self.signal(*each, "A control") for each in controls]
        peaks = Regions.joined([]) if options.open_chromatin else call_peaks(signal, others, options.bandwidth)
        if not (len(peaks) or options.open_chromatin):
            raise DataError(f"no region stands out in its {kind}; try another --bandwidth, or --open-chromatin", path)
        if options.adds_unbound:
            regions = with_highest_enrichment(self.candidates(peaks, path), signal, others, options.bandwidth)
            return replace(regions, scores=evidence(regions.scores, "density"))
        regions = self.joined(self.windows(peaks, path, options.top or USUAL_TOP))
        return replace(regions, scores=np.log(regions.scores))
