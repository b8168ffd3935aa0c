"""The data as the stages search them: a sample if they are large, with their null model and their evidence."""

from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import Self

import numpy as np

from motifsmith.core.matrices.order_statistics import Trials
from motifsmith.core.types import Flags, Ints, N
from motifsmith.core.words.extension import WordSpace
from motifsmith.finders.xxmotif.composition import local_chances, plain_chances
from motifsmith.finders.xxmotif.conservation import Conservation
from motifsmith.finders.xxmotif.localisation import Localisation
from motifsmith.model.dataset import Dataset
from motifsmith.model.sequences import Sequences, join
from motifsmith.options.settings import Settings
from motifsmith.prepare.control import LOCAL_WINDOW, shuffle

SAMPLE_BASES = 1_000_000
_WIDTHS, _PUBLISHED_WIDTHS = (4, 24), (4, 17)
_CACHED_VALUES = 12_000_000
# For the search, and for the final p-values.
_SHUFFLED_BASES = (300_000, 1_500_000)
_MOST_SHUFFLES = 20


def _sample(sequences: Sequences, seed: int) -> tuple[Sequences, Ints]:
    """Random sequences that reach SAMPLE_BASES, or all, and their positions in the set. None is longer than that."""
    shuffled = np.random.default_rng(seed).permutation(len(sequences))
    chosen = np.sort(shuffled[: np.searchsorted(np.cumsum(sequences.lengths[shuffled]), SAMPLE_BASES) + 1])
    clipped = replace(sequences, ends=np.minimum(sequences.ends, sequences.starts + SAMPLE_BASES))
    sample = clipped.subset(chosen)
    sample.codes[sample.ends] = N
    return sample, clipped.source_positions(chosen)


def _trials(sequences: Sequences, model: str, geometric: bool, width: int) -> tuple[float, float]:
    """The number of chances to have a site, and the mean number of windows on one strand in each (3.3)."""
    windows = sequences.window_counts(width)
    trials = int(windows.sum() if model == "mops" else np.count_nonzero(windows))
    if geometric and trials and model != "mops":
        return float(trials), float(np.exp(np.log(windows[windows > 0]).mean()))
    return float(trials), max(int(windows.sum()) / max(trials, 1), 1.0)


class SearchSet:
    """Sequences, and what the p-value of a set of sites in them depends on.

    published: every step is the paper's, and none of our departures.
    """

    def __init__(self, data: Dataset, settings: Settings, final: bool) -> None:
        """The search treats oops as zoops, because a rough motif misses some sequences. The `final` set does not,
        and it has more and fresh shuffles, whose accidents the search cannot have fitted.
        """
        self.data, self.sequences = data, data.sequences
        self.published = settings.as_published
        self.model = "zoops" if settings.model == "oops" and not (final or self.published) else settings.model
        self.merge_threshold = settings.in_effect("merge_threshold")
        self._seed, self._final = settings.seed, final
        self.strands = 1 + data.both_strands
        self.min_width, self.max_width = settings.width_range(*_PUBLISHED_WIDTHS if self.published else _WIDTHS)
        self._typical, _ = _sample(data.sequences, settings.seed)
        if self.published:
            self.chances = plain_chances(data.background)
        else:
            self.chances = local_chances(self._typical, data.background, data.both_strands)
        self.conservation = Conservation.of(data, self.published)
        self.localisation = Localisation(data.sequences, settings.anchor) if settings.anchor else None
        remember = lru_cache(_CACHED_VALUES // len(data.sequences.codes) + 1)
        if self.conservation:
            self.surprises = remember(self.conservation.surprises)
        if self.localisation:
            self.places = remember(self.localisation.places)
        self.trials = lru_cache(None)(partial(_trials, data.sequences, self.model, self.published))
        self.negative_windows = lru_cache(None)(self._negative_windows)

    @classmethod
    def of_sample(cls, data: Dataset, settings: Settings) -> Self:
        """The set that the search sees."""
        sample, positions = _sample(data.sequences, settings.seed)
        if len(sample.codes) < len(data.sequences.codes) and not settings.as_published:
            orthologs = data.orthologs
            if orthologs and orthologs.aligned is not None:
                orthologs = replace(orthologs, aligned=orthologs.aligned[:, positions])
            data = replace(data, sequences=sample, orthologs=orthologs)
        return cls(data, settings, final=False)

    @cached_property
    def negatives(self) -> list[Sequences]:
        """Sets whose rate of matches is a floor for the chance of one: shuffles of the input, and any controls."""
        if self.published:
            return []
        rng = np.random.default_rng([self._seed, self._final])
        wanted = _SHUFFLED_BASES[self._final] / max(int(self._typical.lengths.sum()), 1)
        copies = min(max(round(wanted), 1 + 3 * self._final), _MOST_SHUFFLES)
        sets = [join([shuffle(self._typical, 2, rng, LOCAL_WINDOW) for _ in range(copies)])]
        if control := self.data.control:
            sets.append(_sample(control, self._seed)[0])
        return sets

    def _negative_windows(self, width: int) -> list[int]:
        return [max(int(each.window_counts(width).sum()), 1) * self.strands for each in self.negatives]

    @cached_property
    def by_width(self) -> Trials:
        """What `best_columns` needs."""
        trials, windows = np.array([self.trials(max(width, 1)) for width in range(self.max_width + 1)]).T.copy()
        background, models = self.data.background, (self.model != "mops", self.model == "oops")
        widths = self.min_width, self.max_width
        return Trials(background.chain, background.order, trials, windows * self.strands, *models, *widths)

    def word_space(self, max_width: int) -> WordSpace:
        """What `core.words.extension` needs for words of up to `max_width` symbols."""
        widths = [1, *range(1, max_width + 1)]
        # The paper's words count at every position, whatever the model (eq. 30).
        model = "mops" if self.published else self.model
        trials, windows = np.array([_trials(self.sequences, model, False, width) for width in widths]).T.copy()
        surprises = places = np.zeros((0, 0), np.float32)
        if self.conservation:
            surprises = np.array([self.conservation.surprises(width).astype(np.float32) for width in widths])
        if self.localisation:
            places = np.array([self.localisation.places(width).astype(np.float32) for width in widths])
        return WordSpace(
            self.sequences.codes,
            self.sequences.planes,
            self.sequences.ends,
            self.data.both_strands,
            model != "mops",
            self.chances,
            trials,
            windows,
            surprises,
            places,
            self.localisation.n_cells if self.localisation else 0,
        )

    def without(self, space: WordSpace, hidden: Flags) -> WordSpace:
        """`space` with N at the `hidden` positions."""
        rest = self.sequences.with_codes(np.where(hidden, N, self.sequences.codes))
        trials, windows = np.array([_trials(rest, self.model, False, w) for w in range(len(space.trials))]).T.copy()
        return space._replace(codes=rest.codes, planes=rest.planes, trials=trials, windows=windows)
