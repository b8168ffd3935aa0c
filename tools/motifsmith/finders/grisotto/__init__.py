"""GRISOTTO (Carvalho and Oliveira): RISOTTO's words, improved greedily under a score that joins match and priors."""

import itertools
from dataclasses import replace

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.types import Codes
from motifsmith.core.words.bis import ANY
from motifsmith.errors import UsageError
from motifsmith.finders.grisotto.greedy import (
    PUBLISHED_EMISSIONS,
    Climber,
    Scored,
    Winner,
    most_specific,
    symbols_of,
    winners,
)
from motifsmith.finders.grisotto.prior_set import PriorSet
from motifsmith.finders.grisotto.risotto import FEWEST_WORDS, MOST_WORDS, risotto
from motifsmith.finders.grisotto.seeds import favoured_seeds, quorum_seeds
from motifsmith.matching.sites import site_counts
from motifsmith.model.alphabet import word_sets, word_text
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import PSEUDOCOUNT, Motif, MotifSet, by_score
from motifsmith.options.settings import Settings

WIDTHS = (5, 18)
MOTIFS = 5


def background_order(data: Dataset) -> int:
    """A high order would absorb the motif if it were trained on the bound sequences alone."""
    return 3 if data.controls or data.only_scores_tell else 1


def seed(data: Dataset, settings: Settings) -> MotifSet:
    """RISOTTO's 50 best words and, unless as published, 30 that the evidence favours.

    If the user has set RISOTTO, the seeds are all of its words.
    """
    prior_set = PriorSet.of(data, settings)
    sequences = prior_set.data.sequences
    census = risotto(sequences, prior_set.width, data.both_strands, settings.quorum, settings.mismatches)
    alone = settings.quorum is not None or settings.mismatches is not None
    seeds = list(itertools.islice(quorum_seeds(prior_set, census), None if alone else FEWEST_WORDS))
    if not (alone or prior_set.published):
        words = {each.word for each in seeds}
        others = (each for each in favoured_seeds(prior_set) if each.word not in words)
        seeds += itertools.islice(others, MOST_WORDS - FEWEST_WORDS + 4 * max((settings.n_motifs or 0) - MOTIFS, 0))
    note = (
        f"RISOTTO found {len(census.words):,} words of {prior_set.width} bases in at least {census.quorum:g}% of "
        f"the sequences, with at most {census.mismatches} of the bases changed."
    )
    return replace(data.no_motifs("grisotto").numbered(seeds), notes=(note,))


def _start(motif: Motif, widest: int) -> Codes:
    symbols = word_sets(motif.consensus())
    return symbols[max(most_specific(symbols, widest), 0) :][:widest]


def _motif(winner: Winner, data: Dataset, narrowest: int) -> Motif:
    """The matrix is counted from the sites, with flanks if the word is too narrow."""
    word = word_text(symbols_of(winner.found.word))
    flank, width = max(narrowest - len(word) + 1, 0) // 2, max(narrowest, len(word))
    counts = site_counts(data.sequences, winner.sites, winner.posteriors, flank)[:width] + PSEUDOCOUNT
    return Motif(
        probabilities=normalised(counts),
        word=("N" * flank + word + "N" * flank)[:width],
        n_sites=float(winner.posteriors.sum()),
        score=winner.found.score,
        statistics={"Log likelihood ratio, less the word's cost": winner.found.score},
    )


def _published_motif(found: Scored, prior_set: PriorSet) -> Motif:
    """The paper reports the word, and turns it into a matrix by its table 2."""
    symbols, sequences = symbols_of(found.word), prior_set.data.sequences
    return Motif(
        probabilities=PUBLISHED_EMISSIONS[symbols],
        word=word_text(symbols),
        n_sites=float(np.count_nonzero(sequences.window_counts(len(symbols))) or 1),
        score=found.score,
        statistics={"BIS / λ, above a flat matrix and flat priors": found.score},
    )


def extend(data: Dataset, seeds: MotifSet, settings: Settings) -> MotifSet:
    """A matrix starts from its consensus. E-values are left to the second tier of significance."""
    prior_set, (narrowest, widest) = PriorSet.of(data, settings), settings.width_range(*WIDTHS)
    plain = settings.in_effect("word_alphabet") == "plain"
    climber, wanted = Climber(prior_set, settings.model == "oops", plain, settings.threads), settings.n_motifs or MOTIFS
    widest = prior_set.width if prior_set.published else widest
    starts = [start for motif in seeds.motifs if set(word_text(start := _start(motif, widest))) != {"N"}]
    if prior_set.published:
        if narrowest > widest or (settings.max_width or widest) > widest:
            raise UsageError(f"GRISOTTO's words have {widest} columns as published; leave out the widths above that")
        padded = (np.pad(start, (0, widest - len(start)), constant_values=ANY) for start in starts)
        best = {top.word: top for top in sorted(map(climber.climb_by_bis, padded), reverse=True)}
        motifs = [_published_motif(top, prior_set) for top in itertools.islice(best.values(), wanted)]
    else:
        found = winners(climber, starts, prior_set.width, widest)
        motifs = [_motif(each, prior_set.data, narrowest) for each in itertools.islice(found, wanted)]
    notes = (*(seeds.notes if seeds.method == "grisotto" else ()), prior_set.evidence)
    return replace(data.no_motifs("grisotto").numbered(by_score(motifs)), notes=notes)
