"""The first tier: scores that compare each sequence's best site with those of null sequences.

Each is ln p of a test (sections 1.1.5 to 1.1.11 of the paper). For a matrix that was fitted to the same
sequences it is a score, not a p-value.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from motifsmith.core.statistics.ranks import raise_to_hits, raise_to_windows
from motifsmith.core.types import Floats, Ints
from motifsmith.matching.sites import find_sites
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet, Table, Value, strands_of
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites
from motifsmith.options.significance import TIER_ONE_SCORES
from motifsmith.prepare.control import matched
from motifsmith.significance.null_sets import REAL_WINDOW, control_ratio, local_shuffle
from motifsmith.significance.rank_tests import falling, log_p_of

# A site, for tMW and Fisher, scores among this share of the null's windows.
SITE_SHARE = 0.001

# These try only the thresholds from `Comparison.floor` up: scoring the windows below takes most of the time.
_MINIMISED = frozenset({"mhg", "msign"})

# A small input gets several null sequences for each of its own, which makes its scores less noisy.
_NULL_BASES = 100_000
_MAX_COPIES = 8
_ENOUGH_CONTROLS = 100

# Added scores of this precision are exact, so a word ties with itself on the other strand.
_PRECISION = 2.0**-20
_NULL_STREAM = 1


def selected_columns(width: int) -> int:
    return 6 + (width - 6) // 3 if width > 6 else width


def selective(log_odds: Floats, information: Floats) -> Floats:
    """Gaps in place of all but the 6 + ⌊(w - 6) / 3⌋ most informative columns."""
    kept = np.argsort(-information, kind="stable")[: selected_columns(len(log_odds))]
    gapped = np.zeros_like(log_odds)
    gapped[kept] = log_odds[kept]
    return gapped


def best_of_hits(sequences: Sequences, sites: Sites) -> Floats:
    """Each sequence's best score; minus infinity if it has no hit."""
    best = np.full(len(sequences), -np.inf)
    raise_to_hits(best, sequences.ends, sites.positions, sites.scores)
    return best


@dataclass(frozen=True, eq=False)
class Comparison:
    """Sequences, and null ones to compare them with. Null sequence i imitates sequence `partners[i]`."""

    sequences: Sequences
    null: Sequences
    partners: Ints
    both_strands: bool
    source: str
    every_threshold: bool = False

    @classmethod
    def of(cls, data: Dataset, seed: int, max_copies: int = _MAX_COPIES) -> Self:
        """Null sequences of the input's lengths and A-T content: controls if there are enough, or else shuffles."""
        rng, count = np.random.default_rng([seed, _NULL_STREAM]), len(data.sequences)
        copies = min(math.ceil(_NULL_BASES / max(int(data.sequences.lengths.sum()), 1)), max_copies)
        partners = np.tile(rng.permutation(count), copies)
        # The last few controls are left over, because they would have to be drawn in scraps.
        available = int(0.95 * control_ratio(data) * count)
        if data.control is None or available < min(count / 2, _ENOUGH_CONTROLS):
            null, source = local_shuffle(data.sequences.subset(partners), rng), "shuffles"
        else:
            partners = partners[:available]
            null, source = matched(data.sequences.subset(partners), data.control, rng, REAL_WINDOW), "matched controls"
        return cls(data.sequences, null, partners, data.both_strands, source)

    @cached_property
    def _windows_in_a_sequence(self) -> float:
        return max(float(self.sequences.lengths.mean()), 1.0) * (1 + self.both_strands)

    def floor(self, log_odds: Floats) -> float:
        """Up to a few windows of a sequence score this much: about one in 2^(b + 2.5) reaches b bits by chance."""
        return min(math.log2(self._windows_in_a_sequence) - 4.5, float(log_odds.max(axis=1).sum()) - 1)

    def hits(self, sequences: Sequences, log_odds: Floats) -> Sites:
        """The windows from the floor up."""
        return find_sites(sequences, log_odds, self.floor(log_odds), self.both_strands)

    def _completed(self, best: Floats, sequences: Sequences, log_odds: Floats, share: float) -> Floats:
        """`best` with the scores below the floor filled in, if the top `share` of the sequences reaches there."""
        best, rest = best.copy(), np.flatnonzero(best == -np.inf)
        if len(best) - len(rest) < share * len(best):
            for strand in strands_of(log_odds, self.both_strands):
                raise_to_windows(best, rest, sequences.starts, sequences.ends, sequences.codes, strand)
        return best

    def _site_threshold(self, log_odds: Floats) -> float:
        windows = int(self.null.window_counts(len(log_odds)).sum()) * (1 + self.both_strands)
        needed = math.ceil(SITE_SHARE * windows)
        for floor in (4.0, -4.0, -np.inf):
            scores = find_sites(self.null, log_odds, floor, self.both_strands).scores
            if len(scores) >= needed > 0:
                return float(falling(scores)[needed - 1])
        return np.inf

    def log_p(self, log_odds: Floats, tests: tuple[str, ...], n_sites: int | None = None) -> list[float]:
        """ln p of each of `tests` for a (width, 4) matrix. `n_sites` is for zoops: see `log_p_of`."""
        log_odds, sets = rounded(log_odds), (self.sequences, self.null)
        floored = complete = [best_of_hits(each, self.hits(each, log_odds)) for each in sets]
        minimised = frozenset() if self.every_threshold else _MINIMISED
        if set(tests) - minimised:
            share = (
                1.0
                if n_sites is None or "sign" in tests or self.every_threshold
                else (n_sites + 1) / len(self.sequences)
            )
            complete = [self._completed(*pair, log_odds, share) for pair in zip(floored, sets, strict=True)]
        threshold = self._site_threshold(log_odds) if {"tmw", "fisher"} & set(tests) else np.inf
        scores = (floored if test in minimised else complete for test in tests)
        return [
            log_p_of(test, own, other, self.partners, threshold, n_sites)
            for test, (own, other) in zip(tests, scores, strict=True)
        ]


def rounded(log_odds: Floats) -> Floats:
    return np.rint(log_odds / _PRECISION) * _PRECISION


def tier_one_scores(
    comparison: Comparison, motif: Motif, log_odds: Floats, names: tuple[str, ...], n_sites: int | None = None
) -> dict[str, float]:
    """-ln p for each of `names`, which are among TIER_ONE_SCORES; higher is better."""
    scores: dict[str, float] = {}
    for prefix, matrix in (("", log_odds), ("selective-", selective(log_odds, motif.information))):
        chosen = [name for name in names if name.startswith("selective-") == bool(prefix)]
        if chosen:
            log_p = comparison.log_p(matrix, tuple(name.removeprefix(prefix) for name in chosen), n_sites)
            scores |= {name: 0.0 - value for name, value in zip(chosen, log_p, strict=True)}
    return scores


def with_tier_one(data: Dataset, motifs: MotifSet, seed: int) -> MotifSet:
    """Add a table of all the first-tier scores to the motifs."""
    comparison = Comparison.of(data, seed)
    rows: list[list[Value]] = []
    for motif in motifs.motifs:
        n_sites = max(round(motif.n_sites), 1) if motifs.method and motif.n_sites else None
        log_odds = motif.log_odds(data.background.frequencies)
        scores = tier_one_scores(comparison, motif, log_odds, TIER_ONE_SCORES, n_sites)
        rows.append([motif.id, motif.name, *(scores[name] for name in TIER_ONE_SCORES)])
    return motifs.with_table(Table("tier_one", ["motif", "name", *TIER_ONE_SCORES], rows, {"null": comparison.source}))
