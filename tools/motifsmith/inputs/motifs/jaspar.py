"""The copy of JASPAR that pyjaspar installs: its matrices, and the families that it puts their factors in."""

import contextlib
import importlib.util
import itertools
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from motifsmith.errors import UsageError
from motifsmith.files.libraries import library
from motifsmith.matching.family_names import with_short_families
from motifsmith.model.motif import Motif, MotifSet

# pyjaspar's `fetch_motifs` makes ten queries for each motif, which takes seconds; these fetch them all.
_PROFILES = """
    SELECT MATRIX.ID, BASE_ID || '.' || MAX(VERSION), NAME, LOWER(VAL)
    FROM MATRIX JOIN MATRIX_ANNOTATION ON MATRIX.ID = MATRIX_ANNOTATION.ID AND TAG = 'tax_group'
    WHERE COLLECTION = 'CORE' GROUP BY BASE_ID ORDER BY BASE_ID
"""
_COUNTS = "SELECT val FROM MATRIX_DATA WHERE ID = ? ORDER BY row, col"
_FAMILIES = """
    SELECT BASE_ID || '.' || VERSION, UPPER(NAME), VAL
    FROM MATRIX JOIN MATRIX_ANNOTATION ON MATRIX.ID = MATRIX_ANNOTATION.ID AND TAG = 'family'
    WHERE NAME NOT LIKE '%::%' AND VAL != ''
"""


@contextlib.contextmanager
def _database() -> Iterator[Any]:
    with contextlib.closing(library("pyjaspar", "jaspar").jaspardb().conn) as database:
        yield database


def jaspar_core(taxon: str) -> MotifSet:
    """Read the latest version of each CORE profile of a taxonomic group, or of every group."""
    motifs = []
    with _database() as database:
        profiles = database.execute(_PROFILES).fetchall()
        taxa = sorted({profile[3] for profile in profiles})
        if taxon and taxon not in taxa:
            raise UsageError(f"JASPAR has no group {taxon!r}; its groups are {', '.join(taxa)}")
        for key, identifier, name, profile_taxon in profiles:
            if taxon in ("", profile_taxon):
                cells = itertools.chain.from_iterable(database.execute(_COUNTS, (key,)))
                counts = np.fromiter(cells, np.float64).reshape(4, -1).T.copy()
                totals = counts.sum(axis=1, keepdims=True)
                motifs.append(
                    Motif(probabilities=counts / totals, id=identifier, name=name, n_sites=float(totals.max()))
                )
    return MotifSet(motifs=tuple(motifs))


def with_jaspar_families(motifs: MotifSet) -> MotifSet:
    """JASPAR's files do not hold its families, so a motif with its identifier and name is looked up."""
    if not any(re.fullmatch(r"MA\d+\.\d+", each.id) for each in motifs) or not importlib.util.find_spec("pyjaspar"):
        return motifs
    with _database() as database:
        families = {(identifier, name): family for identifier, name, family in database.execute(_FAMILIES)}
    labelled = [replace(each, family=families.get((each.id, each.name.upper()), each.family)) for each in motifs]
    return replace(motifs, motifs=tuple(with_short_families(labelled)))
