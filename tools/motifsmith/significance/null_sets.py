"""Data like the user's, with nothing in them to find."""

from dataclasses import replace

import numpy as np

from motifsmith.core.types import Ints, N
from motifsmith.model.alphabet import decode
from motifsmith.model.dataset import Contrast, Dataset
from motifsmith.model.orthologs import Orthologs
from motifsmith.model.sequences import Sequences, join
from motifsmith.options.stages import EVIDENCE
from motifsmith.prepare.background import train_background
from motifsmith.prepare.control import LOCAL_WINDOW, exchange, shuffle

# Bounds on `control_ratio`. With too few controls, relabelling would leave most sites where they are.
# With many, a null set can be all control and still differ from the next one.
_FEW_CONTROLS = 0.5
_MANY_CONTROLS = 4.0

# Real sequence is drawn in long pieces, since each cut breaks words that the input has whole.
REAL_WINDOW = 250

# Shorter sequences have too few shuffles that keep their words of three.
_SHORT = 50


def control_ratio(data: Dataset) -> float:
    """Known bases of control for each known base of the sequences."""
    if data.control is None:
        return 0.0
    return float(data.control.window_counts(1).sum() / max(data.sequences.window_counts(1).sum(), 1))


def _has_usable_control(data: Dataset) -> bool:
    return control_ratio(data) >= _FEW_CONTROLS


def _ranks_by_scores(data: Dataset, method: str) -> bool:
    """Whether the scores are all that the search contrasts, so that permuting them leaves it nothing to find."""
    return "scores" in EVIDENCE[method] and data.only_scores_tell


def local_shuffle(sequences: Sequences, rng: np.random.Generator) -> Sequences:
    """The null for sequences without controls: local composition and words of three stay."""
    return shuffle(sequences, 3 if np.median(sequences.lengths) >= _SHORT else 2, rng, LOCAL_WINDOW)


def _dealt(pool: Sequences, order: Ints, sets: list[Sequences]) -> list[Sequences]:
    """The pool's sequences, taken in `order`, as sets of the sizes and labels of `sets`."""
    hands = np.split(order, np.cumsum([len(each) for each in sets])[:-1])
    return [replace(pool.subset(hand), label=each.label) for hand, each in zip(hands, sets, strict=True)]


def _relabelled(contrast: Contrast, rng: np.random.Generator) -> Contrast:
    pool = join(contrast.conditions)
    return replace(contrast, conditions=_dealt(pool, rng.permutation(len(pool)), list(contrast.conditions)))


def _following(orthologs: Orthologs, real: Sequences, null: Sequences) -> Orthologs:
    """Orthologues that agree with `null` exactly where they agreed with `real`."""
    if orthologs.aligned is None:
        return orthologs
    given = orthologs.aligned
    aligned = np.where(given == real.codes, null.codes, np.where(given == null.codes, real.codes, given))
    spans = list(zip(null.starts.tolist(), null.ends.tolist(), strict=True))
    species = [
        Sequences.from_texts(old.names, [decode(row[a:b][row[a:b] != N]).encode() for a, b in spans], old.label)
        for old, row in zip(orthologs.sequences, aligned, strict=True)
    ]
    return replace(orthologs, sequences=species, aligned=aligned)


def _with_background(null: Dataset, data: Dataset) -> Dataset:
    """A background that was trained on the real data is trained again on the null, as the search would be."""
    order, strands = data.background.order, data.both_strands
    trained = train_background(data.control or data.sequences, order, strands)
    if not np.allclose(trained.chain, data.background.chain, rtol=1e-9, atol=0):
        return null
    return replace(null, background=train_background(null.control or null.sequences, order, strands))


def null_dataset(data: Dataset, method: str, rng: np.random.Generator) -> Dataset:
    """One null set. The sequences keep their layout, so priors and scores still fit them."""
    if data.scores is not None and _ranks_by_scores(data, method):
        scores, known = data.scores.copy(), np.flatnonzero(~np.isnan(data.scores))
        scores[known] = scores[rng.permutation(known)]
        return replace(data, scores=scores)
    if data.control is not None and _has_usable_control(data):
        ratio = control_ratio(data)
        share = 1.0 if ratio >= _MANY_CONTROLS else ratio / (1 + ratio)
        sequences, control = exchange(data.sequences, data.control, share, rng, REAL_WINDOW)
        controls = _dealt(control, np.arange(len(control)), list(data.controls))
    else:
        sequences, *controls = (local_shuffle(each, rng) for each in (data.sequences, *data.controls))
    null = replace(
        data,
        sequences=sequences,
        controls=controls,
        contrasts=[_relabelled(contrast, rng) for contrast in data.contrasts],
        orthologs=data.orthologs and _following(data.orthologs, data.sequences, sequences),
    )
    if null.orthologs and null.orthologs.of_control and data.control and null.control:
        of_control = _following(null.orthologs.of_control, data.control, null.control)
        null = replace(null, orthologs=replace(null.orthologs, of_control=of_control))
    return _with_background(null, data)


def describe_null(data: Dataset, method: str) -> str:
    """What `null_dataset` makes of these data, to follow the words "searches of"."""
    if _ranks_by_scores(data, method):
        return "the sequences with their scores permuted"
    if _has_usable_control(data):
        return "the sequences after an exchange with controls of the same local A-T content"
    return "shuffles of the sequences" + (", as there is too little control to draw from" if data.controls else "")


def null_caveats(data: Dataset, method: str) -> list[str]:
    """Evidence that null sequences cannot imitate."""
    caveats = []
    if data.priors:
        caveats.append(
            "Null runs keep the priors in place. A prior that was computed from the words of these sequences "
            "helps only the real search, and then the E-values are too small."
        )
    if data.orthologs and data.orthologs.aligned is None:
        caveats.append(
            "Null sequences share no words with unaligned orthologues, so conservation alone can give a small E-value."
        )
    return [] if _ranks_by_scores(data, method) else caveats
