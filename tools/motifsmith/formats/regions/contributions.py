"""A value for each base of some sequences, as a bedGraph track."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from motifsmith.core.types import Floats, Ints
from motifsmith.files import columns
from motifsmith.files.output import open_output
from motifsmith.formats.names import one_word
from motifsmith.formats.regions.locus import parse_locus

_DECIMALS = 4
_LINES = 1 << 18

Track = tuple[str, Ints, Floats]


def _in_genome(named: Iterable[tuple[str, Floats]]) -> Iterator[Track]:
    """Sort by place, as browsers need it, and take the mean where sequences overlap."""
    by_chromosome = defaultdict(list)
    for name, values in named:
        if not np.isnan(values).all():
            locus = parse_locus(name, len(values))
            positions = np.concatenate([np.arange(*block) for block in locus.blocks])
            by_chromosome[locus.chromosome].append((positions, values[:: -1 if locus.reverse else 1]))
    for chromosome in sorted(by_chromosome):
        positions, values = map(np.concatenate, zip(*by_chromosome.pop(chromosome), strict=True))
        places, owners = np.unique(positions[~np.isnan(values)], return_inverse=True)
        yield chromosome, places, np.bincount(owners, values[~np.isnan(values)]) / np.bincount(owners)


def _in_sequences(named: Iterable[tuple[str, Floats]]) -> Iterator[Track]:
    for name, values in named:
        places = np.flatnonzero(~np.isnan(values))
        yield one_word(name), places, values[places]


def write_contributions(path: Path, named: Iterable[tuple[str, Floats]], genomic_names: bool) -> None:
    """Write a line for each base that is not NaN. With `genomic_names`, the names say where the sequences lie."""
    with open_output(path) as stream:
        for name, places, values in (_in_genome if genomic_names else _in_sequences)(named):
            for first in range(0, len(places), _LINES):
                starts, some = places[first : first + _LINES], values[first : first + _LINES]
                cells: columns.Parts = [columns.whole_numbers(starts), b"\t", columns.whole_numbers(starts + 1), b"\t"]
                stream.write(columns.lines([f"{name}\t".encode(), *cells, columns.fixed(some, _DECIMALS)]))
