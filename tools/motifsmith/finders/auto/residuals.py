"""With scores alone: the words that follow what the motifs so far leave unexplained of the scores.

EM sees only the top of the ranking. A factor that shifts the score of many sequences a little, or the signal of a few
among thousands, shows best in a regression on all of them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.statistics.regression import newton_step, normal_equations, times
from motifsmith.core.types import Floats, N
from motifsmith.core.words.set_scores import word_cost
from motifsmith.finders import cermit
from motifsmith.finders.auto.competition import SAME_MOTIF
from motifsmith.finders.fitting.response import TERM_PRECISION, Response, dinucleotide_terms, site_log_odds
from motifsmith.matching.alignment import best_cosine
from motifsmith.matching.sites import find_sites
from motifsmith.model.alphabet import word_sets
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import NEAR_MISSES, SIGNIFICANT, Motif, column_bits
from motifsmith.options.settings import Settings

# In each round, so many seeds climb, and so many of the words that they reach are tried.
SEEDS, WORDS = 24, 12
LEVEL = -math.log(SIGNIFICANT)

# A word that says less than four exact bases is in most sequences. It describes their composition, and is allowed
# for but is no motif. So it is with EM's motifs, after the first.
LEAST_BITS = 7.9

# A word with a higher cosine to a motif is a variant of it. It shares no site, as the motif's have been erased.
VARIANT = 0.75

# A motif owns the columns with this many bits, in the windows with this share of its average site's odds.
_INFORMATIVE, OWNED_ODDS = 0.2, 0.3


class _Trial(NamedTuple):
    """`gain` is the log likelihood that the motif's occupancy adds, and `score` that less the cost of its word."""

    score: float
    gain: float
    motif: Motif
    occupancy: Floats
    n_terms: int


@dataclass(eq=False)
class _Regression:
    """`response` has N over the sites of the motifs that are among the `terms`."""

    response: Response
    terms: Floats
    pool: list[_Trial] = field(default_factory=list)
    found: list[_Trial] = field(default_factory=list)
    patterns: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._refit(None)

    def _refit(self, start: Floats | None) -> None:
        self.fit = self.response.regress(self.terms, start)
        self.variances = self.response.likelihood(self.fit.predictors)[2]
        self.information = normal_equations(self.terms, self.fit.residuals, self.variances)[1]
        self.information += TERM_PRECISION * np.eye(self.terms.shape[1])

    def tried(self, motif: Motif, occupancy: Floats | None = None) -> _Trial:
        """The part of its occupancy that the terms cannot predict is added to their fit, which costs little."""
        response = self.response
        occupancy = response.occupancies([motif.probabilities])[0] if occupancy is None else occupancy
        shared, _ = newton_step(times(self.terms.T, self.variances * occupancy), self.information)
        own = occupancy - times(self.terms, shared)
        fit = response.regress(np.column_stack([self.fit.predictors, np.ones(len(own)), own]), np.ones(1))
        before = response.likelihood(self.fit.predictors)[0] - TERM_PRECISION / 2
        gain = fit.objective - before if fit.coefficients[-1] > 0 else -math.inf
        cost = word_cost(word_sets(motif.word))[0] - math.log(1 + response.both_strands) if motif.word else 0.0
        return _Trial(gain - cost, gain, motif, occupancy, self.terms.shape[1])

    def enter(self, trial: _Trial) -> None:
        matrix, sequences, both_strands = trial.motif.probabilities, self.response.sequences, self.response.both_strands
        self.terms = np.column_stack([self.terms, trial.occupancy])
        self._refit(self.fit.coefficients)
        if (trial.motif.word or self.found) and trial.motif.information.sum() < LEAST_BITS:
            self.patterns += [trial.motif.word or trial.motif.consensus()] if trial.score > LEVEL else []
            return
        if all(best_cosine(matrix, each.motif.probabilities, both_strands).value < VARIANT for each in self.found):
            self.found.append(trial)
        log_odds, typical = site_log_odds(matrix)
        sites = find_sites(sequences, log_odds, math.log(OWNED_ODDS) + typical, both_strands)
        columns, codes = np.flatnonzero(column_bits(matrix) > _INFORMATIVE), sequences.codes.copy()
        codes[sites.positions[:, None] + np.where(sites.reverse[:, None], len(matrix) - 1 - columns, columns)] = N
        self.response = replace(self.response, sequences=sequences.with_codes(codes))

    def add_words(self, data: Dataset, settings: Settings) -> None:
        left = replace(data, sequences=self.response.sequences, scores=self.fit.residuals)
        words: list[Motif] = []
        seeds = cermit.seed(left, settings)
        for word in cermit.extend(left, replace(seeds, motifs=seeds.motifs[:SEEDS]), settings).motifs:
            cosines = (best_cosine(word.probabilities, each.probabilities, data.both_strands).value for each in words)
            if len(words) < WORDS and all(cosine < SAME_MOTIF for cosine in cosines):
                words.append(word)
        occupancies = self.response.occupancies([word.probabilities for word in words], settings.threads)
        self.pool = map_in_order(lambda i: self.tried(words[i], occupancies[i]), range(len(words)), settings.threads)

    def take(self, least: float, most: float) -> bool:
        n_terms = self.terms.shape[1]
        while self.pool and len(self.found) < most:
            self.pool.sort(key=lambda trial: trial.score)
            if not self.pool[-1].score > least:
                break
            best = self.pool.pop()
            if best.n_terms == self.terms.shape[1]:
                self.enter(best)
            else:
                self.pool.append(self.tried(best.motif))
        return self.terms.shape[1] > n_terms


def _as_motif(trial: _Trial) -> Motif:
    motif = replace(trial.motif, statistics={**trial.motif.statistics, "ln likelihood ratio of the scores": trial.gain})
    if not motif.word:
        return motif
    # The union bound over all words. A round cannot find more motifs than it has words.
    return replace(motif, score=trial.score, log_evalue=min(-trial.score, math.log(WORDS)), word=None)


def following_scores(
    data: Dataset, motifs: Sequence[Motif], settings: Settings, most: float
) -> tuple[list[Motif], str]:
    """The `motifs` that the scores follow and further ones from words, by how much they explain; and a note."""
    assert data.scores is not None
    scored = np.flatnonzero(~np.isnan(data.scores))
    response = Response.of(data.sequences.subset(scored), data.both_strands, data.scores[scored])
    regression = _Regression(response, np.column_stack([response.composition, dinucleotide_terms(response.sequences)]))
    for motif in motifs:
        if (trial := regression.tried(motif)).gain > LEVEL:
            regression.enter(trial)
    data = replace(data, orthologs=data.orthologs if len(scored) == len(data.scores) else None)
    # The first place may yet go to a word.
    enough = max(most, len(regression.found) + 1)
    regression.add_words(data, settings)
    while regression.take(LEVEL, enough) and len(regression.found) < enough:
        regression.add_words(data, settings)
    significant = sorted(regression.found, key=lambda trial: -trial.gain)
    regression.take(-math.inf, len(significant) + NEAR_MISSES if math.isinf(most) else most)
    note = "A regression on all the scores adds further motifs, and sets the order."
    if regression.patterns:
        note += f" It allows for words too common to be motifs: {', '.join(regression.patterns)}."
    return [_as_motif(trial) for trial in (*significant, *regression.found[len(significant) :])], note
