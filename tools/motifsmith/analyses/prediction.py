"""Training the model of a data set, the tables that describe it, and its predictions for other sequences."""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motifsmith.core.arrays import highest
from motifsmith.core.types import Codes, Floats
from motifsmith.errors import counted
from motifsmith.formats.tables.score_matrix import Rows
from motifsmith.learning.training import train_model
from motifsmith.matching.prediction import Predictor
from motifsmith.model.alphabet import decode, reverse_complement
from motifsmith.model.binding_model import FITTED_TO, MOST_MOTIFS, BindingModel
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import PREDICTION, PREDICTION_CURVE, MotifSet, Table, Value
from motifsmith.model.sequences import Sequences

log = logging.getLogger(__name__)

# The rows of the table of prediction that follow those of the motifs.
TOGETHER, COMPOSITION_ALONE, WITH_MOTIFS, WHOLE = "together", "composition", "composition+motifs", "model"

# So many of the heaviest words are named, each sharing no word of this length with a motif or an earlier one.
_NAMED_WORDS, _SHARED = 6, 5

# Sequences that differ from the training length by this factor get a warning.
_UNLIKE = 3


class Contributions(NamedTuple):
    """The predictions of some sequences, and what each of their bases contributes."""

    rows: Rows
    of_bases: list[Floats]


def model_of(data: Dataset, motifs: MotifSet, seed: int, threads: int) -> BindingModel:
    """Train a model. The near misses of our own searches were fitted to noise, so they get no term."""
    chosen = motifs.without_near_misses().motifs
    if len(chosen) > MOST_MOTIFS:
        log.warning("the model takes only the first %d of the %d motifs", MOST_MOTIFS, len(chosen))
    return train_model(data, replace(motifs, motifs=chosen[:MOST_MOTIFS]), seed, threads)


def heaviest_words(model: BindingModel) -> list[str]:
    """Name the words that add most to the prediction, beside those that are part of a motif's best site."""
    if not model.words:
        return []

    def parts(word: Codes) -> set[str]:
        texts = map(decode, [word, reverse_complement(word)][: 1 + model.motifs.both_strands])
        return {text[i : i + _SHARED] for text in texts for i in range(len(word) - _SHARED + 1)}

    best_sites = (motif.probabilities.argmax(axis=1).astype(np.uint8) for motif in model.motifs.motifs)
    shifts, words, seen = (
        2 * np.arange(model.words.length)[::-1],
        list[str](),
        set[str]().union(*map(parts, best_sites)),
    )
    for code in highest(model.words.weights.astype(np.float64), 100 * _NAMED_WORDS).tolist():
        if not (own := parts(word := (code >> shifts & 3).astype(np.uint8))) & seen:
            words.append(decode(word, model.motifs.rna))
            seen |= own
        if len(words) == _NAMED_WORDS:
            break
    return words


def prediction_tables(model: BindingModel, motifs: MotifSet) -> list[Table]:
    """Tabulate the cross-validation. `motifs` are those of the search, which say if their matrices were fitted."""
    if not (figures := model.validation):
        return []
    fitted = {motif.id for motif in motifs.motifs if FITTED_TO in motif.statistics}
    rows: list[list[Value]] = [
        [motif.id, figure, "yes" if motif.id in fitted else "no"]
        for motif, figure in zip(model.motifs.motifs, figures.each_motif, strict=True)
    ]
    wholes = {TOGETHER: figures.together, COMPOSITION_ALONE: figures.composition, WITH_MOTIFS: figures.motifs}
    rows += [[name, figure, None] for name, figure in (wholes | {WHOLE: figures.model}).items()]
    facts: dict[str, Value] = {
        "target": model.target,
        "sequences": model.n_sequences,
        "unbound": model.n_unbound,
        "held_out": figures.held_out,
        "folds": figures.folds,
        "beats_chance": int(model.beats_chance),
        "words": ", ".join(heaviest_words(model)),
    }
    bins = [[size, mean] for size, mean in zip(figures.bin_sizes, figures.bin_means, strict=True)]
    return [
        Table(PREDICTION, ["motif", model.measure, "fit_kept"], rows, facts),
        Table(PREDICTION_CURVE, ["sequences", "mean_score" if model.target == "scores" else "share_bound"], bins),
    ]


def caveats(model: BindingModel) -> list[str]:
    """Say why a model's predictions should not be taken at face value."""
    if model.target == "untrained":
        held = "only adds up its motifs' occupancies" if model.terms else "has no motif, so it predicts 0 for all"
        return [f"the model had too few sequences to be trained, and {held}"]
    if not model.beats_chance:
        return ["the model predicted its own held-out sequences no better than chance, so what it gives may be noise"]
    if model.target == "shuffles":
        return ["the model was trained against shuffles, so it also rewards whatever makes a sequence look real"]
    return []


def predict(batches: Iterable[Sequences], model: BindingModel, by_base: bool, threads: int) -> Iterator[Contributions]:
    """Predict each batch. The contributions are empty unless they are asked for `by_base`."""
    predictor, masked, missing, unlike = Predictor(model), 0, 0, 0
    for caveat in caveats(model):
        log.warning("%s", caveat)
    for batch in batches:
        values = predictor.predict(batch, threads)
        lengths = batch.lengths[~np.isnan(values)]
        # A lone N stands for a row that has no sequence, and stays NaN.
        hidden = np.isnan(values) & (batch.lengths > 1)
        values[hidden] = model.without_sites
        masked, missing = masked + int(hidden.sum()), missing + int(np.isnan(values).sum())
        unlike += int(((lengths > _UNLIKE * model.length) | (_UNLIKE * lengths < model.length)).sum())
        flat = predictor.contributions(batch) if by_base else None
        each = [] if flat is None else [flat[start:end] for start, end in zip(batch.starts, batch.ends, strict=True)]
        yield Contributions(Rows(batch.names, values[:, None]), each)
    if unlike:
        cause = "%s under a third or over three times the model's %d bases; compare only predictions of like length"
        log.warning(cause, counted(unlike, "sequence") + (" is" if unlike == 1 else " are"), model.length)
    if masked:
        log.warning("only Ns in %s: predicted as background without any site", counted(masked, "sequence"))
    if missing:
        log.warning("no sequence in %s: the prediction is NA", counted(missing, "row"))
