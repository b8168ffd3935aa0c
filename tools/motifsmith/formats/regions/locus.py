"""Names that say where in a genome a sequence was cut, as bedtools writes them."""

import re
from typing import NamedTuple

from motifsmith.errors import DataError, quoted
from motifsmith.formats.names import REPEAT_MARK

_LOCUS = re.compile(rf"(.+):([0-9]{{1,15}})-([0-9]{{1,15}})(?:\(([-+.]?)\))?(?:{REPEAT_MARK}\d+)*")


class Locus(NamedTuple):
    """0-based and half-open. A `reverse` sequence is the reverse complement of the genome there."""

    chromosome: str
    start: int
    end: int
    reverse: bool


def parse_locus(name: str, length: int | None = None) -> Locus:
    """From `chr:start-end`, with `(+)` or `(-)` after it and `name::` before it or not.

    The sequence's `length` shows up names that count from 1, which would put every site one base off.
    """
    found = _LOCUS.fullmatch(name.rpartition("::")[2])
    if found is None:
        raise DataError(f"--genomic-names needs names such as chr1:100-200, and one sequence is named {quoted(name)}")
    locus = Locus(found[1], int(found[2]), int(found[3]), found[4] == "-")
    span = locus.end - locus.start
    if length not in (None, span):
        hint = "; its start seems to count from 1, and must count from 0, as in BED" if length == span + 1 else ""
        raise DataError(f"the sequence {quoted(name)} has {length} bases, but its name spans {span}{hint}")
    return locus
