"""Variants as they are read, and their effects as they are written: a batch at a time, with a row for each allele."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# A batch ends with the record that brings it to this many alleles.
BATCH = 2048

NO_BASES = "-"


class Variant(NamedTuple):
    """One alternative allele. `position` counts from 1, and an insertion with NO_BASES as `ref` follows it."""

    chromosome: str
    position: int
    id: str
    ref: str
    alt: str
    strand: str = "."


class Variants(NamedTuple):
    """If a VCF is to be written again, `header` is its own and `lines` are the records that hold these alleles."""

    alleles: Sequence[Variant]
    header: str = ""
    lines: Sequence[str] = ()


class Status(IntEnum):
    """Whether an allele has an effect, or why not."""

    OK = 0
    SYMBOLIC = 1
    UNKNOWN_CHROMOSOME = 2
    REF_MISMATCH = 3
    ALT_IS_REF = 4
    UNKNOWN_BASES = 5
    TOO_LONG = 6
    NO_STRAND = 7


STATUSES = [status.name.lower() for status in Status]
STRANDS = (".", "+", "-")
CHANGES = ("NA", "makes", "breaks", "strengthens", "weakens")

MEASURES = (
    "effect",
    "rank",
    "ref_prediction",
    "alt_prediction",
    "ref_score",
    "alt_score",
    "ref_p_value",
    "alt_p_value",
)

# `status`, `strand` and `change` index the lists above. `motif` counts from 1, so 0 is none.
EFFECT = np.dtype(
    [(name, "<i8") for name in ("position", "window_start", "window_end", "motif")]
    + [(name, "<f8") for name in MEASURES]
    + [(name, "u1") for name in ("status", "strand", "change")]
)
Effects = NDArray[np.void]


def no_effects(count: int) -> Effects:
    effects = np.zeros(count, EFFECT)
    for name in MEASURES:
        effects[name] = np.nan
    return effects
