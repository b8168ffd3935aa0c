"""The known layouts of peak files: how each is recognised, and what its columns mean."""

import re
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from motifsmith.formats.numbers import is_number, meant_as_number, number_list, parse_number, whole_number
from motifsmith.formats.regions.intervals import STRANDS, block_gaps
from motifsmith.formats.regions.locus import parse_region_name

Row = Sequence[str]

# The median of this many summits lies beyond this share of their peaks' lengths.
_FEWEST_SUMMITS, _LEFTMOST_SUMMIT = 5, 0.25


@dataclass(frozen=True)
class Layout:
    """Columns go by their titles: the file's own, or else `columns`. A title may stand over several columns.

    name: what `--layout` calls it.
    fits: whether a row without titles has this layout. titled: whether a header, as `plain_title`s, has it.
    origin: the number of a chromosome's first base. The end is the last base's number from 1 in every layout.
    summit: the first of these that is there gives the summit.
    scores: the first of these whose numbers differ gives the score; of several numbers, the highest.
    keeps_order: the layout has no place for a score, so the order of its rows is the only ranking that it can give.
    """

    name: str
    title: str
    columns: Sequence[str] = ()
    fits: Callable[[Row], bool] | None = None
    titled: Callable[[Row], bool] | None = None
    origin: int = 0
    summit: Sequence[str] = ()
    scores: Sequence[str] = ()
    score_kind: str = "auto"
    remark: str = ""
    keeps_order: bool = False


def plain_title(title: str) -> str:
    return re.sub(r" \(.*|[\s_.]", "", title.lower())


def is_span(row: Row, first: int = 1) -> bool:
    """Whether two whole numbers stand here. Their order is for the reader to object to."""
    return len(row) > first + 1 and all(whole_number(cell) is not None for cell in row[first : first + 2])


def within_peak(row: Row, cell: str) -> bool:
    """Whether a cell is a coordinate, or a list of them, between the start and end of a row of BED."""
    start, end, *places = map(whole_number, [*row[1:3], *cell.split(",")])
    return start is not None and end is not None and all(at is not None and start <= at <= end for at in places)


def extra_length(row: Row, column: int) -> int | None:
    """By how much a cell exceeds the end less the start: 0 or 1 for a length, by where starts count from."""
    start, end, length = (whole_number(row[i]) if i < len(row) else None for i in (1, 2, column))
    return None if start is None or end is None or length is None else length - (end - start)


def _bed6(row: Row, *widths: int) -> bool:
    return len(row) >= 6 and (not widths or len(row) in widths) and is_span(row) and row[5] in STRANDS


def _numbers(cells: Row) -> bool:
    return all(map(meant_as_number, cells))


def _thick(row: Row) -> bool:
    """BED's own seventh and eighth columns are coordinates within the row."""
    return within_peak(row, row[6]) and within_peak(row, row[7])


def _is_bed12(row: Row) -> bool:
    return len(row) >= 12 and _bed6(row) and block_gaps(row) is not None


def _is_broad_peak(row: Row) -> bool:
    return _bed6(row, 9) and _numbers(row[6:]) and not _thick(row) and list(row[6:8]) != ["0", "0"]


def _is_narrow_peak(row: Row) -> bool:
    if len(row) < 10 or not (_bed6(row) and _numbers(row[6:9])) or (_thick(row) and row[6] != row[7]):
        return False
    start, end, summit = (whole_number(row[column]) for column in (1, 2, 9))
    if start is None or end is None or summit is None or (_thick(row) and start > 0):
        return False
    return -1 <= summit <= end - start or (len(row) == 10 and start <= summit <= end)


def holds_counts(rows: Sequence[Row], layout: Layout) -> bool:
    """Tell whether BED6 is followed by counts of reads, which stand where narrowPeak has its signal, p, q and summit.

    Counts are whole and vary. Unlike them, −log10 q never exceeds −log10 p, and summits lie about the middle.
    """
    numbers = [[whole_number(cell) for cell in (*row[1:3], *row[6:10])] for row in rows if len(row) > 8]
    counts = [[each for each in row if each is not None] for row in numbers if None not in row]
    if layout.name == "idr" or len(counts) < len(rows) or any(min(row) < 0 for row in counts):
        return False
    if not all(len({row[column] for row in counts}) > 1 for column in (2, 3, 4)):
        return False
    places = [row[5] / max(row[1] - row[0], 1) for row in counts if len(row) > 5 and row[5] < row[0]]
    astray = len(places) >= _FEWEST_SUMMITS and (max(places) > 1 or statistics.median(places) < _LEFTMOST_SUMMIT)
    return astray or 10 * sum(row[4] > row[3] for row in counts) > len(counts)


