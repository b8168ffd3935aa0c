"""The beam search that grows seeds by a symbol and a gap at a time (XXmotif, 4.3)."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Codes, Ints
from motifsmith.core.words.extension import WordSpace, word_sites
from motifsmith.finders.xxmotif.search_set import SearchSet
from motifsmith.finders.xxmotif.words import score_words, word_key
from motifsmith.matching.sites import non_overlapping, site_counts
from motifsmith.model.alphabet import word_sets, word_text
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.sites import Sites
from motifsmith.options.settings import Settings

BEAM = 3
_HANDED_ON = 100
_SAME_SITES = 0.5
# Seeds to extend in the first pass and in later ones.
_EXTENDED = (500, 300)
# After a pass, hide the sites of at most this many words, whose ln E is below _STRONG.
_HIDDEN = 12
_STRONG = -10.0


class _Word(NamedTuple):
    sets: Codes
    sites: Sites
    log_evalue: float


def beam_search(space: WordSpace, seeds: Codes, threads: int) -> dict[bytes, float]:
    """Words that no extension improves, with their ln E.

    Each seed follows its BEAM best extensions for as long as they improve on their parents. A word that another
    seed has reached already is not followed twice.
    """
    seen = {word_key(word, space.both_strands) for word in seeds}
    words, origins = seeds, np.arange(len(seeds))
    finished = {}
    while len(words):
        own, children, values = score_words(space, words, True, threads)
        improving = values < own[:, None]
        for index in np.flatnonzero(~improving.any(axis=1)).tolist():
            finished[word_key(words[index], space.both_strands)] = float(own[index])
        origins = origins[improving.nonzero()[0]]
        ranked = np.lexsort((values[improving], origins))
        words, origins = children[improving][ranked], origins[ranked]
        fresh = []
        for index in np.flatnonzero(np.arange(len(origins)) - np.searchsorted(origins, origins) < BEAM).tolist():
            key = word_key(words[index], space.both_strands)
            if key not in seen:
                seen.add(key)
                fresh.append(index)
        words, origins = words[fresh], origins[fresh]
    return finished


def _sites_of(space: WordSpace, word: Codes) -> Sites:
    found = word_sites(space.planes, word, space.both_strands)
    return non_overlapping(Sites(len(word), found >> 1, found & 1 == 1, np.zeros(len(found))))


def _covered(sites: Sites) -> Ints:
    return (sites.positions[:, None] + np.arange(sites.width)).ravel()


def _distinct(space: WordSpace, log_evalues: dict[bytes, float]) -> Iterator[_Word]:
    """Words, best first, without those that have most sites in common with a better one."""
    owners = np.zeros(len(space.codes), np.int32)
    for rank, key in enumerate(sorted(log_evalues, key=log_evalues.__getitem__), 1):
        sets = np.frombuffer(key, np.uint8).copy()
        sites = _sites_of(space, sets)
        shared = np.bincount(owners[sites.positions + sites.width // 2], minlength=2)[1:].max()
        if shared < _SAME_SITES * len(sites):
            covered = _covered(sites)
            owners[covered[owners[covered] == 0]] = rank
            yield _Word(sets, sites, log_evalues[key])


def _search(search_set: SearchSet, seeds: Codes, count: int, threads: int) -> list[_Word]:
    """Parts and variants of a strong motif outrank all else, so the search is repeated without the best sites.

    A third pass, and each after it, follows one that had more strong words than it could hide.
    The paper has one pass, over all seeds. Of its words, all with E < 1 go on, and `count` at least.
    """
    space = search_set.word_space(seeds.shape[1])
    words: list[_Word] = []
    if search_set.published:
        for key, log_evalue in sorted(beam_search(space, seeds, threads).items(), key=lambda item: item[1]):
            if log_evalue >= 0 and len(words) >= count:
                break
            sets = np.frombuffer(key, np.uint8).copy()
            words.append(_Word(sets, _sites_of(space, sets), log_evalue))
        return [word for word in words if len(word.sites)]
    hidden = np.zeros(len(space.codes), bool)
    while True:
        promising = np.argsort(score_words(space, seeds, False, threads)[0], kind="stable")[: _EXTENDED[bool(words)]]
        found = list(islice(_distinct(space, beam_search(space, seeds[promising], threads)), count))
        strong = [word for word in found[:_HIDDEN] if word.log_evalue < _STRONG]
        if len(strong) < (_HIDDEN if words else 1):
            return words + found[: count // 2 if words else count]
        words += found[: count // 2]
        for word in strong:
            hidden[_covered(word.sites)] = True
        space = search_set.without(space, hidden)


def _seed_rows(motifs: MotifSet, width: int) -> Codes:
    """Each motif's word, or its consensus if it has none, without gaps at the ends."""
    words = [(motif.word or motif.consensus()).upper().strip("N")[:width].rstrip("N") for motif in motifs.motifs]
    return np.array([np.pad(word_sets(word), (0, width - len(word))) for word in words if word], np.uint8)


def extend(data: Dataset, motifs: MotifSet, settings: Settings) -> MotifSet:
    """The best words that grow from the seeds, each with the matrix of its sites."""
    search_set = SearchSet.of_sample(data, settings)
    seeds = _seed_rows(motifs, max(search_set.max_width, 5))
    count = max(_HANDED_ON, 5 * (settings.n_motifs or 0))
    return data.no_motifs("xxmotif").numbered(
        Motif(
            probabilities=site_counts(search_set.sequences, word.sites) / len(word.sites),
            n_sites=float(len(word.sites)),
            word=word_text(word.sets, data.rna),
            score=-word.log_evalue,
        )
        for word in (_search(search_set, seeds, count, settings.threads) if len(seeds) else ())
    )
