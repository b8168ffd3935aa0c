"""Scoring IUPAC words and their extensions by one symbol (XXmotif, 4.3).

Words are rows of base sets as in `core.words.planes`, filled up with zeros. The set of all bases is a gap.
"""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.runtime.intrinsics import lowest_bit
from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.statistics.evidence import WEIGHT, densest_window, log_combined
from motifsmith.core.statistics.special import log_binomial_tail, log_gamma_tail
from motifsmith.core.types import Bits, Codes, Floats, Ints, N
from motifsmith.core.words.chance import Chances, any_of, word_chance
from motifsmith.core.words.planes import count_matches, match_word

GAP = 15
LONGEST_GAP = 3
SYMBOL_COST = math.log(6.0)
GAP_COST = math.log(2.0)

# A slot is a place for the new symbol: even ones lie right of the word, odd ones left, after slot // 2 gaps.
_SLOTS = 2 * (LONGEST_GAP + 1)
_SYMBOLS = (1, 2, 4, 8, 3, 5, 6, 9, 10, 12)
# Extensions are ranked by an approximate chance of a match, and this many are then scored exactly.
SHORTLIST = 5

Evidence = tuple[float, float]


class WordSpace(NamedTuple):
    """The sequences and their null model.

    trials, windows: by width, the number of chances to have a site, and the windows on one strand in each.
    surprises, places: by width and position, -ln of the conservation p-value and the place in [0, 1). Either may
        have no rows.
    """

    codes: Codes
    planes: Bits
    ends: Ints
    both_strands: bool
    by_sequence: bool
    chances: Chances
    trials: Floats
    windows: Floats
    surprises: np.ndarray
    places: np.ndarray
    n_cells: int


@inner
def _complement(symbol: int) -> int:
    return (symbol & 1) << 3 | (symbol & 2) << 1 | (symbol & 4) >> 1 | symbol >> 3


@kernel
def word_sites(planes: Bits, word: Codes, both_strands: bool) -> Ints:
    """The word's matches in order, each as twice its position, plus one on the other strand."""
    forward, backward = np.empty(planes.shape[1], np.uint64), np.zeros(planes.shape[1], np.uint64)
    match_word(planes, word, forward)
    if both_strands:
        mirrored = np.empty(len(word), np.uint8)
        for i in range(len(word)):
            mirrored[i] = _complement(word[len(word) - 1 - i])
        match_word(planes, mirrored, backward)
    sites = np.empty(count_matches(forward) + count_matches(backward) + 1, np.int64)
    count = 0
    for block in range(len(forward)):
        bits = forward[block] | backward[block]
        while bits:
            bit = lowest_bit(bits)
            sites[count] = 2 * (block * 64 + bit)
            count += forward[block] >> np.uint64(bit) & np.uint64(1) != 0
            sites[count] = 2 * (block * 64 + bit) + 1
            count += backward[block] >> np.uint64(bit) & np.uint64(1) != 0
            bits &= bits - np.uint64(1)
    return sites[:count]


@inner
def _neighbours(codes: Codes, sites: Ints, width: int) -> Ints:
    """For each site, four bits a slot: the base there as a set, read on the site's strand. None beyond an N."""
    found = np.empty(len(sites), np.int64)
    for i in range(len(sites)):
        start, reverse = sites[i] >> 1, sites[i] & 1
        bits = after = before = 0
        for gap in range(LONGEST_GAP + 1):
            after = codes[np.uint64(start + width + gap)] | after & N
            before = codes[np.uint64(start - 1 - gap)] | before & N
            bits |= (1 << (after ^ 3 * reverse) & 15) << 4 * (2 * gap + reverse)
            bits |= (1 << (before ^ 3 * reverse) & 15) << 4 * (2 * gap + 1 - reverse)
        found[i] = bits
    return found


@inner
def _tally(space: WordSpace, sites: Ints, neighbours: Ints, width: int) -> tuple[int, Ints]:
    """The number of groups of sites, and for each slot how many groups show each set of bases there.

    A group counts as one site. It is a sequence, or else a run of overlapping matches.
    """
    tally = np.zeros((_SLOTS, 16), np.int64)
    groups = seen = sequence = 0
    for i in range(len(sites)):
        seen |= neighbours[i]
        end = (sites[i] >> 1) + width
        if space.by_sequence:
            while space.ends[sequence] < end:
                sequence += 1
            end = space.ends[sequence]
        if i + 1 == len(sites) or sites[i + 1] >> 1 >= end:
            for slot in range(_SLOTS):
                tally[slot, seen >> 4 * slot & 15] += 1
            groups, seen = groups + 1, 0
    return groups, tally


@inner
def _log_evidence(space: WordSpace, sites: Ints, neighbours: Ints, width: int, slot: int, symbol: int) -> Evidence:
    """ln p of the conservation and of the position of sites that do not overlap.

    They are the sites of the word with `symbol` in `slot`, or of the word itself if `slot` is -1.
    """
    added = slot // 2 + 1
    places = np.empty(len(sites))
    surprise, count, free = 0.0, 0, 0
    for i in range(len(sites)):
        start = (sites[i] >> 1) - added * ((sites[i] ^ slot) & 1)
        if (slot < 0 or neighbours[i] >> 4 * slot & symbol) and start >= free:
            if len(space.surprises):
                surprise += space.surprises[width + added, start]
            if len(space.places):
                places[count] = space.places[width + added, start]
            count, free = count + 1, start + width + added
    position = 0.0
    if len(space.places):
        # Bonferroni's correction is good enough to rank words, and far quicker than `log_localisation`.
        position = min(densest_window(places[:count], space.n_cells)[0] + math.log(space.n_cells), 0.0)
    return log_gamma_tail(float(count), surprise), position


