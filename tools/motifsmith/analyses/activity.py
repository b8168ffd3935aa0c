"""How the activity of each family of motifs varies over samples or cells."""

import logging
import math
from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from motifsmith.core.matrices.site_odds import CERTAIN
from motifsmith.core.statistics.special import log_gamma_tail
from motifsmith.core.types import Codes, Flags, Floats, Ints
from motifsmith.errors import DataError, examples
from motifsmith.matching.families import find_families
from motifsmith.matching.family_names import listed_factors
from motifsmith.matching.presence import presence
from motifsmith.model.motif import SIGNIFICANT, MotifSet
from motifsmith.model.sequences import Sequences
from motifsmith.model.signal.activity import Activities, FamilyActivity, GroupTest
from motifsmith.model.signal.matrix import Experiment, SignalMatrix
from motifsmith.options.activity import ActivitySettings
from motifsmith.significance.activity.groups import compare_groups
from motifsmith.significance.activity.regression import Fitted, Regression
from motifsmith.significance.activity.signal import Signal, Survey, survey
from motifsmith.significance.covariates import composition_basis

log = logging.getLogger(__name__)

FEWEST_ROWS = 20
# A motif is tested if it has the worth of this many sites, and as many rows have none.
FEWEST_SITES = 5
# Each family's best member is chosen on at most this many columns, evenly spread.
CHOOSING_COLUMNS = 2000
# Fractions that are all below this are taken for logarithms.
HIGHEST_LOGARITHM, _BEYOND_LOGARITHMS = 25.0, 1000.0
_MOTIFS_AT_ONCE, _ROWS_FOR_CURVES = 64, 200


def _holds_logarithms(found: Survey, values: str) -> bool:
    if values == "counts" and found.lowest < 0:
        raise DataError(f"the matrix holds {found.lowest:g}, and counts cannot be negative; see --values")
    if (values == "logs" or found.lowest < 0) and max(found.highest, -found.lowest) > _BEYOND_LOGARITHMS:
        span = f"the matrix runs from {found.lowest:g} to {found.highest:g}"
        raise DataError(f"{span}, so it holds {'neither counts nor' if found.lowest < 0 else 'no'} logarithms")
    if values != "auto":
        return values == "logs"
    return found.lowest < 0 or (not found.whole and found.highest < HIGHEST_LOGARITHM)


def _warn(matrix: SignalMatrix, found: Survey, matched: Flags) -> None:
    def named(names: Sequence[str], marks: Flags) -> tuple[int, int, str]:
        return int(marks.sum()), len(marks), examples(names[i] for i in np.flatnonzero(marks)[:3])

    if not matched.all():
        log.warning("leaving out %d of %d rows that match no sequence, such as %s", *named(matrix.row_names, ~matched))
    if (silent := matched & ~found.used).any():
        log.warning("leaving out %d of %d rows without any signal, such as %s", *named(matrix.row_names, silent))
    if not found.filled.all():
        log.warning("%d of %d columns are empty, such as %s; they get NA", *named(matrix.column_names, ~found.filled))
    if found.n_missing:
        log.warning("%d value(s) are missing or infinite; each counts as its row and column predict", found.n_missing)


def _covariates(composition: Floats, means: Floats) -> Floats:
    """The curves in composition and length, a broken line in the rank of the mean signal, and that rank by G-C."""
    _, places, counts = np.unique(means.astype(np.float32), return_inverse=True, return_counts=True)
    ranks = (np.cumsum(counts) - counts / 2)[places] / len(places)
    logits = np.log(ranks / (1 - ranks))[:, None]
    if len(means) < _ROWS_FOR_CURVES:
        return np.hstack([composition, logits])
    return np.hstack([composition, logits, np.maximum(logits - [-1, 0, 1, 2], 0), logits * composition[:, 1:3]])


def _levels(sequences: Sequences, used: Ints, motifs: MotifSet, threads: int) -> Codes:
    levels = np.empty((len(used), len(motifs.motifs)), np.uint8)
    for first in range(0, len(motifs.motifs), _MOTIFS_AT_ONCE):
        some = slice(first, first + _MOTIFS_AT_ONCE)
        levels[:, some] = presence(sequences, motifs.motifs[some], motifs.both_strands, threads).levels[used]
    return levels


def _in_all_columns(values: NDArray[np.float32], filled: Flags) -> NDArray[np.float32]:
    whole = np.full((len(values), len(filled)), np.nan, np.float32)
    whole[:, filled] = values
    return whole


