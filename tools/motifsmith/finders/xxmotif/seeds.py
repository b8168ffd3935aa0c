"""Degenerate 5-mers, and gapped palindromic and tandem 6-mers (XXmotif, 4.2 and 4.3)."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from motifsmith.core.sequences.markov import count_words, word_codes
from motifsmith.core.types import Codes, Floats, Ints
from motifsmith.core.words.chance import Chances, word_chances
from motifsmith.core.words.extension import GAP, GAP_COST, SYMBOL_COST
from motifsmith.finders.xxmotif.search_set import SearchSet
from motifsmith.finders.xxmotif.words import score_words, word_key
from motifsmith.model.alphabet import reverse_complement_words, sets_of_codes, word_text
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.settings import Settings

GAPS = range(12)
VARIANTS = 5
WIDEST = 6 + GAPS[-1]
_ANY_VARIANT = 400
_HANDED_ON = 1000


class _Family(NamedTuple):
    """Exact seeds by code, and the ways to make one degenerate.

    A way is two changes, each an exclusive-or on one base of the code (or 0), whose results are allowed too.
    """

    seeds: Ints
    changes: Ints
    length: int
    gap: int


def _families() -> Iterator[_Family]:
    single = [[flip << 2 * place for flip in (1, 2, 3)] for place in range(6)]
    double = [pair for places in itertools.combinations(single[:5], 2) for pair in itertools.product(*places)]
    yield _Family(np.arange(4**5), np.array([(0, 0), *((one, 0) for one in np.ravel(single[:5])), *double]), 5, 0)
    halves = np.arange(64)
    for right, partners in ((reverse_complement_words(3), (5, 4, 3)), (halves, (3, 4, 5))):
        changes = [pair for i, j in enumerate(partners) for pair in zip(single[i], single[j], strict=True)]
        for gap in GAPS:
            yield _Family(halves << 6 | right, np.array([(0, 0), *changes]), 6, gap)


def _base_sets(codes: Ints, family: _Family) -> Codes:
    """Exact words of the family as rows of sets, with its gap."""
    sets = sets_of_codes(codes, family.length)
    return np.insert(sets, [3] * family.gap, GAP, axis=-1) if family.gap else sets


def _exact_counts(search_set: SearchSet, family: _Family, triplets: Ints) -> Ints:
    if family.gap == 0:
        counts = count_words(search_set.sequences.codes, family.length)
    else:
        # An N in either half makes the code negative.
        codes = triplets[: -3 - family.gap] << 6 | triplets[3 + family.gap :]
        counts = np.bincount(np.maximum(codes, -1) + 1, minlength=4**6 + 1)[1:]
    return counts + counts[reverse_complement_words(family.length)] if search_set.data.both_strands else counts


def _best_variants(search_set: SearchSet, family: _Family, counts: Ints, chances: Chances) -> tuple[Codes, Floats]:
    """The VARIANTS best degenerations of each exact seed, with their ln E by Poisson's approximation to eq. 30."""
    first, second = family.changes.T
    members = family.seeds[:, None, None] ^ np.stack([0 * first, first, second, first ^ second], axis=1)
    repeats = (1 + (first == 0)) * (1 + (second == 0))
    needed = np.flatnonzero(np.bincount(members.ravel()))
    chance = np.zeros(len(counts))
    chance[needed] = word_chances(np.ascontiguousarray(_base_sets(needed, family)), chances)
    observed = counts[members].sum(axis=2) / repeats
    expected = chance[members].sum(axis=2) / repeats * counts.sum()
    palindromic = (np.sort(reverse_complement_words(family.length)[members]) == np.sort(members)).all(axis=2)
    deviance = observed * np.log(np.maximum(observed, 1e-9) / np.maximum(expected, 1e-9)) - observed + expected
    # Both strands count the same sites of a palindrome.
    deviance *= np.sign(observed - expected) / (1 + (palindromic & search_set.data.both_strands))
    best = np.argsort(-deviance, axis=1, kind="stable")[:, :VARIANTS]
    rows = np.arange(len(members))[:, None]
    words = np.bitwise_or.reduce(_base_sets(members[rows, best], family), axis=2)
    words = np.pad(words.reshape(-1, words.shape[2]), ((0, 0), (0, WIDEST - words.shape[2])))
    return words, family.length * SYMBOL_COST + family.gap * GAP_COST - deviance[rows, best].ravel()


def enumerate_seeds(search_set: SearchSet, chances: Chances) -> tuple[Codes, Floats]:
    """The paper's 5,120 + 3,840 + 3,840 seeds, less those wider than a motif may be, and their rough ln E."""
    triplets = word_codes(search_set.sequences.codes, 3)
    counts: dict[tuple[int, int], Ints] = {}
    found = []
    for family in _families():
        shape = family.length, family.gap
        if sum(shape) <= max(search_set.max_width, 5):
            if shape not in counts:
                counts[shape] = _exact_counts(search_set, family, triplets)
            found.append(_best_variants(search_set, family, counts[shape], chances))
    words, log_evalues = zip(*found, strict=True)
    return np.concatenate(words), np.concatenate(log_evalues)


def seed(data: Dataset, settings: Settings) -> MotifSet:
    """The most promising seeds. Their scores are -ln E as the words' stage reckons it, and are not calibrated."""
    search_set = SearchSet.of_sample(data, settings)
    if not search_set.trials(5)[0]:
        return data.no_motifs("xxmotif")
    space = search_set.word_space(WIDEST)
    words, log_evalues = enumerate_seeds(search_set, space.chances)
    if search_set.conservation or search_set.localisation:
        log_evalues = score_words(space, words, False, settings.threads)[0]
    best: dict[bytes, float] = {}
    used = set()
    for index in np.argsort(log_evalues, kind="stable").tolist():
        # Past the best seeds, which may all be parts of one motif, an exact seed has only one variant.
        if search_set.published or len(best) < _ANY_VARIANT or index // VARIANTS not in used:
            used.add(index // VARIANTS)
            best.setdefault(word_key(words[index], data.both_strands), float(log_evalues[index]))
        if len(best) == _HANDED_ON and not search_set.published:
            break
    return data.no_motifs("xxmotif").numbered(
        Motif.from_word(word_text(np.frombuffer(word, np.uint8), data.rna), score=-value)
        for word, value in best.items()
    )
