"""Aligned reads, in BAM or BED."""

import contextlib
import gzip
import itertools
import zlib
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.errors import DataError
from motifsmith.files.libraries import library
from motifsmith.files.native import silenced
from motifsmith.files.signatures import first_bytes, is_bgzip
from motifsmith.formats.regions.intervals import STRANDS, block_gaps, intervals, span
from motifsmith.model.regions import LazyTrack, Steps, blocks_between
from motifsmith.prepare.pileups import MOST_ALIGNMENTS, kept_reads

# Unmapped, secondary, failed, duplicate and supplementary.
_SKIPPED_FLAGS = 0x4 | 0x100 | 0x200 | 0x400 | 0x800
# Mates further apart than this count each by itself.
_LONGEST_FRAGMENT = 2000
_READS_TO_JUDGE = 10_000

# The chromosome, the read's mark as in `_Blocks`, its molecule's strand, and its aligned blocks.
_Read = tuple[str, int, int, list[tuple[int, int]]]


class ReadRules(NamedTuple):
    """How reads count. Only `rna` has introns, which a pair's fragment may span unseen."""

    stranded: bool = False
    rna: bool = False
    fragment_length: int | None = None
    min_mapq: int = 0
    library_strand: str | None = None
    filters: bool = False

    @property
    def joins_pairs(self) -> bool:
        return not (self.rna or self.fragment_length)

    def sense(self, paired: bool) -> int:
        """1 if a single read, or the first of a pair, has its molecule's strand, and otherwise -1."""
        return 1 if self.library_strand == "forward" or not (self.library_strand or paired) else -1


def is_bam(path: Path) -> bool:
    if is_bgzip(first_bytes(path)):
        with contextlib.suppress(OSError, EOFError, zlib.error), gzip.open(path) as stream:
            return stream.read(4) == b"BAM\1"
    return False


def _bam_reads(path: Path, rules: ReadRules, counts: Counter[str]) -> Iterator[_Read]:
    pysam = library("pysam", path)
    pysam.set_verbosity(0)
    try:
        with contextlib.ExitStack() as stack:
            with silenced():
                stream = stack.enter_context(path.open("rb"))
                reads = stack.enter_context(pysam.AlignmentFile(stream, "rb", check_sq=False))
            every = reads.fetch(until_eof=True)
            first = list(itertools.islice(every, _READS_TO_JUDGE))
            # A pair counts once, by its leftmost read. In a file with one read of each pair, it counts by that read.
            one_mate = len({read.is_read2 for read in first if read.is_paired}) == 1
            for read in itertools.chain(first, every):
                if read.flag & _SKIPPED_FLAGS or not (blocks := read.get_blocks()):
                    continue
                if read.mapping_quality < rules.min_mapq:
                    counts["ambiguous"] += 1
                    continue
                if rules.filters and read.has_tag("NH") and read.get_tag("NH") > MOST_ALIGNMENTS:
                    counts["filtered"] += 1
                    continue
                strand = -1 if read.is_reverse else 1
                first_strand = -strand if read.is_paired and read.is_read2 else strand
                kind = "paired" if read.is_paired else "single"
                if rules.joins_pairs and read.is_proper_pair and 0 < abs(read.template_length) <= _LONGEST_FRAGMENT:
                    if read.template_length < 0 and not one_mate:
                        continue
                    edge = blocks[0][0] if read.template_length > 0 else blocks[-1][1]
                    start, end = sorted((edge, edge + read.template_length))
                    kind, blocks = "fragment", [(max(start, 0), end)]
                counts[kind] += 1
                yield (
                    read.reference_name,
                    strand * (1 + (kind == "fragment")),
                    first_strand * rules.sense(read.is_paired),
                    blocks,
                )
    except (OSError, ValueError) as error:
        raise DataError(f"cannot read it as BAM: {error}", path) from error


def _aligned_ends(fields: list[str]) -> list[list[str]]:
    """In BEDPE, an end may be unmapped or on another chromosome. Each aligned end then becomes a row of BED6."""
    if len(fields) < 10 or not {fields[8], fields[9]} <= {"+", "-", "."} or not fields[4].lstrip("-").isdecimal():
        return [fields]
    if fields[0] == fields[3] != ".":
        return [fields]
    ends = [[*fields[3 * i : 3 * i + 3], f"{fields[6]}/{i + 1}", fields[7], fields[8 + i]] for i in (0, 1)]
    return [end for end in ends if end[0] != "."]


def _bed_reads(path: Path, rules: ReadRules, counts: Counter[str]) -> Iterator[_Read]:
    """BED12 gives a spliced read's blocks, and BEDPE both reads of a pair."""
    for number, start, end, fields in intervals(path, mend=_aligned_ends):
        kind, blocks, sign = "single", [(start, end)], fields[5] if len(fields) > 5 else ""
        if len(fields) >= 10 and fields[3] == fields[0] and fields[8] in ("+", "-"):
            blocks, sign, kind = sorted([(start, end), span(fields, path, number, (4, 5))]), fields[8], "paired"
            if rules.joins_pairs and (last := max(blocks[0][1], blocks[1][1])) - blocks[0][0] <= _LONGEST_FRAGMENT:
                kind, blocks = "fragment", [(blocks[0][0], last)]
        elif len(fields) >= 12 and fields[9] != "1":
            if (gaps := block_gaps(fields)) is None:
                raise DataError("the blocks must be in order, and reach from the start to the end", path, number)
            blocks = blocks_between(start, end, gaps)
        if not (strand := STRANDS.get(sign, 0)) and (rules.stranded or rules.fragment_length):
            cause = "this read has no + or - in its sixth column, and the options need its strand"
            raise DataError(cause, path, number)
        counts[kind] += 1 + (kind == "paired")
        # bedtools marks the reads of a pair by /1 and /2.
        mate = fields[3][-2:] if kind == "single" and len(fields) > 3 and fields[3].endswith(("/1", "/2")) else ""
        if mate:
            counts.update(single=-1, paired=1)
        sense = (-1 if mate == "/2" else 1) * rules.sense(kind != "single" or bool(mate))
        yield fields[0], (strand or 1) * (1 + (kind == "fragment")), strand * sense, blocks


