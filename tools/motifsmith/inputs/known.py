"""Known motifs, from a file or from the copy of JASPAR that pyjaspar installs."""

import contextlib
import itertools
from pathlib import Path

import numpy as np

from motifsmith.errors import DataError, UsageError
from motifsmith.files.libraries import library
from motifsmith.formats.motifs.any_format import read_motifs
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.report import names_jaspar

# pyjaspar's `fetch_motifs` makes ten queries for each motif, which takes seconds; these two fetch them all.
_PROFILES = """
    SELECT MATRIX.ID, BASE_ID || '.' || MAX(VERSION), NAME, LOWER(VAL)
    FROM MATRIX JOIN MATRIX_ANNOTATION ON MATRIX.ID = MATRIX_ANNOTATION.ID AND TAG = 'tax_group'
    WHERE COLLECTION = 'CORE' GROUP BY BASE_ID ORDER BY BASE_ID
"""
_COUNTS = "SELECT val FROM MATRIX_DATA WHERE ID = ? ORDER BY row, col"


def load_known(known: Path) -> MotifSet:
    """The motifs that `--known` names; there is at least one."""
    motifs = _jaspar_core(str(known).lower().partition(":")[2]) if names_jaspar(known) else read_motifs(known)
    if not motifs.motifs:
        raise DataError("it holds no motif to compare with", known)
    return motifs


def _jaspar_core(taxon: str) -> MotifSet:
    """The latest version of each CORE profile of a taxonomic group, or of every group."""
    motifs = []
    with contextlib.closing(library("pyjaspar", "--known").jaspardb().conn) as database:
        profiles = database.execute(_PROFILES).fetchall()
        taxa = sorted({profile[3] for profile in profiles})
        if taxon and taxon not in taxa:
            raise UsageError(f"--known: JASPAR has no group {taxon!r}; its groups are {', '.join(taxa)}")
        for key, identifier, name, profile_taxon in profiles:
            if taxon in ("", profile_taxon):
                cells = itertools.chain.from_iterable(database.execute(_COUNTS, (key,)))
                counts = np.fromiter(cells, np.float64).reshape(4, -1).T.copy()
                totals = counts.sum(axis=1, keepdims=True)
                motifs.append(
                    Motif(probabilities=counts / totals, id=identifier, name=name, n_sites=float(totals.max()))
                )
    return MotifSet(motifs=tuple(motifs))
