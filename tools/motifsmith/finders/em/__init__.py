"""MEME-style EM with the first tier of Tanaka, Bailey and Keich: a discriminative score picks the candidate."""

from dataclasses import replace

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.sequences.markov import word_codes
from motifsmith.finders.em.candidates import Candidate, find_candidates
from motifsmith.finders.em.scores import log_choices, score_candidate
from motifsmith.finders.em.three_gamma import ThreeGamma
from motifsmith.finders.shared.blends import blended_parts
from motifsmith.finders.shared.mixture import SearchSet
from motifsmith.finders.shared.seeding import seed_words
from motifsmith.matching.alignment import best_cosine, least_distance
from motifsmith.matching.site_calls import call_sites
from motifsmith.matching.sites import find_sites
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import NEAR_MISSES, Motif, MotifSet, Value, by_score, format_from_log
from motifsmith.options.em import BEST_SCORES, PUBLISHED_SCORES, THREE_GAMMA
from motifsmith.options.settings import Settings
from motifsmith.significance.tier_one import Comparison

WIDTHS = (6, 13)

_SEEDS = 16
_SURE_BITS = 8.0
_SAME_COSINE, _SAME_DISTANCE = 0.7, 0.2

Scored = tuple[Candidate, dict[str, float]]


def background_order(data: Dataset) -> int:
    """A high order that is trained on the input itself would absorb the motif."""
    return 4 if data.controls else 1


def seed(data: Dataset, settings: Settings) -> MotifSet:
    return data.no_motifs("em").numbered(seed_words(_search_set(data, settings), False, _SEEDS))


def _search_set(data: Dataset, settings: Settings) -> SearchSet:
    """As published, the Markov chain alone is the background."""
    if not settings.as_published:
        return SearchSet.of(data, settings.threads)
    codes, background = data.sequences.codes, data.background
    logs = np.full(len(codes), np.inf, np.float32)
    for order, words in enumerate(background.words):
        ending = np.roll(word_codes(codes, order + 1), order)
        logs[ending >= 0] = np.log(normalised(words.reshape(-1, 4))).ravel()[ending[ending >= 0]]
    return SearchSet(data.sequences, background, data.both_strands, logs, data.priors)


def _candidates(data: Dataset, seeds: MotifSet, settings: Settings) -> list[Candidate]:
    search_set, widths = _search_set(data, settings), settings.width_range(*WIDTHS)
    return find_candidates(search_set, seeds.motifs, widths, settings.model, settings.threads, settings.as_published)


def comparison_for(data: Dataset, settings: Settings) -> Comparison:
    """The paper has one null sequence for each of the input's, and tries every threshold."""
    if settings.as_published:
        return replace(Comparison.of(data, settings.seed, max_copies=1), every_threshold=True)
    return Comparison.of(data, settings.seed)


def scored_candidates(
    data: Dataset, seeds: MotifSet, settings: Settings, names: tuple[str, ...], comparison: Comparison
) -> list[Scored]:
    """One search's candidates, each with the scores `names`."""
    found = _candidates(data, seeds, settings)
    return map_in_order(lambda each: (each, score_candidate(data, comparison, each, names)), found, settings.threads)


def best_first(scored: list[Scored], name: str) -> list[Scored]:
    """Scores know nothing of the priors, so those are added. Rank tests tie often, and then the likelihood decides."""
    return sorted(scored, key=lambda pair: (-pair[1][name] - pair[0].log_prior, -pair[0].ratio))


def _alike(first: Motif, second: Motif, both_strands: bool) -> bool:
    """The weak sites that a motif leaves behind make variants of it, often shifted or shorter."""
    pair = first.probabilities, second.probabilities, both_strands
    return best_cosine(*pair).value > _SAME_COSINE or least_distance(*pair).value < _SAME_DISTANCE


