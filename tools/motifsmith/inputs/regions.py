"""From peaks, reads or coverage and a genome to sequences, controls and scores."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import DataError, UsageError
from motifsmith.files.pipes import rereadable
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.formats.sequences.genome import Genome, open_genome
from motifsmith.inputs.assays import load_blacklist, load_peaks, load_signal
from motifsmith.inputs.roles import SIGNALS, roles
from motifsmith.inputs.scores import load_scores
from motifsmith.model.alphabet import decode, encode, reverse_complement
from motifsmith.model.regions import NO_SUMMIT, Regions
from motifsmith.model.sequences import Sequences
from motifsmith.options.regions import SUMMIT_WIDTH, USUAL_TOP, GenomicInput
from motifsmith.prepare.control import matched
from motifsmith.prepare.density import call_peaks, with_highest_enrichment
from motifsmith.prepare.evidence import above_unbound, evidence, varying
from motifsmith.prepare.regions import best_first, best_overlapping, centred, distinct, merged, outside, scattered

log = logging.getLogger(__name__)

# Matched controls are chosen from this many times the regions' bases, within these bounds.
_POOL_FACTOR, _LEAST_POOL, _MOST_POOL = 20, 2_000_000, 50_000_000
_POOL_PIECE = 500

_FEW_READS = 1000


@dataclass(frozen=True, eq=False)
class GenomicData:
    """`genomic_names` says that the sequences were cut from the genome, and are named by their coordinates."""

    sequences: Sequences
    controls: Sequence[Sequences]
    scores: Floats | None
    genomic_names: bool


def cut(regions: Regions, genome: Genome, label: str = "sequences") -> Sequences:
    texts = [genome.bases(chromosome, start, end) for chromosome, start, end, _ in regions.rows()]
    for index in np.flatnonzero(regions.strands < 0):
        texts[index] = decode(reverse_complement(encode(texts[index]))).encode()
    return Sequences.from_texts(regions.names, texts, label)


@dataclass(frozen=True, eq=False)
class _Chooser:
    """The steps that the input and the controls share."""

    options: GenomicInput
    genome: Genome
    blacklist: Regions

    def peaks(self, path: Path, scored: bool = False) -> Regions:
        return load_peaks(path, self.genome, not self.options.both_strands, self.options if scored else None)

    def windows(self, peaks: Regions, path: Path, top: int | None = None) -> Regions:
        """The stretches to cut for the `top` best peaks that the blacklist leaves; for all, without scores."""
        width = self.options.region_width
        if width != 0:
            peaks = centred(peaks, width or SUMMIT_WIDTH, width is not None or peaks.summits != NO_SUMMIT)
        lengths = np.array([self.genome.lengths[name] for name in peaks.chromosomes.tolist()], np.int64)
        clipped = replace(peaks, starts=np.maximum(peaks.starts, 0), ends=np.minimum(peaks.ends, lengths))
        inside = clipped.take(clipped.starts < clipped.ends)
        if past := np.count_nonzero((peaks.starts < 0) | (peaks.ends > lengths)):
            fault = f"{past} of {len(peaks)} regions pass a chromosome's end, {len(peaks) - len(inside)} of them wholly"
            if not len(inside):
                raise DataError(f"{fault}; is this the right genome?", path)
            log.warning("%s: %s; they are clipped", path, fault)
        allowed = outside(inside, self.blacklist)
        if not len(allowed):
            raise DataError(f"the blacklist covers all {len(inside)} regions", path)
        if len(allowed) < len(inside):
            log.info("%s: leaving out %d of the regions, for touching the blacklist", path, len(inside) - len(allowed))
        return best_first(allowed, top if varying(allowed.scores) else None)

    def joined(self, regions: Regions) -> Regions:
        return best_first(merged(regions)) if self.options.merge else distinct(regions)

    def candidates(self, peaks: Regions, path: Path) -> Regions:
        """The paper's two ways to choose regions whatever the factor: open chromatin, or an ensemble."""
        if chromatin := self.options.open_chromatin:
            return self.joined(self.windows(self.peaks(chromatin), chromatin, self.options.top))
        experiments = [(peaks, path), *((self.peaks(other), other) for other in self.options.ensemble)]
        top = self.options.top or USUAL_TOP
        return self.joined(Regions.joined([self.windows(each, name, top) for each, name in experiments]))

    def of_peaks(self, path: Path) -> Regions:
        peaks = self.peaks(path, scored=True)
        if self.options.adds_unbound:
            regions = self.candidates(peaks, path)
            heights = above_unbound(peaks.scores)
            return replace(regions, scores=np.nan_to_num(best_overlapping(regions, replace(peaks, scores=heights))))
        if self.options.top and self.options.top < len(peaks) and not varying(peaks.scores):
            raise DataError("--top needs scores that differ, and it has none; see --score-column", path)
        regions = self.joined(self.windows(peaks, path, self.options.top))
        crowded = len(peaks) > max(2 * len(regions), _FEW_READS)
        if crowded and self.options.input_kind == "auto" and not self.options.top:
            log.warning("%s: most of its peaks overlap; if they are reads, give --input-kind reads", path)
        return regions

    def of_signal(self, path: Path, kind: str, controls: Sequence[tuple[Path, str]]) -> Regions:
        options = self.options
        if options.scores or options.score_column:
            raise UsageError(f"{path} holds {kind}, which give the scores; --scores and --score-column are for peaks")
        signal, *others = (
            load_signal(*each, self.genome, not options.both_strands, options.fragment_length)
            for each in [(path, kind), *controls]
        )
        peaks = Regions.joined([]) if options.open_chromatin else call_peaks(signal, others, options.bandwidth)
        if not (len(peaks) or options.open_chromatin):
            raise DataError(f"no region stands out in its {kind}; try another --bandwidth, or --open-chromatin", path)
        if options.adds_unbound:
            regions = with_highest_enrichment(self.candidates(peaks, path), signal, others, options.bandwidth)
            return replace(regions, scores=evidence(regions.scores, "density"))
        regions = self.joined(self.windows(peaks, path, options.top or USUAL_TOP))
        return replace(regions, scores=np.log(regions.scores))

    def matched_control(self, sequences: Sequences, regions: Regions) -> Sequences:
        """Stretches of the genome outside the regions, with the sequences' lengths and local composition."""
        rng = np.random.default_rng(self.options.seed)
        bases = int(np.clip(_POOL_FACTOR * sequences.lengths.sum(), _LEAST_POOL, _MOST_POOL))
        pieces = scattered(self.genome.lengths, _POOL_PIECE, bases // _POOL_PIECE, rng)
        pool = cut(outside(pieces, Regions.joined([regions, self.blacklist])), self.genome)
        if pool.window_counts(1).sum() < sequences.window_counts(1).sum() or not pool.composition.any():
            raise DataError("too little of it lies outside the regions to draw controls from", self.genome.path)
        names = [f"control_{number + 1}" for number in range(len(sequences))]
        return replace(matched(sequences, pool, rng), names=names, label="control")


def _load(chooser: _Chooser) -> GenomicData:
    options, path = chooser.options, chooser.options.sequences
    kind, signals, sets, _ = roles(options)
    if kind == "sequences":
        regions, sequences = Regions.joined([]), read_sequences(path)
        scores = load_scores(options, sequences)
    else:
        regions = best_first(chooser.of_signal(path, kind, signals) if kind in SIGNALS else chooser.of_peaks(path))
        sequences, scores = cut(regions, chooser.genome), regions.scores if varying(regions.scores) else None
        if not options.both_strands and (unknown := np.count_nonzero(regions.strands == 0)):
            log.warning("%s: no strand is given for %d of the regions, so + is taken", path, unknown)

    controls = []
    for number, (each, its_kind) in enumerate(sets, 1):
        label = f"control {number}" if len(sets) > 1 else "control"
        if its_kind == "sequences":
            controls.append(read_sequences(each, label))
        else:
            controls.append(cut(chooser.joined(chooser.windows(chooser.peaks(each), each)), chooser.genome, label))
    if options.genome_controls and not controls:
        controls.append(chooser.matched_control(sequences, regions))
    return GenomicData(sequences, controls, scores, genomic_names=kind != "sequences")


def load_regions(options: GenomicInput) -> GenomicData:
    """What `regions` writes and `discover --genome` searches. The input and each control may be FASTA too."""
    if options.genome is None:
        raise UsageError("--genome is needed, to cut the regions from")
    with rereadable([options.sequences, *options.control]) as (path, *controls), open_genome(options.genome) as genome:
        blacklist = load_blacklist(options.blacklist, genome)
        return _load(_Chooser(replace(options, sequences=path, control=tuple(controls)), genome, blacklist))
