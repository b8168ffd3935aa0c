"""The regions that are searched and their evidence, from scores, controls or neither."""

import math
import weakref
from dataclasses import dataclass

import numpy as np

from motifsmith.core.types import MARGIN, Codes, Flags, Floats, Ints, N
from motifsmith.core.words.set_scores import Objective, surprise, word_charge, word_cost
from motifsmith.core.words.sets import FLANK, ONE_REGION, Members
from motifsmith.finders.cermit.objective import (
    as_levels,
    normal_deviates,
    random_set_z,
    residuals,
    tail_deviates,
    without_outliers,
)
from motifsmith.matching.word_matches import word_sites
from motifsmith.model.alphabet import reverse_complement_sets
from motifsmith.model.dataset import Dataset
from motifsmith.model.sequences import Sequences, join
from motifsmith.model.sites import Sites
from motifsmith.options.settings import Settings
from motifsmith.prepare.control import LOCAL_WINDOW, shuffle
from motifsmith.prepare.evidence import above_unbound

USUAL_WIDTHS = (5, 20)

# Small inputs get several shuffles each, up to about this many bases in all.
_SHUFFLED_BASES = 300_000
_MOST_SHUFFLES = 10


@dataclass(frozen=True, eq=False)
class Ranking:
    """Regions with their evidence. The first ones are the input's sequences, at their positions in `pool`.

    weights: as `core.words.sets` describes, and 0 for a region that is left out.
    evidence: as it came, NaN where it is left out. excess: how far the adjusted evidence lies above its mean.
    objective: what the search raises. bound: the objective whose scores give E-values.
    """

    pool: Sequences
    members: Members
    weights: Ints
    evidence: Floats
    excess: Floats
    objective: Objective
    bound: Objective
    both_strands: bool
    note: str
    published: bool = False

    def z_score(self, holders: Flags) -> float | None:
        """The paper's J of these regions, on the evidence as it came; None for no region."""
        known, size = self.evidence[~np.isnan(self.evidence)], int(holders.sum())
        return random_set_z(known, size, float(self.evidence[holders].sum())) if size else None

    def other_strand(self, word: Codes) -> Codes | None:
        return reverse_complement_sets(word) if self.both_strands else None

    def score(self, word: Codes, weight: int) -> float:
        return surprise(weight, self.objective) - word_charge(word, self.objective)

    def log_evalue(self, word: Codes, weight: int) -> float:
        """A union bound: the set's p-value over the word's share of all words, two strands being one word."""
        other = self.other_strand(word)
        spellings = 1 if other is None or np.array_equal(word, other) else 2
        return word_cost(word)[0] - math.log(spellings) - max(surprise(weight, self.bound), 0.0)

    def sites(self, word: Codes) -> Sites:
        """The word's matches in all members, by position."""
        return word_sites(self.pool, word, self.both_strands)

    def holders(self, sites: Sites) -> Flags:
        """The regions that have one of `sites` in each of their members."""
        # The last entry answers for the -1 of a missing orthologue.
        holds = np.zeros(len(self.members.starts) + 1, bool)
        holds[self.pool.sequence_of(sites.positions)] = holds[-1] = True
        return holds[self.members.of_region].all(axis=1) & (self.weights > 0)