@inner
def _joined(space: WordSpace, log_p: float, evidence: Evidence) -> float:
    if len(space.surprises):
        log_p = log_combined(log_p, evidence[0], WEIGHT)
    return log_combined(log_p, evidence[1], WEIGHT) if len(space.places) else log_p


@inner
def _log_evalue(space: WordSpace, word: Codes, count: int, evidence: Evidence) -> float:
    """Eq. 20 and 30. A palindrome matches both strands at once, so it has only the chances of one."""
    width, cost, strands = len(word), 0.0, 1
    for i in range(width):
        cost += GAP_COST if word[i] == GAP else SYMBOL_COST
        if space.both_strands and word[i] != _complement(word[width - 1 - i]):
            strands = 2
    chance = any_of(word_chance(word, space.chances), strands * space.windows[width])
    return cost + _joined(space, log_binomial_tail(float(count), space.trials[width], chance), evidence)


@inner
def _extended(word: Codes, slot: int, symbol: int) -> Codes:
    added = slot // 2 + 1
    child = np.empty(len(word) + added, np.uint8)
    for i in range(len(child)):
        source = i - added * (slot & 1)
        child[i] = word[source] if 0 <= source < len(word) else GAP
    child[0 if slot & 1 else len(child) - 1] = symbol
    return child


@inner
def _rough_log_p(count: int, trials: float, chance: float) -> float:
    """Chernoff's bound on the binomial tail."""
    rest = (trials - count) * math.log((trials - count) / (trials * (1 - chance))) if count < trials else 0.0
    return -count * math.log(count / (trials * chance)) - rest if count > trials * chance else 0.0


@inner
def _shortlist(space: WordSpace, word: Codes, sites: Ints, neighbours: Ints, tally: Ints) -> Floats:
    """The most promising extensions, as rows of rough ln E, slot, symbol, count, and the two ln p of evidence."""
    best = np.zeros((SHORTLIST, 6))
    best[:, 0] = np.inf
    parent, by_base = word_chance(word, space.chances), np.empty(4)
    for slot in range(min(_SLOTS, 2 * (len(space.trials) - 1 - len(word)))):
        width, far = len(word) + slot // 2 + 1, slot > 1 and space.chances.order <= LONGEST_GAP
        for base in range(4):
            # Beyond a gap the word says little about a base, unless the chain's order is high.
            rough = parent * space.chances.chain[0, base]
            by_base[base] = rough if far else word_chance(_extended(word, slot, 1 << base), space.chances)
        for symbol in _SYMBOLS:
            count, chance = 0, 0.0
            for seen in range(16):
                count += tally[slot, seen] if seen & symbol else 0
            for base in range(4):
                chance += by_base[base] * (symbol >> base & 1)
            chance = any_of(chance, (1 + space.both_strands) * space.windows[width])
            log_p, evidence = _rough_log_p(count, space.trials[width], chance), (0.0, 0.0)
            if log_p == 0:
                continue
            if len(space.surprises) or len(space.places):
                evidence = _log_evidence(space, sites, neighbours, len(word), slot, symbol)
            value, worst = _joined(space, log_p, evidence) + slot // 2 * GAP_COST, 0
            for row in range(SHORTLIST):
                worst = row if best[row, 0] > best[worst, 0] else worst
            if value < best[worst, 0]:
                best[worst, 0], best[worst, 1], best[worst, 2], best[worst, 3] = value, slot, symbol, count
                best[worst, 4], best[worst, 5] = evidence
    return best


@kernel
def extend_words(space: WordSpace, words: Codes, grow: bool) -> tuple[Floats, Codes, Floats]:
    """ln E of each word; SHORTLIST extensions of each if `grow`; and their ln E, infinite where there is none."""
    own = np.empty(len(words))
    children = np.zeros((len(words), SHORTLIST, words.shape[1]), np.uint8)
    values = np.empty((len(words), SHORTLIST))
    values[:] = np.inf
    for i in range(len(words)):
        width = words.shape[1]
        while words[i, width - 1] == 0:
            width -= 1
        word = words[i, :width]
        sites = word_sites(space.planes, word, space.both_strands)
        neighbours = _neighbours(space.codes, sites, width)
        count, tally = _tally(space, sites, neighbours, width)
        # A literal would compile a second copy of the function.
        itself = int(np.int64(-1))
        own[i] = _log_evalue(space, word, count, _log_evidence(space, sites, neighbours, width, itself, itself))
        if grow:
            best = _shortlist(space, word, sites, neighbours, tally)
            for row in range(SHORTLIST):
                if best[row, 0] < np.inf:
                    child = _extended(word, int(best[row, 1]), int(best[row, 2]))
                    values[i, row] = _log_evalue(space, child, int(best[row, 3]), (best[row, 4], best[row, 5]))
                    for column in range(len(child)):
                        children[i, row, column] = child[column]
    return own, children, values
