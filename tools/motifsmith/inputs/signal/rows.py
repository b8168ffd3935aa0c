"""The rows of a matrix, matched by name to sequences, or cut from a genome."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.errors import DataError, UsageError, examples
from motifsmith.formats.regions.locus import parse_region_name
from motifsmith.inputs.peaks.chooser import GenomicData
from motifsmith.inputs.regions import load_regions
from motifsmith.model.held import Held
from motifsmith.model.signal.matrix import SignalMatrix
from motifsmith.options.regions import GenomicInput


def _places(names: Sequence[str], shift: int = 0) -> list[str]:
    """One spelling for chr1:100-200, Signac's chr1-100-200 and ArchR's chr1_100_200; empty for other names."""
    found = map(parse_region_name, names)
    return [f"{each.chromosome.removeprefix('chr')}:{each.start + shift}-{each.end}" if each else "" for each in found]


def _best_match(row_namings: Sequence[Sequence[str]], namings: Sequence[Sequence[str]]) -> Ints:
    """A name that several sequences have stands for the first."""
    indices = [{name: index for index, name in reversed(list(enumerate(each))) if name} for each in namings]
    matches = (np.array([index.get(name, -1) for name in rows]) for rows in row_namings for index in indices)
    return max(matches, key=lambda found: np.count_nonzero(found >= 0))


def match_rows(matrix: SignalMatrix, namings: Sequence[Sequence[str]], path: Path) -> Ints:
    """For each row its sequence, or -1, by the naming of each that matches most. The first naming is shown."""
    row_namings = [matrix.row_names, *matrix.aliases]
    found = _best_match(row_namings, namings)
    if 2 * np.count_nonzero(found >= 0) < min(len(found), len(namings[0])):
        # Programs differ on whether a start counts from 0 or from 1.
        shifted = [_places(each, shift) for each in row_namings for shift in (0, -1, 1)]
        by_place = _best_match(shifted, list(map(_places, namings)))
        found = max(found, by_place, key=lambda each: np.count_nonzero(each >= 0))
    if (found < 0).all():
        if (_best_match([matrix.column_names], namings) >= 0).any():
            raise DataError("its columns name the sequences, and its rows must: transpose it", path)
        names = f"they are named like {examples(matrix.row_names)}, and the sequences like {examples(namings[0])}"
        raise DataError(f"none of its rows matches a sequence: {names}", path)
    return found


def _as_input(matrix: SignalMatrix, has_genes: bool, path: Path) -> tuple[list[list[str]], Ints]:
    """Give a table of the genes or places that the rows name, and the row of each."""
    namings = matrix.row_names, *matrix.aliases
    placed = [np.flatnonzero([bool(at and at.start < at.end) for at in map(parse_region_name, n)]) for n in namings]
    if has_genes and 2 * len(placed[0]) < len(matrix.row_names):
        return [["gene"], *([name] for name in matrix.row_names)], np.arange(len(matrix.row_names))
    rows, names = max(zip(placed, namings, strict=True), key=lambda each: len(each[0]))
    if not len(rows):
        cause = f"its rows are named like {examples(matrix.row_names)}, and not like chr1:100-200"
        raise DataError(f"{cause}: give the peaks as the input and this as --matrix or, for genes, --annotation", path)
    return [["region"], *([names[row]] for row in rows.tolist())], rows


def cut_rows(matrix: SignalMatrix, options: GenomicInput) -> tuple[GenomicData, Ints]:
    """Give the sequences of the places or genes that the rows name, and each row's, or -1."""
    cells, rows = _as_input(matrix, options.annotation is not None, options.sequences)
    listed = Held.named(f"the rows of {options.sequences}", cells)
    cut, found = load_regions(replace(options, sequences=listed), every_row=True), np.full(len(matrix.row_names), -1)
    if cut.row_sequences is None:
        raise UsageError("--open-chromatin and --ensemble choose regions, and activity takes every row")
    found[rows] = cut.row_sequences
    return cut, found
