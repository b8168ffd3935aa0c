"""Where only scores tell bound from unbound, cERMIT's words are right more often than EM at the top of the ranking."""

from dataclasses import replace

from motifsmith.finders import cermit
from motifsmith.finders.auto.fit import Arena, converge, first_guess
from motifsmith.finders.auto.search import COPY
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.settings import Settings

_ROUNDS = 4


def _softened(arena: Arena, motif: Motif) -> Motif:
    """A word's matrix counts exact matches alone. EM adds the weaker sites, unless it leaves for another motif."""
    fit = converge(arena, first_guess(motif), _ROUNDS)
    same = best_cosine(fit.matrix, motif.probabilities, arena.search_set.both_strands).value > COPY
    if not (same and fit.evidence > 0):
        return motif
    return replace(motif, probabilities=fit.matrix, n_sites=fit.n_sites, word=None, site_p_value=None)


def refine_words(data: Dataset, seeds: MotifSet, settings: Settings, arena: Arena) -> MotifSet:
    """Order and E-values are cERMIT's."""
    found = cermit.refine(data, cermit.extend(data, seeds, settings), settings)
    motifs = [_softened(arena, motif) if motif.significant else motif for motif in found.motifs]
    return replace(found.numbered(motifs), method="auto")
