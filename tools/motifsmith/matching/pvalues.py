"""Match p-values: how often a window of background scores at least as well as a site."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motifsmith.core.matrices.tail import enumerate_words, grid_distribution
from motifsmith.core.types import Floats, Ints
from motifsmith.model.background import Background

# Scores this close are one score, whatever the order in which their columns were added.
TIE = 1e-9

_GRID_ORDER = 4
_GRID_CELLS = 1 << 18
_SURVEY_STEPS = 256
_JUMP = 2.0


@dataclass(frozen=True, eq=False)
class ScoreTail:
    """P(score >= scores[i]) = p_values[i], with scores falling."""

    scores: Floats
    p_values: Floats

    @cached_property
    def _rising(self) -> Floats:
        return -self.scores

    def index(self, scores: Floats) -> Ints:
        """The row of each score. Scores below the last row must have been filtered out by `threshold`."""
        return np.maximum(np.searchsorted(self._rising, TIE - scores, "right") - 1, 0)

    def p_value(self, scores: Floats) -> Floats:
        return self.p_values[self.index(scores)]

    def threshold(self, p_value: float) -> float:
        """The lowest score whose p-value is at most `p_value`; infinity if even the best word's is larger."""
        rows = int(np.searchsorted(self.p_values, p_value * (1 + 1e-12), "right"))
        return float(self.scores[rows - 1]) - TIE / 2 if rows else np.inf


def _on_grid(deficits: Floats, background: Background, reach: float, n_steps: int) -> tuple[Floats, Floats]:
    """Deficits up to `reach`, and the probability of losing at most that much."""
    step = reach / (n_steps - 1)
    steps = np.rint(np.minimum(deficits / step, n_steps)).astype(np.int64)
    mass = grid_distribution(steps, background.chain, background.order, n_steps)
    return np.linspace(0.0, reach, n_steps), np.minimum(np.cumsum(mass), 1.0)


def score_tail(
    log_odds: Floats,
    background: Background,
    max_p: float,
    exact_words: int = 1 << 16,
    grid_steps: int = 1 << 14,
) -> ScoreTail:
    """The p-values of a (width, 4) matrix's scores, from the best word's down to `max_p` at least.

    They are exact for about the `exact_words` best words, which branch and bound lists one by one. Below
    those, words are so dense that rounding scores to a grid changes little; the grid uses at most order 4.
    """
    best = log_odds.max(axis=1)
    deficits = np.ascontiguousarray(best[:, None] - log_odds)
    worst = max(float(deficits.max(axis=1).sum()), TIE) * (1 + 1e-9)
    coarse = background.truncated(_GRID_ORDER)

    # Rough surveys say how far down the tail must reach, and how far the words can be listed.
    margin = 1.0 if coarse is background else 4.0
    reach = worst
    for n_steps in (_SURVEY_STEPS, max(4 * _SURVEY_STEPS >> coarse.order, _SURVEY_STEPS)):
        lost, p_values = _on_grid(deficits, coarse, reach, n_steps)
        beyond = min(int(np.searchsorted(p_values, max_p * margin, "right")), n_steps - 1)
        reach = min(lost[beyond] + len(deficits) / 2 * lost[1], reach)
    lost, shares = _on_grid(deficits, Background.uniform(), reach, 4 * _SURVEY_STEPS)
    listable = int(np.searchsorted(shares, exact_words / 4.0 ** len(deficits), "right"))
    listed = reach if listable == len(lost) else lost[max(listable - 1, 0)]

    lost, chance, complete = enumerate_words(deficits, background.chain, background.order, listed, 2 * exact_words)
    if not complete:
        listed = -1.0
    ranked = np.argsort(lost, kind="stable")
    lost, p_values = lost[ranked], np.minimum(np.cumsum(chance[ranked]), 1.0)
    last_of_tie = np.diff(lost, append=np.inf) > TIE / 4
    lost, p_values = lost[last_of_tie], p_values[last_of_tie]

    if listed < reach and not (len(lost) and p_values[-1] > max_p):
        n_steps = min(grid_steps, _GRID_CELLS >> (2 * coarse.order))
        grid_lost, grid_p = _on_grid(deficits, coarse, reach, n_steps)
        # Rounding moves a word by up to half a step for each column. Where one word holds most of the tail, as on a
        # background of two bases, it must not slip past its own row.
        ahead = grid_p[np.minimum(np.arange(n_steps) + len(deficits) // 2 + 1, n_steps - 1)]
        grid_p = np.where(ahead > _JUMP * grid_p, ahead, grid_p)
        below = grid_lost > listed
        lost = np.concatenate([lost, grid_lost[below]])
        p_values = np.maximum.accumulate(np.concatenate([p_values, grid_p[below]]))
    return ScoreTail(best.sum() - lost, p_values)


def q_values(p_values: Floats, n_tests: float | None = None, counts: Ints | None = None) -> Floats:
    """Benjamini-Hochberg q-values of the smallest p-values among `n_tests`, each seen `counts` times."""
    order = np.argsort(p_values, kind="stable")
    ranks = np.cumsum(np.ones(len(order)) if counts is None else counts[order])
    rates = p_values[order] * (len(order) if n_tests is None else n_tests) / np.maximum(ranks, 1)
    result = np.empty(len(order))
    result[order] = np.minimum(np.minimum.accumulate(rates[::-1])[::-1], 1.0)
    return result


def log_q_values(rising: Floats) -> Floats:
    """Benjamini and Hochberg's q-values, as logarithms, for p-values too small for `q_values`."""
    rates = rising + np.log(len(rising) / np.arange(1, len(rising) + 1))
    return np.minimum.accumulate(rates[::-1])[::-1]