def _idr(first: int, each: int) -> Callable[[Row], bool]:
    """From the column `first` on, each of two replicates has its start and end within the peak, then its signal."""

    def fits(row: Row) -> bool:
        places = (first, first + 1, first + each, first + each + 1)
        if not (_bed6(row, first + 2 * each) and _numbers(row[6:])):
            return False
        # Where the ninth column is a replicate's start, the input was BED.
        of_bed = (whole_number(row[8]) or 0) > 0 and within_peak(row, row[8])
        return (first == 8 or not of_bed) and all(within_peak(row, row[i]) for i in places)

    return fits


def _is_clipper(row: Row) -> bool:
    if not (_bed6(row, 8) and re.search(r"_\d+_\d+$", row[3]) and is_span(row, 6)):
        return False
    return (p_value := parse_number(row[4])) is not None and 0 <= p_value <= 1


def _is_pureclip(row: Row) -> bool:
    return _bed6(row) and (row[-1].startswith("[score_CL=") or (";" in row[3] and number_list(row[3]) is not None))


def _is_seacr(row: Row) -> bool:
    return len(row) >= 6 and is_span(row) and _numbers(row[3:5]) and parse_region_name(row[5]) is not None


def _is_seacr_consensus(row: Row) -> bool:
    if len(row) < 8 or not is_span(row) or not all(number_list(cell) for cell in row[3:7]):
        return False
    return all(parse_region_name(name) for name in row[7].split(","))


def _is_gff(row: Row) -> bool:
    return len(row) >= 8 and is_span(row, 3) and not is_number(row[2] + "0") and row[6] in (*STRANDS, "?")


def _is_homer(row: Row) -> bool:
    """With numbered chromosomes, BED's start and end stand where HOMER's chromosome and start do."""
    if len(row) < 5 or not is_span(row, 2) or row[4] not in ("+", "-", "0", "1", *["."] * (len(row) < 7)):
        return False
    return not is_span(row) or (len(row[1]) < 3 and (whole_number(row[2]) or 0) < (whole_number(row[3]) or 0))


def _is_granges(row: Row) -> bool:
    return len(row) >= 5 and extra_length(row, 3) == 1 and row[4] in ("+", "-", "*")


def _is_macs(row: Row) -> bool:
    return len(row) in (9, 10) and extra_length(row, 3) == 1 and _numbers(row[4:8]) and within_peak(row, row[4])


def _is_bed(row: Row) -> bool:
    return is_span(row) and not (re.search("[-:]", row[0]) and parse_region_name(row[0]))


def _is_bedpe(row: Row) -> bool:
    return _is_bed(row) and is_span(row, 4) and not is_number(row[3]) and len(row) >= 10 and row[9] in ("+", "-")


_BED3 = ("chrom", "start", "end")
_BED6 = (*_BED3, "name", "score", "strand")
_BED12 = (*_BED6, "thickStart", "thickEnd", "itemRgb", "blockCount", "blockSizes", "blockStarts")
# The specification calls the last two pValue and qValue. These titles say what they hold.
SIGNAL = ("signalValue", "-log10(pValue)", "-log10(qValue)")
_IDR = ("-log10(localIDR)", "-log10(globalIDR)")
_REPLICATE = ("replicate's start", "replicate's end", "replicate's signal")
_SEACR = ("total signal", "max signal", "max signal region")
_PEAK_SCORES = (*SIGNAL, "score")
_TITLED_SCORES = ("signalValue", "fold_enrichment", "findPeaks Score", "Peak Score", "score", "Normalized Tag Count")
_TITLED_SUMMITS = ("abs_summit", "summit", "summit offset")

BED = Layout("bed", "BED", _BED3, _is_bed, scores=("score",))
BIOCONDUCTOR = Layout(
    "bioconductor",
    "a table from Bioconductor",
    # DiffBind's older reports call the column Chr.
    titled=lambda titles: "seqnames" in titles or {"conc", "fold"} <= set(titles),
    origin=1,
    summit=_TITLED_SUMMITS,
    scores=(*_TITLED_SCORES, *SIGNAL[1:]),
)
TABLE = Layout(
    "table",
    "a plain table",
    titled=lambda titles: True,
    summit=_TITLED_SUMMITS,
    scores=(*_TITLED_SCORES, *SIGNAL[1:]),
    remark="an assumption; see --origin",
)
NAMES = Layout(
    "names", "names of regions", scores=_TITLED_SCORES, remark="told by their form; see --origin", keeps_order=True
)

