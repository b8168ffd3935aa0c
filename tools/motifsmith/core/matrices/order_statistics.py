"""XXmotif's match p-values by parts of a matrix (3.2.2), and its trial of every change of width (4.5)."""

import math
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.sites import best_of_groups, most_surprising_count, without_overlaps
from motifsmith.core.runtime.jit import inner, kernel
from motifsmith.core.sequences.markov import first_row
from motifsmith.core.statistics.special import log_binomial_tail
from motifsmith.core.types import Codes, Floats, Ints, N

PSEUDOCOUNTS = 0.1
GROWTH = 2
# ln of the effective number of different columns.
COLUMN_COST = math.log(10.0)
# The authors' program reports match p-values that are higher by this factor for each column. The paper omits it.
COLUMN_MARGIN = 1.05

# A part has this many columns, and the last one may have one more.
_PART = 8
_STEPS_IN_A_BIT = 32
# Up to this order, the last _ENDING columns of a part are tabled. Losses within _TIE steps count as one.
_TABLED_ORDER, _ENDING, _TIE = 3, 3, 1e-9


@inner
def _endings(deficits: Floats, last: int, length: int, chain: Floats, order: int) -> tuple[Floats, Floats]:
    """The distinct losses of the `length` columns before `last`, in rising steps, and (context, loss) their chances.

    Bases that no site has lose alike, so there are far fewer losses than words.
    """
    n_words, mask, row = 1 << 2 * length, (1 << 2 * order) - 1, first_row(order)
    own, losses, count = np.zeros(n_words), np.empty(n_words), 0
    for word in range(n_words):
        for back in range(length):
            own[word] += deficits[last - 1 - back, word >> 2 * back & 3] * _STEPS_IN_A_BIT
        place = 0
        while place < count and losses[place] < own[word] - _TIE:
            place += 1
        if place == count or losses[place] > own[word] + _TIE:
            for later in range(count, place, -1):
                losses[later] = losses[later - 1]
            losses[place], count = own[word], count + 1
    chances = np.zeros((mask + 1, count))
    for word in range(n_words):
        place = 0
        while losses[place] < own[word] - _TIE:
            place += 1
        for context in range(mask + 1):
            whole, chance = context << 2 * length | word, 1.0
            for back in range(length):
                chance *= chain[np.uint64(row + (whole >> 2 * back + 2 & mask)), np.uint64(whole >> 2 * back & 3)]
            chances[context, place] += chance
    return losses[:count], chances


@inner
def _part_masses(deficits: Floats, first: int, last: int, chain: Floats, order: int, n_steps: int) -> Floats:
    """The chance that columns `first` to `last` lose each number of steps, after the best bases before them.

    This is algorithm 1, with each column's bases in order of their loss. Under a low order, many words share a
    context, and their last columns come from one table.
    """
    tabled = order <= _TABLED_ORDER and last - first > _ENDING + _TABLED_ORDER
    size, masses = last - first - (_ENDING - 1) * tabled, np.zeros(n_steps + 1)
    endings, ending_chances = _endings(deficits, last, _ENDING * tabled, chain, order * tabled)
    bases, losses = np.empty((size, 4), np.int64), np.empty((size, 4))
    for depth in range(size):
        own = deficits[first + depth]
        for base in range(4):
            rank = 0
            for other in range(4):
                rank += own[other] < own[base] or (own[other] == own[base] and other < base)
            bases[depth, rank], losses[depth, rank] = base, own[base] * _STEPS_IN_A_BIT
    tried, context, lost, chance = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size), np.ones(size)
    for column in range(max(first - order, 0), first):
        context[0] = context[0] << 2 | deficits[column].argmin()
    depth, mask = 0, (1 << 2 * order) - 1
    while depth >= 0:
        row = first_row(min(first + depth, order)) + context[depth]
        if depth + 1 == size and tabled:
            before, share, after = lost[depth], chance[depth], np.uint64(context[depth])
            for place in range(len(endings)):
                if before + endings[place] >= n_steps:
                    break
                masses[np.uint64(int(before + endings[place]))] += share * ending_chances[after, place]
        elif depth + 1 == size:
            # The last entry takes the words that lose too much, which spares a branch.
            for rank in range(4):
                step = np.uint64(min(lost[depth] + losses[depth, rank], n_steps))
                masses[step] += chance[depth] * chain[np.uint64(row), np.uint64(bases[depth, rank])]
        rank = tried[depth]
        if depth + 1 == size or rank == 4 or lost[depth] + losses[depth, rank] >= n_steps:
            depth -= 1
            continue
        tried[depth], base = rank + 1, bases[depth, rank]
        depth += 1
        tried[depth], lost[depth] = 0, lost[depth - 1] + losses[depth - 1, rank]
        chance[depth], context[depth] = chance[depth - 1] * chain[row, base], (context[depth - 1] << 2 | base) & mask
    return masses[:n_steps]


