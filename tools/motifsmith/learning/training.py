"""Training a whole model, with the penalty of its words chosen by cross-validation."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.statistics.regression import logistic_regression, times
from motifsmith.core.types import Floats, Ints
from motifsmith.learning.examples import FOLDS, Examples, examples_of
from motifsmith.learning.matrices import (
    START_LEVEL,
    Matrices,
    MatrixTraining,
    Scaled,
    dispersion,
    mean_matrices,
    starting_log_odds,
)
from motifsmith.learning.words import PENALTIES, WordTraining
from motifsmith.model.binding_model import COMPOSITION, BindingModel, MotifTerm, Validation
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.prepare.evidence import rank_shares
from motifsmith.significance.rank_bins import ONE_END, rank_bins

# Two folds are held out, and more until they have this many sequences, or half as many on the smaller side.
ENOUGH_HELD_OUT = 1000

# The matrices have seen the training rows and would seem too good there. So the ridge on their weights grows by this
# share of the labels' sum of squares.
MOTIF_RIDGE = 0.06

_SMALLEST_BIN = 10
_FIRST_MOTIF = 1 + len(COMPOSITION)


def accuracy(observed: Floats, predicted: Floats, graded: bool) -> float:
    """Give Pearson's correlation with scores, or the AUROC for 0s and 1s. What is constant does as well as chance."""
    if graded:
        one, other = predicted - predicted.mean(), observed - observed.mean()
        return float((one * other).sum() / np.sqrt((one**2).sum() * (other**2).sum())) if np.ptp(one) > 1e-12 else 0.0
    above, bound = rank_shares(predicted), observed > 0
    return float(0.5 + above[~bound].mean() - above[bound].mean())


class _Training:
    """The model as trained on some rows, whose matrices are given. `fits` grows along the path of penalties."""

    def __init__(self, training: MatrixTraining, matrices: Matrices, words: WordTraining, rows: Ints) -> None:
        self.examples = examples = training.examples
        self.rows, self.held_out = rows, np.delete(np.arange(len(examples.labels)), rows)
        self.matrices, labels = matrices, examples.labels[rows]
        self.scaled = Scaled.of(np.column_stack([examples.composition, training.occupancies(matrices)]), rows)
        self.terms = np.column_stack([np.ones(len(examples.labels)), self.scaled.terms])
        self.ridges = np.full(self.terms.shape[1], dispersion(labels))
        self.ridges[_FIRST_MOTIF:] += MOTIF_RIDGE * len(labels) * labels.var()
        self._path = words.path(self.terms, self.ridges, examples.labels, self.rows)
        self.fits = [next(self._path)]

    def advance(self) -> None:
        self.fits.append(next(self._path))

    def judged(self, predictions: Floats) -> float:
        """Judge predictions for all rows by those held out. Scores are compared with the label that is expected."""
        graded, own = self.examples.target == "scores", predictions[self.held_out]
        return accuracy(self.examples.observed[self.held_out], np.tanh(own / 2) if graded else own, graded)

    def figures(self, step: int) -> list[float]:
        """Judge composition, the motifs with it, the whole model, the motifs without composition, and each motif."""
        simple, labels = self.terms[:, :_FIRST_MOTIF], self.examples.labels[self.rows]
        plain = logistic_regression(simple[self.rows], labels, np.diag(self.ridges[:_FIRST_MOTIF]), enough=0.01)
        coefficients = self.fits[0].coefficients
        each = self.terms[:, _FIRST_MOTIF:] * coefficients[_FIRST_MOTIF:]
        wholes = [times(simple, plain.coefficients), self.fits[0].predictions, self.fits[step].predictions]
        return [self.judged(part) for part in (*wholes, *(coefficients[0] + x for x in (each.sum(axis=1), *each.T)))]


def _held_out(examples: Examples) -> list[Ints]:
    """Choose the folds to hold out. One whose sequences, or whose others, are all alike cannot be judged."""
    chosen: list[Ints] = []
    for fold in range(FOLDS):
        inside = examples.folds == fold
        if all(side.any() and np.ptp(examples.observed[side]) for side in (inside, ~inside)):
            chosen.append(np.flatnonzero(inside))
            so_far = examples.observed[np.concatenate(chosen)]
            count = len(so_far) if examples.target == "scores" else 2 * min(so_far.sum(), (1 - so_far).sum())
            if count >= ENOUGH_HELD_OUT and len(chosen) > 1:
                break
    return chosen


