"""Evidence as a score between 0 and 1 for each start of a site. NaN means that nothing is known there."""

from collections.abc import Sequence

import numpy as np

from motifsmith.core.sequences.markov import word_codes
from motifsmith.core.types import Codes, Floats, Ints, N
from motifsmith.core.words.lanes import word_pattern
from motifsmith.core.words.tally import count_holders
from motifsmith.model.alphabet import canonical_words
from motifsmith.model.orthologs import Orthologs
from motifsmith.model.per_base import spread_over_positions, sums_by_sequence, window_sums
from motifsmith.model.sequences import Sequences

# The share of windows that are conserved, and their rate of change over the usual one.
CONSERVED_SHARE, SLOWING = 0.25, 0.3

# A track that is no share is scaled between these percentiles, so that one spike does not flatten the rest.
_TRACK_RANGE = (1, 99)


def words_at(sequences: Sequences, width: int, both_strands: bool) -> Ints:
    """The word at each position, one code for both strands; -1 where it holds an N."""
    words = word_codes(sequences.codes, width)
    return np.where(words < 0, -1, canonical_words(width, both_strands)[words])


def _at_positions(by_word: Floats, words: Ints) -> Floats:
    return np.where(words < 0, np.nan, by_word[words])


def discriminative(sequences: Sequences, control: Sequences, width: int, both_strands: bool) -> Floats:
    """D = (n_X + 1) / (n_X + n_Y + 1 + N_Y / N_X): n of the N bound (X) and control (Y) sequences hold the word."""
    pattern = word_pattern(width, both_strands)
    bound, unbound = (count_holders(s.codes, s.starts, s.ends, pattern)[0] for s in (sequences, control))
    by_word = (bound + 1) / (bound + unbound + 1 + len(control) / len(sequences))
    return _at_positions(by_word, words_at(sequences, width, both_strands))


def conservation(sequences: Sequences, orthologs: Orthologs, width: int, both_strands: bool) -> Floats:
    """C: the share of the sequence's orthologues that hold the word anywhere. No alignment is needed."""

    def keys(each: Sequences) -> Ints:
        """One number for a word and its sequence; negative for no word."""
        words = words_at(each, width, both_strands)
        return np.where(words < 0, -1, spread_over_positions(np.arange(len(each)) << 2 * width, each) + words)

    own = keys(sequences)
    holders, present = np.zeros(len(own)), np.zeros(len(sequences))
    for species in orthologs.sequences:
        # The margins' -1 comes first, so every search lands on a key.
        theirs = np.sort(keys(species))
        holders += theirs[np.searchsorted(theirs, own, "right") - 1] == own
        present += species.window_counts(width) > 0
    return np.where(own < 0, np.nan, holders / spread_over_positions(np.where(present, present, np.nan), sequences))


def aligned_conservation(sequences: Sequences, aligned: Codes, width: int) -> Floats:
    """The posterior probability that a window is conserved, from its bases in each species of an alignment.

    A species that differs at the share d of all bases, gaps included, differs at SLOWING · d of the conserved ones.
    So a far species counts for more than a near one, and a site may differ at a degenerate position.
    """
    log_ratios = np.zeros(len(sequences.codes))
    for species in aligned:
        has_ortholog = sums_by_sequence(1.0 * (species != N), sequences) > 0
        compared = (spread_over_positions(1.0 * has_ortholog, sequences) > 0) & (sequences.codes != N)
        same = compared & (species == sequences.codes)
        distance = 1 - (np.count_nonzero(same) + 1) / (np.count_nonzero(compared) + 2)
        log_ratios += np.where(same, np.log((1 - SLOWING * distance) / (1 - distance)), compared * np.log(SLOWING))
    log_odds = np.log(CONSERVED_SHARE / (1 - CONSERVED_SHARE)) + window_sums(log_ratios, width)
    return np.exp(-np.logaddexp(0, -log_odds))


def track_scores(tracks: Sequence[Floats], width: int, invert: bool = False) -> list[Floats]:
    """The mean over each window's known bases, for one track laid over several sets of sequences.

    Means between 0 and 1 stay as they are. Others are scaled to that range, all sets alike.
    """
    with np.errstate(invalid="ignore"):
        means = [window_sums(np.nan_to_num(t), width) / window_sums(1.0 - np.isnan(t), width) for t in tracks]
    known = np.concatenate([each[~np.isnan(each)] for each in means])
    if len(known) and not 0 <= known.min() <= known.max() <= 1:
        low, high = np.percentile(known, _TRACK_RANGE)
        low, high = (low, high) if low < high else (known.min(), known.max())
        means = [np.clip((each - low) / (high - low or 1.0), 0, 1) for each in means]
    return [1 - each for each in means] if invert else means


def contrasted(
    sequences: Sequences, scores: Floats, control: Sequences, control_scores: Floats, width: int, both_strands: bool
) -> Floats:
    """DC, DN and DE = (A_X + a) / (A_X + A_Y + a + a N_Y / N_X), where A sums a score over a word's occurrences.

    The pseudocount a is one occurrence of the mean score, as in D; without it every word that the control
    happens to lack would score 1. An unknown score counts as the mean too.
    """
    both = np.concatenate([scores, control_scores])
    mean = float(np.nanmean(both)) if np.nansum(both) else 1.0
    words, control_words = (words_at(each, width, both_strands) for each in (sequences, control))
    bound, unbound = (
        np.bincount(codes[codes >= 0], np.nan_to_num(values[codes >= 0], nan=mean), 4**width)
        for codes, values in ((words, scores), (control_words, control_scores))
    )
    return _at_positions((bound + mean) / (bound + unbound + mean * (1 + len(control) / len(sequences))), words)


def nearness(sequences: Sequences, summits: Floats, spread: float, width: int) -> Floats:
    """exp(-d² / 2 spread²), for a site whose centre lies d bases from its sequence's summit (counted from 0)."""
    centres = np.arange(len(sequences.codes)) + (width - 1) / 2
    return np.exp(-0.5 * ((centres - spread_over_positions(sequences.starts + summits, sequences)) / spread) ** 2)
