"""Applying a model: one prediction for each sequence, and what each base contributes to it."""

import numpy as np

from motifsmith.core.learning.window_slopes import add_substitutions
from motifsmith.core.learning.word_weights import count_composition, sum_weights, whole_word_codes
from motifsmith.core.statistics.regression import times
from motifsmith.core.types import Codes, Floats, N
from motifsmith.matching.occupancy import Panel, occupancy
from motifsmith.model.binding_model import BindingModel
from motifsmith.model.motif import strands_of
from motifsmith.model.sequences import Sequences

_C, _G = 1, 2

# The bases whose contributions are worked out at a time.
_STRETCH = 1 << 16


def composition_shares(sequences: Sequences) -> Floats:
    """Give the shares of COMPOSITION as (sequences, 5), with zeros for a sequence without a known base."""
    counts = count_composition(sequences.codes, sequences.starts, sequences.ends)
    return counts / np.maximum(counts[:, :N].sum(axis=1, keepdims=True), 1)


class Predictor:
    """A model with its tables built. A sequence's prediction does not depend on the others that come with it."""

    def __init__(self, model: BindingModel) -> None:
        self.model, self._odds = model, [np.exp(term.log_odds) for term in model.terms]
        self._panel = Panel([len(each) for each in self._odds], model.motifs.both_strands, overhang=True)
        self._tables = self._panel.tables(np.concatenate([np.empty((0, N)), *self._odds]))
        self._levels = np.array([term.level for term in model.terms])
        self._weights = np.array([term.weight for term in model.terms])
        self._word_table = np.append(model.words.weights if model.words else [], 0).astype(np.float32)

    def predict(self, sequences: Sequences, threads: int = 1) -> Floats:
        """Predict each sequence, with NaN for one that has no known base."""
        model, shares = self.model, composition_shares(sequences)
        odds = self._panel.mean_odds(self._panel.windows(sequences), self._tables, threads)
        total = np.full(len(sequences), model.intercept)
        # Column by column, so that each sum keeps its order whatever the number of sequences.
        for values, weights in ((shares, model.composition), (occupancy(odds, self._levels), self._weights)):
            for column, weight in zip(values.T, weights, strict=True):
                total += weight * column
        if words := model.words:
            codes = whole_word_codes(sequences.codes, words.length)
            sums = sum_weights(codes, sequences.starts, sequences.ends, self._word_table)
            total += words.unit * sums / np.sqrt(np.maximum(sequences.window_counts(words.length), 1))
        return np.where(shares.any(axis=1), total, np.nan)

    def _word_changes(self, codes: Codes) -> Floats:
        """Give what the sum of the words' weights gains from each base at each position."""
        assert self.model.words
        length, changes = self.model.words.length, np.zeros((len(codes), N))
        words = whole_word_codes(codes, length).astype(np.int64)
        starts = np.flatnonzero(words < N**length)
        words = words[starts, None]
        for place in range(length):
            shift = 2 * (length - 1 - place)
            others = words & ~(3 << shift) | np.arange(N) << shift
            changes[starts + place] += self._word_table[others] - self._word_table[words]
        return changes

    def contributions(self, sequences: Sequences) -> Floats:
        """For each position, give the prediction less its mean under the three other bases there; NaN for an N."""
        model, windows = self.model, self._panel.windows(sequences)
        sums = self._panel.odds(windows, self._tables)
        n_bases = np.maximum(sequences.window_counts(1), 1)
        n_words = np.maximum(sequences.window_counts(model.words.length if model.words else 1), 1)
        result, reach = np.full(len(sequences.codes), np.nan), int(self._panel.widths.max(initial=0)) + 16
        for row, (start, end) in enumerate(zip(sequences.starts.tolist(), sequences.ends.tolist(), strict=True)):
            levels = self._levels / np.maximum(windows.counts[row], 1)
            for first in range(start, end, _STRETCH):
                low, last = max(first - reach, start), min(first + _STRETCH, end)
                codes = sequences.codes[low : min(last + reach, end)]
                changes = self._composition_changes(codes) / n_bases[row] + self._motif_changes(
                    codes, sums[row], levels
                )
                if model.words:
                    changes += model.words.unit / np.sqrt(n_words[row]) * self._word_changes(codes)
                result[first:last] = times(changes, np.full(N, -1 / 3))[first - low : last - low]
        return np.where(sequences.codes < N, result, np.nan)

    def _composition_changes(self, codes: Codes) -> Floats:
        weights, padded = self.model.composition, np.concatenate([[N], codes, [N]])
        terms = np.tile(weights[:N], (len(codes), 1))
        terms[:, _C] += weights[N] * (padded[2:] == _G)
        terms[:, _G] += weights[N] * (padded[:-2] == _C)
        return terms - terms[np.arange(len(codes)), codes % N, None]

    def _motif_changes(self, codes: Codes, sums: Floats, levels: Floats) -> Floats:
        total = np.zeros((len(codes), N))
        for odds, before, level, weight in zip(self._odds, sums, levels, self._weights, strict=True):
            changes = np.zeros((len(codes), N))
            for strand in strands_of(odds, self.model.motifs.both_strands):
                add_substitutions(codes, strand, len(odds) // 4, changes)
            total += weight * (occupancy(np.maximum(before + changes, 0), level) - occupancy(before, level))
        return total
