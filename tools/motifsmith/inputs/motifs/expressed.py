"""Narrowing the factors of known motifs to those that the user's cells express."""

import logging
import re
from dataclasses import replace
from pathlib import Path

from motifsmith.errors import DataError, examples
from motifsmith.formats.tables.cells import read_cells
from motifsmith.matching.family_names import listed_factors
from motifsmith.model.motif import MotifSet

log = logging.getLogger(__name__)

# A list that holds more of the factors than this is likely a table of all genes.
_NEARLY_ALL, _MANY = 0.95, 50
_FEW = 0.25


def _written(path: Path) -> set[str]:
    """Any cell may be a symbol, so the layout does not matter."""
    return {word.upper() for row in read_cells(path).rows for cell in row for word in re.split(r"[\s|]+", cell)}


def _looked_up(path: Path, annotation: Path) -> set[str]:
    from motifsmith.formats.genes.annotation import read_annotation
    from motifsmith.formats.genes.gene_table import read_gene_table
    from motifsmith.formats.genes.names import GeneIndex

    read = read_annotation(annotation)
    listed = read_gene_table(path, GeneIndex(read)).targets
    return {read.genes[index].symbol.upper() for index in read.gene_of[listed[listed >= 0]].tolist()}


def narrowed(known: MotifSet, path: Path, annotation: Path | None) -> MotifSet:
    """Keep in each motif's `factors` those that the file lists. A dimer needs both partners. No motif is dropped."""
    symbols, factors = _written(path), listed_factors(known)
    # A large annotation takes long to read, so it is asked only where the file's own words name few factors.
    if annotation and sum(factor.upper() in symbols for factor in factors) < _FEW * len(factors):
        symbols |= _looked_up(path, annotation)
    count = sum(factor.upper() in symbols for factor in factors)
    if not count:
        cause = f"it lists none of the known motifs' factors, whose symbols are like {examples(factors)}"
        if not annotation:
            raise DataError(f"{cause}; give symbols, or an --annotation that has them", path)
        log.warning("%s: %s, so the factors are not narrowed", path, cause)
        return known
    log.info("%s lists %d of the %d known factors; only those are listed as candidates", path, count, len(factors))
    if count > _NEARLY_ALL * len(factors) > _MANY:
        log.warning("%s: every gene in it counts as expressed, whatever its values; keep only those that are", path)
    own = (listed_factors([motif]) for motif in known)
    kept = (each if all(factor.upper() in symbols for factor in each) else [] for each in own)
    return replace(known, motifs=tuple(replace(m, factors=each) for m, each in zip(known, kept, strict=True)))
