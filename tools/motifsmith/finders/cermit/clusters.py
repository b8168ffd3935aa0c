"""From words to distinct matrices: similar words gather around the best, and their matrices are averaged."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.statistics.special import log_hypergeometric_tail
from motifsmith.core.types import Codes, Flags, Floats
from motifsmith.core.words.sets import FLANK, SIZE_SHIFT
from motifsmith.finders.cermit.climb import extend, word_of
from motifsmith.finders.cermit.matrices import informative_span, word_counts
from motifsmith.finders.cermit.ranking import USUAL_WIDTHS, Ranking, ranking_of
from motifsmith.finders.shared.blends import blended_parts
from motifsmith.matching.alignment import Overlay, best_cosine, least_distance
from motifsmith.matching.harbison import harbison_overlay
from motifsmith.model.alphabet import SYMBOL_COLUMNS, word_sets, word_text
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import NEAR_MISSES, SIGNIFICANT, Motif, MotifSet, Table, Value, by_score, other_strand
from motifsmith.model.sites import Sites
from motifsmith.options.settings import Settings

_HARBISON_SIMILARITY = 0.75
_LOG_CO_OCCURRENCE = math.log(1e-20)
_SAME_COSINE = 0.75


@dataclass(frozen=True, eq=False)
class _Word:
    """A word with those of its sites that no better motif has taken."""

    ranking: Ranking
    word: Codes
    sites: Sites

    @cached_property
    def holders(self) -> Flags:
        return self.ranking.holders(self.sites)

    @cached_property
    def weight(self) -> int:
        return int(self.ranking.weights[self.holders].sum())

    @cached_property
    def score(self) -> float:
        """As published it is J, where the search raised ±J² / 2."""
        score = self.ranking.score(self.word, self.weight)
        return math.copysign(math.sqrt(2 * abs(score)), score) if self.ranking.published else score

    @property
    def significant(self) -> bool:
        return self.ranking.log_evalue(self.word, self.weight) < math.log(SIGNIFICANT)

    @cached_property
    def middles(self) -> Floats:
        return self.sites.positions.astype(np.float64) + len(self.word) / 2

    @cached_property
    def counts(self) -> Floats:
        return word_counts(self.ranking, self.sites, self.holders)

    @cached_property
    def matrix(self) -> Floats:
        """With its flanks."""
        return normalised(self.counts)


def _distances(word: _Word, other: _Word) -> Floats:
    """From the middle of each site of `word` to the nearest middle of a site of `other`."""
    theirs = np.concatenate([[-np.inf], other.middles, [np.inf]])
    following = np.searchsorted(theirs, word.middles)
    return np.minimum(theirs[following] - word.middles, word.middles - theirs[following - 1])


def _co_occur(centre: _Word, other: _Word) -> bool:
    """Whether the two share sites in more regions than chance allows, or in most of the smaller set.

    The paper has only the first rule.
    """
    ranking, sizes = centre.ranking, (float(centre.weight >> SIZE_SHIFT), float(other.weight >> SIZE_SHIFT))

    def enough(shared: Flags) -> bool:
        count, regions = float(np.count_nonzero(shared)), float(ranking.objective.total >> SIZE_SHIFT)
        most = 2 * count > min(sizes) and not ranking.published
        return most or log_hypergeometric_tail(count, regions, *sizes) < _LOG_CO_OCCURRENCE

    reach = min(len(centre.word), len(other.word)) / 2
    if not enough(centre.holders & other.holders):
        return False
    return enough(ranking.holders(other.sites.take(_distances(other, centre) <= reach)))


def _place_in(centre: _Word, other: _Word) -> Overlay | None:
    """Where `other` lies on `centre` if it belongs to its cluster."""
    if centre.ranking.published:
        if not _co_occur(centre, other):
            return None
        overlay = harbison_overlay(centre.matrix[FLANK:-FLANK], other.matrix[FLANK:-FLANK], centre.ranking.both_strands)
        return overlay if 1 - overlay.value >= _HARBISON_SIMILARITY else None
    first, second = SYMBOL_COLUMNS[centre.word], SYMBOL_COLUMNS[other.word]
    if (overlay := best_cosine(first, second, centre.ranking.both_strands)).value >= _SAME_COSINE:
        return overlay
    if _co_occur(centre, other):
        overlay = least_distance(centre.matrix[FLANK:-FLANK], other.matrix[FLANK:-FLANK], centre.ranking.both_strands)
        if 1 - overlay.value >= _HARBISON_SIMILARITY:
            return overlay
    return None


def _averaged(centre: _Word, members: list[tuple[_Word, Overlay]]) -> Floats:
    """The members' matrices in the centre's frame, each weighted by its score."""
    total = centre.matrix * max(centre.score, 1.0)
    for member, (_, offset, reverse) in members:
        matrix = other_strand(member.matrix) if reverse else member.matrix
        first, last = max(offset, 0), min(offset + len(matrix), len(total))
        total[first:last] += matrix[first - offset : last - offset] * max(member.score, 0.0)
    return normalised(total)


def _motif(centre: _Word, members: list[tuple[_Word, Overlay]], data: Dataset, widths: tuple[int, int]) -> Motif:
    ranking, word = centre.ranking, word_text(centre.word, data.rna)
    matrix, span = _averaged(centre, members), slice(FLANK, -FLANK)
    if not ranking.published:
        span = informative_span(matrix, centre.counts, data.sequences.composition, widths)
    return Motif(
        probabilities=matrix[span],
        word=word,
        n_sites=float(max(centre.holders[: len(data.sequences)].sum(), 1)),
        score=centre.score,
        log_evalue=ranking.log_evalue(centre.word, centre.weight),
        statistics={
            "Best word": word,
            "Regions with the word": int(centre.holders.sum()),
            "Random-set z-score": ranking.z_score(centre.holders),
            "Words in the cluster": 1 + len(members),
        },
    )


def _unblended(whole: _Word) -> list[_Word]:
    """The two narrower words that its sites in bound regions fall into, if they do and both are significant.

    A set gains by joining those of two motifs. The parts climb no further, which would join them again.
    """
    ranking = whole.ranking
    if ranking.published or not whole.significant:
        return []
    bound = np.isin(ranking.pool.sequence_of(whole.sites.positions), np.flatnonzero(ranking.excess > 0))
    parts = []
    for matrix, _ in blended_parts(ranking.pool, whole.sites.take(bound), ranking.both_strands):
        word = word_of(Motif(probabilities=matrix))
        sites = ranking.sites(word)
        parts.append(_Word(ranking, word, sites.take(_distances(_Word(ranking, word, sites), whole) < len(word) / 2)))
    sound = (each.significant and each.score > -math.inf and len(each.sites) < len(whole.sites) for each in parts)
    return parts if all(sound) else []


def _clusters(words: list[_Word], data: Dataset, widths: tuple[int, int]) -> Iterator[Motif]:
    """Best first. Unless as published, a word is judged without the sites of better clusters, so that no piece of a
    motif comes again.
    """
    while words := sorted((each for each in words if each.score > -math.inf), key=lambda each: -each.score):
        centre, *others = words
        if parts := _unblended(centre):
            words = parts + others
            continue
        places = [_place_in(centre, other) for other in others]
        members = [(other, place) for other, place in zip(others, places, strict=True) if place]
        yield _motif(centre, members, data, widths)
        words = [other for other, place in zip(others, places, strict=True) if not place]
        for index, other in enumerate(() if centre.ranking.published else words):
            taken = np.zeros(len(other.sites), bool)
            for each in (centre, *(member for member, _ in members)):
                taken |= _distances(other, each) < (len(other.word) + len(each.word)) / 2
            words[index] = replace(other, sites=other.sites.take(~taken)) if taken.any() else other


def _word_table(ranking: Ranking, words: Sequence[str], rna: bool) -> Table:
    rows: list[list[Value]] = []
    for sets in map(word_sets, words):
        holders = ranking.holders(ranking.sites(sets))
        z_score = ranking.z_score(holders)
        rows.append([word_text(sets, rna), int(holders.sum()), z_score])
    return Table("word_scores", ("word", "regions", "J"), rows)


def refine(data: Dataset, motifs: MotifSet, settings: Settings) -> MotifSet:
    """Motifs that are not this method's own words are first extended."""
    result, ranking = data.no_motifs("cermit"), ranking_of(data, settings)
    if ranking is None:
        return replace(result, notes=("Nothing was searched: there are too few sequences, or their scores are equal.",))
    lengths = range(ranking.objective.min_width, ranking.objective.max_width + 1)
    if motifs.method != "cermit" or any(len(motif.word or "") not in lengths for motif in motifs.motifs):
        motifs = extend(data, motifs, settings)
    words = [_Word(ranking, word, ranking.sites(word)) for word in (word_sets(m.word or "") for m in motifs.motifs)]
    widths = settings.width_range(*USUAL_WIDTHS)
    found: list[Motif] = []
    for motif in _clusters(words, data, widths):
        found.append(motif)
        misses = sum(not each.significant for each in found)
        # Taking sites away can raise a word's score, so a few more clusters are made than were asked for.
        spare = len(found) - (settings.n_motifs or 0)
        ended = misses >= NEAR_MISSES and not ranking.published
        if spare >= 0 and (ended or (settings.n_motifs and spare >= NEAR_MISSES)):
            break
    tables = (_word_table(ranking, settings.score_word, data.rna),) if settings.score_word else ()
    return replace(result.numbered(by_score(found)), notes=(ranking.note,), tables=tables)