def _without_blend(data: Dataset, candidate: Candidate) -> tuple[Dataset, MotifSet] | None:
    """If the sites are two motifs', the data without those of the rarer one, and the commoner as a seed."""
    # Chance matches may make up most of the sites, and hide the two kinds among the surest.
    for count in (len(candidate.sites) // part for part in (4, 2, 1)):
        sites = candidate.sites.take(np.arange(count))
        if parts := blended_parts(data.sequences, sites, data.both_strands):
            rarer = np.log2(parts[1][0] / data.background.frequencies)
            theirs = find_sites(data.sequences, rarer, _SURE_BITS, data.both_strands)
            if len(theirs):
                rest = replace(data, sequences=data.sequences.erased(theirs.positions, theirs.width))
                return rest, MotifSet(motifs=[Motif(probabilities=parts[0][0])])
    return None


def _next_motif(
    data: Dataset, seeds: MotifSet, settings: Settings, earlier: list[Motif], gamma: ThreeGamma | None
) -> Motif | None:
    """The best candidate that is unlike the earlier motifs."""
    name = settings.em_score or (PUBLISHED_SCORES if settings.as_published else BEST_SCORES)[settings.model]
    comparison = comparison_for(data, settings)
    if gamma:
        scored = [(each, {name: gamma.score(each)}) for each in _candidates(data, seeds, settings)]
    else:
        scored = scored_candidates(data, seeds, settings, (name,), comparison)
    for candidate, scores in best_first(scored, name):
        motif = candidate.motif
        if any(_alike(motif, other, data.both_strands) for other in earlier):
            continue
        if not settings.as_published and (apart := _without_blend(data, candidate)):
            return _next_motif(*apart, settings, earlier, gamma)
        further = score_candidate(data, comparison, candidate, ("selective-mhg", "e-value"))
        statistics: dict[str, Value] = {
            f"Score ({name})": scores[name],
            "Log likelihood ratio": candidate.ratio,
            "MEME's E-value": format_from_log(-further["e-value"]),
        }
        log_evalue = log_choices(motif.width, len(data.sequences)) - further["selective-mhg"]
        log_evalue = gamma.log_choices - scores[name] if gamma else log_evalue
        return replace(motif, score=scores[name] + candidate.log_prior, log_evalue=log_evalue, statistics=statistics)
    return None


def _promising(motif: Motif, n_sequences: int, settings: Settings) -> bool:
    """Null runs pass motifs that the cautious E-value does not, so half of its correction is asked for here."""
    if settings.em_score == THREE_GAMMA:
        return motif.significant
    return motif.log_evalue is not None and motif.log_evalue < log_choices(motif.width, n_sequences) / 2


def _enough(motifs: list[Motif], n_sequences: int, settings: Settings) -> bool:
    if settings.n_motifs:
        return len(motifs) == settings.n_motifs
    return sum(not _promising(motif, n_sequences, settings) for motif in motifs) == NEAR_MISSES


def refine(data: Dataset, seeds: MotifSet, settings: Settings) -> MotifSet:
    """One motif a round, each in the sequences without the sites of those before it.

    No motif is given a higher score than the first, so that a null run needs only its first round. Where the
    seeds are this method's own, each promising motif is followed by new ones from what is left.
    """
    motifs: list[Motif] = []
    remaining, single, gamma = data, replace(settings, threads=1), None
    if settings.em_score == THREE_GAMMA:
        gamma = ThreeGamma(
            data, lambda null: _candidates(null, seed(null, single), single), settings.seed, settings.threads
        )
    while motif := _next_motif(remaining, seeds, settings, motifs, gamma):
        motifs.append(replace(motif, score=min(each.score or 0.0 for each in (motif, *motifs[:1]))))
        if _enough(motifs, len(data.sequences), settings):
            break
        sites = call_sites(remaining, motif).sites
        remaining = replace(remaining, sequences=remaining.sequences.erased(sites.positions, sites.width))
        if seeds.method == "em" and _promising(motif, len(data.sequences), settings):
            seeds = seed(remaining, settings)
    note = f"EM ran as published, against a plain Markov chain of order {data.background.order}."
    return replace(data.no_motifs("em").numbered(by_score(motifs)), notes=(note,) * settings.as_published)
