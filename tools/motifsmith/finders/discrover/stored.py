"""Checking the HMM that a motif carries, which may come from a user's file."""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.options.discrover import MAX_GAP, MAX_INSERT_STATES

VERSION = 1
# With flanks and gaps, a site must still fit the scanner.
MAX_COLUMNS = 90


def _distributions(stored: Any, name: str, axes: int, sizes: range) -> Floats:
    try:
        values = np.array(stored)
    except ValueError:
        values = np.array(None)
    if values.dtype.kind not in "fi" or values.ndim != axes or values.shape[-1] not in sizes:
        raise ValueError(f"its HMM's '{name}' has the wrong shape, or holds something other than numbers")
    if not ((values > 0).all() and (abs(values.sum(axis=-1) - 1) < 1e-3).all()):
        raise ValueError(f"its HMM's '{name}' must be probabilities above 0 that sum to 1")
    return values.astype(np.float64)


def _read_inserts(stored: Any, width: int) -> dict[int, Floats]:
    if not isinstance(stored, list) or len(stored) > MAX_INSERT_STATES or not all(isinstance(e, dict) for e in stored):
        raise ValueError(f"its HMM's 'inserts' must be a list of at most {MAX_INSERT_STATES} objects")
    columns = [0, *(each["after"] for each in stored), width]
    if not all(type(second) is int and first < second for first, second in itertools.pairwise(columns)):
        raise ValueError(f"its HMM's inserts must come after columns from 1 to {width - 1}, in rising order")
    return {each["after"]: _distributions(each["lengths"], "lengths", 1, range(1, MAX_GAP + 2)) for each in stored}


def read_parameters(stored: Any) -> tuple[Floats, Floats, float, dict[int, Floats]]:
    """The fields of `SiteHmm`. Raises KeyError for a missing member, and ValueError for a wrong one."""
    if not isinstance(stored, Mapping):
        raise ValueError("it has no HMM; train one with hmm-train or --method discrover")
    if type(stored["version"]) is not int or stored["version"] != VERSION:
        raise ValueError(f"its HMM has format version {stored['version']!r}, and this motifsmith reads {VERSION}")
    emissions = _distributions(stored["emissions"], "emissions", 2, range(4, 5))
    if len(emissions) > MAX_COLUMNS:
        raise ValueError(f"its HMM has {len(emissions)} columns; the limit is {MAX_COLUMNS}")
    if not (isinstance(stored["rate"], float) and 0 < stored["rate"] < 1):
        raise ValueError(f"its HMM's 'rate' is {stored['rate']!r}; it must lie between 0 and 1")
    background = _distributions(stored["background"], "background", 1, range(4, 5))
    return emissions, background, stored["rate"], _read_inserts(stored["inserts"], len(emissions))