def _best_step(folds: Sequence[_Training], threads: int) -> int:
    """Lower the penalty until the held-out figure has passed its best."""
    sizes = [len(fold.held_out) for fold in folds]
    figures: list[float] = []
    for step in range(len(PENALTIES) + 1):
        map_in_order(_Training.advance, folds if step else [], threads)
        figures.append(float(np.average([fold.judged(fold.fits[-1].predictions) for fold in folds], weights=sizes)))
        if step > 1 and figures[-1] <= figures[-2]:
            break
    return int(np.argmax(figures))


def _validation(examples: Examples, folds: Sequence[_Training], step: int) -> Validation:
    rows, sizes = np.concatenate([fold.held_out for fold in folds]), [len(fold.held_out) for fold in folds]
    figures = np.average([fold.figures(step) for fold in folds], axis=0, weights=sizes).tolist()
    observed = examples.observed[rows]
    predicted = np.concatenate([fold.fits[step].predictions[fold.held_out] for fold in folds])
    bins = rank_bins(-predicted, ONE_END, _SMALLEST_BIN)
    information = len(rows) * (1.0 if examples.target == "scores" else 12 * observed.var())
    return Validation(
        folds=len(folds),
        held_out=len(rows),
        **dict(zip(("composition", "motifs", "model", "together"), figures, strict=False)),
        each_motif=figures[4:],
        standard_error=1 / math.sqrt(information),
        bin_sizes=[len(members) for members in bins],
        bin_means=[float(observed[members].mean()) for members in bins],
    )


def _bare(data: Dataset, motifs: MotifSet) -> MotifSet:
    """Keep what scanning needs of the motifs, on the data's alphabet and strands."""
    kept = [Motif(probabilities=m.probabilities, id=m.id, name=m.name, n_sites=m.n_sites) for m in motifs.motifs]
    return MotifSet(motifs=kept, rna=data.rna, both_strands=data.both_strands, frequencies=motifs.frequencies)


def train_model(data: Dataset, motifs: MotifSet, seed: int = 1, threads: int = 1) -> BindingModel:
    """Train a model with a term for each of the motifs, of which there may be none."""
    motifs, starts = _bare(data, motifs), [motif.probabilities for motif in motifs.motifs]
    untrained = BindingModel(
        motifs=motifs,
        terms=[MotifTerm(starting_log_odds(start), START_LEVEL, 1.0) for start in starts],
        length=int(np.median(data.sequences.window_counts(1))),
    )
    if (examples := examples_of(data, seed)) is None or not (held_out := _held_out(examples)):
        return untrained
    matrices, words = MatrixTraining(examples, starts), WordTraining(examples.sequences, data.both_strands)
    every_row = np.arange(len(examples.labels))

    def without(fold: Ints) -> _Training:
        rows = np.delete(every_row, fold)
        return _Training(matrices, matrices.train(rows, seed), words, rows)

    folds = map_in_order(without, held_out, threads)
    whole = _Training(matrices, mean_matrices([fold.matrices for fold in folds]), words, every_row)
    for _ in range(step := _best_step(folds, threads)):
        whole.advance()
    fit, n_sequences = whole.fits[-1], len(examples.labels) - examples.n_unbound
    weights = fit.coefficients[1:] * whole.scaled.scales
    parts = (
        matrices.each(whole.matrices),
        np.exp(whole.matrices.log_levels).tolist(),
        weights[len(COMPOSITION) :].tolist(),
    )
    return replace(
        untrained,
        terms=[MotifTerm(*each) for each in zip(*parts, strict=True)],
        intercept=float(fit.coefficients[0] - (weights * whole.scaled.means).sum()),
        composition=weights[: len(COMPOSITION)],
        words=words.term(whole.rows, fit) if step else None,
        target=examples.target,
        n_sequences=n_sequences,
        n_unbound=examples.n_unbound,
        length=int(np.median(examples.sequences.window_counts(1)[:n_sequences])),
        validation=_validation(examples, folds, step),
    )
