"""The measures by which the papers judge a found matrix against a known one.

The three distances are the mean over columns of sqrt(Σ (a - b)² / 2), from 0 to 1, and count as a match below 0.25.
They differ in which columns may be laid over each other.
"""

from numpy.lib.stride_tricks import sliding_window_view

from motifsmith.core.types import Floats
from motifsmith.matching.alignment import best_cosine, column_distances, least_distance
from motifsmith.matching.harbison import harbison_overlay
from motifsmith.model.motif import column_bits, strands_of

# From this cosine up, a found motif counts as the known one.
MATCHING_COSINE = 0.7
# The papers count a motif as found if its distance is under this, as the first or among the first four.
SUCCESS, RANKS = 0.25, (1, 4)
DISTANCES = ("xxmotif", "harbison", "priority")
_OVERLAP = 6
_FAR_COLUMN = 0.8


def _column_distances(found: Floats, known: Floats, both_strands: bool) -> list[Floats]:
    """For each strand of the known matrix, a table (found column, known column)."""
    return [column_distances(found, strand) for strand in strands_of(known, both_strands)]


def harbison_distance(found: Floats, known: Floats, both_strands: bool) -> float:
    """The least over shifts that overlap by six columns, or all of the shorter matrix (cERMIT, eq. 6)."""
    return harbison_overlay(found, known, both_strands).value


def priority_distance(found: Floats, known: Floats, both_strands: bool) -> float:
    """The least over any pair of windows of six columns or more (GRISOTTO, algorithm 2); 1 if none qualifies.

    The found window must average over 1 bit, and under a sixth of the columns may be further apart than 0.8.
    """
    bits = column_bits(found)
    longest, best = min(len(found), len(known)), 1.0
    for table in _column_distances(found, known, both_strands):
        for size in range(min(_OVERLAP, longest), longest + 1):
            windows = sliding_window_view(table, (size, size)).diagonal(axis1=2, axis2=3)
            informative = sliding_window_view(bits, size).mean(axis=1) > 1
            allowed = informative[:, None] & (6 * (windows > _FAR_COLUMN).sum(axis=2) < size)
            best = float(windows.mean(axis=2).min(where=allowed, initial=best))
    return best


def compare_motifs(found: Floats, known: Floats, both_strands: bool) -> dict[str, float]:
    """The cosine, where 1 is best, and the three distances, where 0 is."""
    return {
        "cosine": min(best_cosine(found, known, both_strands).value, 1.0),
        "xxmotif_distance": least_distance(found, known, both_strands).value,
        "harbison_distance": harbison_distance(found, known, both_strands),
        "priority_distance": priority_distance(found, known, both_strands),
    }
