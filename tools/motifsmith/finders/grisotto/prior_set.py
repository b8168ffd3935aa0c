"""Which sequences are searched, and all that is known of where their sites lie."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from motifsmith.core.sequences.markov import count_words
from motifsmith.core.types import Floats
from motifsmith.finders.shared.division import divide
from motifsmith.finders.shared.word_census import word_probabilities
from motifsmith.model.alphabet import canonical_words
from motifsmith.model.dataset import Dataset
from motifsmith.model.sequences import Sequences
from motifsmith.options.priors import WORD_WIDTH
from motifsmith.options.settings import Settings
from motifsmith.prepare.priors import conservation_prior, control_prior
from motifsmith.prepare.priors.scores import words_at
from motifsmith.prepare.site_prior import site_prior

# Where scores say which sequences are bound, the one of this rank is half as likely as the first to have a site.
_HALF_RANK = 50

_PSEUDOCOUNT = 2.0

# (1 - λ) / λ for the paper's best single prior, DC, and for its combination of three.
_PUBLISHED_STRENGTHS = (10.5, 20.0)


def _discounts(data: Dataset, unbound: Sequences, width: int) -> Floats:
    """At each position, how much rarer the background makes the word than it is in unbound sequences; at most 1.

    A Markov chain does not foresee repeats, or the motifs that all promoters have.
    """
    canonical = canonical_words(width, data.both_strands)
    seen = np.bincount(canonical, count_words(unbound.codes, width), len(canonical))
    expected = np.bincount(canonical, word_probabilities(data.background, width), len(canonical)) * seen.sum()
    ratios = np.minimum((expected + _PSEUDOCOUNT) / (seen + _PSEUDOCOUNT), 1.0)
    return ratios[words_at(data.sequences, width, data.both_strands)]


@dataclass(frozen=True, eq=False)
class PriorSet:
    """`data` holds the bound sequences and every prior.

    width: of the seeds, and of the window at which the priors are read.
    position_priors, sequence_priors: as `site_prior` gives them, and then lowered for words that unbound
        sequences are rich in, and for sequences with poor scores.
    evidence: sentences that say what was used.
    published: nothing is lowered, and every sequence has a site.
    """

    data: Dataset
    width: int
    position_priors: Floats
    sequence_priors: Floats
    evidence: str
    published: bool = False

    @classmethod
    def of(cls, data: Dataset, settings: Settings) -> Self:
        """Priors from controls and orthologues are made here, so that each null run makes its own."""
        width = min(WORD_WIDTH, settings.max_width or WORD_WIDTH)
        control_weight = float(not data.priors) if settings.control_weight is None else settings.control_weight
        if data.orthologs:
            data = replace(data, priors=(*data.priors, conservation_prior(data, width)))
        division = divide(data, settings.seed)
        sequences, priors = division.bound.sequences, list(division.bound.priors)
        if division.unbound and control_weight:
            prior = control_prior(sequences, division.unbound, width, data.both_strands)
            priors.append(replace(prior, weight=control_weight))
        position_priors, sequence_priors = np.ones(len(sequences.codes)), np.ones(len(sequences))
        evidence = "GRISOTTO had no prior on where sites lie."
        if priors:
            if (strength := settings.in_effect("prior_strength")) is None:
                strength = _PUBLISHED_STRENGTHS[sum(p.weight > 0 for p in priors) > 1]
            position_priors, sequence_priors = site_prior(priors, sequences, width, strength)
            if strength > 1:
                # The strength weighs where a site lies. On whether there is one, it would leave a few sequences.
                sequence_priors = site_prior(priors, sequences, width).sequence_priors
            total = sum(prior.weight for prior in priors)
            evidence = f"GRISOTTO's priors: {', '.join(f'{p.label} ({p.weight / total:.0%})' for p in priors)}."
        bound = replace(division.bound, priors=priors)
        if settings.as_published:
            evidence += f" It ran as published{f', with λ = {1 / (1 + strength):.3g}' if priors else ''}."
            return cls(bound, width, position_priors, np.ones(len(sequences)), evidence, published=True)
        if division.unbound:
            position_priors = position_priors * _discounts(division.bound, division.unbound, width)
        if division.ranks is not None and not data.all_bound:
            sequence_priors = sequence_priors / (1 + division.ranks / _HALF_RANK)
            evidence += " Sequences with better scores counted as likelier to have a site."
        return cls(bound, width, position_priors, sequence_priors, evidence)
