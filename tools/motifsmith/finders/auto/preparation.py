"""From a data set to what the search sees: bound and unbound sequences, without their repeats, and their background."""

import weakref
from dataclasses import dataclass, replace

from motifsmith.core.runtime.threads import both
from motifsmith.core.types import Floats, Ints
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
from motifsmith.prepare.repeats import Repeat, set_apart_alike

# No more than this is searched. The strong motifs of a large input are found more quickly in a first, small sample.
SEARCHED_BASES, FIRST_BASES = 5_000_000, 500_000

# A domain that binds RNA reads only a few bases.
WIDTHS, RNA_WIDTHS = (5, 26), (5, 10)

# Against controls, further columns would take in the composition around a site in RNA. Sharpening adds the real ones.
RNA_CORE = 7


def width_range(options: SearchOptions, rna: bool) -> tuple[int, int]:
    return options.width_range(*(RNA_WIDTHS if rna else WIDTHS))


@dataclass(frozen=True, eq=False)
class SearchData:
    """`bound` is in the order of its `ranks`, if it has any. `n_bases` counts it with its repeats."""

    bound: SearchSet
    ranks: Floats | None
    unbound: SearchSet | None
    control_words: ControlWords | None
    repeats: list[Repeat]
    n_bases: int
    has_controls: bool
    is_sample: bool
    notes: list[str]

    @property
    def level(self) -> float:
        return significance_level(len(self.bound.sequences), self.ranks is not None, self.has_controls)

    def first_sample(self) -> "SearchData":
        chosen = sample(self.bound.sequences, self.ranks is not None, FIRST_BASES)
        if 2 * len(chosen) > len(self.bound.sequences):
            return self
        unbound = self.unbound and self.unbound.subset(spread(self.unbound.sequences, CONTROL_BASES))
        ranks = None if self.ranks is None else self.ranks[chosen]
        return replace(self, bound=self.bound.subset(chosen), ranks=ranks, unbound=unbound)

    def competition(self, options: SearchOptions, rna: bool) -> Competition:
        """Start a competition on a copy of the background, so that it can erase bases."""
        widths = width_range(options, rna)
        widths = options.width_range(widths[0], RNA_CORE) if rna and self.has_controls else widths
        bound = replace(self.bound, log_background=self.bound.log_background.copy())
        contrast = (
            UnboundSet.of(bound.sequences, SiteModel.of(self.unbound, None, widths), self.level)
            if self.unbound
            else None
        )
        model = SiteModel.of(bound, self.ranks, widths, options.model == "oops", options.threads)
        return Competition(model, contrast, options.threads)


def _prepare(data: Dataset, options: SearchOptions, most_bases: int) -> SearchData:
    if data.orthologs:
        from motifsmith.prepare.priors import alignment_prior

        data = replace(data, priors=(*data.priors, alignment_prior(data)))
    division = divide(data, options.seed, most_bases)
    bound, ranks, notes = division.bound, division.ranks, [division.evidence]
    chosen: Ints = sample(bound.sequences, ranks is not None, most_bases)
    is_sample = len(chosen) < len(bound.sequences)
    if is_sample:
        which = "a sample of" if ranks is None else "the best"
        notes.append(
            f"Motifs and E-values come from {which} {len(chosen):,} of the {len(bound.sequences):,} sequences."
        )
        bound, ranks = subset(bound, chosen), None if ranks is None else ranks[chosen]

    sets = [bound.sequences, *filter(None, [division.unbound])]
    # Runs of one base and short tandem repeats are what many proteins read in RNA, and controls tell if they do.
    simple = not (data.rna and data.controls)
    left = (
        [(each, []) for each in sets]
        if options.keep_repeats
        else set_apart_alike(sets, data.both_strands, options.threads, simple)
    )
    repeats = left[0][1]
    here, there = both(
        lambda: SearchSet.of(replace(bound, sequences=left[0][0]), options.threads),
        lambda: SearchSet.of(replace(bound, sequences=left[1][0], priors=()), options.threads) if left[1:] else None,
        options.threads,
    )
    words = ControlWords(there.sequences, data.both_strands) if there else None
    return SearchData(
        here, ranks, there, words, repeats, int(bound.sequences.lengths.sum()), bool(data.controls), is_sample, notes
    )


_shared_by_stages: weakref.WeakKeyDictionary[Dataset, tuple[SearchOptions, SearchData]] = weakref.WeakKeyDictionary()


def first_data(data: Dataset, options: SearchOptions) -> SearchData:
    """Where only a few motifs are asked for, a sample of a large input may be enough."""
    if data not in _shared_by_stages or _shared_by_stages[data][0] is not options:
        large = data.sequences.lengths.sum() >= 2 * FIRST_BASES
        most_bases = FIRST_BASES if options.n_motifs and large else SEARCHED_BASES
        _shared_by_stages[data] = options, _prepare(data, options, most_bases)
    return _shared_by_stages[data][1]


def whole_data(data: Dataset, options: SearchOptions) -> SearchData:
    first = first_data(data, options)
    return _prepare(data, options, SEARCHED_BASES) if options.n_motifs and first.is_sample else first
