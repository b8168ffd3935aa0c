"""The model that predicts binding from sequence, and how well it did on sequences that it had not seen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from motifsmith.core.types import Floats, Ints
from motifsmith.model.motif import MotifSet

# The shares that stand for a sequence's composition, each as a count over its known bases.
COMPOSITION = ("A", "C", "G", "T", "CG")

MOST_MOTIFS = 100

# The statistic that marks a reported matrix as fitted.
FITTED_TO = "Matrix fitted to"

# What a model learnt from. With too few sequences it is "untrained": the sum of the motifs' occupancies.
Target = Literal["controls", "shuffles", "scores", "untrained"]


@dataclass(frozen=True, eq=False)
class MotifTerm:
    """A motif adds weight × ln(1 + level × the mean odds of the windows) to a prediction.

    log_odds: (columns, 4), natural logarithms. They are trained to predict, and are not meant for a logo.
    """

    log_odds: Floats
    level: float
    weight: float


@dataclass(frozen=True, eq=False)
class WordTerm:
    """The words of a sequence add unit × the sum of their weights / √(their number) to a prediction.

    weights: whole numbers, one for each word of one length, in alphabetical order.
    penalty: the ridge that cross-validation chose.
    """

    weights: Ints
    unit: float
    penalty: float

    @property
    def length(self) -> int:
        return (len(self.weights).bit_length() - 1) // 2


@dataclass(frozen=True, kw_only=True)
class Validation:
    """How well held-out sequences were predicted: by AUROC or, for scores, by Pearson's correlation.

    composition, motifs, model: by composition alone, with the motifs, and with the words too.
    each_motif, together: by each motif's term alone, and by their sum without composition.
    standard_error: that of these figures where there is nothing to predict.
    bin_sizes, bin_means: the held-out sequences from the highest prediction down, and their mean label or score.
    """

    folds: int
    held_out: int
    composition: float
    motifs: float
    model: float
    together: float
    each_motif: Sequence[float]
    standard_error: float
    bin_sizes: Sequence[int]
    bin_means: Sequence[float]


@dataclass(frozen=True, eq=False, kw_only=True)
class BindingModel:
    """A prediction is the sum of the intercept and the terms for composition, motifs and words. Higher is more bound.

    motifs: as they were reported, one for each of `terms`. They also give the alphabet and the strands.
    composition: a weight for each share of COMPOSITION.
    n_sequences, n_unbound: how many sequences it was trained on, and how many controls or shuffles beside them.
    length: the median length of those sequences.
    """

    motifs: MotifSet
    terms: Sequence[MotifTerm]
    intercept: float = 0.0
    composition: Floats = field(default_factory=lambda: np.zeros(len(COMPOSITION)))
    words: WordTerm | None = None
    target: Target = "untrained"
    n_sequences: int = 0
    n_unbound: int = 0
    length: int = 0
    validation: Validation | None = None

    @property
    def measure(self) -> str:
        return "correlation" if self.target == "scores" else "auroc"

    @property
    def without_sites(self) -> float:
        """The prediction for the background's base frequencies, with no CpG, site or word."""
        return float(self.intercept + (self.composition[:4] * self.motifs.frequencies).sum())

    @property
    def beats_chance(self) -> bool:
        """Whether the cross-validated figure lies three standard errors above that of a guess."""
        chance = 0.0 if self.target == "scores" else 0.5
        margin = (self.validation.model - chance) / self.validation.standard_error if self.validation else -math.inf
        return margin > 3