class _Blocks:
    """The aligned blocks on one chromosome, in 9 bytes each.

    marks: for a read's first block its strand, doubled if it is a whole fragment; 0 for its further blocks.
    """

    def __init__(self) -> None:
        self.edges, self.marks = array("I"), array("b")

    def fragment_lengths(self) -> Ints:
        return np.diff(np.asarray(self.edges).reshape(-1, 2)[np.abs(self.marks) == 2].astype(np.int64)).ravel()

    def _reads(self) -> tuple[Ints, Ints, Ints, Ints]:
        """The blocks, the read that each belongs to, and each read's mark and 5' edge."""
        blocks, marks = np.asarray(self.edges).astype(np.int64).reshape(-1, 2), np.asarray(self.marks).astype(np.int64)
        firsts = np.flatnonzero(marks)
        lasts = np.append(firsts[1:], len(marks)) - 1
        edges = np.where(marks[firsts] > 0, blocks[firsts, 0], blocks[lasts, 1])
        return blocks, np.cumsum(marks != 0) - 1, marks[firsts], edges

    def filter_pileups(self) -> int:
        """Gives the number of reads that go."""
        blocks, owners, marks, edges = self._reads()
        kept = kept_reads(edges - (marks < 0))
        self.edges = array("I", blocks[kept[owners]].astype(np.uint32).tobytes())
        self.marks = array("b", np.asarray(self.marks)[kept[owners]].tobytes())
        return int(np.count_nonzero(~kept))

    def steps(self, length: int | None) -> Steps:
        """With each read that is no whole fragment extended to `length`."""
        blocks = np.asarray(self.edges).astype(np.int64).reshape(-1, 2)
        if length and len(blocks):
            _, owners, marks, edges = self._reads()
            starts = (edges - length * (marks < 0))[np.abs(marks) == 1]
            blocks = np.vstack([blocks[np.abs(marks[owners]) == 2], np.c_[np.maximum(starts, 0), starts + length]])
        return Steps(blocks[:, 0].copy(), blocks[:, 1].copy(), np.ones(len(blocks)))


def _as_track(on: Mapping[str, _Blocks], length: int | None) -> LazyTrack:
    return LazyTrack(on, lambda name: on[name].steps(length))


def _understood(counts: Counter[str], rules: ReadRules, length: int | None) -> str:
    kinds = {"single": "single reads", "paired": "paired reads", "fragment": "pairs, each as its fragment"}
    words = ["read as " + " and ".join(f"{counts[kind]:,} {name}" for kind, name in kinds.items() if counts[kind])]
    if counts["ambiguous"]:
        words.append(f"{counts['ambiguous']:,} more with a mapping quality below {rules.min_mapq} are left out")
    if rules.filters:
        words.append(f"cERMIT's filters leave out {counts['filtered']:,}")
    if length:
        words.append(f"reads are extended to {length} bases" + ", the fragments' median" * bool(counts["fragment"]))
    for paired in (False, True) if rules.stranded else ():
        if counts["paired"] + counts["fragment"] if paired else counts["single"]:
            forward = rules.sense(paired) > 0
            which = f"the {'first' if forward else 'second'} read of a pair" if paired else "a single read"
            has = "has" if forward or paired else "is opposite to"
            source = "" if rules.library_strand else ", an assumption; see --library-strand"
            words.append(f"{which} {has} the molecule's strand ({'forward' if forward else 'reverse'}{source})")
    return "; ".join(words if rules.stranded else [*words, "both strands count together"])


def read_reads(path: Path, rules: ReadRules) -> tuple[Mapping[int, Mapping[str, Steps]], str]:
    """A step of height 1 for each block, by strand (0 unless stranded) and chromosome; and what was understood."""
    found: dict[int, dict[str, _Blocks]] = {
        each: defaultdict(_Blocks) for each in ((1, -1) if rules.stranded else (0,))
    }
    counts: Counter[str] = Counter()
    for chromosome, mark, molecule_strand, blocks in (_bam_reads if is_bam(path) else _bed_reads)(path, rules, counts):
        here = found[molecule_strand * rules.stranded][chromosome]
        try:
            for block in blocks:
                here.edges.extend(block)
                here.marks.append(mark)
                mark = 0
        except OverflowError:
            raise DataError(f"a read at {chromosome}:{blocks[0][0]} lies beyond any chromosome", path) from None
    if not (every := [each for on in found.values() for each in on.values()]):
        low = f"all {counts['ambiguous']:,} reads have a mapping quality below {rules.min_mapq}; see --min-mapq"
        raise DataError(low if counts["ambiguous"] else "it holds no aligned read", path)
    length = rules.fragment_length
    if counts["fragment"] and counts["single"] + counts["paired"]:
        length = int(np.median(np.concatenate([each.fragment_lengths() for each in every])))
    if rules.filters:
        counts["filtered"] += sum(each.filter_pileups() for each in every)
    return {strand: _as_track(on, length) for strand, on in found.items()}, _understood(counts, rules, length)