def _n_varying(variabilities: Sequence[float], n_columns: int, n_motifs: int) -> int:
    """By chance the z-scores' squares sum to χ². Like columns are not independent, so this is only a rough line."""
    free, limit = n_columns - 1, math.log(SIGNIFICANT / max(n_motifs, 1))
    return sum(log_gamma_tail(free / 2, free * free / n_columns * each**2 / 2) < limit for each in variabilities)


def _test_groups(
    regression: Regression, fitted: Fitted, z_scores: NDArray[np.float32], labels: Sequence[str | None], filled: Flags
) -> GroupTest:
    kept = [label if full else None for label, full in zip(labels, filled.tolist(), strict=True)]
    sizes = Counter(label for label in kept if label)
    names = [name for name, size in sizes.items() if size > 1]
    if alone := [name for name in sizes if name not in names]:
        log.warning("%d group(s) have only one column, such as %s, and are left out", len(alone), examples(alone))
    index_of = {name: index for index, name in enumerate(names)}
    members = np.array([index_of.get(label or "", -1) for label in kept])
    test = compare_groups(z_scores, regression.pooled_scores(fitted, members), names, members)
    if test.log_p is None and len(z_scores):
        log.warning("the groups are not tested: that takes two groups of at least two columns")
    return test


def find_activities(experiment: Experiment, motifs: MotifSet, settings: ActivitySettings) -> Activities:
    """Regress each column on the sites of each family's most variable member, and compare any groups."""
    matrix, sequences, sequence_of_row, labels, understood = experiment
    threads, found = settings.threads, survey(matrix, sequence_of_row >= 0)
    _warn(matrix, found, sequence_of_row >= 0)
    if found.filled.sum() < 2:
        raise DataError("activity compares columns, and fewer than two of the matrix's hold any signal")
    if (n_rows := int(found.used.sum())) < FEWEST_ROWS:
        raise DataError(f"activity needs {FEWEST_ROWS} rows with a sequence and some signal, and there are {n_rows}")
    signal = Signal.of(matrix, found, _holds_logarithms(found, settings.values))
    log.info("the values are taken for %s; see --values", "logarithms" if signal.logarithms else "counts")
    used = sequence_of_row[found.used]
    if 2 * len(used) < len(sequences):
        sequences, used = sequences.subset(used), np.arange(len(used))
    covariates = _covariates(composition_basis(sequences, motifs.both_strands)[used], signal.means)
    regression = Regression.of(signal, covariates)
    del covariates
    fitted = regression.fit(_levels(sequences, used, motifs, threads))
    sites = fitted.levels.sum(axis=0, dtype=np.int64) / CERTAIN
    testable = (np.minimum(sites, n_rows - sites) >= FEWEST_SITES) & np.isfinite(fitted.information)

    choosing = signal.columns[:: -(-len(signal.columns) // CHOOSING_COLUMNS)]
    spreads = np.where(testable, regression.scores(fitted, choosing, threads)[0].std(axis=1), -1)
    everyone = find_families(motifs.motifs, motifs.both_strands, motifs.rna, settings.family_similarity, threads)
    families = [each for each in everyone if testable[each.indices].any()]
    if n_rare := len(everyone) - len(families):
        cause = "leaving out %d of %d families: under %d rows hold a site, or lack one"
        log.log(logging.INFO if families else logging.WARNING, cause, n_rare, len(everyone), FEWEST_SITES)
    best = np.array([each.indices[spreads[each.indices].argmax()] for each in families], np.int64)
    fitted = fitted.take(best)
    z_scores, effects = regression.scores(fitted, signal.columns, threads)

    variabilities = [float(row.std(ddof=1, dtype=np.float64)) for row in z_scores]
    order = np.argsort(np.negative(variabilities), kind="stable")
    holders = np.count_nonzero(fitted.levels > CERTAIN // 2, axis=0).tolist()
    z_scores, effects = _in_all_columns(z_scores[order], found.filled), _in_all_columns(effects[order], found.filled)
    described = [
        FamilyActivity(each.name, motifs.motifs[index], listed_factors(each.motifs), len(each.indices), spread, count)
        for each, index, spread, count in zip(families, best.tolist(), variabilities, holders, strict=True)
    ]
    return Activities(
        families=[described[i] for i in order.tolist()],
        columns=matrix.column_names,
        z_scores=z_scores,
        effects=effects,
        groups=None if labels is None else _test_groups(regression, fitted.take(order), z_scores, labels, found.filled),
        logarithms=signal.logarithms,
        n_rows=n_rows,
        n_varying=_n_varying(variabilities, len(signal.columns), int(testable.sum())),
        n_rare=n_rare,
        rna=motifs.rna,
        understood=understood,
    )
