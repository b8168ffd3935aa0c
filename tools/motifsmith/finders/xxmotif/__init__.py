"""XXmotif (Hartmann et al. 2013): words and then matrices, each chosen for the p-value of its enrichment."""

from motifsmith.finders.xxmotif.extension import extend
from motifsmith.finders.xxmotif.refinement import refine
from motifsmith.finders.xxmotif.seeds import seed
from motifsmith.model.dataset import Dataset

__all__ = ["background_order", "extend", "refine", "seed"]


def background_order(data: Dataset) -> int:
    """A high order trained on the input itself would absorb its motifs."""
    return 3 if data.controls else 2
