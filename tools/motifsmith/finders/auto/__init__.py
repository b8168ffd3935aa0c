"""The default method: word seeds, EM against the local composition, and one ranking by Bayes factor."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from motifsmith.core.runtime.threads import both
from motifsmith.core.types import Ints
from motifsmith.finders.auto import placement
from motifsmith.finders.auto.contrast import IMITATED_FROM, Contrast, imitation
from motifsmith.finders.auto.fit import Arena
from motifsmith.finders.auto.ranking import leading_motifs
from motifsmith.finders.auto.search import SEEDS, Search
from motifsmith.finders.auto.sharpen import LEAST_SITES, sharpened
from motifsmith.finders.shared.division import Division, divide
from motifsmith.finders.shared.mixture import SearchSet
from motifsmith.finders.shared.seeding import sample, seed_words
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.sequences import Sequences
from motifsmith.options.settings import Settings
from motifsmith.prepare.control import shuffle
from motifsmith.prepare.evidence import varying

SCREENED_BASES = 400_000

# A domain that binds RNA reads only a few bases.
WIDTHS, RNA_WIDTHS = (5, 26), (5, 10)

# Chance in a background's counts would pass for motifs, so each context needs about this many.
_COUNTS_IN_A_CONTEXT = 1200
_HIGHEST_ORDER = 4


def background_order(data: Dataset) -> int:
    """As high as the unbound sequences allow. Trained on bound ones alone, a high order would absorb the motif."""
    unbound = data.control or (data.sequences if data.scores is not None and not data.all_bound else None)
    if unbound is None:
        return 1
    contexts = unbound.lengths.sum() * (1 + data.both_strands) / _COUNTS_IN_A_CONTEXT
    # Where the compositions differ, the input leans on contexts that the controls seldom show.
    excess = float(((data.sequences.composition + 0.01) / (unbound.composition + 0.01)).max())
    return min(max(int(math.log(max(contexts, 1), 4 * max(excess, 1.0) ** 2)), 1), _HIGHEST_ORDER)


def _suits_cermit(data: Dataset, settings: Settings) -> bool:
    """cERMIT takes neither priors nor a site model, and needs scores that differ."""
    if data.scores is None or data.all_bound or data.controls or data.priors or settings.model != "zoops":
        return False
    return varying(data.scores)


def seed(data: Dataset, settings: Settings) -> MotifSet:
    if _suits_cermit(data, settings):
        from motifsmith.finders import cermit

        return replace(cermit.seed(data, settings), method="auto")
    division = divide(data, settings.seed)
    sequences, has_ranks = division.bound.sequences, division.ranks is not None
    words = seed_words(sequences, data.background, data.both_strands, has_ranks, SEEDS, settings.threads)
    return data.no_motifs("auto").numbered(words)


def _arenas(division: Division, settings: Settings) -> tuple[Arena, Arena]:
    """All the bound sequences, and the sample of them that candidates compete in, which may be the same."""
    bound, chosen = division.bound, _screened(division)
    shapes = placement.rank_shapes(division.ranks, len(bound.sequences))
    widths = settings.width_range(*(RNA_WIDTHS if bound.rna else WIDTHS))
    whole = Arena(SearchSet.of(bound, settings.threads), shapes, widths, settings.model == "oops")
    return whole, whole.subset(chosen) if len(chosen) < len(bound.sequences) else whole


def _screened(division: Division) -> Ints:
    return sample(division.bound.sequences, division.ranks is not None, SCREENED_BASES)


def _references(division: Division, settings: Settings) -> tuple[SearchSet | None, Sequences]:
    """What shows how common a candidate is anyway, if anything does; and what the first motif is sharpened against."""
    bound, others = division.bound, division.unbound
    if others:
        return SearchSet.of(replace(bound, sequences=others, priors=()), settings.threads), others
    screened, rng, imitated = bound.sequences.subset(_screened(division)), np.random.default_rng(settings.seed), None
    if screened.lengths.sum() > IMITATED_FROM:
        sequences = imitation(screened, bound.both_strands, rng)
        imitated = SearchSet.of(replace(bound, sequences=sequences, priors=()), settings.threads)
    return imitated, shuffle(screened, 2, rng)


def _sharpened(search: Search, division: Division, unbound: Sequences, motif: Motif) -> Motif:
    if not motif.significant or (motif.n_sites or 0.0) < LEAST_SITES:
        return motif
    # A protein that binds RNA often prefers a composition around its word, which only controls can show.
    widest = search.sample.widths[1] if division.bound.rna and division.unbound else motif.width
    matrix = sharpened(motif.probabilities, search.sample.search_set, unbound, widest, search.threads)
    return replace(motif, probabilities=matrix)


def refine(data: Dataset, seeds: MotifSet, settings: Settings) -> MotifSet:
    if _suits_cermit(data, settings):
        from motifsmith.finders.auto.ranked import refine_words

        _, top = _arenas(divide(data, settings.seed), settings)
        return refine_words(data, seeds, settings, top)
    if data.orthologs:
        from motifsmith.prepare.priors import conservation_prior

        data = replace(data, priors=(*data.priors, conservation_prior(data)))
    division = divide(data, settings.seed)
    if not division.bound.sequences.composition.any():
        return data.no_motifs("auto")
    references, arenas = both(
        partial(_references, division, settings), partial(_arenas, division, settings), settings.threads
    )
    everywhere, unbound = references
    contrasts = {arena: Contrast.of(arena, everywhere, not division.unbound) for arena in arenas} if everywhere else {}
    search = Search(*arenas, contrasts, settings.threads)
    search.add(seeds.motifs)
    motifs = leading_motifs(search, division, settings.n_motifs, partial(_sharpened, search, division, unbound))
    notes = [division.evidence]
    if search.repeats:
        pieces = ", ".join(Motif(probabilities=matrix).consensus(data.rna) for matrix in search.repeats)
        notes.append(f"Left out as pieces of repeats, since their sites agree far beyond a protein's reach: {pieces}.")
    return replace(data.no_motifs("auto").numbered(motifs), notes=tuple(notes))
