"""Find the DNA and RNA motifs that proteins bind. The names in `__all__` are the whole public API."""

from typing import TYPE_CHECKING, Any

from motifsmith.errors import DataError, MotifsmithError, UsageError

if TYPE_CHECKING:
    from motifsmith.api import (
        Family,
        Motif,
        MotifSet,
        Scores,
        Site,
        cluster,
        discover,
        enrich,
        from_biopython,
        read_motifs,
        scan,
        score,
        to_biopython,
        write_motifs,
    )

__version__ = "0.2.0"

__all__ = [
    "DataError",
    "Family",
    "Motif",
    "MotifSet",
    "MotifsmithError",
    "Scores",
    "Site",
    "UsageError",
    "cluster",
    "discover",
    "enrich",
    "from_biopython",
    "read_motifs",
    "scan",
    "score",
    "to_biopython",
    "write_motifs",
]


def __getattr__(name: str) -> Any:
    """The API loads on first use, so that `--help` does not wait for numpy."""
    if name not in __all__:
        raise AttributeError(f"module 'motifsmith' has no attribute {name!r}")
    from motifsmith import api

    return getattr(api, name)