@kernel
def tail_by_parts(log_odds: Floats, chain: Floats, order: int, scores: Floats) -> Floats:
    """P(a window scores at least each of `scores`, in bits), under a Markov chain of any order (eq. 12).

    Branch and bound lists the words of each part, and their losses are added on a grid. They are rounded down, so a
    p-value may count a few words too many, but none too few.
    """
    deficits, highest, lowest = np.empty((len(log_odds), 4)), 0.0, np.inf
    for column in range(len(log_odds)):
        best = log_odds[column].max()
        highest += best
        for base in range(4):
            deficits[column, base] = best - log_odds[column, base]
    for score in scores:
        lowest = min(lowest, score)
    n_steps = int(max(highest - lowest, 0.0) * _STEPS_IN_A_BIT + 1e-6) + 1
    earlier, first = np.zeros(n_steps), 0
    earlier[0] = 1.0
    while len(deficits) - first > _PART + (first > 0):
        part, joined = _part_masses(deficits, first, first + _PART, chain, order, n_steps), np.zeros(n_steps)
        for step in range(n_steps):
            if earlier[step]:
                for more in range(n_steps - step):
                    joined[np.uint64(step + more)] += earlier[step] * part[more]
        earlier, first = joined, first + _PART
    rest = _part_masses(deficits, first, len(deficits), chain, order, n_steps)
    for step in range(1, n_steps):
        rest[step] += rest[step - 1]
    taken = np.flatnonzero(earlier)
    p_values, by_steps = np.empty(len(scores)), np.zeros(n_steps)
    for i in range(len(scores)):
        allowed = int(max(highest - scores[i], 0.0) * _STEPS_IN_A_BIT + 1e-6)
        if not by_steps[allowed]:
            total = 0.0
            for lost in taken:
                if lost > allowed:
                    break
                total += earlier[lost] * rest[np.uint64(allowed - lost)]
            by_steps[allowed] = min(total, 1.0)
        p_values[i] = by_steps[allowed]
    return p_values


@kernel
def count_overlapping(positions: Ints, width: int, starts: Ints, owners: Ints, widths: Ints) -> Ints:
    """For each motif of `widths`, how many of the windows at `positions` overlap one of its own, by more than half
    of the narrower. `starts` rises through the windows of all those motifs, and `owners` says whose each is.
    """
    counts, last, widest = np.zeros(len(widths), np.int64), np.zeros(len(widths), np.int64), widths.max()
    for i in range(len(positions)):
        for j in range(np.searchsorted(starts, positions[i] - widest), len(starts)):
            other, ahead = owners[j], starts[j] - positions[i]
            if ahead >= width:
                break
            if last[other] <= i:
                slack = min(width, widths[other]) // 2
                if slack - widths[other] < ahead < width - slack:
                    counts[other], last[other] = counts[other] + 1, i + 1
    return counts


class Trials(NamedTuple):
    """What the enrichment of sites is judged by. The arrays go by width, and `windows` counts both strands.

    by_sequence: a sequence has one site at most. every: and all that have a match must count.
    """

    chain: Floats
    order: int
    trials: Floats
    windows: Floats
    by_sequence: bool
    every: bool
    min_width: int
    max_width: int


@inner
def _enriched(frames: Codes, positions: Ints, owners: Ints, matrix: Floats, null: Trials) -> tuple[float, Floats]:
    """ln p of the matrix's most significant set of sites among the windows `frames`, and their counts."""
    width, log_odds = len(matrix), np.empty((len(matrix), 4))
    for column in range(width):
        for base in range(4):
            log_odds[column, base] = math.log2(matrix[column, base] / null.chain[0, base])
    scores = np.zeros(len(frames))
    for i in range(len(frames)):
        for column in range(width):
            scores[i] += log_odds[column, frames[i, column]] if frames[i, column] < N else -np.inf
    if null.by_sequence:
        leaders = best_of_groups(owners, scores, owners[-1] + 1)
    else:
        leaders = np.flatnonzero(without_overlaps(positions, scores, width))
    losses, count = np.empty(len(leaders)), 0
    for i in leaders:
        if i >= 0 and scores[i] > 0:
            losses[count], count = -scores[i], count + 1
    counts = np.zeros((width, 4))
    if not count:
        return 0.0, counts
    falling = -np.sort(losses[:count])
    p_values = tail_by_parts(log_odds, null.chain, null.order, falling)
    margin = COLUMN_MARGIN**width
    for i in range(count):
        p_values[i] = -math.expm1(null.windows[width] * math.log1p(-min(p_values[i] * margin, 0.999)))
    if null.every:
        log_p = log_binomial_tail(float(count), null.trials[width], p_values[-1])
    else:
        count, log_p = most_surprising_count(p_values, null.trials[width])
    for i in leaders:
        if i >= 0 and count and scores[i] >= falling[count - 1]:
            for column in range(width):
                counts[column, frames[i, column]] += 1.0
    return log_p, counts


@kernel
def best_columns(frames: Codes, positions: Ints, owners: Ints, counts: Floats, null: Trials) -> Floats:
    """The matrix with the least E-value among all with up to GROWTH columns more or fewer at each end (4.5).

    `frames` are the bases of the windows that may be sites, and `counts` those of the present sites, both with
    GROWTH more columns on either side. Each shape chooses its sites twice. The result has no rows if none has any.
    """
    best, least = np.empty((0, 4)), np.inf
    for first in range(2 * GROWTH + 1):
        for last in range(len(counts) - 2 * GROWTH, len(counts) + 1):
            held = counts[first:last].copy()
            for _ in range(2 if null.min_width <= last - first <= null.max_width else 0):
                matrix = np.empty((len(held), 4))
                for column in range(len(held)):
                    total = held[column].sum()
                    for base in range(4):
                        share = held[column, base] / total if total else null.chain[0, base]
                        matrix[column, base] = (share + PSEUDOCOUNTS * null.chain[0, base]) / (1 + PSEUDOCOUNTS)
                log_p, chosen = _enriched(frames[:, first:last], positions, owners, matrix, null)
                if log_p < 0 and log_p + len(matrix) * COLUMN_COST < least:
                    best, least = matrix, log_p + len(matrix) * COLUMN_COST
                if log_p == 0 or (chosen == held).all():
                    break
                held = chosen
    return best
