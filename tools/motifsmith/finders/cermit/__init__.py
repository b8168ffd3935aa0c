"""cERMIT (Georgiev et al. 2010): the IUPAC words whose sequences have the most evidence of binding."""

from motifsmith.finders.cermit.climb import extend
from motifsmith.finders.cermit.clusters import refine
from motifsmith.finders.cermit.seeds import seed
from motifsmith.model.dataset import Dataset

__all__ = ["background_order", "extend", "refine", "seed"]


def background_order(data: Dataset) -> int:
    """The search needs no background; this one serves the match p-values of the sites."""
    return 2
