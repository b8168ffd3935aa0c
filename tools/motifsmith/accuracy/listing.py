"""Measures of a finder's whole list: the families that it finds, and what else it reports."""

import math
from collections.abc import Sequence

import numpy as np

from motifsmith.accuracy.distances import MATCHING_COSINE
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.motif import SIGNIFICANT, Motif

# Among many motifs one may match by chance. So a family needs a closer match than one factor does, early in the list.
FAMILY_COSINE, MOST_MOTIFS = 0.75, 30

# The margin keeps out an E-value that a file gives as exactly 0.05, whichever way its logarithm was rounded.
_LOG_SIGNIFICANT = math.log(SIGNIFICANT) - 1e-9
_CORE_COLUMNS, _CORE_BITS = 5, 4.0
_EMPTY_COLUMNS, _EMPTY_BITS = 3, 0.15


def is_called(motif: Motif) -> bool:
    """A motif without an E-value counts as significant, since its finder chose to report it."""
    return motif.log_evalue is None or motif.log_evalue < _LOG_SIGNIFICANT


def is_faded(motif: Motif) -> bool:
    """A faded logo has under 4 bits in its best five columns, or three empty columns at its ends."""
    bits = motif.information
    if np.sort(bits)[-_CORE_COLUMNS:].sum() < _CORE_BITS:
        return True
    visible = np.flatnonzero(bits >= _EMPTY_BITS)
    return bool(visible[0] + motif.width - 1 - visible[-1] >= _EMPTY_COLUMNS)


def _cosine(first: Motif, second: Motif, both_strands: bool) -> float:
    return best_cosine(first.probabilities, second.probabilities, both_strands).value


def _family(known: Motif) -> str:
    return known.name or known.id


def _families_found(found: Sequence[Motif], known: Sequence[Motif], both_strands: bool) -> int:
    """A motif answers only for the family that is nearest to it."""
    families = set()
    for motif in found[:MOST_MOTIFS]:
        cosines = [_cosine(motif, other, both_strands) for other in known]
        if max(cosines) >= FAMILY_COSINE:
            families.add(_family(known[int(np.argmax(cosines))]))
    return len(families)


def list_measures(
    found: Sequence[Motif], known: Sequence[Motif], database: Sequence[Motif], both_strands: bool
) -> dict[str, int]:
    """Known motifs that share a name are one family. Either `known` or `database` may be empty."""

    def is_among(motif: Motif, others: Sequence[Motif], cosine: float) -> bool:
        return any(_cosine(motif, other, both_strands) >= cosine for other in others)

    called = list(filter(is_called, found))
    measures = {
        "reported": len(called),
        "copies": sum(is_among(motif, called[:rank], FAMILY_COSINE) for rank, motif in enumerate(called)),
    }
    if known:
        measures["families"] = len(set(map(_family, known)))
        measures["found"] = _families_found(called, known, both_strands)
        measures["listed"] = _families_found(found, known, both_strands)
    if database:
        measures["strays"] = sum(not is_among(motif, database, MATCHING_COSINE) for motif in called)
    return measures
