"""From a data set to what the search sees: bound and unbound sequences, without their repeats, and their background."""

import math
import weakref
from dataclasses import dataclass, replace

import numpy as np

from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Floats
from motifsmith.finders.auto.competition import Competition
from motifsmith.finders.auto.contrast import UnboundSet
from motifsmith.finders.auto.evalue import significance_level
from motifsmith.finders.auto.fit import SiteModel
from motifsmith.finders.shared.division import CONTROL_BASES, divide, spread, subset
from motifsmith.finders.shared.mixture import SearchSet
from motifsmith.finders.shared.seeding import sample
from motifsmith.finders.shared.word_census import ControlWords
from motifsmith.model.dataset import Dataset
from motifsmith.options.common import SearchOptions
from motifsmith.prepare.repeats import Repeats, set_apart_alike

# Common motifs are found more quickly in a sample. The first has this many bases, and each pass at most GROWTH times
# as many as the one before.
FIRST_BASES, GROWTH = 500_000, 20

# A domain that binds RNA reads only a few bases.
WIDTHS, RNA_WIDTHS = (5, 26), (5, 10)

# Against controls, further columns would take in the composition around a site in RNA. Sharpening adds the real ones.
RNA_CORE = 7


def width_range(options: SearchOptions, rna: bool) -> tuple[int, int]:
    return options.width_range(*(RNA_WIDTHS if rna else WIDTHS))


@dataclass(frozen=True, eq=False)
class SearchData:
    """What one pass searches. `bound` is in the order of its `ranks`, if it has any."""

    bound: SearchSet
    ranks: Floats | None
    unbound: SearchSet | None
    control_words: ControlWords | None
    repeats: Repeats
    has_controls: bool

    @property
    def level(self) -> float:
        return significance_level(len(self.bound.sequences), self.ranks is not None, self.has_controls)

    def competition(self, options: SearchOptions, rna: bool) -> Competition:
        widths = width_range(options, rna)
        widths = options.width_range(widths[0], RNA_CORE) if rna and self.has_controls else widths
        model = SiteModel.of(self.bound, self.ranks, widths, options.model == "oops", options.threads)
        if self.unbound is None:
            return Competition(model, None, options.threads)
        unbound = SiteModel.of(self.unbound, None, widths, threads=options.threads)
        return Competition(model, UnboundSet.of(self.bound.sequences, unbound, self.level), options.threads)


class Passes:
    """Ever larger samples of the input, the last of which is all of it, or as much as --max-bases allows."""

    def __init__(self, data: Dataset, options: SearchOptions) -> None:
        if data.orthologs:
            from motifsmith.prepare.priors import alignment_prior

            data = replace(data, priors=(*data.priors, alignment_prior(data)))
        self.options, self.division = options, divide(data, options.seed, options.max_bases)
        bases = max(min(int(self.division.bound.sequences.lengths.sum()), options.max_bases), 1)
        steps = math.ceil(math.log(bases / FIRST_BASES, GROWTH)) if bases >= 2 * FIRST_BASES else 0
        self.sizes = [*np.geomspace(FIRST_BASES, bases, steps + 1)[:-1].astype(int).tolist(), bases]
        self.first = self.prepared(self.sizes[0])

    def prepared(self, bases: int) -> SearchData:
        (bound, ranks, unbound, _), threads = self.division, self.options.threads
        if len(chosen := sample(bound.sequences, ranks is not None, bases)) < len(bound.sequences):
            bound, ranks = subset(bound, chosen), None if ranks is None else ranks[chosen]
        sets = [bound.sequences, *([unbound.subset(spread(unbound, max(bases, CONTROL_BASES)))] if unbound else [])]
        repeats = Repeats([], 1)
        if not self.options.keep_repeats:
            # Runs of one base and short tandem repeats are what many proteins read in RNA; controls tell if they do.
            sets, repeats = set_apart_alike(sets, bound.both_strands, threads, not (bound.rna and bound.controls))
        parts = [replace(bound, sequences=sets[0]), *(replace(bound, sequences=each, priors=()) for each in sets[1:])]
        here, there, *_ = *map_in_order(lambda part: SearchSet.of(part, threads), parts, threads), None
        assert here
        words = ControlWords(there.sequences, bound.both_strands) if there else None
        return SearchData(here, ranks, there, words, repeats, bool(bound.controls))


_shared_by_stages: weakref.WeakKeyDictionary[Dataset, Passes] = weakref.WeakKeyDictionary()


def passes_of(data: Dataset, options: SearchOptions) -> Passes:
    """The stages of one search prepare its first pass once."""
    if data not in _shared_by_stages or _shared_by_stages[data].options is not options:
        _shared_by_stages[data] = Passes(data, options)
    return _shared_by_stages[data]
