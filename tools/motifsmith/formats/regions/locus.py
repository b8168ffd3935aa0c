"""Names that say where in a genome a sequence was cut, as bedtools writes them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from motifsmith.errors import DataError, quoted
from motifsmith.formats.names import REPEAT_MARK, one_word
from motifsmith.model.regions import Gaps, blocks_between

_SPAN = "[0-9]{1,15}-[0-9]{1,15}"
_LOCUS = re.compile(rf"(.+):({_SPAN}(?:,{_SPAN})*)(?:\(([-+.]?)\))?(?:{REPEAT_MARK}\d+)*")

_NUMBER = "([0-9]{1,12}|[0-9]{1,3}(?:,[0-9]{3}){1,3})"
_STRAND = r"(?:\(([-+.*])\)|[:_]([-+.*]))?"
# R keeps row names distinct by a suffix.
_REPEAT = r"(?:\.[0-9]{1,3})?"
# Each form, and what its starts count from: bedtools writes the first and third, and Signac and GRanges the others.
_REGION_NAMES = [
    (re.compile(rf"(?:[^\s,]*::)?([^\s,]{{1,255}}){before}{_NUMBER}{between}{_NUMBER}{_STRAND}{_REPEAT}"), origin)
    for before, between, origin in ((":", "[-–:_]", 0), ("-", "-", 1), ("_", "_", 0), (":", r"\.\.", 1))
]


class Locus(NamedTuple):
    """0-based and half-open. A `reverse` sequence is the reverse complement of the genome there, less the `gaps`."""

    chromosome: str
    start: int
    end: int
    reverse: bool
    gaps: Gaps = ()

    @property
    def blocks(self) -> list[tuple[int, int]]:
        return blocks_between(self.start, self.end, self.gaps)


class RegionName(NamedTuple):
    """`start` is as written, and usually counts from `origin`."""

    chromosome: str
    start: int
    end: int
    strand: int
    origin: int


def parse_region_name(text: str) -> RegionName | None:
    """A region as users' tables name it: chr1:100-200, chr1-101-200, chr1_100_200 or chr1:101..200."""
    for pattern, origin in _REGION_NAMES if len(text) < 1000 else ():
        if found := pattern.fullmatch(text):
            start, end = (int(found[group].replace(",", "")) for group in (2, 3))
            # GRanges writes chr1:101-200:+
            from_one = origin or (text[-2] == ":" and found[5] is not None)
            return RegionName(found[1], start, end, {"+": 1, "-": -1}.get(found[4] or found[5], 0), int(from_one))
    return None


def gene_label(genes: Iterable[str]) -> str:
    """What stands before the place in the name of a sequence that was cut for these genes."""
    return ",".join(one_word(gene.replace(",", " ")) for gene in genes) + "::"


def labelled_genes(name: str) -> list[str]:
    return name.rpartition("::")[0].split(",")


def parse_locus(name: str, length: int | None = None) -> Locus:
    """From `chr:start-end`, with `(+)` or `(-)` after it and `name::` before it or not.

    A spliced sequence lists its blocks: `chr:start-end,start-end`.
    The sequence's `length` shows up names that count from 1, which would put every site one base off.
    """
    found = _LOCUS.fullmatch(name.rpartition("::")[2])
    edges = list(map(int, re.split("[-,]", found[2]))) if found else []
    if found is None or (len(edges) > 2 and edges != sorted(edges)):
        raise DataError(f"--genomic-names needs names such as chr1:100-200, and one sequence is named {quoted(name)}")
    span = sum(edges[1::2]) - sum(edges[::2])
    if length not in (None, span):
        hint = "; its start seems to count from 1, and must count from 0, as in BED" if length == span + 1 else ""
        raise DataError(f"the sequence {quoted(name)} has {length} bases, but its name spans {span}{hint}")
    return Locus(found[1], edges[0], edges[-1], found[3] == "-", tuple(zip(edges[1:-1:2], edges[2::2], strict=True)))
