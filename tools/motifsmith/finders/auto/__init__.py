"""The default method: word seeds, EM against the local background, and motifs that compete for the bases."""

import logging
import math
from collections.abc import Sequence
from dataclasses import replace

from motifsmith.core.matrices.refit import Guess
from motifsmith.finders.auto.preparation import Passes, SearchData, passes_of, width_range
from motifsmith.finders.auto.ranking import CERTAIN, in_order, repeat_table, trimmed
from motifsmith.finders.auto.search import FIRST_SEEDS, Search
from motifsmith.finders.auto.sharpening import sharpened
from motifsmith.finders.shared.division import spread
from motifsmith.finders.shared.seeding import seed_words
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import NEAR_MISSES, Motif, MotifSet
from motifsmith.options.common import SearchOptions
from motifsmith.options.settings import Settings
from motifsmith.prepare.evidence import varying

log = logging.getLogger(__name__)

# The search goes on to this many motifs even if fewer are asked for, since a later one may take the first place.
COMPARED = 3

# Chance in a background's counts would pass for motifs, so each context needs about this many.
_COUNTS_IN_A_CONTEXT = 1200
_HIGHEST_ORDER = 4

# In this much sequence, a slight preference for a word of three would be significant.
_BASES_FOR_ORDER_2 = 400_000


def background_order(data: Dataset) -> int:
    """The unbound sequences set the order. Trained on bound ones alone, a high order would absorb the motif."""
    unbound = data.control or (data.sequences if data.scores is not None and not data.all_bound else None)
    if unbound is None:
        return 2 if data.sequences.lengths.sum() >= _BASES_FOR_ORDER_2 else 1
    contexts = unbound.lengths.sum() * (1 + data.both_strands) / _COUNTS_IN_A_CONTEXT
    # Where the compositions differ, the input leans on contexts that the controls seldom show.
    excess = float(((data.sequences.composition + 0.01) / (unbound.composition + 0.01)).max())
    return min(max(int(math.log(max(contexts, 1), 4 * max(excess, 1.0) ** 2)), 1), _HIGHEST_ORDER)


def seed(data: Dataset, settings: Settings) -> MotifSet:
    first = passes_of(data, settings).first
    words = seed_words(first.bound, first.ranks is not None, FIRST_SEEDS, settings.threads, first.control_words)
    return data.no_motifs("auto").numbered(words)


def _search(passes: Passes, seeds: Sequence[Motif], most: float) -> tuple[Search, SearchData]:
    """Each pass starts from what the one before has found. One that gives `most` certain motifs is the last."""
    options, known = passes.options, list[Guess]()
    for bases in passes.sizes:
        part = passes.first if bases == passes.sizes[0] else passes.prepared(bases)
        competition = part.competition(options, passes.division.bound.rna)
        search = Search(competition, part.control_words, part.level, options.keep_repeats)
        search.resume(known, most)
        if len(competition.factors) < most:
            search.run(seeds if part is passes.first else search.new_seeds(), most)
        if sum(factor.main.candidate.score >= CERTAIN for factor in competition.factors) >= most:
            break
        known = [form.candidate.fit.guess for factor in competition.factors for form in factor.forms]
    if len(competition.factors) > 1 or any(factor.variants for factor in competition.factors):
        search.pool += competition.settle(search.level)
    return search, part


def _notes(passes: Passes, searched: SearchData) -> list[str]:
    """Say what was taken into account and, on the terminal too, if that was not all of the input."""
    count, given = len(searched.bound.sequences), passes.division.bound.sequences
    if count == len(given):
        return [passes.division.evidence]
    part = f"{'a sample of' if searched.ranks is None else 'the best'} {count:,} of the {len(given):,} sequences"
    if count == len(spread(given, passes.sizes[-1])):
        log.warning("only %s were searched; see --max-bases", part)
    else:
        log.info("%s gave the motifs asked for; without --n-motifs all are searched", part)
    return [passes.division.evidence, f"Motifs and E-values come from {part}."]


def _ranked_alone(data: Dataset, options: SearchOptions) -> bool:
    """Regression on the scores takes neither priors nor a site model, and needs scores that differ."""
    if data.scores is None or not data.only_scores_tell or data.priors or options.model != "zoops":
        return False
    return varying(data.scores)


def refine(data: Dataset, seeds: MotifSet, settings: Settings) -> MotifSet:
    most = max(settings.n_motifs or math.inf, COMPARED)
    passes = passes_of(data, settings)
    search, prepared = _search(passes, seeds.motifs, most)
    factors, notes = search.competition.factors, _notes(passes, prepared)
    if not (ranked := _ranked_alone(data, settings)):
        search.take(-math.inf, most if settings.n_motifs else len(factors) + NEAR_MISSES)
    limits = search.competition.scores_without_priors() if prepared.bound.priors else [math.inf] * len(factors)
    widths = width_range(settings, data.rna)
    motifs = in_order(factors, limits, search.level, data.rna)
    if ranked:
        from motifsmith.finders.auto.residuals import following_scores

        motifs, note = following_scores(data, motifs, settings, most)
        motifs, notes = sorted(motifs, key=lambda motif: not motif.significant), [*notes, note]
    elif data.rna and prepared.has_controls and prepared.unbound:
        motifs = sharpened(motifs, prepared.bound.sequences, prepared.unbound.sequences, widths)
    found = data.no_motifs("auto").numbered(trimmed(motif, widths[0]) for motif in motifs[: settings.n_motifs])
    if settings.fit == "always" or (ranked and settings.fit == "auto"):
        from motifsmith.finders.fitting import fit_motifs

        found = fit_motifs(data, found, settings)
    found = replace(found, notes=tuple(notes))
    if prepared.repeats.found or search.repeats:
        return found.with_table(repeat_table(prepared.repeats, search.repeats, data.rna))
    return found
