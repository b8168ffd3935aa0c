"""How well the predicted effects of variants follow the measured ones."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.accuracy.separation import log_mean_odds
from motifsmith.core.types import Floats
from motifsmith.errors import DataError, quoted
from motifsmith.formats.tables.table import read_table
from motifsmith.matching.prediction import Predictor
from motifsmith.model.binding_model import BindingModel
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.evidence import rank_shares
from motifsmith.variants.effects import usual_flank

COLUMNS = ("left", "ref", "alt", "right", "effect")
_BASES = re.compile("[ACGTUN]*|-", re.IGNORECASE)


class Measured(NamedTuple):
    """A variant between its flanks. `effect` is positive if `alt` is the better bound or more active allele."""

    left: str
    ref: str
    alt: str
    right: str
    effect: float


def read_measured(path: Path) -> list[Measured]:
    table = read_table(path, COLUMNS)
    *texts, effect = map(table.column, COLUMNS)
    variants = []
    for row, line, value in zip(table.rows, table.lines, table.numbers(effect), strict=True):
        for column in texts:
            if not _BASES.fullmatch(row[column]):
                raise DataError(f"{table.title(column)} is {quoted(row[column])}; expected bases", path, line)
        if not math.isfinite(value):
            raise DataError(f"effect is {quoted(row[effect])}; expected a finite number", path, line)
        left, ref, alt, right = (row[column].strip("-") for column in texts)
        variants.append(Measured(left, ref, alt, right, value))
    if len({variant.effect for variant in variants}) < 2:
        raise DataError("a correlation needs variants whose effects differ", path)
    return variants


def rank_correlation(first: Floats, second: Floats) -> float:
    """Give Spearman's correlation, in which ties share their mean rank. It is 0 if either side is constant."""
    a, b = (rank_shares(each) - 0.5 for each in (first, second))
    spread = math.sqrt((a * a).sum() * (b * b).sum())
    return float((a * b).sum()) / spread if spread else 0.0


def _alleles(variants: Sequence[Measured], flank: int) -> Sequences:
    """Give each ref and then its alt, with the flanks that `variant-effect` would cut."""
    texts = [f"{v.left[-flank:]}{allele}{v.right[:flank]}".encode() for v in variants for allele in (v.ref, v.alt)]
    return Sequences.from_texts([""] * len(texts), texts)


def correlations(
    path: Path, first_motif: Sequence[Motif] | None, model: BindingModel | None, both_strands: bool
) -> dict[str, float]:
    """`first_motif` is empty if the finder found none, and None if only a model is judged."""
    variants, scores = read_measured(path), {}
    if first_motif:
        alleles = _alleles(variants, usual_flank(None, MotifSet(motifs=first_motif)))
        scores["variant_rho"] = log_mean_odds(first_motif[0], alleles, both_strands)
    elif first_motif is not None:
        scores["variant_rho"] = np.zeros(2 * len(variants))
    if model:
        scores["model_variant_rho"] = Predictor(model).predict(_alleles(variants, usual_flank(model, model.motifs)))
    measured = np.array([variant.effect for variant in variants])
    return {name: rank_correlation(np.nan_to_num(each[1::2] - each[::2]), measured) for name, each in scores.items()}