def _cut_like(control: Sequences, lengths: Ints) -> Sequences:
    """The controls end to end, cut to the sequences' lengths, so that neither set holds a word more often by size."""
    bases = np.delete(control.codes[:-MARGIN], control.ends)[MARGIN:]
    # Where the controls run out part of the way, they get a random sample of the lengths.
    rounds = np.tile(lengths, len(bases) // max(int(lengths.sum()), 1))
    cuts = np.cumsum(np.append(rounds, np.random.default_rng(0).permutation(lengths)))
    cuts = cuts[cuts <= len(bases)] if cuts[0] <= len(bases) else np.array([len(bases)])
    codes = np.pad(np.insert(bases[: cuts[-1]], cuts, N), MARGIN, constant_values=N)
    return Sequences.from_lengths([""] * len(cuts), codes, np.diff(cuts, prepend=0))


def _with_orthologs(data: Dataset) -> tuple[Sequences, Ints]:
    """All species as one set, and the members of each region in it."""
    species = [data.sequences, *(data.orthologs.sequences if data.orthologs else ())]
    pool = join(species)
    indices = np.arange(len(pool)).reshape(len(species), -1).T
    missing = pool.window_counts(1)[indices] == 0
    missing[:, 0] = False
    present_first = np.argsort(missing, axis=1, kind="stable")
    return pool, np.ascontiguousarray(np.take_along_axis(np.where(missing, -1, indices), present_first, axis=1))


def _shuffles(sequences: Sequences, seed: int) -> Sequences:
    rng = np.random.default_rng(seed)
    copies = min(max(_SHUFFLED_BASES // len(sequences.codes), 1), _MOST_SHUFFLES)
    return shuffle(join([sequences] * copies), 3, rng, LOCAL_WINDOW)


def _regions(data: Dataset, settings: Settings) -> tuple[Sequences, Ints, Floats, str]:
    scores = data.scores
    if scores is not None and settings.evidence_threshold is not None:
        scores = scores * (scores > settings.evidence_threshold)
    if scores is not None and data.only_scores_tell:
        conserved = ", where they occur in every orthologue too" if data.orthologs else ""
        return *_with_orthologs(data), scores, f"Words are judged by the scores of their sequences{conserved}."
    control = data.control or _shuffles(data.sequences, settings.seed)
    pool = join([data.sequences, _cut_like(control, data.sequences.lengths)])
    evidence = np.zeros(len(pool))
    evidence[: len(data.sequences)] = 1.0 if scores is None else above_unbound(scores)
    note = f"The sequences count as bound, and {'the controls' if data.control else 'shuffles of them'} as unbound."
    return pool, np.arange(len(pool)).reshape(-1, 1), evidence, note


def _rank(data: Dataset, settings: Settings) -> Ranking | None:
    pool, of_region, evidence, note = _regions(data, settings)
    lengths = pool.window_counts(1)[: len(evidence)]
    kept = ~np.isnan(evidence) & (lengths > 0)
    count = int(kept.sum())
    fewest, share = settings.in_effect("min_set_size"), settings.in_effect("max_set_share")
    if count <= fewest:
        return None
    adjusted, plain = evidence[kept], settings.in_effect("set_score") == "z"
    if not plain:
        # A long region holds any word more often, a G-C-rich one any G-C-rich word, and one with orthologues fewer.
        strong = np.add.reduceat((pool.codes == 1) | (pool.codes == 2), pool.starts, dtype=np.int32)[: len(kept)]
        size, species = np.log(lengths[kept]), (of_region[kept] >= 0).sum(axis=1)
        adjusted = residuals(without_outliers(adjusted), [size, size**2, strong[kept] / lengths[kept], np.log(species)])
    if not np.ptp(adjusted):
        return None
    levels = as_levels(adjusted)
    weights, excess = np.zeros(len(kept), np.int64), np.zeros(len(kept))
    weights[kept], excess[kept] = ONE_REGION + levels, (levels - levels.mean()) / levels.std()
    largest = min(int(share * count), count - 1)
    narrowest, widest = settings.width_range(*USUAL_WIDTHS)
    # A short word's matrix can make up its width from the flanks.
    shortest = narrowest if settings.as_published else min(narrowest, max(USUAL_WIDTHS[0], narrowest - 2 * FLANK))
    limits = int(weights.sum()), fewest, largest, shortest, widest
    bound = Objective(tail_deviates(levels), *limits, 1.0)
    objective = Objective(normal_deviates(levels), *limits, 0.0) if plain else bound
    evidence = np.where(kept, evidence, np.nan)
    members = Members(pool.codes, pool.planes, pool.starts, pool.ends, of_region)
    if settings.as_published:
        note += f" As published, words count in {fewest:,} to {largest:,} of the {count:,} regions."
    return Ranking(
        pool, members, weights, evidence, excess, objective, bound, data.both_strands, note, settings.as_published
    )


_shared_by_stages: weakref.WeakKeyDictionary[Dataset, tuple[Settings, Ranking | None]] = weakref.WeakKeyDictionary()


def ranking_of(data: Dataset, settings: Settings) -> Ranking | None:
    """None where there are too few regions, or their evidence does not vary."""
    if data not in _shared_by_stages or _shared_by_stages[data][0] is not settings:
        _shared_by_stages[data] = settings, _rank(data, settings)
    return _shared_by_stages[data][1]
