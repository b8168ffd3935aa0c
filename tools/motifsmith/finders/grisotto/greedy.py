"""The greedy search over IUPAC words."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.mixture import best_rate, log_likelihood
from motifsmith.core.matrices.sites import best_of_groups
from motifsmith.core.types import Codes, Floats
from motifsmith.core.words import bis
from motifsmith.finders.grisotto.prior_set import PriorSet
from motifsmith.finders.shared.mixture import SearchSet
from motifsmith.matching.sites import find_sites
from motifsmith.model.alphabet import ALLOWED, SET_SIZES, reverse_complement_sets
from motifsmith.model.sites import Sites

# P(base | symbol): a base that the symbol excludes has this chance, and the others share the rest.
_EXCLUDED = 0.03
_EMISSIONS = np.where(ALLOWED, ((1 - _EXCLUDED * (4 - SET_SIZES)) / np.maximum(SET_SIZES, 1))[:, None], _EXCLUDED)

# What a word pays, in nats, so that widths can be compared: for each column, and for a symbol of 1 to 4 bases.
ALPHABET = bis.Alphabet(np.ascontiguousarray(_EMISSIONS.T), np.array([0.0, 2.0, 2.75, 3.5, 0.0])[SET_SIZES], 0.5)

# The paper's table 2: an excluded base has 0.05. Its words pay nothing.
PUBLISHED_EMISSIONS = np.where(ALLOWED, ((0.8 + 0.05 * SET_SIZES) / np.maximum(SET_SIZES, 1))[:, None], 0.05)
_PUBLISHED_ALPHABET = bis.Alphabet(np.ascontiguousarray(PUBLISHED_EMISSIONS.T), np.zeros(16), 0.0)

_NARROWEST = 5
# Only this many of the best words of the seeds' width are widened before they are ranked.
_FINALISTS = 10

# At a rate of 0 every word would score alike, and at 1 a sequence without a window would rule a word out.
_FEWEST_SITES = 3.0
_HIGHEST_RATE = 0.999

_ANY = bytes([bis.ANY])


class Scored(NamedTuple):
    """A word without N at its ends, its score less its costs, and the chance that a sequence has a site."""

    score: float
    word: bytes
    rate: float


def symbols_of(word: bytes) -> Codes:
    return np.frombuffer(bytearray(word), np.uint8)


class Winner(NamedTuple):
    """The best window of each sequence that has any, and its chance of being a site."""

    found: Scored
    sites: Sites
    posteriors: Floats


def most_specific(symbols: Codes, width: int) -> int:
    """Where the window of `width` columns starts that lies over a word's most specific part, or around the word."""
    if len(symbols) <= width:
        return (len(symbols) - width) // 2
    return int(np.convolve(SET_SIZES[symbols], np.ones(width, np.int64), "valid").argmin())


