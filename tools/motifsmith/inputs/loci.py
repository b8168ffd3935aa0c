"""Where in a genome the sequences lie."""

import contextlib

from motifsmith.errors import DataError
from motifsmith.formats.regions.locus import Locus, parse_locus
from motifsmith.model.sequences import Sequences


def named_loci(sequences: Sequences) -> dict[int, Locus]:
    """By index, the sequences that are named like chr1:100-200. A name that belies its length is refused."""
    located = []
    for index, name in enumerate(sequences.names):
        with contextlib.suppress(DataError):
            parse_locus(name)
            located.append(index)
    lengths = sequences.lengths.tolist()
    return {index: parse_locus(sequences.names[index], lengths[index]) for index in located}