# The first that fits is taken. A layout that --layout names stands for all of that name.
LAYOUTS = (
    Layout(
        "gappedpeak",
        "gappedPeak",
        (*_BED12, *SIGNAL),
        lambda row: len(row) == 15 and _is_bed12(row) and _numbers(row[12:]),
        scores=_PEAK_SCORES,
    ),
    Layout("bed12", "BED12", _BED12, _is_bed12, scores=("score",)),
    Layout(
        "idr",
        "IDR's output for narrowPeak",
        (*_BED6, *SIGNAL, "summit offset", *_IDR),
        _idr(12, 4),
        summit=("summit offset",),
        scores=_PEAK_SCORES,
    ),
    Layout("idr", "IDR's output for broadPeak", (*_BED6, *SIGNAL, *_IDR), _idr(11, 3), scores=_PEAK_SCORES),
    Layout(
        "idr", "IDR's output for BED", (*_BED6, *_IDR, *_REPLICATE * 2), _idr(8, 3), scores=(_REPLICATE[2], "score")
    ),
    Layout(
        "narrowpeak",
        "narrowPeak",
        (*_BED6, *SIGNAL, "summit offset"),
        _is_narrow_peak,
        summit=("summit offset",),
        scores=_PEAK_SCORES,
    ),
    Layout("broadpeak", "broadPeak", (*_BED6, *SIGNAL), _is_broad_peak, scores=_PEAK_SCORES),
    Layout(
        "clipper",
        "CLIPper's BED",
        (*_BED3, "name", "pValue", "strand"),
        _is_clipper,
        scores=("pValue",),
        score_kind="p-value",
    ),
    Layout(
        "pureclip",
        "PureCLIP's BED",
        (*_BED3, "sites", "score", "strand"),
        _is_pureclip,
        summit=("middle",),
        scores=("score",),
    ),
    Layout("seacr", "SEACR's BED", (*_BED3, *_SEACR), _is_seacr, summit=_SEACR[2:], scores=_SEACR[1:2]),
    Layout(
        "seacr",
        "SEACR's peaks, merged",
        (*_BED3, "starts", "ends", *_SEACR),
        _is_seacr_consensus,
        summit=_SEACR[2:],
        scores=_SEACR[1:2],
    ),
    Layout(
        "gff",
        "GFF or GTF",
        ("chrom", "source", "type", "start", "end", "score", "strand", "phase", "attributes"),
        _is_gff,
        origin=1,
        scores=("score",),
    ),
    Layout(
        "homer",
        "HOMER's peak file",
        ("PeakID", *_BED3, "strand", "score"),
        _is_homer,
        lambda titles: bool(re.search(r"^peakid|\(cmd=", titles[0])),
        origin=1,
        scores=_TITLED_SCORES,
    ),
    Layout(
        "saf",
        "SAF",
        ("GeneID", *_BED3, "strand"),
        titled=lambda titles: {"geneid", "chr", "start", "end", "strand"} <= set(titles),
        origin=1,
        remark="some pipelines write SAF from 0; see --origin",
        keeps_order=True,
    ),
    Layout(
        "macs",
        "MACS's table",
        titled=lambda titles: "abssummit" in titles or {"length", "foldenrichment"} <= set(titles),
        origin=1,
        summit=_TITLED_SUMMITS,
        scores=_TITLED_SCORES,
    ),
    Layout(
        "macs",
        "MACS's table without its header",
        (*_BED3, "length", "abs_summit", "pileup", "-log10(pvalue)", "fold_enrichment"),
        _is_macs,
        origin=1,
        summit=_TITLED_SUMMITS,
        scores=_TITLED_SCORES,
    ),
    Layout("bed", "BEDPE, of which the first end is taken", _BED3, _is_bedpe),
    BIOCONDUCTOR,
    replace(
        BIOCONDUCTOR,
        title="a table from BioMart",
        titled=lambda titles: "chromosome/scaffoldname" in titles or {"chromosomename", "startposition"} <= set(titles),
    ),
    Layout("bioconductor", "GRanges without a header", (*_BED3, "width", "strand"), _is_granges, origin=1),
    BED,
    TABLE,
    NAMES,
)