class Climber:
    """Climbs from words to better ones. The end of each climb is kept, since many seeds lead the same way."""

    def __init__(self, prior_set: PriorSet, oops: bool, plain: bool, threads: int) -> None:
        """A `plain` word has no symbol of two or three bases."""
        data, self._published = prior_set.data, prior_set.published
        self._prior_set, self._sequences = prior_set, data.sequences
        self._lowest_rate = _HIGHEST_RATE if oops else min(_FEWEST_SITES / prior_set.sequence_priors.sum(), 0.5)
        alphabet = _PUBLISHED_ALPHABET if self._published else ALPHABET
        barred = plain & (SET_SIZES > 1) & ((SET_SIZES < 4) | self._published)
        self._alphabet = alphabet._replace(costs=np.where(barred, np.inf, alphabet.costs))
        if self._published:
            self._threshold, self._rarity = -np.inf, np.full(len(data.sequences.codes), 4.0, np.float32)
        else:
            search_set = SearchSet.of(data, threads)
            self._threshold = search_set.threshold
            self._rarity = np.maximum(np.exp(-search_set.log_background), np.float32(bis.BLOCKED))
        self._flat = 1.0 / np.maximum(data.sequences.window_counts(prior_set.width) * (1 + data.both_strands), 1)
        self._log_odds = np.log2(_EMISSIONS / data.background.frequencies) * (SET_SIZES < 4)[:, None]
        self._summits: dict[tuple[bytes, int], Scored] = {}

    @cached_property
    def _every_window(self) -> bis.Windows:
        """Of the seeds' width, which the paper's words keep."""
        return self._shortlist(np.full(self._prior_set.width, bis.ANY, np.uint8), 0)[1]

    def climb_by_bis(self, symbols: Codes) -> Scored:
        """The paper's greedy step. The score is BIS / λ, less that of a flat matrix and flat priors."""
        windows, word, width = self._every_window, symbols.copy(), len(symbols)
        bis.substitute(windows, word, self._alphabet, self._prior_set.sequence_priors, (width, width))
        odds = bis.window_odds(windows, word, self._alphabet.emissions)
        highest = bis.highest_odds(windows.owners, odds, len(self._sequences)) / self._flat
        return Scored(math.fsum(np.log(highest[highest > 0])), self._tidy(word), 1.0)

    def _tidy(self, symbols: Codes) -> bytes:
        """Without N at the ends, and on one agreed strand."""
        strands = (symbols, reverse_complement_sets(symbols))[: 1 + self._prior_set.data.both_strands]
        return min(strand.tobytes().strip(_ANY) for strand in strands)

    def _shortlist(self, symbols: Codes, reach: int) -> tuple[Sites, bis.Windows]:
        """The windows that can matter to a word, with `reach` more columns on either side."""
        prior_set, sequences = self._prior_set, self._sequences
        sites = find_sites(sequences, self._log_odds[symbols], self._threshold, prior_set.data.both_strands)
        owners, anchor = sequences.sequence_of(sites.positions), most_specific(symbols, prior_set.width)
        anchors = sites.positions + np.where(sites.reverse, len(symbols) - prior_set.width - anchor, anchor)
        frames = bis.read_frames(
            sequences.codes, self._rarity, sites.positions - reach, sites.reverse, len(symbols) + 2 * reach
        )
        return sites, bis.Windows(owners, self._flat[owners] * prior_set.position_priors[anchors], *frames)

    def _scored(self, word: bytes, frame: Codes, windows: bis.Windows) -> Scored:
        odds, sequence_priors = (
            bis.window_odds(windows, frame, self._alphabet.emissions),
            self._prior_set.sequence_priors,
        )
        ratios = bis.highest_odds(windows.owners, odds, len(sequence_priors))
        rate = min(max(best_rate(ratios, sequence_priors, 0.3), self._lowest_rate), _HIGHEST_RATE)
        cost = float(self._alphabet.costs[frame].sum()) + self._alphabet.column_cost * len(word)
        return Scored(log_likelihood(ratios, sequence_priors, rate) - cost, word, rate)

    def climb(self, symbols: Codes, widest: int) -> Scored:
        """The best word on the way up from this one, no wider than `widest` unless it was so already."""
        return self._climb(self._tidy(symbols), widest, None)

    def _climb(self, word: bytes, widest: int, below: Scored | None) -> Scored:
        """A changed word has other windows, so it is scanned for again; the climb ends if it is then no better."""
        if (word, widest) not in self._summits:
            reach = max(widest - len(word), 0)
            frame = symbols_of(_ANY * reach + word + _ANY * reach)
            _, windows = self._shortlist(symbols_of(word), reach)
            here = self._scored(word, frame, windows)
            if below is not None and here.score <= below.score:
                return below
            spans = min(_NARROWEST, len(word)), max(widest, len(word))
            if bis.substitute(windows, frame, self._alphabet, here.rate * self._prior_set.sequence_priors, spans):
                here = self._climb(self._tidy(frame), widest, here)
            self._summits[word, widest] = here
        return max(self._summits[word, widest], below or self._summits[word, widest])

    def take(self, found: Scored) -> Winner:
        """Hide the word's sites from later climbs."""
        symbols = symbols_of(found.word)
        sites, windows = self._shortlist(symbols, 0)
        odds = bis.window_odds(windows, symbols, self._alphabet.emissions)
        chances = found.rate * self._prior_set.sequence_priors[windows.owners]
        posteriors = chances * odds / (1 - chances + chances * odds)
        # Further sites in a sequence go too, and weak ones, or they would return as a motif of their own.
        hidden = sites.positions[(odds > 0.5) | (posteriors > 0.3)]
        self._rarity[hidden[:, None] + np.arange(sites.width)] = bis.BLOCKED
        self._summits.clear()
        best = best_of_groups(windows.owners, odds, len(self._sequences))
        return Winner(found, sites.take(best[best >= 0]), posteriors[best[best >= 0]])


def winners(climber: Climber, seeds: Sequence[Codes], width: int, widest: int) -> Iterator[Winner]:
    """Words with their sites, best first. Each one's sites are hidden from those after it.

    Hiding sites seldom helps another word, so a word climbs again only when its old score leads.
    """
    narrow = sorted({climber.climb(seed, width) for seed in seeds}, reverse=True)
    current = {climber.climb(symbols_of(each.word), widest) for each in narrow[:_FINALISTS]}
    waiting = current | set(narrow[_FINALISTS:])
    while waiting:
        waiting.remove(best := max(waiting))
        if best not in current:
            current.add(again := climber.climb(symbols_of(best.word), widest))
            waiting.add(again)
        else:
            winner = climber.take(best)
            current.clear()
            if winner.posteriors.sum() >= 1:
                yield winner
